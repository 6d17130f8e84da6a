// SPDX-License-Identifier: GPL-2.0-only
/*
 * Modules with 16 grays. Only the first has a datasheet. The others have their
 * delays from the chips' manuals and their analogue values from u8g2, and their
 * millimetres follow from the size that they are mostly sold in.
 */

#include "panel.h"

/* Section 9.3 of the module's sheet, and 8.9 of the manual. The SSD1327's 7.9 agrees. */
static const struct tinyoled_timing ssd1322_timing = {
	.before_reset_us = 1000,
	.reset_us = 100,
	.after_reset_us = 299000,	/* no command until 300 ms after VDD */
};

/* 112 * n / 15. The chip's own table ends at 112 too, but gives level 1 no pulse at all. */
#define SSD1322_GRAYS	{ 7, 15, 22, 30, 37, 45, 52, 60, 67, 75, 82, 90, 97, 105, 112 }

/*
 * The sheet gives only the contrast, for 90 cd/m2 at 105 Hz (section 3). The
 * clock is the one setting whose frequency the manual states, and the rest is
 * what u8g2 sends to this glass.
 */
static const struct tinyoled_analog ssd1322_analog = {
	.values[TINYOLED_CONTRAST] = 0x58,
	.values[TINYOLED_CLOCK] = 0x51,
	.values[TINYOLED_PRECHARGE] = 0xe2,
	.values[TINYOLED_VCOMH] = 0x07,
	.values[TINYOLED_PRECHARGE_VOLTAGE] = 0x1f,
	.values[TINYOLED_SECOND_PRECHARGE] = 0x08,
	.values[TINYOLED_MASTER_CURRENT] = 0x0f,
	.grays = SSD1322_GRAYS,
	.refresh_hz = 107,	/* 1.94 MHz / (2 * 141 * 64) */
};

/* What monome's norns sends. u8g2 and luma.oled agree, but for a contrast of 0x9f. */
static const struct tinyoled_analog ssd1322_128x64_analog = {
	.values[TINYOLED_CONTRAST] = 0x7f,
	.values[TINYOLED_CLOCK] = 0x91,
	.values[TINYOLED_PRECHARGE] = 0xf2,
	.values[TINYOLED_VCOMH] = 0x04,
	.values[TINYOLED_PRECHARGE_VOLTAGE] = 0x1f,
	.values[TINYOLED_SECOND_PRECHARGE] = 0x08,	/* as after a reset */
	.values[TINYOLED_MASTER_CURRENT] = 0x0f,
	.grays = SSD1322_GRAYS,
	.refresh_hz = 107,	/* 1.94 MHz / (2 * 142 * 64) */
};

/* Section 8.9. */
static const struct tinyoled_timing ssd1325_timing = {
	.before_reset_us = 1000,	/* it asks only for a stable VDD */
	.reset_us = 3,
	.after_reset_us = 3,
	.discharge_ms = 100,		/* it asks for this wait, and gives no figure */
};

static const struct tinyoled_analog ssd1325_analog = {
	.values[TINYOLED_CONTRAST] = 0x70,
	.values[TINYOLED_CLOCK] = 0x91,
	.values[TINYOLED_PRECHARGE] = 0x55,
	.values[TINYOLED_VCOMH] = 0x1c,
	.values[TINYOLED_PRECHARGE_VOLTAGE] = 0x10,
	.refresh_hz = 90,	/* (630 kHz + 28%) / (2 * 70 * 64) */
};

/* The clock and both precharges are luma.oled's, and u8g2's for Waveshare's module. */
static const struct tinyoled_analog ssd1327_128x128_analog = {
	.values[TINYOLED_CONTRAST] = 0x53,
	.values[TINYOLED_CLOCK] = 0x00,
	.values[TINYOLED_PRECHARGE] = 0xf1,
	.values[TINYOLED_VCOMH] = 0x07,
	.values[TINYOLED_PRECHARGE_VOLTAGE] = 0x08,
	.values[TINYOLED_SECOND_PRECHARGE] = 0x0f,
	/* 2 * n. The chip's own table gives level 1 no pulse. */
	.grays = { 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30 },
	.refresh_hz = 97,	/* 595 kHz / (48 * 128) */
};

static const struct tinyoled_analog ssd1327_96x96_analog = {
	.values[TINYOLED_CONTRAST] = 0x53,
	.values[TINYOLED_CLOCK] = 0x01,
	.values[TINYOLED_PRECHARGE] = 0x51,
	.values[TINYOLED_VCOMH] = 0x07,
	.values[TINYOLED_PRECHARGE_VOLTAGE] = 0x08,
	.values[TINYOLED_SECOND_PRECHARGE] = 0x01,
	.grays = { 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30 },
	.refresh_hz = 82,	/* 595 kHz / (2 * 38 * 96) */
};

/* Section 7.9. */
static const struct tinyoled_timing ssd1362_timing = {
	.before_reset_us = 1000,
	.reset_us = 100,
	.after_reset_us = 49000,	/* no command until 50 ms after VDD */
};

