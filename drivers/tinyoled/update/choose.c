// SPDX-License-Identifier: GPL-2.0-only
/* Chooses whether a frame moves the start line, and plans its writes. */

#include <linux/string.h>

#include "choose.h"

/* A scroll must save 1/4, since the next frame may have to wait for it. */
#define SCROLL_GAIN		4

/* With no more changed cells than this, as for a cursor or a digit, no scroll is looked for. */
#define TOO_FEW_TO_SCROLL	8

/* Plans the writes that go with @start_line, and returns their cost. */
static u32 plan(struct tinyoled_chooser *chooser, const struct tinyoled_shadow *shadow,
		const struct tinyoled_picture *picture, unsigned int start_line)
{
	tinyoled_shadow_compare(shadow, picture, start_line, &chooser->changes);

	return tinyoled_plan(&chooser->planner, &chooser->costs, &chooser->changes, &chooser->plan);
}

/* The cost below which a scroll is worth making, given the @cost of not scrolling. */
static u32 less_margin(u32 cost)
{
	return cost - cost / SCROLL_GAIN;
}

/* Returns whether to move to @start_line, and leaves the plan for that choice in @chooser. */
static bool weigh_move(struct tinyoled_chooser *chooser, const struct tinyoled_shadow *shadow,
		       const struct tinyoled_picture *picture, unsigned int start_line)
{
	u32 cost = plan(chooser, shadow, picture, start_line) + chooser->costs.scroll;

	/*
	 * Not scrolling costs at least the changed cells. If the scroll beats that, skip the
	 * second plan.
	 */
	if (cost < less_margin(chooser->changed * chooser->costs.cell))
		return true;

	if (cost >= less_margin(plan(chooser, shadow, picture, shadow->start_line)))
		return false;

	plan(chooser, shadow, picture, start_line);

	return true;
}

/**
 * tinyoled_choose - find the cheapest way to show a picture steadily
 * @chooser: its move and its plan are filled in
 * @shadow: the chip's RAM
 * @picture: the picture
 * @may_scroll: if not, the start line is 0 afterwards
 *
 * Start line 0 is the cheapest, since pages line up with the picture there and no window
 * wraps. A black picture goes back to it, because black is right at any start line.
 *
 * Return: false if there is nothing to send.
 */
bool tinyoled_choose(struct tinyoled_chooser *chooser, const struct tinyoled_shadow *shadow,
		     const struct tinyoled_picture *picture, bool may_scroll)
{
	unsigned int start_line = shadow->start_line;
	struct tinyoled_move move;

	if (!may_scroll ||
	    (start_line && !memchr_inv(picture->words, 0, tinyoled_picture_size(picture))))
		start_line = 0;

	chooser->move = (struct tinyoled_move){ .start_line = start_line };
	chooser->changed = tinyoled_shadow_compare(shadow, picture, start_line, &chooser->changes);
	if (!chooser->changed && start_line == shadow->start_line)
		return false;

	if (!may_scroll || chooser->changed <= TOO_FEW_TO_SCROLL ||
	    !tinyoled_scroll_find(shadow, picture, &move))
		tinyoled_plan(&chooser->planner, &chooser->costs, &chooser->changes,
			      &chooser->plan);
	else if (weigh_move(chooser, shadow, picture, move.start_line))
		chooser->move = move;

	return true;
}
