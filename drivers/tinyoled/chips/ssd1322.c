// SPDX-License-Identifier: GPL-2.0-only
/*
 * The SSD1322 (manual rev 1.2, table 9-1): 480 x 128 pixels of 16 grays. The
 * SSD1351, at the end, has most of its commands.
 */

#include "panel.h"

#define SSD1322_APPLY_GRAY_TABLE	0x00
#define SSD1322_COLUMN_RANGE		0x15
#define SSD1322_WRITE_RAM		0x5c
#define SSD1322_ROW_RANGE		0x75
#define SSD1322_REMAP			0xa0
#define   SSD1322_REMAP_COLUMNS		BIT(1)
#define   SSD1322_REMAP_NIBBLES		BIT(2)
#define   SSD1322_REMAP_COMMONS		BIT(4)
#define   SSD1322_REMAP_ALTERNATING	BIT(5)
#define   SSD1322_SINGLE_COM		0x01
#define   SSD1322_DUAL_COM		0x11
#define SSD1322_START_LINE		0xa1
#define SSD1322_DISPLAY_OFFSET		0xa2
#define SSD1322_SHOW_RAM		0xa6
#define SSD1322_WHOLE_DISPLAY		0xa9
#define SSD1322_FUNCTION		0xab
#define   SSD1322_INTERNAL_VDD		0x01
#define SSD1322_PHASE_LENGTH		0xb1
#define SSD1322_CLOCK			0xb3
#define SSD1322_ENHANCEMENT_A		0xb4
#define   SSD1322_EXTERNAL_VSL		0xa0
#define   SSD1322_ENHANCED_LOW_GRAYS	0xfd
#define SSD1322_SECOND_PRECHARGE	0xb6
#define SSD1322_GRAY_TABLE		0xb8
#define SSD1322_PRECHARGE_VOLTAGE	0xbb
#define SSD1322_VCOMH			0xbe
#define SSD1322_CONTRAST		0xc1
#define SSD1322_MASTER_CURRENT		0xc7
#define SSD1322_MULTIPLEX		0xca
#define SSD1322_ENHANCEMENT_B		0xd1
#define   SSD1322_NORMAL_B1		0xa2
#define   SSD1322_NORMAL_B2		0x20
#define SSD1322_LOCK			0xfd
#define   SSD1322_UNLOCKED		0x12

/* The clocks that a row takes beyond its two phases and the longest pulse. */
#define SSD1322_ROW_GAP			10

/* Only the opcode goes with D/C# low; its arguments go as data. */
static void ssd1322_put(struct tinyoled_stream *stream, u8 opcode, const u8 *arguments,
			unsigned int count)
{
	tinyoled_command(stream, opcode);
	tinyoled_stream_put(stream, true, arguments, count);
}

#define ssd1322_set(stream, opcode, ...) \
	ssd1322_put(stream, opcode, (const u8[]){ __VA_ARGS__ }, \
		    sizeof((const u8[]){ __VA_ARGS__ }))

/* There is no NOP. A new opcode should end an unfinished command; the repeat makes sure. */
static void ssd1322_end_command(struct tinyoled_stream *stream)
{
	ssd1322_set(stream, SSD1322_LOCK, SSD1322_UNLOCKED);
	ssd1322_set(stream, SSD1322_LOCK, SSD1322_UNLOCKED);
}

static u8 ssd1322_remap(const struct tinyoled_panel *panel)
{
	return SSD1322_REMAP_NIBBLES |
	       (panel->reverse_columns ? SSD1322_REMAP_COLUMNS : 0) |
	       (panel->reverse_rows ? SSD1322_REMAP_COMMONS : 0) |
	       (panel->com_wiring == TINYOLED_COM_ALTERNATING ? SSD1322_REMAP_ALTERNATING : 0);
}

static void ssd1322_contrast(struct tinyoled_stream *stream, u8 value)
{
	ssd1322_set(stream, SSD1322_CONTRAST, value);
}

