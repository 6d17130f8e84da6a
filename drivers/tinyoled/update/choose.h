/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef TINYOLED_CHOOSE_H
#define TINYOLED_CHOOSE_H

#include "shadow.h"

/**
 * struct tinyoled_chooser - the start line and writes chosen for a frame, and scratch space
 * @costs: of writes, with this chip and bus
 * @changed: how many cells would differ if the start line stayed
 * @move: the new start line
 * @plan: the writes
 * @changes: scratch: the cells to write
 * @planner: scratch for the planner
 */
struct tinyoled_chooser {
	struct tinyoled_plan_costs costs;

	unsigned int changed;
	struct tinyoled_move move;
	struct tinyoled_plan plan;

	struct tinyoled_changes changes;
	struct tinyoled_planner planner;
};

bool tinyoled_choose(struct tinyoled_chooser *chooser, const struct tinyoled_shadow *shadow,
		     const struct tinyoled_picture *picture, bool may_scroll);

#endif
