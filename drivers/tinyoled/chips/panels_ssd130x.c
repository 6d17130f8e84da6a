// SPDX-License-Identifier: GPL-2.0-only
/*
 * Modules with an SSD1305, SSD1306, SSD1309 or SSD1315. Where a module's sheet
 * and its chip's manual disagree, the stricter figure is here.
 *
 * The no-name modules have no sheet, and their millimetres follow from the size
 * that they are mostly sold in. They take the SSD1315's long wait for reset,
 * since many an "SSD1306" is one, and many reset themselves through a capacitor.
 */

#include "panel.h"

/* ZJY040 sections 4.2 and 4.4; the reset delays are from the SSD1315 manual, 6.9. */
static const struct tinyoled_timing zjy040_timing = {
	.vbat_with_vdd = true,
	.before_reset_us = 20000,
	.reset_us = 3,
	.after_reset_us = 3,
};

/* The HP12864-09 has the same values, in its section 10-4. */
static const struct tinyoled_analog zjy040_analog = {
	.values[TINYOLED_CONTRAST] = 0xb0,
	.values[TINYOLED_CLOCK] = 0x90,
	.values[TINYOLED_PRECHARGE] = 0x22,
	.values[TINYOLED_VCOMH] = 0x30,
	.refresh_hz = 104,	/* 688 kHz, the one Fosc that the manual gives / (103 * 64) */
};

/* HP12864-09 sections 10-2 and 10-4. */
static const struct tinyoled_timing hp12864_timing = {
	.vbat_with_vdd = true,
	.before_reset_us = 30000,
	.reset_us = 10000,
	.after_reset_us = 10000,
};

/* ZJY091-2832 sections 4.2 and 4.4; the reset pulse is from the SSD1306 manual, 8.9. */
static const struct tinyoled_timing zjy091_timing = {
	.before_reset_us = 1000,	/* both ask only for a stable VDD */
	.reset_us = 3,
	.after_reset_us = 3,
};

static const struct tinyoled_analog zjy091_analog = {
	.values[TINYOLED_CONTRAST] = 0x9f,
	.values[TINYOLED_CLOCK] = 0x80,
	.values[TINYOLED_PRECHARGE] = 0x22,
	.values[TINYOLED_VCOMH] = 0x30,
	.refresh_hz = 214,	/* 370 kHz / (54 * 32) */
};

/* The ZJY040's values, with the SSD1306's own clock. */
static const struct tinyoled_analog ssd1306_128x64_analog = {
	.values[TINYOLED_CONTRAST] = 0xb0,
	.values[TINYOLED_CLOCK] = 0x80,
	.values[TINYOLED_PRECHARGE] = 0x22,
	.values[TINYOLED_VCOMH] = 0x30,
	.refresh_hz = 107,	/* 370 kHz / (54 * 64) */
};

/* From here on, what u8g2 sends to such glass, but for a VCOMH that the manual lacks. */
static const struct tinyoled_analog ssd1306_96x16_analog = {
	.values[TINYOLED_CONTRAST] = 0xaf,
	.values[TINYOLED_CLOCK] = 0x80,
	.values[TINYOLED_PRECHARGE] = 0xf1,
	.values[TINYOLED_VCOMH] = 0x20,
	.refresh_hz = 350,	/* 370 kHz / (66 * 16) */
};

static const struct tinyoled_analog ssd1306_64x48_analog = {
	.values[TINYOLED_CONTRAST] = 0xcf,
	.values[TINYOLED_CLOCK] = 0x80,
	.values[TINYOLED_PRECHARGE] = 0x22,
	.values[TINYOLED_VCOMH] = 0x00,
	.refresh_hz = 143,	/* 370 kHz / (54 * 48) */
};

static const struct tinyoled_analog ssd1306_64x32_analog = {
	.values[TINYOLED_CONTRAST] = 0xcf,
	.values[TINYOLED_CLOCK] = 0x80,
	.values[TINYOLED_PRECHARGE] = 0x22,
	.values[TINYOLED_VCOMH] = 0x00,
	.refresh_hz = 214,	/* 370 kHz / (54 * 32) */
};

static const struct tinyoled_analog ssd1306_72x40_analog = {
	.values[TINYOLED_CONTRAST] = 0xaf,
	.values[TINYOLED_CLOCK] = 0x80,
	.values[TINYOLED_PRECHARGE] = 0x22,
	.values[TINYOLED_VCOMH] = 0x20,
	.values[TINYOLED_IREF] = 0x30,
	.refresh_hz = 171,	/* 370 kHz / (54 * 40) */
};

