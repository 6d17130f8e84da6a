// SPDX-License-Identifier: GPL-2.0-only
/* Modules with an SH1106 or SH1107. The no-name SH1106 borrows all from the QG-2864KSWLG01. */

#include "panel.h"

/* QG-2864KSWLG01 sections 4.2 and 4.4; the reset pulse is from the SH1106 manual. */
static const struct tinyoled_timing qg2864_timing = {
	.before_reset_us = 1000,	/* both ask only for a stable VDD */
	.reset_us = 10,
	.after_reset_us = 2,
};

static const struct tinyoled_analog qg2864_pumped = {
	.values[TINYOLED_CONTRAST] = 0xff,
	.values[TINYOLED_CLOCK] = 0x80,
	.values[TINYOLED_PRECHARGE] = 0x1f,
	.values[TINYOLED_VCOMH] = 0x40,
	.values[TINYOLED_PUMP_VOLTAGE] = 3,	/* 9 V */
	.refresh_hz = 98,	/* (360 kHz + 15%) / (66 * 64) */
};

static const struct tinyoled_analog qg2864_external = {
	.values[TINYOLED_CONTRAST] = 0xbf,
	.values[TINYOLED_CLOCK] = 0x80,
	.values[TINYOLED_PRECHARGE] = 0x22,
	.values[TINYOLED_VCOMH] = 0x40,
	.values[TINYOLED_PUMP_VOLTAGE] = 2,	/* 8 V */
	.refresh_hz = 120,	/* (360 kHz + 15%) / (54 * 64) */
};

/* The SH1107 manual's power-on flow, in which VBAT is called AVDD. */
static const struct tinyoled_timing sh1107_timing = {
	.vbat_with_vdd = true,
	.before_reset_us = 1000,	/* it asks only for stable supplies */
	.reset_us = 10,
	.after_reset_us = 2,
};

/* What u8g2 sends to 128x128 glass. It halves the clock for 64x128, which then flickers. */
static const struct tinyoled_analog sh1107_analog = {
	.values[TINYOLED_CONTRAST] = 0x2f,
	.values[TINYOLED_CLOCK] = 0x50,
	.values[TINYOLED_PRECHARGE] = 0x22,
	.values[TINYOLED_VCOMH] = 0x35,
	.refresh_hz = 104,	/* 720 kHz / (54 * 128) */
};

const struct tinyoled_panel tinyoled_sh110x_panels[] = {
	{
		.name = "qg-2864kswlg01",
		.source = "Its datasheet",
		.chip = &tinyoled_sh1106,
		TINYOLED_SIZE(128, 64, 29, 15),
		.first_column = 2,
		.reverse_columns = true,
		.reverse_rows = true,
		.com_wiring = TINYOLED_COM_ALTERNATING,
		.buses = TINYOLED_BUS_ANY,
		.max_spi_hz = 4000000,	/* the manual; the sheet allows 10 MHz */
		.timing = &qg2864_timing,
		.pumped = &qg2864_pumped,
		.external = &qg2864_external,
	}, {
		.name = "sh1106-128x64",
		.source = "The chip's manual, and `qg-2864kswlg01`",
		.note = "most 1.3\" modules",
		.chip = &tinyoled_sh1106,
		TINYOLED_SIZE(128, 64, 29, 15),
		.first_column = 2,
		.reverse_columns = true,
		.reverse_rows = true,
		.com_wiring = TINYOLED_COM_ALTERNATING,
		.buses = TINYOLED_BUS_ANY,
		.max_spi_hz = 4000000,
		.timing = &qg2864_timing,
		.pumped = &qg2864_pumped,
		.external = &qg2864_external,
	}, {
		.name = "sh1107-128x128",
		.source = "The chip's manual, and u8g2",
		.chip = &tinyoled_sh1107,
		TINYOLED_SIZE(128, 128, 27, 27),
		.buses = TINYOLED_BUS_ANY,
		.max_spi_hz = 4000000,
		.timing = &sh1107_timing,
		.pumped = &sh1107_analog,
		.external = &sh1107_analog,
	}, {
		.name = "sh1107-64x128",
		.source = "The chip's manual, and u8g2",
		.chip = &tinyoled_sh1107,
		TINYOLED_SIZE(64, 128, 15, 29),
		.first_column = 32,
		.buses = TINYOLED_BUS_ANY,
		.max_spi_hz = 4000000,
		.timing = &sh1107_timing,
		.pumped = &sh1107_analog,
		.external = &sh1107_analog,
	},
	{ }
};
