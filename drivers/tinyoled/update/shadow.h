/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TINYOLED_SHADOW_H
#define TINYOLED_SHADOW_H

#include "picture.h"
#include "plan.h"

/**
 * struct tinyoled_shadow - what the chip's RAM should hold
 * @layout: how pixels lie in it
 * @ram: all of its rows, as wide as the glass
 * @start_line: the row at the top of the glass; the rows wrap round from there
 */
struct tinyoled_shadow {
	const struct tinyoled_layout *layout;
	struct tinyoled_picture ram;
	unsigned int start_line;
};

/**
 * struct tinyoled_move - a frame's start line
 * @start_line: where in RAM the picture is to begin
 * @up: the rows by which the picture has scrolled; negative for down
 * @is_exact: it has scrolled, and no row that stays on the glass has changed
 */
struct tinyoled_move {
	unsigned int start_line;
	int up;
	bool is_exact;
};

unsigned int tinyoled_shadow_compare(const struct tinyoled_shadow *shadow,
				     const struct tinyoled_picture *picture,
				     unsigned int start_line, struct tinyoled_changes *changes);
void tinyoled_shadow_store(struct tinyoled_shadow *shadow, const struct tinyoled_picture *picture,
			   unsigned int start_line);

/* scroll.c */
bool tinyoled_scroll_find(const struct tinyoled_shadow *shadow,
			  const struct tinyoled_picture *picture, struct tinyoled_move *move);

#endif
