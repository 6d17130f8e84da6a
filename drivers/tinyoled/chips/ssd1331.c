// SPDX-License-Identifier: GPL-2.0-only
/*
 * The SSD1331 (manual rev 1.2, table 10): 96 x 64 pixels in colour. Its drawing
 * commands are not used: the manual does not say how long they take.
 */

#include "ssd1327.h"

#define SSD1331_SCROLL_STOP		0x2e
#define SSD1331_CONTRAST_A		0x81
#define SSD1331_CONTRAST_B		0x82
#define SSD1331_CONTRAST_C		0x83
#define SSD1331_MASTER_CURRENT		0x87
#define SSD1331_PRECHARGE_SPEED_A	0x8a
#define SSD1331_PRECHARGE_SPEED_B	0x8b
#define SSD1331_PRECHARGE_SPEED_C	0x8c
#define SSD1331_REMAP			0xa0
#define   SSD1331_REMAP_COLUMNS		BIT(1)
#define   SSD1331_REMAP_COLOURS		BIT(2)
#define   SSD1331_REMAP_SWAP		BIT(3)
#define   SSD1331_REMAP_COMMONS		BIT(4)
#define   SSD1331_REMAP_SPLIT		BIT(5)
#define   SSD1331_REMAP_RGB565		BIT(6)
#define SSD1331_DISPLAY_OFFSET		0xa2
#define SSD1331_SHOW_RAM		0xa4
#define SSD1331_MULTIPLEX		0xa8
#define SSD1331_MASTER			0xad
#define   SSD1331_EXTERNAL_VCC		0x8e
#define SSD1331_POWER_SAVE		0xb0
#define   SSD1331_POWER_SAVE_OFF	0x0b
#define SSD1331_PHASE_LENGTH		0xb1
#define SSD1331_CLOCK			0xb3
#define SSD1331_LINEAR_GRAYS		0xb9
#define SSD1331_PRECHARGE_VOLTAGE	0xbb
#define SSD1331_VCOMH			0xbe
#define SSD1331_NOP			0xe3
#define SSD1331_LOCK			0xfd
#define   SSD1331_UNLOCKED		0x12

/* The gray table's command has the most arguments. */
#define SSD1331_MAX_ARGUMENTS		32

/* With the linear gray table. */
#define SSD1331_LONGEST_PULSE		125

/* The contrasts that make white, and their precharge speeds, as Adafruit and fbtft send them. */
#define SSD1331_WHITE_A			0x91
#define SSD1331_WHITE_B			0x50
#define SSD1331_WHITE_C			0x7d
#define SSD1331_SPEED_A_C		0x64
#define SSD1331_SPEED_B			0x78

/* Bit 0 must be clear in both VCOMH and the precharge voltage. */
#define SSD1331_VOLTAGE			{ .max = 0x3e, .invalid_low = 0xaaaa }

static const u8 ssd1331_wirings[] = {
	[TINYOLED_COM_SEQUENTIAL] = 0,
	[TINYOLED_COM_ALTERNATING] = SSD1331_REMAP_SPLIT,
	[TINYOLED_COM_SEQUENTIAL_SWAPPED] = SSD1331_REMAP_SWAP,
	[TINYOLED_COM_ALTERNATING_SWAPPED] = SSD1331_REMAP_SPLIT | SSD1331_REMAP_SWAP,
};

static void ssd1331_end_command(struct tinyoled_stream *stream)
{
	tinyoled_stream_repeat(stream, SSD1331_NOP, SSD1331_MAX_ARGUMENTS);
	tinyoled_command(stream, SSD1331_LOCK, SSD1331_UNLOCKED);
}

static u8 ssd1331_remap(const struct tinyoled_panel *panel)
{
	return SSD1331_REMAP_RGB565 | ssd1331_wirings[panel->com_wiring] |
	       (panel->reverse_columns ? SSD1331_REMAP_COLUMNS : 0) |
	       (panel->reverse_colours ? SSD1331_REMAP_COLOURS : 0) |
	       (panel->reverse_rows ? SSD1331_REMAP_COMMONS : 0);
}