static void ssd1322_init(struct tinyoled_stream *stream, const struct tinyoled_panel *panel,
			 const struct tinyoled_analog *analog)
{
	bool dual_com = panel->com_wiring == TINYOLED_COM_DUAL;

	ssd1322_set(stream, SSD1322_CLOCK, analog->values[TINYOLED_CLOCK]);
	ssd1322_set(stream, SSD1322_MULTIPLEX, panel->height - 1);
	ssd1322_set(stream, SSD1322_DISPLAY_OFFSET, panel->row_offset);
	ssd1322_set(stream, SSD1322_REMAP, ssd1322_remap(panel),
		    dual_com ? SSD1322_DUAL_COM : SSD1322_SINGLE_COM);
	ssd1322_set(stream, SSD1322_FUNCTION, SSD1322_INTERNAL_VDD);
	ssd1322_set(stream, SSD1322_ENHANCEMENT_A, SSD1322_EXTERNAL_VSL,
		    SSD1322_ENHANCED_LOW_GRAYS);
	ssd1322_contrast(stream, analog->values[TINYOLED_CONTRAST]);
	ssd1322_set(stream, SSD1322_MASTER_CURRENT, analog->values[TINYOLED_MASTER_CURRENT]);
	ssd1322_put(stream, SSD1322_GRAY_TABLE, analog->grays, TINYOLED_NUM_GRAYS);
	tinyoled_command(stream, SSD1322_APPLY_GRAY_TABLE);
	ssd1322_set(stream, SSD1322_PHASE_LENGTH, analog->values[TINYOLED_PRECHARGE]);
	ssd1322_set(stream, SSD1322_ENHANCEMENT_B, SSD1322_NORMAL_B1, SSD1322_NORMAL_B2);
	ssd1322_set(stream, SSD1322_PRECHARGE_VOLTAGE, analog->values[TINYOLED_PRECHARGE_VOLTAGE]);
	ssd1322_set(stream, SSD1322_SECOND_PRECHARGE, analog->values[TINYOLED_SECOND_PRECHARGE]);
	ssd1322_set(stream, SSD1322_VCOMH, analog->values[TINYOLED_VCOMH]);
	tinyoled_command(stream, SSD1322_SHOW_RAM);
	tinyoled_command(stream, SSD1322_WHOLE_DISPLAY);
}

/* A window written to its end leaves the pointer back at its start. */
static void ssd1322_address(struct tinyoled_stream *stream, struct tinyoled_window window,
			    struct tinyoled_window last)
{
	if (!tinyoled_same_columns(window, last))
		ssd1322_set(stream, SSD1322_COLUMN_RANGE, window.column,
			    window.column + window.columns - 1);
	if (!tinyoled_same_strips(window, last))
		ssd1322_set(stream, SSD1322_ROW_RANGE, window.strip,
			    window.strip + window.strips - 1);
	tinyoled_command(stream, SSD1322_WRITE_RAM);
}

static void ssd1322_start_line(struct tinyoled_stream *stream, unsigned int row)
{
	ssd1322_set(stream, SSD1322_START_LINE, row);
}

/* Phase 1 counts in pairs of clocks, and the divider is a power of two. */
static u32 ssd1322_row_clocks(const struct tinyoled_analog *analog, unsigned int longest_pulse)
{
	u32 phases = 2 * TINYOLED_LOW(analog, TINYOLED_PRECHARGE) + 1 +
		     TINYOLED_HIGH(analog, TINYOLED_PRECHARGE);

	return (phases + SSD1322_ROW_GAP + longest_pulse) << TINYOLED_LOW(analog, TINYOLED_CLOCK);
}

static u32 ssd1322_row_time(const struct tinyoled_analog *analog)
{
	return ssd1322_row_clocks(analog, analog->grays[TINYOLED_NUM_GRAYS - 1]);
}

