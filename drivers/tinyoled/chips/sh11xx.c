// SPDX-License-Identifier: GPL-2.0-only
/* Sino Wealth's chips: the SH1106 (manual V2.2), the SH1107 (V2.1) and the SH1122 (V2.2). */

#include "paged.h"

/* ON/OFF, in "Read Status". */
#define SH11XX_STATUS_DARK	BIT(6)

/* The write cycle is that for a VDD1 of 2.4 V or more. */
#define SH11XX_COMMON \
	.write_cycle_ns = 300, \
	.pump_needs_dark = true, \
	.status_dark = SH11XX_STATUS_DARK, \
	.nop = TINYOLED_PAGED_NOP, \
	.end_command = tinyoled_paged_end_command, \
	.contrast = tinyoled_paged_contrast

/* The clocks for which a row is driven, after its two phases. */
#define SH110X_DRIVE		50
#define SH1122_DRIVE		60

/* The oscillator goes from 25% slow to 50% fast, in steps of 5%. */
static u32 sh11xx_row_time(const struct tinyoled_analog *analog, unsigned int drive)
{
	return tinyoled_row_clocks(analog, drive) * 10000 /
	       (75 + 5 * TINYOLED_HIGH(analog, TINYOLED_CLOCK));
}

static u32 sh110x_row_time(const struct tinyoled_analog *analog)
{
	return sh11xx_row_time(analog, SH110X_DRIVE);
}

/* The SH1106 has 132 columns, and page addressing only. */

#define SH1106_PUMP_VOLTAGE	0x30
#define SH1106_PUMP		0xad
#define   SH1106_PUMP_OFF	0x8a
#define   SH1106_PUMP_ON	0x8b

static void sh1106_init(struct tinyoled_stream *stream, const struct tinyoled_panel *panel,
			const struct tinyoled_analog *analog)
{
	tinyoled_paged_end_modify(stream);
	tinyoled_paged_init(stream, panel, analog);
	tinyoled_paged_com_pins(stream, panel);
	tinyoled_command(stream, SH1106_PUMP_VOLTAGE | analog->values[TINYOLED_PUMP_VOLTAGE]);
}

static void sh1106_pump(struct tinyoled_stream *stream, bool on)
{
	tinyoled_command(stream, SH1106_PUMP, on ? SH1106_PUMP_ON : SH1106_PUMP_OFF);
}

const struct tinyoled_chip tinyoled_sh1106 = {
	SH11XX_COMMON,
	.layout = &tinyoled_layout_pages,
	.columns = 132,
	.strips = 8,
	.min_rows = 1,
	.com_wirings = TINYOLED_COM_PLAIN,
	.ranges = {
		[TINYOLED_CONTRAST] = { .max = 0xff },
		[TINYOLED_CLOCK] = { .max = 0xff },
		[TINYOLED_PRECHARGE] = TINYOLED_TWO_PHASES,
		[TINYOLED_VCOMH] = { .max = 0xff },
		[TINYOLED_PUMP_VOLTAGE] = { .max = 3 },
	},
	.lit_ms = 150,	/* from the manual's start-up flow */
	.scroll_is_proven = true,
	.row_time = sh110x_row_time,
	.init = sh1106_init,
	.pump = sh1106_pump,
	.address[TINYOLED_BY_STRIP] = tinyoled_paged_address,
	.start_line = tinyoled_paged_start_line,
};

/*
 * The SH1107 has 128 x 128 pixels, and lies on its side: its columns are COM
 * pins and its pages are segments. So its start line moves the picture along
 * the pages, not across them, and is of no use for scrolling.
 */

#define SH1107_PAGE_ADDRESSING	0x20
#define SH1107_CONVERTER	0xad
#define   SH1107_CONVERTER_OFF	0x80
#define   SH1107_CONVERTER_ON	0x81
#define SH1107_START_LINE	0xdc

#define SH1107_SIDE		128

/* The DC-DC converter (the SH1122 has it too), at the frequency that it has after reset. */
static void sh1107_pump(struct tinyoled_stream *stream, bool on)
{
	tinyoled_command(stream, SH1107_CONVERTER, on ? SH1107_CONVERTER_ON : SH1107_CONVERTER_OFF);
}