static void ssd1331_contrast(struct tinyoled_stream *stream, u8 value)
{
	tinyoled_command(stream, SSD1331_CONTRAST_A, value);
	tinyoled_command(stream, SSD1331_CONTRAST_B,
			 tinyoled_share_of_contrast(value, SSD1331_WHITE_B, SSD1331_WHITE_A));
	tinyoled_command(stream, SSD1331_CONTRAST_C,
			 tinyoled_share_of_contrast(value, SSD1331_WHITE_C, SSD1331_WHITE_A));
}

static void ssd1331_init(struct tinyoled_stream *stream, const struct tinyoled_panel *panel,
			 const struct tinyoled_analog *analog)
{
	tinyoled_command(stream, SSD1331_SCROLL_STOP);
	tinyoled_command(stream, SSD1331_REMAP, ssd1331_remap(panel));
	tinyoled_command(stream, SSD1331_DISPLAY_OFFSET, panel->row_offset);
	tinyoled_command(stream, SSD1331_SHOW_RAM);
	tinyoled_command(stream, SSD1331_MULTIPLEX, panel->height - 1);
	tinyoled_command(stream, SSD1331_MASTER, SSD1331_EXTERNAL_VCC);
	tinyoled_command(stream, SSD1331_POWER_SAVE, SSD1331_POWER_SAVE_OFF);
	tinyoled_command(stream, SSD1331_PHASE_LENGTH, analog->values[TINYOLED_PRECHARGE]);
	tinyoled_command(stream, SSD1331_CLOCK, analog->values[TINYOLED_CLOCK]);
	/* The manual wants these six bytes together. */
	tinyoled_command(stream, SSD1331_PRECHARGE_SPEED_A, SSD1331_SPEED_A_C,
			 SSD1331_PRECHARGE_SPEED_B, SSD1331_SPEED_B,
			 SSD1331_PRECHARGE_SPEED_C, SSD1331_SPEED_A_C);
	tinyoled_command(stream, SSD1331_PRECHARGE_VOLTAGE,
			 analog->values[TINYOLED_PRECHARGE_VOLTAGE]);
	tinyoled_command(stream, SSD1331_VCOMH, analog->values[TINYOLED_VCOMH]);
	tinyoled_command(stream, SSD1331_MASTER_CURRENT, analog->values[TINYOLED_MASTER_CURRENT]);
	ssd1331_contrast(stream, analog->values[TINYOLED_CONTRAST]);
	tinyoled_command(stream, SSD1331_LINEAR_GRAYS);
}

static u32 ssd1331_row_time(const struct tinyoled_analog *analog)
{
	return tinyoled_row_clocks(analog, SSD1331_LONGEST_PULSE);
}

const struct tinyoled_chip tinyoled_ssd1331 = {
	.layout = &tinyoled_layout_rgb565,
	.columns = 96,
	.strips = 64,
	.min_rows = 16,
	.com_wirings = TINYOLED_COM_PLAIN | TINYOLED_COM_SWAPPED,
	.ranges = {
		[TINYOLED_CONTRAST] = { .max = 0xff },
		[TINYOLED_CLOCK] = { .max = 0xff },
		[TINYOLED_PRECHARGE] = TINYOLED_TWO_PHASES,
		[TINYOLED_VCOMH] = SSD1331_VOLTAGE,
		[TINYOLED_PRECHARGE_VOLTAGE] = SSD1331_VOLTAGE,
		[TINYOLED_MASTER_CURRENT] = { .max = 0x0f },
	},
	.write_cycle_ns = 130,
	.lit_ms = 100,	/* tAF, section 7.9 */
	.nop = SSD1331_NOP,
	.address_arguments = 2,
	.scroll_is_proven = true,
	.row_time = ssd1331_row_time,
	.end_command = ssd1331_end_command,
	.init = ssd1331_init,
	.contrast = ssd1331_contrast,
	.address[TINYOLED_BY_WINDOW] = tinyoled_ssd1327_address,
	.start_line = tinyoled_ssd1327_start_line,
};
