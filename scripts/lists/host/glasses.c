// SPDX-License-Identifier: GPL-2.0-only
/* Prints each of the models' glasses, for models.py. */

#include "print.h"
#include "glass.c"

static void print_glasses(const struct sim_glass *glass, bool has_datasheet)
{
	for (; glass->model; glass++) {
		printf("{");
		TEXT(glass, model);
		TEXT(glass, upright);
		TEXT(glass, turned);
		TEXT(glass, checked_against);
		TEXT(glass, colour);
		NUMBER(glass, width);
		NUMBER(glass, height);
		variable("chip", glass->chip);
		NUMBER(glass->chip, levels);
		NUMBER(glass->chip, has_pump);
		NUMBER(glass->chip, is_rgb);
		number("has_datasheet", has_datasheet);

		printf("'buses': (");
		word("i2c", glass->buses & SIM_BUS_I2C);
		word("spi", glass->buses & SIM_BUS_SPI4);
		word("spi3", glass->buses & SIM_BUS_SPI3);
		word("8080", glass->buses & SIM_BUS_8080);
		word("6800", glass->buses & SIM_BUS_6800);
		printf(")}\n");
	}
}

int main(void)
{
	print_glasses(glasses, true);
	print_glasses(sim_noname_glasses, false);
}
