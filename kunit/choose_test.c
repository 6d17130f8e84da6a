// SPDX-License-Identifier: GPL-2.0-only
/* Whole choices, scrolls among them, replayed into a plain array that stands for RAM. */

#include "pictures.h"
#include "../drivers/tinyoled/bus/framing.h"

#define FRAMES		60
#define SPI_TRANSFER	100	/* clocks, at 10 MHz */

struct geometry {
	const char *name;
	const struct tinyoled_chip *chip;
	unsigned int width, height, first_column;
	bool spi;
};

static const struct geometry geometries[] = {
	{ "SSD1306 128x64, I2C", &tinyoled_ssd1306, 128, 64 },
	{ "SSD1315 128x64, SPI", &tinyoled_ssd1315, 128, 64, 0, true },
	{ "SSD1306 128x32, I2C", &tinyoled_ssd1306, 128, 32 },
	{ "SSD1306 128x32, SPI", &tinyoled_ssd1306, 128, 32, 0, true },
	{ "SH1106 128x64, I2C", &tinyoled_sh1106, 128, 64, 2 },
	{ "SH1106 128x64, SPI", &tinyoled_sh1106, 128, 64, 2, true },
	{ "SSD1322 256x64, SPI", &tinyoled_ssd1322, 256, 64, 0x1c, true },
	{ "SSD1322 128x64, SPI", &tinyoled_ssd1322_doubled, 128, 64, 0x1c, true },
	{ "SSD1325 128x64, SPI", &tinyoled_ssd1325, 128, 64, 0, true },
	{ "SH1122 256x64, I2C", &tinyoled_sh1122, 256, 64 },
	{ "SSD1306 71x37, I2C", &tinyoled_ssd1306, 71, 37, 28 },
	{ "SSD1322 70x21, SPI", &tinyoled_ssd1322, 70, 21, 3, true },
	{ "SSD1351 39x37, SPI", &tinyoled_ssd1351, 39, 37, 16, true },
	{ "SSD1331 96x64, SPI", &tinyoled_ssd1331, 96, 64, 0, true },
};

KUNIT_ARRAY_PARAM_DESC(geometry, geometries, name);

struct rig {
	struct kunit *test;
	struct tinyoled_panel panel;
	struct tinyoled_writer writer;
	struct tinyoled_update update;
	struct rnd_state random;
	unsigned int columns;
	bool may_scroll;
	u8 ram[TINYOLED_MAX_STRIPS][2 * TINYOLED_MAX_COLUMNS];
	/* Of the last frame */
	unsigned int cells;
	u32 cost;
};

static int count_cost(struct tinyoled_writer *writer)
{
	struct rig *rig = container_of(writer, struct rig, writer);

	rig->cost += tinyoled_stream_cost(&writer->stream, &writer->bus->costs);

	return 0;
}

KUNIT_DEFINE_ACTION_WRAPPER(free_update, tinyoled_update_fini, struct tinyoled_update *);

static struct rig *rig_create(struct kunit *test, const struct geometry *g, bool may_scroll)
{
	const struct tinyoled_bus_costs spi = { 10000000, 8, 8, SPI_TRANSFER, SPI_TRANSFER };
	struct rig *rig = must_allocate(test, sizeof(*rig));
	struct tinyoled_bus *bus = &recorder_create(test)->bus;

	tinyoled_i2c_describe(bus, 400000, TINYOLED_I2C_MAX_MESSAGE, false);
	if (g->spi)
		bus->costs = spi;
	rig->may_scroll = may_scroll;
	rig->test = test;
	rig->columns = DIV_ROUND_UP(g->width, g->chip->layout->cell_width);
	rig->panel = (struct tinyoled_panel){
		.chip = g->chip, .width = g->width, .height = g->height,
		.first_column = g->first_column,
	};
	prandom_seed_state(&rig->random, g->width * g->height + g->spi);
	rig->writer = (struct tinyoled_writer){ g->chip, bus, count_cost, g->first_column };
	KUNIT_ASSERT_EQ(test, tinyoled_update_init(&rig->update, &rig->panel, &rig->writer), 0);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, free_update, &rig->update), 0);

	return rig;
}

