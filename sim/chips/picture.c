// SPDX-License-Identifier: GPL-2.0
/*
 * From a line of the glass back to the RAM that lights it:
 * glass line -> COM pad -> line of the chip -> row of the scan -> RAM row.
 *
 * Where the manuals are silent, the models assume:
 * - Column remap acts on later writes only. The SSD130x manuals say so; the others are taken to
 *   agree, and so is the order of the colours.
 * - The SSD1351 stores a 5-bit colour as an even level, as the SSD1331's manual says of that
 *   chip.
 * - COM line L shows row L + offset of the scan, or reversed MUX - 1 - L + offset, as in the
 *   SSD130x manuals' tables. Two chips differ, by what libraries send: the SSD1325 has 79 for
 *   MUX - 1, and the SH1122 adds 32. The SH1107's manual describes the offset with the other
 *   sign, which fits no library.
 * - The start line wraps inside the scroll area (A3), and on the SSD1322 at 128 in dual COM
 *   mode too. On the colour chips it wraps at the end of RAM, whatever the multiplex ratio; the
 *   SSD1331's table 14 has it both ways.
 * - A scan reads its rows in order, at an even pace, and blanking takes no time. RAM is read as
 *   the scan passes. No manual says when a new start line is taken, so three timings are
 *   judged.
 * - Without dual COM, half of an SSD1322's glass is dark.
 * - Each pixel of ssd1322-128x64 hangs on two segments, which monome's drivers, u8g2 and
 *   luma.oled all give the same level. Where they differ, glass has 128 plus their mean, which
 *   matches no picture.
 * - The Solomon manuals but the SSD1305's and SSD1325's give the oscillator's frequency for one
 *   setting, which frame_hz uses for all.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "glass.h"

#define NOT_DRIVEN	(-1)

/*
 * Dual-COM glass is taken to be two halves side by side, each on its own half
 * of the pads, so that a chip left in single mode lights only one.
 */
static unsigned int sections(const struct sim_glass *glass)
{
	return glass->wiring & SIM_COM_DUAL ? 2 : 1;
}

static unsigned int line_count(const struct sim_glass *glass)
{
	return glass->transposed ? glass->width : glass->height;
}

static unsigned int segs_a_dot(const struct sim_glass *glass)
{
	return glass->paired_segs ? 2 : 1;
}

static unsigned int seg_count(const struct sim_glass *glass)
{
	return (glass->transposed ? glass->height : glass->width) *
	       sim_glass_dots_a_pixel(glass) * segs_a_dot(glass);
}

static unsigned int pad_of(const struct sim_glass *glass, unsigned int y, unsigned int section)
{
	unsigned int line = glass->com_from_bottom ? line_count(glass) - 1 - y : y;
	unsigned int rows = glass->chip->rows, half = rows / 2;

	line = (glass->first_line + line) % rows;
	if (glass->wiring & SIM_COM_ALTERNATE)
		line = line / 2 + line % 2 * half;
	if (glass->wiring & SIM_COM_SWAPPED)
		line ^= half;
	return line + section * half;
}

static unsigned int reversed(const struct sim_chip *chip, unsigned int line)
{
	unsigned int rows = chip->type->rows;

	switch (chip->type->reversal) {
	case SIM_REVERSE_ALL:
		return rows - 1 - line;
	case SIM_REVERSE_HALF_OUT:
		return rows + rows / 2 + chip->scan.mux - 1 - line;
	default:
		return rows + chip->scan.mux - 1 - line;
	}
}

/* SSD1306 manual, tables 10-1 to 10-3; the other chips scan in the same way. */
static unsigned int scan_row_on(const struct sim_chip *chip, unsigned int pad)
{
	const struct sim_scan *scan = &chip->scan;
	unsigned int rows = chip->type->rows, half = rows / 2;
	unsigned int line = pad;

	if (scan->wiring & SIM_COM_SWAPPED)
		line ^= half;
	if (scan->wiring & SIM_COM_DUAL)
		line %= half;
	if (scan->wiring & SIM_COM_ALTERNATE)
		line = line % half * 2 + line / half;

	if (scan->reverse)
		line = reversed(chip, line);
	return (line + scan->offset) % rows;
}

static int ram_row_on(const struct sim_chip *chip, const struct sim_flaws *flaws, unsigned int pad)
{
	unsigned int rows = chip->type->rows, row = scan_row_on(chip, pad), moving, wrap;
	const struct sim_scan *scan = &chip->scan;

	if (row >= scan->mux || row < scan->first_shown || row > scan->last_shown)
		return NOT_DRIVEN;

	moving = row - scan->fixed_rows;
	if (row < scan->fixed_rows || moving >= scan->moving_rows)
		return row;
	if (!scan->start_line || flaws->ignores_start_line)
		return row;
	wrap = flaws->start_line_wraps_at ?: scan->moving_rows;
	return (scan->fixed_rows + (moving + scan->start_line) % wrap) % rows;
}

/* The RAM row that lights one section of a line, when the module is lit. */
static int ram_row_shown(const struct sim_glass *glass, const struct sim_chip *chip,
			 unsigned int y, unsigned int section)
{
	if (glass->no_iref_resistor && !(chip->analog[SIM_IREF] & SIM_IREF_INTERNAL))
		return NOT_DRIVEN;
	return ram_row_on(chip, &glass->flaws, pad_of(glass, y, section));
}

