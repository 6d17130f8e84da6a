/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TINYOLED_PLAN_H
#define TINYOLED_PLAN_H

#include <linux/minmax.h>

#include "../chips/chip.h"

/* A frame that would need more writes than this gets fewer, wider ones. */
#define TINYOLED_MAX_WRITES	192

/* Which cells of RAM must be written. Columns count from the edge of the glass. */
struct tinyoled_changes {
	unsigned int columns;
	unsigned int strips;
	unsigned long cells[TINYOLED_MAX_STRIPS][BITS_TO_LONGS(TINYOLED_MAX_COLUMNS)];
};

/**
 * struct tinyoled_plan_costs - what writes cost with one chip and bus, in bus clocks
 * @has_windows: a write may be of several strips
 * @address: to begin a write
 * @address_beside: the same, after a write of the same strips
 * @cell: for each of its cells
 * @scroll: to move the start line
 */
struct tinyoled_plan_costs {
	bool has_windows;
	u32 address;
	u32 address_beside;
	u32 cell;
	u32 scroll;
};

/* Windows that cover the changes, from the top down. */
struct tinyoled_plan {
	unsigned int count;
	struct tinyoled_window writes[TINYOLED_MAX_WRITES];
};

/* A rectangle of cells, given by its edges. The right and bottom edges lie outside it. */
struct tinyoled_box {
	u8 left, top, right, bottom;
};

/* The changes in some adjacent strips, as boxes that share no column, left to right. */
struct tinyoled_band {
	unsigned int count;
	struct tinyoled_box boxes[TINYOLED_MAX_COLUMNS];
};

/* A way to write a band's first boxes. Its last write is @box, which covers those from @first. */
struct tinyoled_group {
	u32 total;
	struct tinyoled_box box;
	u8 first;
};

/**
 * struct tinyoled_planner - the planner's scratch space
 * @costs: the costs that are being planned with
 * @least: for each strip, the cost of the best plan for all the strips above it
 * @band_top: for each strip, the strip at which the last band of that plan begins
 * @bands: one band, and room to grow it by a strip
 * @groups: for each n, the best way to write the first n boxes of that band
 */
struct tinyoled_planner {
	const struct tinyoled_plan_costs *costs;
	u32 least[TINYOLED_MAX_STRIPS + 1];
	u8 band_top[TINYOLED_MAX_STRIPS + 1];
	struct tinyoled_band bands[2];
	struct tinyoled_group groups[TINYOLED_MAX_COLUMNS + 1];
};

u32 tinyoled_plan(struct tinyoled_planner *planner, const struct tinyoled_plan_costs *costs,
		  struct tinyoled_changes *changes, struct tinyoled_plan *plan);

#endif
