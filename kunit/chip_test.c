// SPDX-License-Identifier: GPL-2.0-only
/*
 * Each chip's addressing, against the command table in its manual. The init
 * and pump commands are in power_test.c.
 */

#include "recorder.h"

#define STRIP	TINYOLED_BY_STRIP
#define WINDOW	TINYOLED_BY_WINDOW

struct address_case {
	const char *name;
	const struct tinyoled_chip *chip;
	enum tinyoled_addressing addressing;
	struct {
		struct tinyoled_window window;	/* column, strip, columns, strips */
		const char *bytes;
	} writes[5];
};

static const struct address_case address_cases[] = {
	{ "SH1106 gets all three commands each time", &tinyoled_sh1106, STRIP, {
		{ { 0x02, 0, 3, 1 }, "B0 02 10" },
		{ { 0x05, 0, 1, 1 }, "B0 05 10" },
		{ { 0x81, 3, 1, 1 }, "B3 01 18" },
	} },
	{ "SSD1306 in page mode", &tinyoled_ssd1306, STRIP, {
		{ { 0, 0, 128, 1 }, "B0 00 10" },
		{ { 0x7f, 7, 1, 1 }, "B7 0F 17" },
	} },
	{ "SSD1306 keeps a range within a frame", &tinyoled_ssd1306, WINDOW, {
		{ { 0, 0, 128, 8 }, "21 00 7F 22 00 07" },
		{ { 8, 0, 16, 8 }, "21 08 17" },
		{ { 8, 5, 16, 1 }, "22 05 05" },
	} },
	{ "SSD1315 is addressed like the SSD1306", &tinyoled_ssd1315, WINDOW, {
		{ { 1, 2, 3, 4 }, "21 01 03 22 02 05" },
	} },
	{ "SSD1322 takes arguments as data", &tinyoled_ssd1322, WINDOW, {
		{ { 0x1c, 0, 64, 64 }, "15 [1C 5B] 75 [00 3F] 5C" },
		{ { 0x1c, 127, 64, 1 }, "75 [7F 7F] 5C" },
		{ { 0x20, 127, 1, 1 }, "15 [20 20] 5C" },
	} },
	{ "SSD1305 has 132 columns", &tinyoled_ssd1305, STRIP, {
		{ { 0x83, 0, 1, 1 }, "B0 03 18" },
	} },
	{ "SH1107 has 16 pages", &tinyoled_sh1107, STRIP, {
		{ { 0, 15, 128, 1 }, "BF 00 10" },
	} },
	{ "SSD1327 takes arguments as commands", &tinyoled_ssd1327, WINDOW, {
		{ { 8, 0, 48, 96 }, "15 08 37 75 00 5F" },
		{ { 8, 127, 48, 1 }, "75 7F 7F" },
		{ { 63, 127, 1, 1 }, "15 3F 3F" },
	} },
	{ "SSD1331 takes arguments as commands", &tinyoled_ssd1331, WINDOW, {
		{ { 0, 0, 96, 64 }, "15 00 5F 75 00 3F" },
	} },
	{ "SSD1351 takes arguments as data", &tinyoled_ssd1351, WINDOW, {
		{ { 0, 0, 128, 128 }, "15 [00 7F] 75 [00 7F] 5C" },
	} },
	{ "SH1122 gets each row", &tinyoled_sh1122, STRIP, {
		{ { 0x70, 5, 16, 1 }, "B0 05 00 17" },
		{ { 0, 6, 128, 1 }, "B0 06 00 10" },
	} },
};

KUNIT_ARRAY_PARAM_DESC(address, address_cases, name);

static void addressing(struct kunit *test)
{
	const struct address_case *c = test->param_value;
	struct tinyoled_stream *stream = stream_create(test);
	struct tinyoled_window last = {};
	unsigned int i;

	for (i = 0; c->writes[i].bytes; i++) {
		c->chip->address[c->addressing](stream, c->writes[i].window, last);
		last = c->writes[i].window;
		KUNIT_EXPECT_LE(test, stream->len, TINYOLED_MAX_ADDRESSING);
		KUNIT_EXPECT_STREQ_MSG(test, stream_take(test, stream), c->writes[i].bytes,
				       "write %u", i);
	}
}

static void start_line(struct kunit *test)
{
	struct tinyoled_stream *stream = stream_create(test);

	tinyoled_ssd1306.start_line(stream, 63);
	tinyoled_ssd1315.start_line(stream, 1);
	tinyoled_sh1106.start_line(stream, 8);
	tinyoled_ssd1322.start_line(stream, 127);
	KUNIT_EXPECT_STREQ(test, stream_take(test, stream), "7F 41 48 A1 [7F]");
}

static void the_colours_dim_together(struct kunit *test)
{
	static const struct {
		u8 contrast;
		const char *bytes;
	} known[] = {
		{ 0xff, "81 FF 82 8D 83 DC C1 [FF A3 FF]" },
		{ 0x32, "81 32 82 1C 83 2B C1 [32 20 32]" },
		{ 0x01, "81 01 82 01 83 01 C1 [01 01 01]" },
		{ 0x00, "81 00 82 00 83 00 C1 [00 00 00]" },
	};
	struct tinyoled_stream *stream = stream_create(test);
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(known); i++) {
		tinyoled_ssd1331.contrast(stream, known[i].contrast);
		tinyoled_ssd1351.contrast(stream, known[i].contrast);
		KUNIT_EXPECT_STREQ(test, stream_take(test, stream), known[i].bytes);
	}
}

static void expect_room(struct kunit *test, const struct tinyoled_panel *panel)
{
	for (; panel->name; panel++) {
		const struct tinyoled_chip *chip = panel->chip;
		unsigned int width = chip->columns * chip->layout->cell_width;

		KUNIT_EXPECT_LE(test, chip->columns, TINYOLED_MAX_COLUMNS);
		KUNIT_EXPECT_LE(test, chip->strips, TINYOLED_MAX_STRIPS);
		KUNIT_EXPECT_LE(test, tinyoled_chip_rows(chip), TINYOLED_MAX_ROWS);
		KUNIT_EXPECT_LE(test, width * chip->layout->depth, TINYOLED_MAX_ROW_BITS);
	}
}

static void every_ram_fits_the_planner(struct kunit *test)
{
	expect_room(test, tinyoled_ssd130x_panels);
	expect_room(test, tinyoled_sh110x_panels);
	expect_room(test, tinyoled_gray_panels);
	expect_room(test, tinyoled_colour_panels);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(every_ram_fits_the_planner),
	KUNIT_CASE_PARAM(addressing, address_gen_params),
	KUNIT_CASE(start_line),
	KUNIT_CASE(the_colours_dim_together),
	{}
};

static struct kunit_suite suite = { .name = "tinyoled_chip", .test_cases = cases };

kunit_test_suite(suite);
