// SPDX-License-Identifier: GPL-2.0-only
/*
 * Colour modules, as Adafruit and Waveshare sell them. Their delays and top clocks
 * are from the chips' manuals, and their analogue values are those on which
 * Adafruit's libraries and fbtft agree.
 */

#include "panel.h"

/* Section 7.9. */
static const struct tinyoled_timing ssd1331_timing = {
	.before_reset_us = 1000,	/* it asks only for a stable VDD */
	.reset_us = 3,
	.after_reset_us = 3,
};

static const struct tinyoled_analog ssd1331_analog = {
	.values[TINYOLED_CONTRAST] = 0x91,
	.values[TINYOLED_CLOCK] = 0xf0,
	.values[TINYOLED_PRECHARGE] = 0x31,
	.values[TINYOLED_VCOMH] = 0x3e,
	.values[TINYOLED_PRECHARGE_VOLTAGE] = 0x3a,
	.values[TINYOLED_MASTER_CURRENT] = 0x06,
	.refresh_hz = 108,	/* 890 kHz / (129 * 64) */
};

/* Section 8.9. */
static const struct tinyoled_timing ssd1351_timing = {
	.before_reset_us = 1000,
	.reset_us = 2,
	.after_reset_us = 299000,	/* no command until 300 ms after VDD */
};

static const struct tinyoled_analog ssd1351_analog = {
	.values[TINYOLED_CONTRAST] = 0xc8,
	.values[TINYOLED_CLOCK] = 0xf1,
	.values[TINYOLED_PRECHARGE] = 0x32,
	.values[TINYOLED_VCOMH] = 0x05,
	.values[TINYOLED_PRECHARGE_VOLTAGE] = 0x17,
	.values[TINYOLED_SECOND_PRECHARGE] = 0x01,
	.values[TINYOLED_MASTER_CURRENT] = 0x0f,
	.refresh_hz = 77,	/* 2.8 MHz / (2 * 142 * 128) */
};

const struct tinyoled_panel tinyoled_colour_panels[] = {
	{
		.name = "ssd1331-96x64",
		.source = "The chip's manual, Adafruit and fbtft",
		.chip = &tinyoled_ssd1331,
		TINYOLED_SIZE(96, 64, 20, 13),
		.reverse_columns = true,
		.reverse_rows = true,
		.com_wiring = TINYOLED_COM_ALTERNATING,
		.buses = TINYOLED_BUS_SPI4 | TINYOLED_BUS_PARALLEL,
		.max_spi_hz = 6600000,
		.timing = &ssd1331_timing,
		.external = &ssd1331_analog,
	}, {
		.name = "ssd1351-128x128",
		.source = "The chip's manual, Adafruit and fbtft",
		.chip = &tinyoled_ssd1351,
		TINYOLED_SIZE(128, 128, 27, 27),
		.reverse_rows = true,
		.reverse_colours = true,
		.com_wiring = TINYOLED_COM_ALTERNATING,
		.buses = TINYOLED_BUS_SPI | TINYOLED_BUS_PARALLEL,
		.max_spi_hz = 4500000,
		.timing = &ssd1351_timing,
		.external = &ssd1351_analog,
	}, {
		.name = "ssd1351-128x96",
		.source = "The chip's manual, and Adafruit",
		.chip = &tinyoled_ssd1351,
		TINYOLED_SIZE(128, 96, 26, 19),
		/* Its glass is on COM95 to COM0. Adafruit, luma.oled and fbtft scan all 128. */
		.scans_all_rows = true,
		.reverse_rows = true,
		.reverse_colours = true,
		.com_wiring = TINYOLED_COM_ALTERNATING,
		.buses = TINYOLED_BUS_SPI | TINYOLED_BUS_PARALLEL,
		.max_spi_hz = 4500000,
		.timing = &ssd1351_timing,
		.external = &ssd1351_analog,
	},
	{ }
};
