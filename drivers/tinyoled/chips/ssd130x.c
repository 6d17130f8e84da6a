// SPDX-License-Identifier: GPL-2.0-only
/*
 * The SSD1306 (manual rev 1.1, and its note on the pump) and its kin: the
 * SSD1315 (rev 1.1), the SSD1305 (rev 1.9) and the SSD1309 (rev 1.1).
 */

#include "paged.h"

#define SSD1306_ADDRESSING		0x20
#define   SSD1306_ADDRESSING_HORIZONTAL	0x00
#define   SSD1306_ADDRESSING_PAGE	0x02
#define SSD1306_COLUMN_RANGE		0x21
#define SSD1306_PAGE_RANGE		0x22
#define SSD1306_SCROLL_STOP		0x2e
#define SSD1306_PUMP			0x8d
#define   SSD1306_PUMP_OFF		0x10
#define   SSD1306_PUMP_7V5		0x14
#define SSD1315_IREF			0xad
#define SSD1315_ZOOM			0xd6
#define SSD1315_FADE			0x23
#define SSD1305_PULSE_WIDTHS		0x91
#define   SSD1305_MONO_WIDTH		0x31	/* both as after reset */
#define   SSD1305_COLOUR_WIDTH		0x3f
#define SSD1305_MASTER			0xad
#define   SSD1305_EXTERNAL_VCC		0x8e
#define SSD1305_MODE			0xd8
#define   SSD1305_MONO_FULL_POWER	0x00
#define SSD1309_LOCK			0xfd
#define   SSD1309_UNLOCKED		0x12

/* tOFF in the SSD1315 manual, 6.9.2. The SSD1306's has no sequence for the pump. */
#define SSD1306_PUMP_DRAIN_MS		100

/* The clocks for which a row is driven, after its two phases. */
#define SSD1306_DRIVE			50
#define SSD1309_DRIVE			65
#define SSD1315_DRIVE			99

/* DB on the SSD1305 and SSD1309, in steps of 4, of which the manuals' tables show three. */
#define SSD1305_VCOMH	{ .max = 0x3c, .invalid_low = TINYOLED_ALL_BUT(0x1111) }

#define SSD130X_COMMON \
	.layout = &tinyoled_layout_pages, \
	.strips = 8, \
	.min_rows = 16, \
	.com_wirings = TINYOLED_COM_PLAIN | TINYOLED_COM_SWAPPED, \
	.write_cycle_ns = 300, \
	.lit_ms = 100, /* tAF, in the power sequence of each manual */ \
	.nop = TINYOLED_PAGED_NOP, \
	.open_scroll_area = tinyoled_paged_open_scroll_area, \
	.contrast = tinyoled_paged_contrast, \
	.start_line = tinyoled_paged_start_line, \
	.set_addressing = ssd130x_set_addressing, \
	.address[TINYOLED_BY_STRIP] = tinyoled_paged_address, \
	.address[TINYOLED_BY_WINDOW] = ssd130x_window

static void ssd130x_init(struct tinyoled_stream *stream, const struct tinyoled_panel *panel,
			 const struct tinyoled_analog *analog)
{
	tinyoled_command(stream, SSD1306_SCROLL_STOP);
	tinyoled_paged_init(stream, panel, analog);
	tinyoled_paged_com_pins(stream, panel);
}

/* The SSD1306 manual has no IREF command, but some glass sold as SSD1306 is dark without it. */
static void ssd1306_init(struct tinyoled_stream *stream, const struct tinyoled_panel *panel,
			 const struct tinyoled_analog *analog)
{
	ssd130x_init(stream, panel, analog);
	if (analog->values[TINYOLED_IREF])
		tinyoled_command(stream, SSD1315_IREF, analog->values[TINYOLED_IREF]);
}

static void ssd1315_init(struct tinyoled_stream *stream, const struct tinyoled_panel *panel,
			 const struct tinyoled_analog *analog)
{
	ssd130x_init(stream, panel, analog);
	tinyoled_command(stream, SSD1315_IREF, analog->values[TINYOLED_IREF]);
	tinyoled_command(stream, SSD1315_FADE, false);
	tinyoled_command(stream, SSD1315_ZOOM, false);
}

static void ssd1306_pump(struct tinyoled_stream *stream, bool on)
{
	tinyoled_command(stream, SSD1306_PUMP, on ? SSD1306_PUMP_7V5 : SSD1306_PUMP_OFF);
}

/* Each addressing command is valid in one mode only (table 9-1). */
static void ssd130x_set_addressing(struct tinyoled_stream *stream, enum tinyoled_addressing mode)
{
	tinyoled_command(stream, SSD1306_ADDRESSING,
			 mode == TINYOLED_BY_STRIP ? SSD1306_ADDRESSING_PAGE :
						    SSD1306_ADDRESSING_HORIZONTAL);
}

static void ssd130x_window(struct tinyoled_stream *stream, struct tinyoled_window window,
			   struct tinyoled_window last)
{
	if (!tinyoled_same_columns(window, last))
		tinyoled_command(stream, SSD1306_COLUMN_RANGE, window.column,
				 window.column + window.columns - 1);
	if (!tinyoled_same_strips(window, last))
		tinyoled_command(stream, SSD1306_PAGE_RANGE, window.strip,
				 window.strip + window.strips - 1);
}

