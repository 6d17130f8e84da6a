// SPDX-License-Identifier: GPL-2.0-only
/*
 * Chooses the writes that cover a frame's changes most cheaply.
 *
 * The strips are cut into bands, and each band into boxes side by side. Dynamic
 * programming finds the best cuts between bands, and within a band the
 * neighbours that are cheaper joined than addressed apart. That one scheme
 * yields separate runs, bridged gaps, windows and whole frames.
 */

#include <linux/bitmap.h>
#include <linux/log2.h>
#include <linux/minmax.h>
#include <linux/sort.h>

#include "plan.h"

/* A band is given up after so many strips without gaining on the best plan. */
#define PATIENCE	8

/* A box is tried with each number of its left neighbours up to this. */
#define LOOK_BACK	2U

/* With more boxes than this side by side, the planner takes short cuts to bound its time. */
#define CROWDED		6

/*
 * A crowded band this tall is extended only while it is the best plan. In text, nearly every
 * band comes close to the best, so PATIENCE alone would not stop the search.
 */
#define CROWDED_PATIENCE	16

/* With N times this many runs of changes in a frame, bands begin only at every Nth strip. */
#define MANY_RUNS	256

static struct tinyoled_box enclose(struct tinyoled_box a, struct tinyoled_box b)
{
	return (struct tinyoled_box){
		min(a.left, b.left), min(a.top, b.top),
		max(a.right, b.right), max(a.bottom, b.bottom),
	};
}

static u32 cost(const struct tinyoled_plan_costs *costs, struct tinyoled_box box,
		struct tinyoled_box previous)
{
	bool same_strips = previous.top == box.top && previous.bottom == box.bottom;

	return (same_strips ? costs->address_beside : costs->address) +
	       (box.bottom - box.top) * (box.right - box.left) * costs->cell;
}

/* Boxes must come in the order of their left edges. */
static void add_box(struct tinyoled_band *band, struct tinyoled_box box)
{
	unsigned int count = band->count;

	if (count && box.left < band->boxes[count - 1].right)
		band->boxes[count - 1] = enclose(band->boxes[count - 1], box);
	else
		band->boxes[band->count++] = box;
}

/* Returns @band with the changes of one more strip, in the planner's other buffer. */
static struct tinyoled_band *grow(struct tinyoled_planner *planner, struct tinyoled_band *band,
				  const struct tinyoled_changes *changes, unsigned int strip)
{
	struct tinyoled_band *grown = &planner->bands[band == planner->bands];
	unsigned int left, right, i = 0;

	grown->count = 0;
	for_each_set_bitrange(left, right, changes->cells[strip], changes->columns) {
		while (i < band->count && band->boxes[i].left <= left)
			add_box(grown, band->boxes[i++]);
		add_box(grown, (struct tinyoled_box){ left, strip, right, strip + 1 });
	}
	while (i < band->count)
		add_box(grown, band->boxes[i++]);

	return grown;
}

/* Tries @box, which covers the band's boxes from @first to @last, as one write. */
static __always_inline void try_group(struct tinyoled_planner *planner, struct tinyoled_box box,
				      unsigned int first, unsigned int last)
{
	const struct tinyoled_group *before = &planner->groups[first];
	u32 total = before->total + cost(planner->costs, box, before->box);

	if (total < planner->groups[last + 1].total)
		planner->groups[last + 1] = (struct tinyoled_group){ total, box, first };
}

/* Finds the best way to join the band's neighbouring boxes, and returns its cost. */
static u32 join(struct tinyoled_planner *planner, const struct tinyoled_band *band)
{
	struct tinyoled_group *groups = planner->groups;
	struct tinyoled_box box, all = band->boxes[0];
	unsigned int look_back = band->count > CROWDED ? 0 : LOOK_BACK, i, back;

	for (i = 0; i < band->count; i++) {
		box = band->boxes[i];
		all = enclose(all, box);
		groups[i + 1].total = U32_MAX;

		/* Of the longer groups, only the two likely ones are worth the time. */
		if (i)
			try_group(planner, enclose(groups[i].box, box), groups[i].first, i);
		for (back = 0; back <= min(i, look_back); back++) {
			box = enclose(box, band->boxes[i - back]);
			try_group(planner, box, i - back, i);
		}
	}
	try_group(planner, all, 0, band->count - 1);

	return groups[band->count].total;
}

static bool is_clean(const struct tinyoled_changes *changes, unsigned int strip)
{
	return bitmap_empty(changes->cells[strip], changes->columns);
}

static struct tinyoled_band *empty_band(struct tinyoled_planner *planner)
{
	planner->bands[0].count = 0;

	return planner->bands;
}

/* A run that crosses into another word counts twice, which is near enough. */
static unsigned int count_runs(const unsigned long *cells, unsigned int columns)
{
	unsigned int i, runs = 0;

	for (i = 0; i < BITS_TO_LONGS(columns); i++)
		runs += hweight_long(cells[i] & ~(cells[i] << 1));

	return runs;
}

/*
 * Closes the gaps that are worth bridging in the tallest band there can be.
 * Text changes in many short runs, and each costs time in every band tried.
 */