static u8 shown_level(const struct sim_chip *chip, u8 level)
{
	u8 top = chip->type->levels - 1;

	level &= top;
	switch (chip->scan.view) {
	case SIM_VIEW_INVERSE:
		return top - level;
	case SIM_VIEW_ALL_ON:
		return top;
	case SIM_VIEW_ALL_OFF:
		return 0;
	default:
		return level;
	}
}

/* From the levels of its segments, of which @seg is the first */
static u8 shown_dot(const struct sim_glass *glass, const struct sim_chip *chip, unsigned int seg,
		    const u8 *levels)
{
	u8 first = shown_level(chip, levels[0]), second;

	/* Red and blue, on either side of green, are reported with 5 bits. */
	if (chip->type->is_rgb)
		return seg % SIM_COLORS == 1 ? first : first / 2;
	if (!glass->paired_segs)
		return first;
	second = shown_level(chip, levels[1]);
	return first == second ? first : SIM_UNEVEN + (first + second) / 2;
}

/*
 * Crop @area to the SEG pads that the glass is on. Returns how many dots of a
 * line it lights, from @first_dot on.
 */
unsigned int sim_picture_crop(const struct sim_glass *glass, struct sim_area *area,
			      unsigned int *first_dot)
{
	int left = area->seg - (int)glass->first_seg, right = left + area->segs;
	int step = segs_a_dot(glass), segs = seg_count(glass);

	left = round_down(clamp(left, 0, segs), step);
	right = round_up(clamp(right, 0, segs), step);
	area->seg = glass->first_seg + left;
	area->segs = right - left;
	*first_dot = (glass->seg_from_right ? segs - right : left) / step;
	return area->segs / step;
}

/* Draw a cropped part of a RAM row, in the order that its dots have on a line of the glass. */
void sim_picture_draw_ram(const struct sim_glass *glass, const struct sim_chip *chip,
			  unsigned int row, unsigned int seg, unsigned int segs, u8 *dots)
{
	unsigned int step = segs_a_dot(glass), count = segs / step, i;
	u8 levels[SIM_MAX_SEGS];

	chip->type->get_row(chip, row, seg, segs, levels);
	for (i = 0; i < count; i++)
		dots[glass->seg_from_right ? count - 1 - i : i] =
			shown_dot(glass, chip, i, &levels[i * step]);
	for (i = 0; glass->bgr && i < count; i += SIM_COLORS)
		swap(dots[i], dots[i + 2]);
}

unsigned int sim_picture_strip_count(const struct sim_glass *glass)
{
	return line_count(glass) * sections(glass);
}

static struct sim_strip strip_at(const struct sim_glass *glass, const struct sim_chip *chip,
				 unsigned int number)
{
	unsigned int y = number / sections(glass), section = number % sections(glass);
	unsigned int length = seg_count(glass) / segs_a_dot(glass), dots = length / sections(glass);
	unsigned int first = glass->seg_from_right ? length - (section + 1) * dots : section * dots;

	return (struct sim_strip) {
		.row = ram_row_shown(glass, chip, y, section),
		.turn = scan_row_on(chip, pad_of(glass, y, section)),
		.first_dot = first,
		.dots = dots,
		.glass_dot = glass->transposed ? first * glass->width + y : y * length + first,
		.glass_step = glass->transposed ? glass->width : 1,
	};
}

void sim_picture_map(const struct sim_glass *glass, const struct sim_chip *chip, bool lit,
		     struct sim_strip *strips)
{
	unsigned int i;

	for (i = 0; i < sim_picture_strip_count(glass); i++) {
		strips[i] = strip_at(glass, chip, i);
		if (!lit)
			strips[i].row = NOT_DRIVEN;
	}
}

/* Draw what a lit module shows on @dots, which start out black. */
void sim_picture_draw(const struct sim_glass *glass, const struct sim_chip *chip, u8 *dots)
{
	unsigned int segs = seg_count(glass) / sections(glass), number, i;
	u8 line[SIM_MAX_SEGS];

	for (number = 0; number < sim_picture_strip_count(glass); number++) {
		struct sim_strip strip = strip_at(glass, chip, number);
		unsigned int seg = glass->first_seg + number % sections(glass) * segs;

		if (strip.row == NOT_DRIVEN)
			continue;
		sim_picture_draw_ram(glass, chip, strip.row, seg, segs, line);
		for (i = 0; i < strip.dots; i++)
			dots[strip.glass_dot + i * strip.glass_step] = line[i];
	}
}

/*
 * Whether the scan brings unwritten RAM to the glass. A row stays written
 * until the next reset, so @clean_rows spares a page flip the search.
 */
bool sim_picture_has_noise(const struct sim_glass *glass, const struct sim_chip *chip,
			   unsigned long *clean_rows)
{
	/* Software is not to blame for what a flaw brings into view. */
	static const struct sim_flaws no_flaws;
	u8 levels[SIM_MAX_SEGS];
	unsigned int y, section, i;

	for (y = 0; y < line_count(glass); y++) {
		for (section = 0; section < sections(glass); section++) {
			int row = ram_row_on(chip, &no_flaws, pad_of(glass, y, section));

			if (row == NOT_DRIVEN || test_bit(row, clean_rows))
				continue;
			chip->type->get_row(chip, row, glass->first_seg, seg_count(glass), levels);
			for (i = 0; i < seg_count(glass); i++)
				if (levels[i] & SIM_UNWRITTEN)
					return true;
			__set_bit(row, clean_rows);
		}
	}
	return false;
}