static const struct tinyoled_analog ssd1362_analog = {
	.values[TINYOLED_CONTRAST] = 0x9f,
	.values[TINYOLED_CLOCK] = 0xa0,
	.values[TINYOLED_PRECHARGE] = 0x22,
	.values[TINYOLED_VCOMH] = 0x07,
	.values[TINYOLED_PRECHARGE_VOLTAGE] = 0x1f,
	.values[TINYOLED_SECOND_PRECHARGE] = 0x04,
	.values[TINYOLED_IREF] = 0x8e,
	.refresh_hz = 108,	/* 1.4 MHz / (203 * 64) */
};

/* t1 and t2 of the power-on sequence. */
static const struct tinyoled_timing sh1122_timing = {
	.vbat_with_vdd = true,
	.before_reset_us = 1000,	/* it asks only for stable supplies */
	.reset_us = 10,
	.after_reset_us = 12,
};

static const struct tinyoled_analog sh1122_analog = {
	.values[TINYOLED_CONTRAST] = 0x80,
	.values[TINYOLED_CLOCK] = 0x50,
	.values[TINYOLED_PRECHARGE] = 0x22,
	.values[TINYOLED_VCOMH] = 0x35,
	.values[TINYOLED_PRECHARGE_VOLTAGE] = 0x35,
	.refresh_hz = 125,	/* 512 kHz / (64 * 64) */
};

const struct tinyoled_panel tinyoled_gray_panels[] = {
	{
		.name = "ssd1322-256x64",
		.source = "Its datasheet, the chip's manual, u8g2",
		.note = "ships as 8080",
		.chip = &tinyoled_ssd1322,
		TINYOLED_SIZE(256, 64, 79, 20),
		.first_column = 0x1c,
		.reverse_rows = true,
		.com_wiring = TINYOLED_COM_DUAL,
		.buses = TINYOLED_BUS_SPI | TINYOLED_BUS_PARALLEL,
		.max_spi_hz = 10000000,
		.timing = &ssd1322_timing,
		.external = &ssd1322_analog,
	}, {
		.name = "ssd1322-128x64",
		.source = "The chip's manual, monome's norns, u8g2",
		.note = "Newhaven's 2.7\"",
		.chip = &tinyoled_ssd1322_doubled,
		TINYOLED_SIZE(128, 64, 61, 31),
		.first_column = 0x1c,
		.reverse_columns = true,
		.reverse_rows = true,
		.com_wiring = TINYOLED_COM_DUAL,
		.buses = TINYOLED_BUS_SPI | TINYOLED_BUS_PARALLEL,
		.max_spi_hz = 10000000,
		.timing = &ssd1322_timing,
		.external = &ssd1322_128x64_analog,
	}, {
		.name = "ssd1325-128x64",
		.source = "The chip's manual, and u8g2",
		.chip = &tinyoled_ssd1325,
		TINYOLED_SIZE(128, 64, 61, 31),
		.row_offset = 0x4c,
		.reverse_rows = true,
		.com_wiring = TINYOLED_COM_ALTERNATING,
		.buses = TINYOLED_BUS_SPI4 | TINYOLED_BUS_PARALLEL,
		.max_spi_hz = 4000000,
		.timing = &ssd1325_timing,
		.external = &ssd1325_analog,
	}, {
		.name = "ssd1327-128x128",
		.source = "The chip's manual, and u8g2",
		.chip = &tinyoled_ssd1327,
		TINYOLED_SIZE(128, 128, 27, 27),
		.reverse_columns = true,
		.reverse_rows = true,
		.com_wiring = TINYOLED_COM_ALTERNATING,
		.buses = TINYOLED_BUS_ANY,
		.max_spi_hz = 6250000,
		.timing = &ssd1322_timing,
		.external = &ssd1327_128x128_analog,
	}, {
		.name = "ssd1327-96x96",
		.source = "The chip's manual, and u8g2",
		.chip = &tinyoled_ssd1327,
		TINYOLED_SIZE(96, 96, 20, 20),
		.first_column = 8,
		.row_offset = 0x20,
		.reverse_columns = true,
		.reverse_rows = true,
		.com_wiring = TINYOLED_COM_ALTERNATING,
		.buses = TINYOLED_BUS_ANY,
		.max_spi_hz = 6250000,
		.timing = &ssd1322_timing,
		.external = &ssd1327_96x96_analog,
	}, {
		.name = "ssd1362-256x64",
		.source = "The chip's manual, and u8g2",
		.chip = &tinyoled_ssd1362,
		TINYOLED_SIZE(256, 64, 77, 19),
		.reverse_columns = true,
		.com_wiring = TINYOLED_COM_ALTERNATING,
		.buses = TINYOLED_BUS_ANY,
		.max_spi_hz = 10000000,
		.timing = &ssd1362_timing,
		.external = &ssd1362_analog,
	}, {
		.name = "sh1122-256x64",
		.source = "The chip's manual, and u8g2",
		.chip = &tinyoled_sh1122,
		TINYOLED_SIZE(256, 64, 51, 13),
		.buses = TINYOLED_BUS_ANY,
		.max_spi_hz = 4000000,
		.timing = &sh1122_timing,
		.pumped = &sh1122_analog,
		.external = &sh1122_analog,
	},
	{ }
};
