// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finds from its pixels alone whether a picture has moved up or down as a whole.
 *
 * Real glass may take a new start line only at the second blanking after the command.
 * Until then, a row that is rewritten for its new place is shown in its old one. So
 * nothing is a scroll in which some part stays in place, such as a title. Only a
 * terminal's first and last lines of text are exempt, or no terminal would ever scroll.
 */

#include <linux/bitmap.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "shadow.h"

/* Text has a vertical slice in which many rows differ from the next. Bars and sprites do not. */
#define SLICES			8
#define MIN_DETAIL_PERCENT	33

/* A terminal's smallest font, its last line with the margin under it, and its cursor. */
#define MIN_FONT_HEIGHT		6
#define LAST_LINE_HEIGHT	16
#define CURSOR_WIDTH		8

static size_t row_size(const struct tinyoled_picture *picture)
{
	return picture->pitch * sizeof(*picture->words);
}

/* The row of RAM that is at row @y of the glass. */
static const unsigned long *shown_row(const struct tinyoled_shadow *shadow, unsigned int y)
{
	return tinyoled_row(&shadow->ram, (shadow->start_line + y) % shadow->ram.height);
}

static bool has_detail(const struct tinyoled_picture *picture)
{
	unsigned int size = DIV_ROUND_UP(picture->width * picture->depth, BITS_PER_BYTE);
	unsigned int slice_size = DIV_ROUND_UP(size, SLICES), edges[SLICES] = {}, slice, i, y;

	for (y = 1; y < picture->height; y++) {
		const u8 *above = (const u8 *)tinyoled_row(picture, y - 1);
		const u8 *row = (const u8 *)tinyoled_row(picture, y);

		for (i = 0; i < size;) {
			if (row[i] == above[i]) {
				i++;
				continue;
			}
			slice = i / slice_size;
			if (++edges[slice] * 100 >= picture->height * MIN_DETAIL_PERCENT)
				return true;
			i = (slice + 1) * slice_size;
		}
	}

	return false;
}

/*
 * A terminal prints on its last line and then scrolls, mostly within one frame. Such text
 * is shown for a scan or two where it was printed, which looks right. So from row @first on,
 * rows that move @up may gain any ink, and lose as much as a cursor.
 */
static bool is_printed_line(const struct tinyoled_shadow *shadow,
			    const struct tinyoled_picture *picture, unsigned int first, int up)
{
	unsigned int bits = picture->width * picture->depth, end = picture->height - up, i, y;
	DECLARE_BITMAP(lost, TINYOLED_MAX_ROW_BITS);

	if (up < MIN_FONT_HEIGHT || end - first > LAST_LINE_HEIGHT)
		return false;

	bitmap_zero(lost, bits);
	for (y = first; y < end; y++) {
		const unsigned long *old = shown_row(shadow, y + up);

		for (i = 0; i < picture->pitch; i++)
			lost[i] |= old[i] & ~tinyoled_row(picture, y)[i];
	}

	return find_last_bit(lost, bits) - find_first_bit(lost, bits) <
	       CURSOR_WIDTH * picture->depth;
}

/* A terminal may have a black margin of up to half a line, into which its top line vanishes. */
static unsigned int top_margin(const struct tinyoled_picture *picture, int up)
{
	unsigned int y = 0;

	while (up >= MIN_FONT_HEIGHT && y < up / 2 &&
	       !memchr_inv(tinyoled_row(picture, y), 0, row_size(picture)))
		y++;

	return y;
}

/* Returns the first row from @y on that is not the old one moved @up, or else @end. */
static unsigned int skip_moved(const struct tinyoled_shadow *shadow,
			       const struct tinyoled_picture *picture, int up, unsigned int y,
			       unsigned int end)
{
	while (y < end &&
	       !memcmp(tinyoled_row(picture, y), shown_row(shadow, y + up), row_size(picture)))
		y++;

	return y;
}

static bool has_moved(const struct tinyoled_shadow *shadow, const struct tinyoled_picture *picture,
		      int up, struct tinyoled_move *move)
{
	unsigned int margin = top_margin(picture, up), first = up > 0 ? margin : -up;
	unsigned int end = picture->height - max(up, 0);
	unsigned int y = skip_moved(shadow, picture, up, first, end);

	if (y < end && !is_printed_line(shadow, picture, y, up))
		return false;

	/* Rows that are all alike, as blank ones are, show no movement. */
	if (y - first < 2 || !memcmp(tinyoled_row(picture, first), tinyoled_row(picture, first + 1),
				     (y - first - 1) * row_size(picture)))
		return false;

	*move = (struct tinyoled_move){
		.start_line = (shadow->start_line + shadow->ram.height + up) % shadow->ram.height,
		.up = up,
		.is_exact = y == end && skip_moved(shadow, picture, up, 0, margin) == margin,
	};

	return true;
}

/**
 * tinyoled_scroll_find - look for a start line that shows the new picture steadily
 * @shadow: the chip's RAM
 * @picture: the new picture
 * @move: filled in, if there is one
 *
 * The rows that come into view are written while they are hidden. Glass with no hidden
 * rows has to reuse those that leave, which are then wrong for a moment.
 *
 * Return: whether such a start line was found.
 */
bool tinyoled_scroll_find(const struct tinyoled_shadow *shadow,
			  const struct tinyoled_picture *picture, struct tinyoled_move *move)
{
	int furthest = min_not_zero(picture->height / 2, shadow->ram.height - picture->height), up;

	if (!has_detail(picture))
		return false;

	for (up = 1; up <= furthest; up++)
		if (has_moved(shadow, picture, up, move) || has_moved(shadow, picture, -up, move))
			return true;

	return false;
}