/* It scans only its 32 rows, as with luma.oled. */
static const struct tinyoled_analog ssd1305_128x32_analog = {
	.values[TINYOLED_CONTRAST] = 0xcf,
	.values[TINYOLED_CLOCK] = 0x80,
	.values[TINYOLED_PRECHARGE] = 0xf1,
	.values[TINYOLED_VCOMH] = 0x34,
	.refresh_hz = 178,	/* 375 kHz, by the manual's figure 10-8 / (66 * 32) */
};

static const struct tinyoled_analog ssd1305_128x64_analog = {
	.values[TINYOLED_CONTRAST] = 0x32,
	.values[TINYOLED_CLOCK] = 0xf0,
	.values[TINYOLED_PRECHARGE] = 0xf1,
	.values[TINYOLED_VCOMH] = 0x34,
	.refresh_hz = 130,	/* 550 kHz, likewise / (66 * 64) */
};

static const struct tinyoled_analog ssd1309_analog = {
	.values[TINYOLED_CONTRAST] = 0x6f,
	.values[TINYOLED_CLOCK] = 0xa0,
	.values[TINYOLED_PRECHARGE] = 0xd3,
	.values[TINYOLED_VCOMH] = 0x20,
	.refresh_hz = 87,	/* 450 kHz, the one Fosc that the manual gives / (81 * 64) */
};