#define SSD1322_COMMON \
	.columns = 120, \
	.strips = 128, \
	.min_rows = 16, \
	.com_wirings = TINYOLED_COM_PLAIN | BIT(TINYOLED_COM_DUAL), \
	.ranges = { \
		[TINYOLED_CONTRAST] = { .max = 0xff }, \
		[TINYOLED_CLOCK] = { .max = 0xfa, .invalid_low = GENMASK(15, 11) }, \
		[TINYOLED_PRECHARGE] = { .min = 0x32, .max = 0xff, .invalid_low = GENMASK(1, 0) }, \
		[TINYOLED_VCOMH] = { .max = 0x07 }, \
		[TINYOLED_PRECHARGE_VOLTAGE] = { .max = 0x1f }, \
		[TINYOLED_SECOND_PRECHARGE] = { .max = 0x0f }, \
		[TINYOLED_MASTER_CURRENT] = { .max = 0x0f }, \
	}, \
	.max_gray = 180, \
	.write_cycle_ns = 300, \
	.lit_ms = 200,	/* tAF, section 8.9 */ \
	.nop = SSD1322_WHOLE_DISPLAY, \
	.scroll_is_proven = true, \
	.row_time = ssd1322_row_time, \
	.end_command = ssd1322_end_command, \
	.init = ssd1322_init, \
	.contrast = ssd1322_contrast, \
	.address[TINYOLED_BY_WINDOW] = ssd1322_address, \
	.start_line = ssd1322_start_line

const struct tinyoled_chip tinyoled_ssd1322 = {
	SSD1322_COMMON,
	.layout = &tinyoled_layout_gray_quads,
};

/* The same chip, with its segments bonded in pairs. */
const struct tinyoled_chip tinyoled_ssd1322_doubled = {
	SSD1322_COMMON,
	.layout = &tinyoled_layout_gray_doubled,
};

/* The SSD1351 (manual rev 1.5, tables 9-1 and 9-2): 128 x 128 pixels in colour. */

#define SSD1351_SCROLL_STOP		0x9e
#define   SSD1351_REMAP_COLOURS		BIT(2)
#define   SSD1351_REMAP_RGB565		BIT(6)
#define SSD1351_ENHANCEMENT		0xb2
#define SSD1351_VSL			0xb4
#define   SSD1351_VSL_B			0xb5
#define   SSD1351_VSL_C			0x55
#define SSD1351_GPIO			0xb5
#define   SSD1351_GPIO_UNUSED		0x00
#define SSD1351_LINEAR_GRAYS		0xb9
#define SSD1351_NOP			0xe3
#define   SSD1351_ALL_COMMANDS		0xb1

/* With the linear gray table. */
#define SSD1351_LONGEST_PULSE		124

/* The contrasts that make white, as Adafruit and fbtft send them. */
#define SSD1351_WHITE_RED_BLUE		0xc8
#define SSD1351_WHITE_GREEN		0x80

/* A second lock guards the offset, the contrast and most of the analogue registers. */
static void ssd1351_end_command(struct tinyoled_stream *stream)
{
	ssd1322_end_command(stream);
	ssd1322_set(stream, SSD1322_LOCK, SSD1351_ALL_COMMANDS);
}

static u8 ssd1351_remap(const struct tinyoled_panel *panel)
{
	return SSD1351_REMAP_RGB565 |
	       (panel->reverse_columns ? SSD1322_REMAP_COLUMNS : 0) |
	       (panel->reverse_colours ? SSD1351_REMAP_COLOURS : 0) |
	       (panel->reverse_rows ? SSD1322_REMAP_COMMONS : 0) |
	       (panel->com_wiring == TINYOLED_COM_ALTERNATING ? SSD1322_REMAP_ALTERNATING : 0);
}

