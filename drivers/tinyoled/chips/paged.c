// SPDX-License-Identifier: GPL-2.0-only
/* The commands that the paged chips and the SH1122 share. Their manuals agree on all of them. */

#include "paged.h"

#define PAGED_COLUMN_LOW		0x00
#define PAGED_COLUMN_HIGH		0x10
#define PAGED_START_LINE		0x40
#define PAGED_CONTRAST			0x81
#define PAGED_SEGMENTS_FORWARD		0xa0
#define PAGED_SEGMENTS_REVERSED		0xa1
#define PAGED_SCROLL_AREA		0xa3
#define PAGED_SHOW_RAM			0xa4
#define PAGED_NOT_INVERTED		0xa6
#define PAGED_MULTIPLEX			0xa8
#define PAGED_PAGE			0xb0
#define PAGED_COMMONS_FORWARD		0xc0
#define PAGED_COMMONS_REVERSED		0xc8
#define PAGED_DISPLAY_OFFSET		0xd3
#define PAGED_CLOCK			0xd5
#define PAGED_PRECHARGE			0xd9
#define PAGED_COM_PINS			0xda
#define PAGED_VCOMH			0xdb
#define PAGED_BEGIN_MODIFY		0xe0
#define PAGED_END_MODIFY		0xee

#define PAGED_ROWS			64

/* The scroll commands of the SSD1309 and SSD1315 have the most arguments. */
#define PAGED_MAX_ARGUMENTS		7

static const u8 com_pins[] = {
	[TINYOLED_COM_SEQUENTIAL] = 0x02,
	[TINYOLED_COM_ALTERNATING] = 0x12,
	[TINYOLED_COM_SEQUENTIAL_SWAPPED] = 0x22,
	[TINYOLED_COM_ALTERNATING_SWAPPED] = 0x32,
};

/* An unfinished command takes NOPs as its arguments, and the init then overwrites those. */
void tinyoled_paged_end_command(struct tinyoled_stream *stream)
{
	tinyoled_stream_repeat(stream, TINYOLED_PAGED_NOP, PAGED_MAX_ARGUMENTS);
}

/* On the SSD130x and the SSD1362. The scroll area may not be larger than the scan. */
void tinyoled_paged_open_scroll_area(struct tinyoled_stream *stream)
{
	tinyoled_command(stream, PAGED_MULTIPLEX, PAGED_ROWS - 1);
	tinyoled_command(stream, PAGED_SCROLL_AREA, 0, PAGED_ROWS);
}

/* The SSD1325, SSD1327 and SSD1362 have the same command. */
void tinyoled_paged_contrast(struct tinyoled_stream *stream, u8 value)
{
	tinyoled_command(stream, PAGED_CONTRAST, value);
}

void tinyoled_paged_init(struct tinyoled_stream *stream, const struct tinyoled_panel *panel,
			 const struct tinyoled_analog *analog)
{
	tinyoled_paged_contrast(stream, analog->values[TINYOLED_CONTRAST]);
	tinyoled_command(stream, panel->reverse_columns ? PAGED_SEGMENTS_REVERSED :
							   PAGED_SEGMENTS_FORWARD);
	tinyoled_command(stream, PAGED_SHOW_RAM);
	tinyoled_command(stream, PAGED_NOT_INVERTED);
	tinyoled_command(stream, PAGED_MULTIPLEX, panel->height - 1);
	tinyoled_command(stream, panel->reverse_rows ? PAGED_COMMONS_REVERSED :
							  PAGED_COMMONS_FORWARD);
	tinyoled_command(stream, PAGED_DISPLAY_OFFSET, panel->row_offset);
	tinyoled_command(stream, PAGED_CLOCK, analog->values[TINYOLED_CLOCK]);
	if (analog->keep_drive)
		return;

	tinyoled_command(stream, PAGED_PRECHARGE, analog->values[TINYOLED_PRECHARGE]);
	tinyoled_command(stream, PAGED_VCOMH, analog->values[TINYOLED_VCOMH]);
}

/*
 * Leaves read-modify-write mode, on the SH chips and the SSD1305. "End" is valid only after
 * "begin", so both are sent.
 */
void tinyoled_paged_end_modify(struct tinyoled_stream *stream)
{
	tinyoled_command(stream, PAGED_BEGIN_MODIFY, PAGED_END_MODIFY);
}

/* The SH1107 and SH1122 do not have this command. */
void tinyoled_paged_com_pins(struct tinyoled_stream *stream, const struct tinyoled_panel *panel)
{
	tinyoled_command(stream, PAGED_COM_PINS, com_pins[panel->com_wiring]);
}

void tinyoled_paged_column(struct tinyoled_stream *stream, unsigned int column)
{
	tinyoled_command(stream, PAGED_COLUMN_LOW | (column & 0x0f));
	tinyoled_command(stream, PAGED_COLUMN_HIGH | column >> 4);
}

/* The manuals describe only the whole sequence of page, low and high nibble. */
void tinyoled_paged_address(struct tinyoled_stream *stream, struct tinyoled_window window,
			    struct tinyoled_window last)
{
	tinyoled_command(stream, PAGED_PAGE | window.strip);
	tinyoled_paged_column(stream, window.column);
}

void tinyoled_paged_start_line(struct tinyoled_stream *stream, unsigned int row)
{
	tinyoled_command(stream, PAGED_START_LINE | row);
}