static void scribble(struct rig *rig, unsigned int left, unsigned int top, unsigned int width,
		     unsigned int height)
{
	struct tinyoled_picture *picture = &rig->update.picture;
	unsigned int x, y, depth = picture->depth;

	for (y = top; y < min(top + height, picture->height); y++)
		for (x = left; x < min(left + width, picture->width); x++)
			bitmap_write(tinyoled_row(picture, y), roll(&rig->random, BIT(depth)),
				     x * depth, depth);
}

/* Moves the picture up, or down if @rows is negative, and fills the gap with noise. */
static void move(struct rig *rig, int rows)
{
	struct tinyoled_picture *picture = &rig->update.picture;
	unsigned int kept = picture->height - abs(rows);

	memmove(tinyoled_row(picture, max(-rows, 0)), tinyoled_row(picture, max(rows, 0)),
		kept * picture->pitch * sizeof(*picture->words));
	scribble(rig, 0, rows > 0 ? kept : 0, picture->width, abs(rows));
}

static unsigned int level_in_ram(const struct rig *rig, unsigned int x, unsigned int row)
{
	const struct tinyoled_layout *layout = rig->update.shadow.layout;
	unsigned int nibble = x * 2 * layout->cell_bytes / layout->cell_width;

	if (layout->depth == 1)
		return rig->ram[row / 8][x] >> row % 8 & 1;
	if (layout->depth == 16)
		return rig->ram[row][2 * x] << 8 | rig->ram[row][2 * x + 1];

	return rig->ram[row][nibble / 2] >> (nibble % 2 ? 0 : 4) & 15;
}

static void expect_picture_in_ram(struct rig *rig)
{
	const struct tinyoled_picture *picture = &rig->update.picture;
	const struct tinyoled_shadow *shadow = &rig->update.shadow;
	unsigned int x, y, row, wrong = 0;

	for (y = 0; y < picture->height; y++) {
		row = (shadow->start_line + y) % shadow->ram.height;
		for (x = 0; x < picture->width; x++)
			wrong += level_in_ram(rig, x, row) != level_at(picture, x, y);
	}
	KUNIT_ASSERT_EQ(rig->test, wrong, 0);
}

static void replay(struct rig *rig)
{
	const struct tinyoled_shadow *shadow = &rig->update.shadow;
	const struct tinyoled_plan *plan = &rig->update.chooser.plan;
	const struct tinyoled_layout *layout = shadow->layout;
	unsigned int i, strip, bytes = layout->cell_bytes;
	u64 frames = rig->update.frames;

	rig->cells = 0;
	rig->cost = 0;
	tinyoled_update_send(&rig->update, (struct tinyoled_offset){}, rig->may_scroll, 0);

	for (i = 0; rig->update.frames != frames && i < plan->count; i++) {
		struct tinyoled_window write = plan->writes[i];

		for (strip = write.strip; strip < write.strip + write.strips; strip++)
			layout->pack(&rig->ram[strip][write.column * bytes],
				     tinyoled_row(&shadow->ram, strip * layout->cell_height),
				     shadow->ram.pitch, write.column, write.columns);
		rig->cells += write.columns * write.strips;
	}

	expect_picture_in_ram(rig);
}

/* Every strip with a row on the glass, in as few writes as the chip allows, and a scroll. */
static u32 whole_frame_cost(const struct rig *rig)
{
	const struct tinyoled_update *update = &rig->update;
	const struct tinyoled_plan_costs *costs = &update->chooser.costs;
	unsigned int rows = update->shadow.layout->cell_height, top = update->shadow.start_line;
	unsigned int strips = DIV_ROUND_UP(top + update->picture.height, rows) - top / rows;
	unsigned int parts = DIV_ROUND_UP(strips * rig->columns * 2, TINYOLED_STREAM_SIZE / 2);

	return (costs->has_windows ? 2 : strips) * costs->address + costs->scroll +
	       strips * rig->columns * costs->cell + parts * update->writer->bus->costs.data_run;
}

