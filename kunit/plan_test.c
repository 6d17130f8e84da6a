// SPDX-License-Identifier: GPL-2.0-only
/* The planner on its own: known plans, and an exhaustive search beside it. */

#include "recorder.h"

/* Close to the real ones, but the same wherever a write follows: the search ignores order. */
static const struct tinyoled_plan_costs i2c = { true, 110, 110, 9 };
static const struct tinyoled_plan_costs i2c_strips = { false, 82, 82, 9 };
static const struct tinyoled_plan_costs spi = { true, 248, 248, 8 };
static const struct tinyoled_plan_costs spi_gray = { true, 656, 656, 16 };
static const struct tinyoled_plan_costs free_addressing = { true, 0, 0, 8 };

struct bench {
	const struct tinyoled_plan_costs *costs;
	struct tinyoled_planner planner;
	struct tinyoled_changes changes;
	struct tinyoled_plan plan;
};

static void clean(struct bench *b, const struct tinyoled_plan_costs *costs, unsigned int columns,
		  unsigned int strips)
{
	b->costs = costs;
	b->changes.columns = columns;
	b->changes.strips = strips;
	memset(b->changes.cells, 0, strips * sizeof(*b->changes.cells));
}

static void change(struct bench *b, struct tinyoled_window window)
{
	unsigned int strip;

	for (strip = window.strip; strip < window.strip + window.strips; strip++)
		bitmap_set(b->changes.cells[strip], window.column, window.columns);
}

static u32 window_cost(const struct tinyoled_plan_costs *costs, unsigned int columns,
		       unsigned int strips)
{
	if (strips > 1 && !costs->has_windows)
		return U32_MAX / 16;

	return costs->address + columns * strips * costs->cell;
}

/* Plans, checks that the plan covers every change, and returns its cost. */
static u32 plan(struct kunit *test, struct bench *b)
{
	unsigned int i, strip;
	u32 total = 0;

	tinyoled_plan(&b->planner, b->costs, &b->changes, &b->plan);

	for (i = 0; i < b->plan.count; i++) {
		struct tinyoled_window write = b->plan.writes[i];

		KUNIT_ASSERT_LE(test, write.column + write.columns, b->changes.columns);
		KUNIT_ASSERT_LE(test, write.strip + write.strips, b->changes.strips);
		for (strip = write.strip; strip < write.strip + write.strips; strip++)
			bitmap_clear(b->changes.cells[strip], write.column, write.columns);
		total += window_cost(b->costs, write.columns, write.strips);
	}
	KUNIT_ASSERT_NULL(test, memchr_inv(b->changes.cells, 0,
					   b->changes.strips * sizeof(*b->changes.cells)));

	return total;
}

struct known_case {
	const char *name;
	const struct tinyoled_plan_costs *costs;
	struct tinyoled_window changes[3], writes[4];	/* column, strip, columns, strips */
};

static const struct known_case known_cases[] = {
	{ "nothing", &i2c },
	{ "a gap of 9 is bridged", &i2c_strips,
	  { { 0, 2, 8, 1 }, { 17, 2, 8, 1 } }, { { 0, 2, 25, 1 } } },
	{ "a gap of 10 is not", &i2c_strips,
	  { { 0, 2, 8, 1 }, { 18, 2, 8, 1 } }, { { 0, 2, 8, 1 }, { 18, 2, 8, 1 } } },
	{ "SPI bridges it", &spi,
	  { { 0, 2, 8, 1 }, { 18, 2, 8, 1 } }, { { 0, 2, 26, 1 } } },
	{ "a tall change is a window", &i2c, { { 40, 1, 6, 3 } }, { { 40, 1, 6, 3 } } },
	{ "unless the chip has none", &i2c_strips,
	  { { 40, 1, 6, 2 } }, { { 40, 1, 6, 1 }, { 40, 2, 6, 1 } } },
	{ "neighbours keep their own heights", &spi,
	  { { 0, 0, 20, 5 }, { 90, 3, 20, 5 } }, { { 0, 0, 20, 5 }, { 90, 3, 20, 5 } } },
	{ "a window spans a clean strip", &spi,
	  { { 5, 0, 9, 1 }, { 5, 2, 9, 1 } }, { { 5, 0, 9, 3 } } },
	{ "writes of the same strips go together", &i2c,
	  { { 0, 0, 20, 2 }, { 50, 0, 20, 3 }, { 100, 0, 20, 2 } },
	  { { 0, 0, 20, 2 }, { 100, 0, 20, 2 }, { 50, 0, 20, 3 } } },
	{ "nearly all is a whole frame", &spi,
	  { { 0, 0, 128, 4 }, { 3, 4, 125, 4 } }, { { 0, 0, 128, 8 } } },
};

