// SPDX-License-Identifier: GPL-2.0
/*
 * The modules that have a sheet. Its sample code shows how the glass is attached:
 * the picture is upright with the remap, scan direction and COM wiring it sends.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "glass.h"

/* The four monochrome sheets share their numbered power-up and power-down steps. */
#define MONOCHROME_SHEET		\
	.clear_before_vcc = true,	\
	.vcc_to_display_us = 100000,	\
	.vbat_to_vdd_off_us = 100000,	\
	.vcc_to_vdd_off_us = 100000

static const struct sim_glass glasses[] = {
	{
		.model = "zjy040",
		.upright = "a1 c8",
		.turned = "a0 c0",
		.checked_against = "Its sheet alone",
		.chip = &sim_ssd1315,
		.buses = SIM_BUS_I2C | SIM_BUS_SPI,
		.width = 128,
		.height = 64,
		/* 4.4: a1, c8, da 12 */
		.seg_from_right = true,
		.com_from_bottom = true,
		.wiring = SIM_COM_ALTERNATE,
		.rules = { MONOCHROME_SHEET },			/* 4.2 */
	}, {
		.model = "hp12864-09",
		.upright = "a0 c0",
		.turned = "a1 c8",
		.checked_against = "Its sheet alone",
		.colour = "blue",
		.chip = &sim_ssd1315,
		.buses = SIM_BUS_I2C | SIM_BUS_SPI,
		.width = 128,
		.height = 64,
		/* 10-4: a0, c0, da 12 */
		.wiring = SIM_COM_ALTERNATE,
		.rules = {
			MONOCHROME_SHEET,			/* 10-2 */
			.high_before_reset_us = 30000,		/* 10-4 */
			.reset_pulse_us = 10000,
			.reset_to_command_us = 10000,
		},
	}, {
		.model = "qg-2864kswlg01",
		.upright = "a1 c8, column 02",
		.turned = "a0 c0, column 02",
		.checked_against = "Its sheet alone",
		.chip = &sim_sh1106,
		.buses = SIM_BUS_ALL,
		.width = 128,
		.height = 64,
		/* 4.4: column 2, a1, c8, da 12 */
		.first_seg = 2,
		.seg_from_right = true,
		.com_from_bottom = true,
		.wiring = SIM_COM_ALTERNATE,
		.rules = {
			MONOCHROME_SHEET,			/* 4.2 */
			.clear_before_vbat = true,
			.dc_setup_ns = 10,			/* 3.3.2 */
			.cs_hold_ns = 20,
		},
	}, {
		.model = "zjy091-2832",
		.upright = "a1 c8 da 02",
		.turned = "a0 c0",
		.checked_against = "Its sheet alone",
		.chip = &sim_ssd1306,
		.buses = SIM_BUS_SPI4,				/* 1.5: no BS pins */
		.width = 128,
		.height = 32,
		/* 4.4: a1, c8, da with bits 4 and 5 clear */
		.seg_from_right = true,
		.com_from_bottom = true,
		.wiring = SIM_COM_SEQUENTIAL,
		.rules = {
			MONOCHROME_SHEET,			/* 4.2 */
			.clear_before_vbat = true,
			/* 3.3.1: data setup and hold are 300 ns each */
			.spi_hz = 1666666,
		},
	}, {
		.model = "ssd1322-256x64",
		.upright = "a0 14 11, column 1c",
		.turned = "a0 06 11, column 1c",
		.checked_against = "luma",
		.colour = "yellow",
		.chip = &sim_ssd1322,
		.buses = SIM_BUS_SPI | SIM_BUS_PARALLEL,
		.width = 256,
		.height = 64,
		/* The sheet has no sample code. Usual glass: column 1c, a0 14 11 */
		.first_seg = 112,
		.com_from_bottom = true,
		.wiring = SIM_COM_DUAL,
		.rules = {
			/* 9.3 wants VCC "stable", which the other sheets put at 100 ms. */
			.vcc_to_display_us = 100000,
			.vcc_to_vdd_off_us = 80000,		/* 9.3: least tOFF */
		},
	},
	{ }
};

static const struct sim_glass *find_in(const struct sim_glass *glass, const char *model)
{
	for (; glass->model; glass++)
		if (!strcmp(glass->model, model))
			return glass;
	return NULL;
}

const struct sim_glass *sim_glass_find(const char *model)
{
	return find_in(glasses, model) ?: find_in(sim_noname_glasses, model);
}

/* Whether the chip's analogue settings are too low to light this piece of glass. */
bool sim_glass_underdriven(const struct sim_glass *glass, const struct sim_chip *chip)
{
	const struct sim_flaws *flaws = &glass->flaws;
	u8 phases = chip->analog[SIM_PRECHARGE];

	return (u8)chip->analog[SIM_VCOMH] < flaws->dark_below_vcomh ||
	       (phases & 0x0f) < (flaws->dark_below_precharge & 0x0f) ||
	       (phases & 0xf0) < (flaws->dark_below_precharge & 0xf0) ||
	       chip->contrast < flaws->dark_below_contrast;
}

/* Rule by rule, the stricter of the module's sheet and the chip's manual. */
void sim_glass_rules(const struct sim_glass *glass, struct sim_rules *rules)
{
	const struct sim_rules *a = &glass->rules, *b = &glass->chip->rules;

	*rules = (struct sim_rules) {
		.spi_hz = min_not_zero(a->spi_hz, b->spi_hz),
		.i2c_hz = min_not_zero(a->i2c_hz, b->i2c_hz),
		.write_cycle_ns = max(a->write_cycle_ns, b->write_cycle_ns),
		.strobe_low_ns = max(a->strobe_low_ns, b->strobe_low_ns),
		.strobe_high_ns = max(a->strobe_high_ns, b->strobe_high_ns),
		.data_setup_ns = max(a->data_setup_ns, b->data_setup_ns),
		.data_hold_ns = max(a->data_hold_ns, b->data_hold_ns),
		.dc_setup_ns = max(a->dc_setup_ns, b->dc_setup_ns),
		.cs_hold_ns = max(a->cs_hold_ns, b->cs_hold_ns),
		.supply_to_reset_us = max(a->supply_to_reset_us, b->supply_to_reset_us),
		.high_before_reset_us = max(a->high_before_reset_us, b->high_before_reset_us),
		.reset_pulse_us = max(a->reset_pulse_us, b->reset_pulse_us),
		.reset_to_command_us = max(a->reset_to_command_us, b->reset_to_command_us),
		.reset_to_vcc_us = max(a->reset_to_vcc_us, b->reset_to_vcc_us),
		.vdd_to_command_us = max(a->vdd_to_command_us, b->vdd_to_command_us),
		.vcc_to_display_us = max(a->vcc_to_display_us, b->vcc_to_display_us),
		.regulator_to_display_us = max(a->regulator_to_display_us,
					       b->regulator_to_display_us),
		.pump_to_vbat_off_us = max(a->pump_to_vbat_off_us, b->pump_to_vbat_off_us),
		.vbat_to_vdd_off_us = max(a->vbat_to_vdd_off_us, b->vbat_to_vdd_off_us),
		.vcc_to_vdd_off_us = max(a->vcc_to_vdd_off_us, b->vcc_to_vdd_off_us),
		.vbat_before_reset = a->vbat_before_reset || b->vbat_before_reset,
		.clear_before_vbat = a->clear_before_vbat || b->clear_before_vbat,
		.clear_before_vcc = a->clear_before_vcc || b->clear_before_vcc,
	};
}