static u32 ssd1306_row_time(const struct tinyoled_analog *analog)
{
	return tinyoled_row_clocks(analog, SSD1306_DRIVE);
}

const struct tinyoled_chip tinyoled_ssd1306 = {
	SSD130X_COMMON,
	.columns = 128,
	.ranges = {
		[TINYOLED_CONTRAST] = { .max = 0xff },
		[TINYOLED_CLOCK] = { .max = 0xff },
		[TINYOLED_PRECHARGE] = TINYOLED_TWO_PHASES,
		[TINYOLED_VCOMH] = { .max = 0x30, .invalid_high = BIT(1),
				     .invalid_low = TINYOLED_ALL_BUT(BIT(0)) },
		[TINYOLED_IREF] = { .max = 0x30, .invalid_low = TINYOLED_ALL_BUT(BIT(0)) },
	},
	.pump_drain_ms = SSD1306_PUMP_DRAIN_MS,
	.scroll_is_proven = true,
	.row_time = ssd1306_row_time,
	.end_command = tinyoled_paged_end_command,
	.init = ssd1306_init,
	.pump = ssd1306_pump,
};

static u32 ssd1315_row_time(const struct tinyoled_analog *analog)
{
	return tinyoled_row_clocks(analog, SSD1315_DRIVE);
}

const struct tinyoled_chip tinyoled_ssd1315 = {
	SSD130X_COMMON,
	.columns = 128,
	.ranges = {
		[TINYOLED_CONTRAST] = { .min = 0x01, .max = 0xff },
		[TINYOLED_CLOCK] = { .max = 0xff },
		[TINYOLED_PRECHARGE] = TINYOLED_TWO_PHASES,
		[TINYOLED_VCOMH] = { .max = 0x30, .invalid_low = TINYOLED_ALL_BUT(BIT(0)) },
		[TINYOLED_IREF] = { .max = 0x30, .invalid_low = TINYOLED_ALL_BUT(BIT(0)) },
	},
	.pump_drain_ms = SSD1306_PUMP_DRAIN_MS,
	.scroll_is_proven = true,
	.row_time = ssd1315_row_time,
	.end_command = tinyoled_paged_end_command,
	.init = ssd1315_init,
	.pump = ssd1306_pump,
};

/* The SSD1305 has 132 columns and no pump. */
static void ssd1305_init(struct tinyoled_stream *stream, const struct tinyoled_panel *panel,
			 const struct tinyoled_analog *analog)
{
	ssd130x_init(stream, panel, analog);
	tinyoled_paged_end_modify(stream);
	tinyoled_command(stream, SSD1305_PULSE_WIDTHS, SSD1305_MONO_WIDTH, SSD1305_COLOUR_WIDTH,
			 SSD1305_COLOUR_WIDTH, SSD1305_COLOUR_WIDTH);
	tinyoled_command(stream, SSD1305_MASTER, SSD1305_EXTERNAL_VCC);
	tinyoled_command(stream, SSD1305_MODE, SSD1305_MONO_FULL_POWER);
}

/* The oscillator's period falls evenly with its setting, through 375 kHz at 8 and 550 at 15. */
static u32 ssd1305_row_time(const struct tinyoled_analog *analog)
{
	return tinyoled_row_clocks(analog, SSD1305_MONO_WIDTH + 1) *
	       (30 - TINYOLED_HIGH(analog, TINYOLED_CLOCK));
}

const struct tinyoled_chip tinyoled_ssd1305 = {
	SSD130X_COMMON,
	.columns = 132,
	.ranges = {
		[TINYOLED_CONTRAST] = { .max = 0xff },
		[TINYOLED_CLOCK] = { .max = 0xff },
		[TINYOLED_PRECHARGE] = TINYOLED_TWO_PHASES,
		[TINYOLED_VCOMH] = SSD1305_VCOMH,
	},
	.scroll_is_proven = true,
	.row_time = ssd1305_row_time,
	.end_command = tinyoled_paged_end_command,
	.init = ssd1305_init,
};

/* The SSD1309 has a command lock and no pump. */
static void ssd1309_end_command(struct tinyoled_stream *stream)
{
	tinyoled_paged_end_command(stream);
	tinyoled_command(stream, SSD1309_LOCK, SSD1309_UNLOCKED);
}

static u32 ssd1309_row_time(const struct tinyoled_analog *analog)
{
	return tinyoled_row_clocks(analog, SSD1309_DRIVE);
}

const struct tinyoled_chip tinyoled_ssd1309 = {
	SSD130X_COMMON,
	.columns = 128,
	.ranges = {
		[TINYOLED_CONTRAST] = { .max = 0xff },
		[TINYOLED_CLOCK] = { .max = 0xff },
		[TINYOLED_PRECHARGE] = TINYOLED_TWO_PHASES,
		[TINYOLED_VCOMH] = SSD1305_VCOMH,
	},
	.row_time = ssd1309_row_time,
	.end_command = ssd1309_end_command,
	.init = ssd130x_init,
};