/* All COM pins are scanned, so that narrow glass is placed by its first column alone. */
static void sh1107_init(struct tinyoled_stream *stream, const struct tinyoled_panel *panel,
			const struct tinyoled_analog *analog)
{
	const struct tinyoled_panel scan = {
		.height = SH1107_SIDE,
		.row_offset = panel->row_offset,
		.reverse_columns = panel->reverse_rows,
		.reverse_rows = panel->reverse_columns,
	};

	tinyoled_paged_end_modify(stream);
	tinyoled_paged_init(stream, &scan, analog);
	tinyoled_command(stream, SH1107_PAGE_ADDRESSING);
	tinyoled_command(stream, SH1107_START_LINE, 0);
}

const struct tinyoled_chip tinyoled_sh1107 = {
	SH11XX_COMMON,
	.layout = &tinyoled_layout_pages,
	.columns = SH1107_SIDE,
	.strips = SH1107_SIDE / 8,
	.min_rows = SH1107_SIDE,	/* nothing moves the picture along the segments */
	.com_wirings = BIT(TINYOLED_COM_SEQUENTIAL),
	.ranges = {
		[TINYOLED_CONTRAST] = { .max = 0xff },
		[TINYOLED_CLOCK] = { .max = 0xff },
		[TINYOLED_PRECHARGE] = TINYOLED_TWO_PHASES,
		[TINYOLED_VCOMH] = { .max = 0xff },
	},
	.lit_ms = 100,	/* from the manual's start-up flows */
	.row_time = sh110x_row_time,
	.init = sh1107_init,
	.pump = sh1107_pump,
	.address[TINYOLED_BY_STRIP] = tinyoled_paged_address,
};

/* The SH1122 has 256 x 64 pixels of 16 grays, but the commands of a paged chip. */

#define SH1122_DISCHARGE_TO_0V		0x30
#define SH1122_ROW			0xb0
#define SH1122_PRECHARGE_VOLTAGE	0xdc

#define SH1122_ROWS			64

static void sh1122_init(struct tinyoled_stream *stream, const struct tinyoled_panel *panel,
			const struct tinyoled_analog *analog)
{
	struct tinyoled_panel scan = *panel;

	/* Not in the manual: in u8g2, a reversed scan shifts the picture by half its height. */
	if (panel->reverse_rows)
		scan.row_offset = (panel->row_offset + SH1122_ROWS / 2) % SH1122_ROWS;

	tinyoled_paged_end_modify(stream);
	tinyoled_paged_init(stream, &scan, analog);
	tinyoled_command(stream, SH1122_PRECHARGE_VOLTAGE,
			 analog->values[TINYOLED_PRECHARGE_VOLTAGE]);
	tinyoled_command(stream, SH1122_DISCHARGE_TO_0V);
}

static void sh1122_address(struct tinyoled_stream *stream, struct tinyoled_window window,
			   struct tinyoled_window last)
{
	tinyoled_command(stream, SH1122_ROW, window.strip);
	tinyoled_paged_column(stream, window.column);
}

static u32 sh1122_row_time(const struct tinyoled_analog *analog)
{
	return sh11xx_row_time(analog, SH1122_DRIVE);
}

const struct tinyoled_chip tinyoled_sh1122 = {
	SH11XX_COMMON,
	.layout = &tinyoled_layout_gray_pairs,
	.columns = 128,
	.strips = SH1122_ROWS,
	.min_rows = 1,
	.com_wirings = BIT(TINYOLED_COM_SEQUENTIAL),
	.ranges = {
		[TINYOLED_CONTRAST] = { .max = 0xff },
		[TINYOLED_CLOCK] = { .max = 0xff },
		[TINYOLED_PRECHARGE] = TINYOLED_TWO_PHASES,
		[TINYOLED_VCOMH] = { .max = 0xff },
		[TINYOLED_PRECHARGE_VOLTAGE] = { .max = 0xff },
	},
	.lit_ms = 100,	/* t3 in the manual's power-on sequence */
	.address_arguments = 1,
	.row_time = sh1122_row_time,
	.init = sh1122_init,
	.pump = sh1107_pump,
	.address[TINYOLED_BY_STRIP] = sh1122_address,
	.start_line = tinyoled_paged_start_line,
};
