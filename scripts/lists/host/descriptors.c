// SPDX-License-Identifier: GPL-2.0-only
/* Prints each of the driver's panels, as the fields of a Descriptor in driver.py. */

#include "print.h"
#include "panel.c"

static void print_chip(const struct tinyoled_chip *chip)
{
	variable("variable", chip);
	number("width", chip->columns * chip->layout->cell_width);
	number("height", tinyoled_chip_rows(chip));
	NUMBER(chip, min_rows);
	NUMBER(chip->layout, cell_width);
	NUMBER(chip->layout, depth);
	NUMBER(chip, com_wirings);
	NUMBER(chip, reverses_all_rows);
	NUMBER(chip, scroll_is_proven);
	number("has_pump", !!chip->pump);

	printf("'extras': (");
	word("precharge_voltage", chip->ranges[TINYOLED_PRECHARGE_VOLTAGE].max);
	word("second_precharge", chip->ranges[TINYOLED_SECOND_PRECHARGE].max);
	word("pump_voltage", chip->ranges[TINYOLED_PUMP_VOLTAGE].max);
	word("iref", chip->ranges[TINYOLED_IREF].max);
	word("threshold", chip->layout->depth == 1);
	word(chip->layout->depth == TINYOLED_COLOUR_DEPTH ? "bgr" : "console_shades", true);
	word("gray_table", chip->max_gray);
	word("scroll", chip->start_line);
	word("page_addressing", chip->set_addressing);
	word("relight", chip->status_dark);
	printf(")");
}

static void print_panel(const struct tinyoled_panel *panel)
{
	printf("{");
	TEXT(panel, name);
	TEXT(panel, source);
	TEXT(panel, note);
	NUMBER(panel, width);
	NUMBER(panel, height);
	NUMBER(panel, width_mm);
	NUMBER(panel, height_mm);
	NUMBER(panel, first_column);
	NUMBER(panel, row_offset);
	NUMBER(panel, reverse_rows);
	NUMBER(panel, com_wiring);
	NUMBER(panel, max_spi_hz);
	NUMBER(panel->pumped ?: panel->external, refresh_hz);
	number("is_pumped", !!panel->pumped);

	printf("'buses': (");
	word("I2C", panel->buses & TINYOLED_BUS_I2C);
	word("SPI", panel->buses & TINYOLED_BUS_SPI4);
	word("3-wire", panel->buses & TINYOLED_BUS_SPI3);
	word("parallel", panel->buses & TINYOLED_BUS_PARALLEL);
	printf("), 'chip': {");
	print_chip(panel->chip);
	printf("}}\n");
}

int main(void)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(families); i++)
		for (const struct tinyoled_panel *panel = families[i]; panel->name; panel++) {
			if (!panel->chip || !panel->external) {
				fprintf(stderr, "%s needs .chip and .external\n", panel->name);
				return 1;
			}
			print_panel(panel);
		}
}