static void random_pictures_replay_exactly(struct kunit *test)
{
	const struct geometry *g = test->param_value;
	struct rig *rig = rig_create(test, g, true);
	unsigned int frame, edits, reach, scrolls = 0, start_line;

	for (frame = 0; frame < FRAMES; frame++) {
		if (frame % 20 == 0)
			scribble(rig, 0, 0, g->width, g->height);
		else if (roll(&rig->random, 3))
			move(rig, (int)roll(&rig->random, g->height + 3) - (int)g->height / 2 - 1);

		reach = 2 << roll(&rig->random, 6);
		for (edits = roll(&rig->random, 2) * roll(&rig->random, 12); edits; edits--)
			scribble(rig, roll(&rig->random, g->width), roll(&rig->random, g->height),
				 roll(&rig->random, reach), roll(&rig->random, reach));

		start_line = rig->update.shadow.start_line;
		replay(rig);
		scrolls += rig->update.shadow.start_line != start_line;
		KUNIT_EXPECT_LE_MSG(test, rig->cost, whole_frame_cost(rig), "frame %u", frame);
	}

	KUNIT_EXPECT_GE(test, scrolls, FRAMES / 10);
}

static void a_move_sends_only_the_new_rows(struct kunit *test)
{
	const struct geometry *g = test->param_value;
	struct rig *rig = rig_create(test, g, true);
	unsigned int cell_height = g->chip->layout->cell_height, start_line, strips;
	struct tinyoled_shadow *shadow = &rig->update.shadow;
	static const int moves[] = { 1, 1, 8, -1, -8, 3, -5, 9, -9, 7, 7, 7, -2 };
	unsigned int i;

	scribble(rig, 0, 0, g->width, g->height);
	replay(rig);

	for (i = 0; i < ARRAY_SIZE(moves); i++) {
		start_line = (shadow->start_line + shadow->ram.height + moves[i]) %
			     shadow->ram.height;
		strips = DIV_ROUND_UP(abs(moves[i]) + cell_height - 1, cell_height);

		move(rig, moves[i]);
		replay(rig);
		KUNIT_EXPECT_EQ_MSG(test, shadow->start_line, start_line, "move %u", i);
		KUNIT_EXPECT_LE_MSG(test, rig->cells, strips * rig->columns, "move %u", i);
	}

	replay(rig);
	KUNIT_EXPECT_EQ(test, rig->cost, 0);
}

static void rows_that_are_still_hidden_come_back_free(struct kunit *test)
{
	struct rig *rig = rig_create(test, &geometries[2], true);
	struct tinyoled_picture *picture = &rig->update.picture;
	void *first = must_allocate(test, tinyoled_picture_size(picture));

	scribble(rig, 0, 0, 128, 32);
	replay(rig);
	memcpy(first, picture->words, tinyoled_picture_size(picture));
	move(rig, 13);
	replay(rig);
	memcpy(picture->words, first, tinyoled_picture_size(picture));
	replay(rig);

	KUNIT_EXPECT_EQ(test, rig->cells, 0);
}

static void a_move_beside_other_changes_is_redrawn(struct kunit *test)
{
	struct rig *rig = rig_create(test, &geometries[0], true);

	scribble(rig, 0, 0, 128, 64);
	replay(rig);
	move(rig, 8);
	scribble(rig, 120, 0, 8, 1);
	replay(rig);

	KUNIT_EXPECT_EQ(test, rig->update.shadow.start_line, 0);
}

static void scrolling_can_be_forbidden(struct kunit *test)
{
	struct rig *rig = rig_create(test, &geometries[0], false);

	scribble(rig, 0, 0, 128, 64);
	replay(rig);
	move(rig, 8);
	replay(rig);

	KUNIT_EXPECT_EQ(test, rig->update.shadow.start_line, 0);
}

