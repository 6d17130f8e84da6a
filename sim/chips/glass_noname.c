// SPDX-License-Identifier: GPL-2.0
/*
 * Glass with no sheet, under its chip's manual alone. How it is attached follows
 * from what other libraries send, which each entry gives.
 */

#include "glass.h"

#define GLASS(name, type, w, h, bus_mask) \
	.model = (name), .chip = &(type), .width = (w), .height = (h), .buses = (bus_mask)

/* Upright with both the segments and the scan reversed: a1 c8, or a0 51 */
#define TURNED		.seg_from_right = true, .com_from_bottom = true
#define ALTERNATE	.wiring = SIM_COM_ALTERNATE

#define SSD1305_BUSES	(SIM_BUS_ALL & ~SIM_BUS_SPI3)
#define SSD1322_BUSES	(SIM_BUS_SPI | SIM_BUS_PARALLEL)
#define SSD1325_BUSES	(SIM_BUS_SPI4 | SIM_BUS_PARALLEL)
#define SSD1331_BUSES	(SIM_BUS_SPI4 | SIM_BUS_PARALLEL)
#define SSD1351_BUSES	(SIM_BUS_SPI | SIM_BUS_PARALLEL)

const struct sim_glass sim_noname_glasses[] = {
	{
		GLASS("ssd1306-128x64", sim_ssd1306, 128, 64, SIM_BUS_ALL),
		TURNED, ALTERNATE,
		.upright = "a1 c8",
		.turned = "a0 c0",
		.checked_against = "luma, ssd130x",
	}, {
		GLASS("ssd1306-128x32", sim_ssd1306, 128, 32, SIM_BUS_ALL),
		TURNED,
		.upright = "a1 c8 da 02",
		.turned = "a0 c0",
		.checked_against = "luma",
	}, {
		GLASS("ssd1306-96x16", sim_ssd1306, 96, 16, SIM_BUS_ALL),
		TURNED, .first_seg = 32,
		.upright = "a1 c8 da 02",
		.turned = "a0 c0, column 20",
		.checked_against = "ssd130x, u8g2 (1)",
	}, {
		GLASS("ssd1309-128x64", sim_ssd1309, 128, 64, SIM_BUS_ALL),
		TURNED, ALTERNATE,
		.upright = "a1 c8",
		.turned = "a0 c0",
		.checked_against = "luma, ssd130x, u8g2",
	}, {
		GLASS("ssd1306-64x48", sim_ssd1306, 64, 48, SIM_BUS_ALL),
		TURNED, ALTERNATE, .first_seg = 32,
		.upright = "a1 c8, column 20",
		.turned = "a0 c0, column 20",
		.checked_against = "luma, u8g2",
	}, {
		GLASS("ssd1306-64x32", sim_ssd1306, 64, 32, SIM_BUS_ALL),
		TURNED, ALTERNATE, .first_seg = 32,
		.upright = "a1 c8, column 20",
		.turned = "a0 c0, column 20",
		.checked_against = "luma, u8g2",
	}, {
		GLASS("ssd1306-72x40", sim_ssd1306_with_iref, 72, 40, SIM_BUS_ALL),
		TURNED, ALTERNATE, .first_seg = 28, .no_iref_resistor = true,
		.upright = "a1 c8 ad 30, column 1c",
		.turned = "a0 c0, column 1c",
		.checked_against = "u8g2",
	}, {
		GLASS("sh1106-128x64", sim_sh1106, 128, 64, SIM_BUS_ALL),
		TURNED, ALTERNATE, .first_seg = 2,
		.upright = "a1 c8, column 02",
		.turned = "a0 c0, column 02",
		.checked_against = "luma",
	}, {
		GLASS("ssd1305-128x32", sim_ssd1305, 128, 32, SSD1305_BUSES),
		TURNED, ALTERNATE,
		.upright = "a1 c8, column 04",
		.turned = "a0 c0, column 00",
		.checked_against = "ssd130x, u8g2 (2)",
	}, {
		GLASS("ssd1305-128x64", sim_ssd1305, 128, 64, SSD1305_BUSES),
		TURNED, ALTERNATE,
		.upright = "a1 c8, column 04",
		.turned = "a0 c0, column 00",
		.checked_against = "ssd130x, u8g2 (2)",
	}, {
		GLASS("sh1107-128x128", sim_sh1107, 128, 128, SIM_BUS_ALL),
		.transposed = true,
		.upright = "a0 c0",
		.turned = "a1 c8",
		.checked_against = "u8g2",
	}, {
		GLASS("sh1107-64x128", sim_sh1107, 64, 128, SIM_BUS_ALL),
		.transposed = true, .first_line = 32,
		.upright = "a0 c0 d3 60",
		.turned = "a1 c8 d3 60",
		.checked_against = "u8g2",
	}, {
		GLASS("ssd1322-128x64", sim_ssd1322, 128, 64, SSD1322_BUSES),
		TURNED, .wiring = SIM_COM_DUAL, .first_seg = 112, .paired_segs = true,
		.upright = "a0 16 11, column 1c",
		.turned = "a0 04 11, column 1c",
		.checked_against = "luma",
	}, {
		GLASS("ssd1325-128x64", sim_ssd1325, 128, 64, SSD1325_BUSES),
		ALTERNATE, .com_from_bottom = true, .first_line = 12,
		.upright = "a0 52 a2 4c",
		.turned = "a0 41 a2 44",
		.checked_against = "luma, u8g2 (3)",
	}, {
		GLASS("ssd1327-128x128", sim_ssd1327, 128, 128, SIM_BUS_ALL),
		TURNED, ALTERNATE,
		.upright = "a0 51",
		.turned = "a0 42",
		.checked_against = "luma, ssd130x, u8g2",
	}, {
		GLASS("ssd1327-96x96", sim_ssd1327, 96, 96, SIM_BUS_ALL),
		TURNED, ALTERNATE, .first_seg = 16, .first_line = 32,
		.upright = "a0 51 a2 20, column 08",
		.turned = "a0 42 a2 60, column 08",
		.checked_against = "u8g2",
	}, {
		GLASS("ssd1362-256x64", sim_ssd1362, 256, 64, SIM_BUS_ALL),
		.seg_from_right = true,
		.upright = "a0 c3",
		.turned = "a0 d0",
		.checked_against = "luma, u8g2",
	}, {
		GLASS("sh1122-256x64", sim_sh1122, 256, 64, SIM_BUS_ALL),
		.upright = "a0 c0",
		.turned = "a1 c8 60",
		.checked_against = "u8g2",
	}, {
		GLASS("ssd1331-96x64", sim_ssd1331, 96, 64, SSD1331_BUSES),
		TURNED, ALTERNATE,
		.upright = "a0 72",
		.turned = "a0 60",
		.checked_against = "luma (5)",
	}, {
		GLASS("ssd1351-128x128", sim_ssd1351, 128, 128, SSD1351_BUSES),
		ALTERNATE, .com_from_bottom = true,
		.upright = "a0 74 a2 00",
		.turned = "a0 66 a2 00",
		.checked_against = "luma (5)",
	}, {
		GLASS("ssd1351-128x96", sim_ssd1351, 128, 96, SSD1351_BUSES),
		ALTERNATE, .com_from_bottom = true,
		.upright = "a0 74 a1 60 a2 00",
		.turned = "a0 66 a1 00 a2 00",
		.checked_against = "luma (5)",
	},

	/* The rest have no compatible, so that they need overrides. Four are from u8g2. */
	{
		GLASS("ssd1322-256x64-column18", sim_ssd1322, 256, 64, SSD1322_BUSES),
		TURNED, .wiring = SIM_COM_DUAL, .first_seg = 128,
		.upright = "a0 16 11, column 18",
		.turned = "a0 04 11, column 20",
		.checked_against = "u8g2 (4)",
	}, {
		GLASS("ssd1325-128x64-offset40", sim_ssd1325, 128, 64, SSD1325_BUSES),
		ALTERNATE, .com_from_bottom = true,
		.upright = "a0 52 a2 40",
		.turned = "a0 41 a2 00",
		.checked_against = "u8g2",
	}, {
		GLASS("sh1107-128x128-column60", sim_sh1107, 128, 128, SIM_BUS_ALL),
		.transposed = true, .first_line = 96,
		.upright = "a0 c0, column 60",
		.turned = "a1 c8, column 20",
		.checked_against = "u8g2 (4)",
	}, {
		GLASS("ssd1327-128x128-gpio", sim_ssd1327_with_converter, 128, 128, SIM_BUS_ALL),
		TURNED, ALTERNATE,
		.upright = "a0 51 b5 03",
		.turned = "a0 42 b5 03",
		.checked_against = "u8g2's source, read but not played",
	}, {
		GLASS("ssd1306-128x64-rewired", sim_ssd1306, 128, 64, SIM_BUS_ALL),
		.com_from_bottom = true, .wiring = SIM_COM_ALTERNATE | SIM_COM_SWAPPED,
		.upright = "a0 c8 da 32",
		.turned = "a1 c0",
		.checked_against = "ssd130x; the glass is made up",
	}, {
		GLASS("ssd1306-128x48-offset8", sim_ssd1306, 128, 48, SIM_BUS_ALL),
		TURNED, ALTERNATE, .first_line = 8,
		.upright = "a1 c8 d3 08",
		.turned = "a0 c0 d3 38",
		.checked_against = "ssd130x; the glass is made up",
	}, {
		GLASS("ssd1305-128x64-column0", sim_ssd1305, 128, 64, SSD1305_BUSES),
		TURNED, ALTERNATE, .first_seg = 4,
		.upright = "a1 c8, column 00",
		.turned = "a0 c0, column 04",
	}, {
		GLASS("ssd1305-128x64-column2", sim_ssd1305, 128, 64, SSD1305_BUSES),
		TURNED, ALTERNATE, .first_seg = 2,
		.upright = "a1 c8, column 02",
		.turned = "a0 c0, column 02",
	}, {
		GLASS("ssd1362-256x64-iref", sim_ssd1362, 256, 64, SIM_BUS_ALL),
		.seg_from_right = true, .no_iref_resistor = true,
		.upright = "a0 c3 ad 9e",
		.turned = "a0 d0 ad 9e",
	}, {
		GLASS("ssd1351-128x128-bgr", sim_ssd1351, 128, 128, SSD1351_BUSES),
		ALTERNATE, .com_from_bottom = true, .bgr = true,
		.upright = "a0 70 a2 00",
		.turned = "a0 62 a2 00",
		.checked_against = "luma",
	},
	{ }
};
