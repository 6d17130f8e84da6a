// SPDX-License-Identifier: GPL-2.0-only
/* Takes a frame through its stages: convert it, choose the writes, encode and send them. */

#include <linux/delay.h>
#include <linux/slab.h>

#include "update.h"

/* With no hidden rows, this many rows may be briefly wrong at the edge, for smooth scrolling. */
#define MAX_WRAPPED_ROWS	8

/* tinyoled_update_fini() must follow, even after an error. */
int tinyoled_update_init(struct tinyoled_update *update, const struct tinyoled_panel *panel,
			 struct tinyoled_writer *writer)
{
	const struct tinyoled_layout *layout = panel->chip->layout;
	struct tinyoled_picture *ram = &update->shadow.ram;
	struct tinyoled_stream *stream = &writer->stream;

	update->panel = panel;
	update->writer = writer;
	update->shadow.layout = layout;
	tinyoled_picture_init(&update->picture, panel->width, panel->height, layout->depth);
	update->shifted = update->picture;
	tinyoled_picture_init(ram, panel->width, tinyoled_chip_rows(panel->chip), layout->depth);
	mutex_init(&update->picture_lock);

	/* These are not managed: devres adds a header, which would double their sizes. */
	update->picture.words = kzalloc(tinyoled_picture_size(&update->picture), GFP_KERNEL);
	ram->words = kzalloc(tinyoled_picture_size(ram), GFP_KERNEL);
	stream->bytes = kmalloc(TINYOLED_STREAM_SIZE, GFP_KERNEL);
	stream->is_data = bitmap_zalloc(TINYOLED_STREAM_SIZE, GFP_KERNEL);
	stream->size = TINYOLED_STREAM_SIZE;
	if (!update->picture.words || !ram->words || !stream->bytes || !stream->is_data)
		return -ENOMEM;

	update->chooser.costs = tinyoled_writer_costs(writer);

	return 0;
}

void tinyoled_update_fini(struct tinyoled_update *update)
{
	kfree(update->picture.words);
	kfree(update->shifted.words);
	kfree(update->shadow.ram.words);
	kfree(update->writer->stream.bytes);
	bitmap_free(update->writer->stream.is_data);
}

/* Must have succeeded before a frame is sent with an offset. */
int tinyoled_update_allow_shift(struct tinyoled_update *update)
{
	struct tinyoled_picture *shifted = &update->shifted;
	unsigned long *words;

	/* Not under the lock: reclaim may wait for a commit's fence, and a commit for the lock. */
	words = kzalloc(tinyoled_picture_size(shifted), GFP_KERNEL);
	if (!words)
		return -ENOMEM;

	mutex_lock(&update->picture_lock);
	swap(shifted->words, words);
	mutex_unlock(&update->picture_lock);
	kfree(words);

	return 0;
}

/* Returns whether the picture has changed. */
bool tinyoled_update_draw(struct tinyoled_update *update, const struct tinyoled_source *source,
			  struct tinyoled_tone tone)
{
	bool changed;

	mutex_lock(&update->picture_lock);
	changed = tinyoled_convert(&update->picture, source, tone, update->panel->sideways);
	mutex_unlock(&update->picture_lock);

	return changed;
}

void tinyoled_update_erase(struct tinyoled_update *update)
{
	mutex_lock(&update->picture_lock);
	memset(update->picture.words, 0, tinyoled_picture_size(&update->picture));
	mutex_unlock(&update->picture_lock);
}

/* Fills in one level for each pixel, row by row as clients see them. */
void tinyoled_update_read(struct tinyoled_update *update, struct tinyoled_offset offset,
			  u16 *levels)
{
	const struct tinyoled_picture *picture = &update->picture;
	const unsigned int width = picture->width, height = picture->height;
	unsigned int x, y, from_x, from_y, bit, to;

	mutex_lock(&update->picture_lock);
	for (y = 0; y < height; y++) {
		for (x = 0; x < width; x++) {
			from_x = x - offset.right;
			from_y = y - offset.down;
			if (from_x >= width || from_y >= height)
				continue;

			bit = from_x * picture->depth;
			to = update->panel->sideways ? x * height + height - 1 - y : y * width + x;
			levels[to] = tinyoled_row(picture, from_y)[BIT_WORD(bit)] >>
				     bit % BITS_PER_LONG & (BIT(picture->depth) - 1);
		}
	}
	mutex_unlock(&update->picture_lock);
}