static void forbidding_it_later_goes_back_to_row_0(struct kunit *test)
{
	struct rig *rig = rig_create(test, &geometries[0], true);

	scribble(rig, 0, 0, 128, 64);
	replay(rig);
	move(rig, 8);
	replay(rig);
	KUNIT_EXPECT_EQ(test, rig->update.shadow.start_line, 8);

	rig->may_scroll = false;
	replay(rig);
	KUNIT_EXPECT_EQ(test, rig->update.shadow.start_line, 0);
}

static void what_stays_is_never_moved_to_line_up_the_pages(struct kunit *test)
{
	struct rig *rig = rig_create(test, &geometries[0], true);
	unsigned int frame;

	scribble(rig, 0, 0, 128, 64);
	replay(rig);
	move(rig, 3);
	replay(rig);
	for (frame = 0; frame < 30; frame++) {
		/* Even when most of the picture changes below it */
		scribble(rig, 0, 8, 128, frame % 2 ? 8 : 56);
		replay(rig);
		KUNIT_ASSERT_EQ(test, rig->update.shadow.start_line, 3);
	}
}

static void only_a_black_picture_goes_back_to_row_0(struct kunit *test)
{
	const struct geometry *g = test->param_value;
	struct rig *rig = rig_create(test, g, true);

	scribble(rig, 0, 0, g->width, g->height);
	replay(rig);
	move(rig, 5);
	replay(rig);
	KUNIT_EXPECT_EQ(test, rig->update.shadow.start_line, 5);

	scribble(rig, 0, 0, g->width, g->height);
	replay(rig);
	KUNIT_EXPECT_EQ(test, rig->update.shadow.start_line, 5);

	tinyoled_update_erase(&rig->update);
	replay(rig);
	KUNIT_EXPECT_EQ(test, rig->update.shadow.start_line, 0);
}

/* Moving the start line would save erasing the first band, but nothing has moved. */
static void a_cut_is_not_a_scroll(struct kunit *test)
{
	struct rig *rig = rig_create(test, &geometries[0], true);

	scribble(rig, 0, 8, 128, 16);
	replay(rig);
	tinyoled_update_erase(&rig->update);
	scribble(rig, 0, 40, 128, 16);
	replay(rig);

	KUNIT_EXPECT_EQ(test, rig->update.shadow.start_line, 0);
}

static void each_frame_sets_its_address(struct kunit *test)
{
	struct rig *rig = rig_create(test, &geometries[0], true);
	unsigned int frame;

	for (frame = 0; frame < 6; frame++) {
		*tinyoled_row(&rig->update.picture, 23) ^= GENMASK(34, 30);
		replay(rig);

		/* Two messages, of six commands and five cells, and 20 us for each. */
		KUNIT_EXPECT_EQ(test, rig->cost, 2 * (2 + 9 * 2 + 8) + 9 * (6 + 5));
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(random_pictures_replay_exactly, geometry_gen_params),
	KUNIT_CASE_PARAM(a_move_sends_only_the_new_rows, geometry_gen_params),
	KUNIT_CASE(rows_that_are_still_hidden_come_back_free),
	KUNIT_CASE(a_move_beside_other_changes_is_redrawn),
	KUNIT_CASE(scrolling_can_be_forbidden),
	KUNIT_CASE(forbidding_it_later_goes_back_to_row_0),
	KUNIT_CASE(what_stays_is_never_moved_to_line_up_the_pages),
	KUNIT_CASE_PARAM(only_a_black_picture_goes_back_to_row_0, geometry_gen_params),
	KUNIT_CASE(a_cut_is_not_a_scroll),
	KUNIT_CASE(each_frame_sets_its_address),
	{}
};

static struct kunit_suite suite = { .name = "tinyoled_choose", .test_cases = cases };

kunit_test_suite(suite);