static void close_narrow_gaps(const struct tinyoled_plan_costs *costs,
			      struct tinyoled_changes *changes)
{
	unsigned int top = 0, bottom = changes->strips, strip, narrow, left, right;

	while (top < bottom && is_clean(changes, top))
		top++;
	while (top < bottom && is_clean(changes, bottom - 1))
		bottom--;
	if (top == bottom)
		return;

	narrow = costs->address_beside / costs->cell;
	if (costs->has_windows)
		narrow /= bottom - top;

	for (strip = top; strip < bottom; strip++) {
		unsigned long *cells = changes->cells[strip];

		if (count_runs(cells, changes->columns) <= CROWDED)
			continue;

		for_each_clear_bitrange(left, right, cells, changes->columns)
			if (left && right < changes->columns && right - left <= narrow)
				bitmap_set(cells, left, right - left);
	}
}

/* A power of two, so that bands can still begin with the text rows of a common font. */
static unsigned int band_stride(const struct tinyoled_changes *changes)
{
	unsigned int runs = 0, strip;

	for (strip = 0; strip < changes->strips; strip++)
		runs += count_runs(changes->cells[strip], changes->columns);

	return rounddown_pow_of_two(max(runs / MANY_RUNS, 1U));
}

/* Offers each band that begins at @top, and stops before strip @end, as the last of a plan. */
static void try_bands_from(struct tinyoled_planner *planner,
			   const struct tinyoled_changes *changes, unsigned int top,
			   unsigned int end)
{
	struct tinyoled_band *band = empty_band(planner);
	unsigned int strip, patience = PATIENCE;
	u32 total, lag = U32_MAX;
	bool is_best;

	for (strip = top; strip < end && patience; strip++) {
		if (is_clean(changes, strip))
			continue;

		band = grow(planner, band, changes, strip);
		total = planner->least[top] + join(planner, band);

		if (total < planner->least[strip + 1]) {
			planner->least[strip + 1] = total;
			planner->band_top[strip + 1] = top;
		}
		is_best = planner->band_top[strip + 1] == top;
		if (!is_best && band->count > CROWDED && strip + 1 - top >= CROWDED_PATIENCE)
			break;
		if (is_best || total - planner->least[strip + 1] < lag)
			patience = PATIENCE;
		else
			patience--;
		lag = total - planner->least[strip + 1];
	}
}

static void add_write(struct tinyoled_plan *plan, struct tinyoled_box box)
{
	plan->writes[plan->count++] = (struct tinyoled_window){
		.column = box.left, .columns = box.right - box.left,
		.strip = box.top, .strips = box.bottom - box.top,
	};
}

static void add_band(struct tinyoled_planner *planner, const struct tinyoled_changes *changes,
		     unsigned int top, unsigned int bottom, struct tinyoled_plan *plan)
{
	struct tinyoled_band *band = empty_band(planner);
	struct tinyoled_box box;
	unsigned int i;

	for (i = top; i < bottom; i++)
		band = grow(planner, band, changes, i);
	join(planner, band);

	for (i = band->count; i;) {
		box = planner->groups[i].box;
		i = planner->groups[i].first;

		/* Keep a place for each band still to come, of which there are at most @top. */
		while (i && plan->count + 1 + top >= TINYOLED_MAX_WRITES)
			box = enclose(box, band->boxes[--i]);

		add_write(plan, box);
	}
}

/* Writes of the same strips go together, since they share part of their address. */
static int by_strips(const void *left, const void *right)
{
	const struct tinyoled_window *a = left, *b = right;

	if (a->strip != b->strip)
		return a->strip - b->strip;
	if (a->strips != b->strips)
		return a->strips - b->strips;

	return a->column - b->column;
}

/* Returns the cost. May add cells to @changes, where it would write them anyway. */
u32 tinyoled_plan(struct tinyoled_planner *planner, const struct tinyoled_plan_costs *costs,
		  struct tinyoled_changes *changes, struct tinyoled_plan *plan)
{
	unsigned int strip, stride;

	close_narrow_gaps(costs, changes);
	stride = band_stride(changes);

	planner->costs = costs;
	planner->groups[0] = (struct tinyoled_group){};
	planner->least[0] = 0;
	memset32(planner->least + 1, U32_MAX, changes->strips);

	for (strip = 0; strip < changes->strips; strip++) {
		if (is_clean(changes, strip))
			planner->least[strip + 1] = planner->least[strip];
		else if (costs->has_windows && (!(strip % stride) || is_clean(changes, strip - 1)))
			try_bands_from(planner, changes, strip, changes->strips);
		else
			try_bands_from(planner, changes, strip, strip + 1);
	}

	plan->count = 0;
	for (strip = changes->strips; strip;) {
		if (is_clean(changes, strip - 1)) {
			strip--;
		} else {
			add_band(planner, changes, planner->band_top[strip], strip, plan);
			strip = planner->band_top[strip];
		}
	}

	sort(plan->writes, plan->count, sizeof(*plan->writes), by_strips, NULL);

	return planner->least[changes->strips];
}
