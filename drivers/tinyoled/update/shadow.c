// SPDX-License-Identifier: GPL-2.0-only
/* Knows what the chip's RAM holds, and so which cells a new picture changes. */

#include <linux/bitmap.h>
#include <linux/math.h>
#include <linux/string.h>

#include "shadow.h"

/* Marks the cells in which two rows differ. */
static void compare_row(unsigned long *cells, const unsigned long *old, const unsigned long *new,
			unsigned int words, unsigned int cell_bits)
{
	unsigned int i, cell;
	unsigned long diff;

	if (cell_bits == 1) {
		for (i = 0; i < words; i++)
			cells[i] |= old[i] ^ new[i];
		return;
	}

	for (i = 0; i < words; i++) {
		cell = i * (BITS_PER_LONG / cell_bits);
		for (diff = old[i] ^ new[i]; diff; diff >>= cell_bits, cell++)
			if (diff & (BIT(cell_bits) - 1))
				__set_bit(cell, cells);
	}
}

/**
 * tinyoled_shadow_compare - find the cells that showing a picture would change
 * @shadow: the RAM
 * @picture: the picture
 * @start_line: where in RAM it would begin
 * @changes: filled in
 *
 * Rows that would be off the glass may hold anything.
 *
 * Return: how many cells change.
 */
unsigned int tinyoled_shadow_compare(const struct tinyoled_shadow *shadow,
				     const struct tinyoled_picture *picture,
				     unsigned int start_line, struct tinyoled_changes *changes)
{
	const struct tinyoled_layout *layout = shadow->layout;
	unsigned int row = start_line, y, strip, count = 0;

	changes->columns = DIV_ROUND_UP(picture->width, layout->cell_width);
	changes->strips = shadow->ram.height / layout->cell_height;
	memset(changes->cells, 0, changes->strips * sizeof(*changes->cells));

	for (y = 0; y < picture->height; y++) {
		compare_row(changes->cells[row / layout->cell_height],
			    tinyoled_row(&shadow->ram, row), tinyoled_row(picture, y),
			    picture->pitch, layout->depth * layout->cell_width);
		if (++row == shadow->ram.height)
			row = 0;
	}

	for (strip = 0; strip < changes->strips; strip++)
		count += bitmap_weight(changes->cells[strip], changes->columns);

	return count;
}

void tinyoled_shadow_store(struct tinyoled_shadow *shadow, const struct tinyoled_picture *picture,
			   unsigned int start_line)
{
	unsigned int before_wrap = min(picture->height, shadow->ram.height - start_line);
	size_t row_size = picture->pitch * sizeof(*picture->words);

	memcpy(tinyoled_row(&shadow->ram, start_line), picture->words, before_wrap * row_size);
	memcpy(shadow->ram.words, tinyoled_row(picture, before_wrap),
	       (picture->height - before_wrap) * row_size);
	shadow->start_line = start_line;
}