static void ssd1351_contrast(struct tinyoled_stream *stream, u8 value)
{
	u8 green = tinyoled_share_of_contrast(value, SSD1351_WHITE_GREEN, SSD1351_WHITE_RED_BLUE);

	ssd1322_set(stream, SSD1322_CONTRAST, value, green, value);
}

static void ssd1351_init(struct tinyoled_stream *stream, const struct tinyoled_panel *panel,
			 const struct tinyoled_analog *analog)
{
	tinyoled_command(stream, SSD1351_SCROLL_STOP);
	ssd1322_set(stream, SSD1322_CLOCK, analog->values[TINYOLED_CLOCK]);
	ssd1322_set(stream, SSD1322_MULTIPLEX, tinyoled_scanned_rows(panel) - 1);
	ssd1322_set(stream, SSD1322_DISPLAY_OFFSET, panel->row_offset);
	ssd1322_set(stream, SSD1322_REMAP, ssd1351_remap(panel));
	ssd1322_set(stream, SSD1351_GPIO, SSD1351_GPIO_UNUSED);
	ssd1322_set(stream, SSD1322_FUNCTION, SSD1322_INTERNAL_VDD);
	ssd1322_set(stream, SSD1322_PHASE_LENGTH, analog->values[TINYOLED_PRECHARGE]);
	ssd1322_set(stream, SSD1351_ENHANCEMENT, 0, 0, 0);
	ssd1322_set(stream, SSD1351_VSL, SSD1322_EXTERNAL_VSL, SSD1351_VSL_B, SSD1351_VSL_C);
	ssd1322_set(stream, SSD1322_PRECHARGE_VOLTAGE, analog->values[TINYOLED_PRECHARGE_VOLTAGE]);
	ssd1322_set(stream, SSD1322_VCOMH, analog->values[TINYOLED_VCOMH]);
	ssd1351_contrast(stream, analog->values[TINYOLED_CONTRAST]);
	ssd1322_set(stream, SSD1322_MASTER_CURRENT, analog->values[TINYOLED_MASTER_CURRENT]);
	ssd1322_set(stream, SSD1322_SECOND_PRECHARGE, analog->values[TINYOLED_SECOND_PRECHARGE]);
	tinyoled_command(stream, SSD1351_LINEAR_GRAYS);
	tinyoled_command(stream, SSD1322_SHOW_RAM);
}

static u32 ssd1351_row_time(const struct tinyoled_analog *analog)
{
	return ssd1322_row_clocks(analog, SSD1351_LONGEST_PULSE);
}

const struct tinyoled_chip tinyoled_ssd1351 = {
	.layout = &tinyoled_layout_rgb565,
	.columns = 128,
	.strips = 128,
	.min_rows = 16,
	.com_wirings = TINYOLED_COM_PLAIN,
	.ranges = {
		[TINYOLED_CONTRAST] = { .max = 0xff },
		[TINYOLED_CLOCK] = { .max = 0xfa, .invalid_low = GENMASK(15, 11) },
		[TINYOLED_PRECHARGE] = { .min = 0x32, .max = 0xff, .invalid_low = GENMASK(1, 0) },
		[TINYOLED_VCOMH] = { .max = 0x07 },
		[TINYOLED_PRECHARGE_VOLTAGE] = { .max = 0x1f },
		[TINYOLED_SECOND_PRECHARGE] = { .min = 0x01, .max = 0x0f },
		[TINYOLED_MASTER_CURRENT] = { .max = 0x0f },
	},
	.write_cycle_ns = 300,
	.lit_ms = 200,	/* tAF, section 8.9 */
	.nop = SSD1351_NOP,
	.scroll_is_proven = true,
	.row_time = ssd1351_row_time,
	.end_command = ssd1351_end_command,
	.init = ssd1351_init,
	.contrast = ssd1351_contrast,
	.address[TINYOLED_BY_WINDOW] = ssd1322_address,
	.start_line = ssd1322_start_line,
};