/* Stores the picture in the shadow and plans the writes. Returns false if nothing has changed. */
static bool take_picture(struct tinyoled_update *update, struct tinyoled_offset offset,
			 bool may_scroll)
{
	const struct tinyoled_picture *picture = &update->picture;
	bool changed;

	mutex_lock(&update->picture_lock);
	if (offset.right || offset.down) {
		tinyoled_shift(&update->shifted, picture, offset);
		picture = &update->shifted;
	}

	changed = tinyoled_choose(&update->chooser, &update->shadow, picture, may_scroll);
	if (changed)
		tinyoled_shadow_store(&update->shadow, picture, update->chooser.move.start_line);
	mutex_unlock(&update->picture_lock);

	return changed;
}

/*
 * Until the chip applies a new start line, it shows new writes in the wrong place. So a frame
 * waits for that, unless it continues the same scroll and its new rows fit in the hidden rows.
 */
static void wait_for_start_line(const struct tinyoled_update *update, unsigned int hidden_rows)
{
	const struct tinyoled_move *move = &update->chooser.move;
	const struct tinyoled_recent_move *recent = update->recent;
	int up = move->is_exact ? move->up : 0, total = up;
	s64 us;

	for (; recent < update->recent + TINYOLED_RECENT_MOVES - 1; recent++) {
		total += recent->up;
		if (up * recent->up <= 0 || abs(total) > (hidden_rows ?: MAX_WRAPPED_ROWS))
			break;
	}

	us = ktime_us_delta(recent->taken, ktime_get());
	if (us > 0)
		usleep_range(us, us + 100);
}

static void note_move(struct tinyoled_update *update, unsigned int delay_us)
{
	struct tinyoled_recent_move *recent = update->recent;

	memmove(recent + 1, recent, (TINYOLED_RECENT_MOVES - 1) * sizeof(*recent));
	recent->up = update->chooser.move.up;
	recent->taken = ktime_add_us(ktime_get(), delay_us);
}

/**
 * tinyoled_update_send - send the parts of the picture that differ from the shadow
 * @update: the picture and the chip
 * @offset: how far to shift the picture
 * @may_scroll: if not, the start line is 0 afterwards
 * @delay_us: how long the glass may take to act on a new start line
 *
 * Return: 0 or an error code. Even after an error, the shadow is what RAM should hold.
 */
int tinyoled_update_send(struct tinyoled_update *update, struct tinyoled_offset offset,
			 bool may_scroll, unsigned int delay_us)
{
	const struct tinyoled_chooser *chooser = &update->chooser;
	const struct tinyoled_shadow *shadow = &update->shadow;
	unsigned int hidden_rows = shadow->ram.height - update->picture.height;
	unsigned int old_start_line = shadow->start_line, i;
	struct tinyoled_writer *writer = update->writer;
	bool moves, moves_first;
	int ret;

	if (!take_picture(update, offset, may_scroll))
		return 0;
	update->frames++;
	wait_for_start_line(update, hidden_rows);

	/*
	 * Rows that wrap round are wrong for less time if they are written after the command.
	 * A lossy bus gets the start line with every frame, since a lost opcode may turn its
	 * argument into one. Sent first, it shares a transfer with the address.
	 */
	moves = shadow->start_line != old_start_line;
	moves_first = chooser->move.up && !hidden_rows;
	if (moves ? moves_first : writer->bus->is_lossy)
		tinyoled_writer_scroll(writer, shadow->start_line);
	for (i = 0; i < chooser->plan.count; i++)
		tinyoled_writer_window(writer, chooser->plan.writes[i], &shadow->ram);
	if (moves && !moves_first)
		tinyoled_writer_scroll(writer, shadow->start_line);

	ret = tinyoled_writer_send(writer);
	if (moves)
		note_move(update, delay_us);

	return ret;
}

/* Takes note of a power-up, which leaves RAM black and the start line at 0. */
void tinyoled_update_ram_cleared(struct tinyoled_update *update)
{
	memset(update->shadow.ram.words, 0, tinyoled_picture_size(&update->shadow.ram));
	update->shadow.start_line = 0;
}

/* Sends strips of the shadow again, hidden or not, since a scroll may bring any into view. */
int tinyoled_update_resend(struct tinyoled_update *update, unsigned int first_strip,
			   unsigned int end_strip)
{
	const struct tinyoled_window window = {
		.columns = DIV_ROUND_UP(update->picture.width, update->shadow.layout->cell_width),
		.strip = first_strip,
		.strips = end_strip - first_strip,
	};

	tinyoled_writer_window(update->writer, window, &update->shadow.ram);

	return tinyoled_writer_send(update->writer);
}