const struct tinyoled_panel tinyoled_ssd130x_panels[] = {
	{
		.name = "zjy040",
		.source = "Its datasheet",
		.chip = &tinyoled_ssd1315,
		TINYOLED_SIZE(128, 64, 22, 11),
		.reverse_columns = true,
		.reverse_rows = true,
		.com_wiring = TINYOLED_COM_ALTERNATING,
		.buses = TINYOLED_BUS_I2C | TINYOLED_BUS_SPI,
		.max_spi_hz = 10000000,
		.timing = &zjy040_timing,
		.pumped = &zjy040_analog,
		.external = &zjy040_analog,
	}, {
		.name = "hp12864-09",
		.source = "Its datasheet",
		.chip = &tinyoled_ssd1315,
		TINYOLED_SIZE(128, 64, 22, 11),
		.com_wiring = TINYOLED_COM_ALTERNATING,
		.buses = TINYOLED_BUS_I2C | TINYOLED_BUS_SPI,
		.max_spi_hz = 10000000,
		.timing = &hp12864_timing,
		.pumped = &zjy040_analog,
		.external = &zjy040_analog,
	}, {
		.name = "zjy091-2832",
		.source = "Its datasheet",
		.chip = &tinyoled_ssd1306,
		TINYOLED_SIZE(128, 32, 22, 6),
		.reverse_columns = true,
		.reverse_rows = true,
		.com_wiring = TINYOLED_COM_SEQUENTIAL,
		.buses = TINYOLED_BUS_SPI4,
		.max_spi_hz = 1600000,	/* 300 ns of setup and 300 ns of hold, section 3.3 */
		.timing = &zjy091_timing,
		.pumped = &zjy091_analog,
		.external = &zjy091_analog,
	}, {
		.name = "ssd1306-128x64",
		.source = "The chip's manual, and `zjy040`",
		.note = "most 0.96\" modules",
		.chip = &tinyoled_ssd1306,
		TINYOLED_SIZE(128, 64, 22, 11),
		.reverse_columns = true,
		.reverse_rows = true,
		.com_wiring = TINYOLED_COM_ALTERNATING,
		.buses = TINYOLED_BUS_ANY,
		.max_spi_hz = 10000000,
		.timing = &zjy040_timing,
		.pumped = &ssd1306_128x64_analog,
		.external = &ssd1306_128x64_analog,
	}, {
		.name = "ssd1306-128x32",
		.source = "The chip's manual, and `zjy091-2832`",
		.note = "most 0.91\" modules",
		.chip = &tinyoled_ssd1306,
		TINYOLED_SIZE(128, 32, 22, 6),
		.reverse_columns = true,
		.reverse_rows = true,
		.com_wiring = TINYOLED_COM_SEQUENTIAL,
		.buses = TINYOLED_BUS_ANY,
		.max_spi_hz = 10000000,
		.timing = &zjy040_timing,
		.pumped = &zjy091_analog,
		.external = &zjy091_analog,
	}, {
		.name = "ssd1306-96x16",
		.source = "The chip's manual, and u8g2",
		.chip = &tinyoled_ssd1306,
		TINYOLED_SIZE(96, 16, 17, 3),
		.reverse_columns = true,
		.reverse_rows = true,
		.com_wiring = TINYOLED_COM_SEQUENTIAL,
		.buses = TINYOLED_BUS_ANY,
		.max_spi_hz = 10000000,
		.timing = &zjy040_timing,
		.pumped = &ssd1306_96x16_analog,
		.external = &ssd1306_96x16_analog,
	}, {
		.name = "ssd1306-64x48",
		.source = "The chip's manual, and u8g2",
		.chip = &tinyoled_ssd1306,
		TINYOLED_SIZE(64, 48, 13, 10),
		.first_column = 32,
		.reverse_columns = true,
		.reverse_rows = true,
		.com_wiring = TINYOLED_COM_ALTERNATING,
		.buses = TINYOLED_BUS_ANY,
		.max_spi_hz = 10000000,
		.timing = &zjy040_timing,
		.pumped = &ssd1306_64x48_analog,
		.external = &ssd1306_64x48_analog,
	}, {
		.name = "ssd1306-64x32",
		.source = "The chip's manual, and u8g2",
		.chip = &tinyoled_ssd1306,
		TINYOLED_SIZE(64, 32, 11, 6),
		.first_column = 32,
		.reverse_columns = true,
		.reverse_rows = true,
		.com_wiring = TINYOLED_COM_ALTERNATING,
		.buses = TINYOLED_BUS_ANY,
		.max_spi_hz = 10000000,
		.timing = &zjy040_timing,
		.pumped = &ssd1306_64x32_analog,
		.external = &ssd1306_64x32_analog,
	}, {
		.name = "ssd1306-72x40",
		.source = "The chip's manual, and u8g2, which adds an IREF command",
		.chip = &tinyoled_ssd1306,
		TINYOLED_SIZE(72, 40, 9, 5),
		.first_column = 28,
		.reverse_columns = true,
		.reverse_rows = true,
		.com_wiring = TINYOLED_COM_ALTERNATING,
		.buses = TINYOLED_BUS_ANY,
		.max_spi_hz = 10000000,
		.timing = &zjy040_timing,
		.pumped = &ssd1306_72x40_analog,
		.external = &ssd1306_72x40_analog,
	}, {
		.name = "ssd1305-128x32",
		.source = "The chip's manual, luma.oled and u8g2",
		.chip = &tinyoled_ssd1305,
		TINYOLED_SIZE(128, 32, 55, 13),
		.first_column = 4,
		.reverse_columns = true,
		.reverse_rows = true,
		.com_wiring = TINYOLED_COM_ALTERNATING,
		.buses = TINYOLED_BUS_I2C | TINYOLED_BUS_SPI4 | TINYOLED_BUS_PARALLEL,
		.max_spi_hz = 4000000,
		.timing = &zjy040_timing,
		.external = &ssd1305_128x32_analog,
	}, {
		.name = "ssd1305-128x64",
		.source = "The chip's manual, and u8g2",
		.chip = &tinyoled_ssd1305,
		TINYOLED_SIZE(128, 64, 55, 27),
		.first_column = 4,
		.reverse_columns = true,
		.reverse_rows = true,
		.com_wiring = TINYOLED_COM_ALTERNATING,
		.buses = TINYOLED_BUS_I2C | TINYOLED_BUS_SPI4 | TINYOLED_BUS_PARALLEL,
		.max_spi_hz = 4000000,
		.timing = &zjy040_timing,
		.external = &ssd1305_128x64_analog,
	}, {
		.name = "ssd1309-128x64",
		.source = "The chip's manual, and u8g2",
		.chip = &tinyoled_ssd1309,
		TINYOLED_SIZE(128, 64, 55, 27),
		.reverse_columns = true,
		.reverse_rows = true,
		.com_wiring = TINYOLED_COM_ALTERNATING,
		.buses = TINYOLED_BUS_ANY,
		.max_spi_hz = 10000000,
		.timing = &zjy040_timing,
		.external = &ssd1309_analog,
	},
	{ }
};