KUNIT_ARRAY_PARAM_DESC(known, known_cases, name);

static void known_plans(struct kunit *test)
{
	const struct known_case *c = test->param_value;
	struct bench *b = must_allocate(test, sizeof(*b));
	unsigned int i;

	clean(b, c->costs, 128, 8);
	for (i = 0; i < ARRAY_SIZE(c->changes); i++)
		change(b, c->changes[i]);
	plan(test, b);

	KUNIT_EXPECT_MEMEQ(test, b->plan.writes, c->writes, sizeof(c->writes));
}

static void too_many_writes_become_wider_ones(struct kunit *test)
{
	struct bench *b = must_allocate(test, sizeof(*b));
	unsigned int strip;

	clean(b, &free_addressing, TINYOLED_MAX_COLUMNS, TINYOLED_MAX_STRIPS);
	for (strip = 0; strip < TINYOLED_MAX_STRIPS; strip++) {
		memset(b->changes.cells[strip], strip % 2 ? 0x55 : 0xaa, TINYOLED_MAX_COLUMNS / 8);
		__set_bit(TINYOLED_MAX_COLUMNS - 1, b->changes.cells[strip]);
	}
	plan(test, b);

	KUNIT_EXPECT_EQ(test, b->plan.count, TINYOLED_MAX_WRITES);
}

#define MAX_POINTS	6
#define SMALL_CASES	400

/* Tries every way to group the points, each group written as the window around it. */
static u32 exhaustive(const struct tinyoled_plan_costs *costs, const struct tinyoled_window *points,
		      unsigned int count)
{
	u32 together[BIT(MAX_POINTS)], least[BIT(MAX_POINTS)] = {};
	unsigned long set, group;
	unsigned int i;

	for (set = 1; set < BIT(count); set++) {
		u8 left = U8_MAX, top = U8_MAX, right = 0, bottom = 0;

		for_each_set_bit(i, &set, count) {
			left = min(left, points[i].column);
			right = max(right, points[i].column);
			top = min(top, points[i].strip);
			bottom = max(bottom, points[i].strip);
		}
		together[set] = window_cost(costs, right - left + 1, bottom - top + 1);

		least[set] = U32_MAX;
		for (group = set; group; group = (group - 1) & set)
			least[set] = min(least[set], together[group] + least[set ^ group]);
	}

	return least[BIT(count) - 1];
}

struct search_case {
	const char *name;
	const struct tinyoled_plan_costs *costs;
	unsigned int columns, strips;	/* small enough for joining to pay about half the time */
};

static const struct search_case search_cases[] = {
	{ "I2C", &i2c, 32, 4 },
	{ "I2C without windows", &i2c_strips, 32, 4 },
	{ "SPI", &spi, 128, 8 },
	{ "SPI, gray", &spi_gray, 64, 32 },
};

KUNIT_ARRAY_PARAM_DESC(search, search_cases, name);

/* Windows that interlock cannot be cut into bands, so a rare case may be worse. */
static void within_5_percent_of_an_exhaustive_search(struct kunit *test)
{
	const struct search_case *c = test->param_value;
	struct bench *b = must_allocate(test, sizeof(*b));
	u32 planned, least, all_planned = 0, all_least = 0;
	struct tinyoled_window points[MAX_POINTS];
	unsigned int round, count, i, misses = 0;
	struct rnd_state random;

	prandom_seed_state(&random, 1);

	for (round = 0; round < SMALL_CASES; round++) {
		clean(b, c->costs, c->columns, c->strips);
		count = 2 + round % (MAX_POINTS - 1);
		for (i = 0; i < count; i++) {
			points[i] = (struct tinyoled_window){ .columns = 1, .strips = 1 };
			points[i].column = roll(&random, c->columns);
			points[i].strip = roll(&random, c->strips);
			change(b, points[i]);
		}

		planned = plan(test, b);
		least = exhaustive(c->costs, points, count);
		KUNIT_ASSERT_GE_MSG(test, planned, least, "round %u", round);
		misses += planned * 100 > least * 105;
		all_planned += planned;
		all_least += least;
	}

	KUNIT_EXPECT_LE(test, misses, SMALL_CASES / 200);
	KUNIT_EXPECT_LE(test, all_planned, all_least + all_least / 500);
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(known_plans, known_gen_params),
	KUNIT_CASE(too_many_writes_become_wider_ones),
	KUNIT_CASE_PARAM(within_5_percent_of_an_exhaustive_search, search_gen_params),
	{}
};

static struct kunit_suite suite = { .name = "tinyoled_plan", .test_cases = cases };

kunit_test_suite(suite);
