// SPDX-License-Identifier: GPL-2.0-only
/* Gathers writes to the chip's RAM, so that the bus can frame many at once. */

#include <linux/math.h>
#include <linux/string.h>

#include "writer.h"

/* Windows are cheaper, unless each message has to carry its own address. */
static enum tinyoled_addressing addressing(const struct tinyoled_writer *writer)
{
	const struct tinyoled_chip *chip = writer->chip;

	if (!chip->address[TINYOLED_BY_STRIP])
		return TINYOLED_BY_WINDOW;
	if (!chip->address[TINYOLED_BY_WINDOW] || writer->by_strip || writer->bus->repeats)
		return TINYOLED_BY_STRIP;

	return TINYOLED_BY_WINDOW;
}

/*
 * Sets the addressing mode. With @afresh the chip may be in any state, so its window is reset
 * too.
 */
void tinyoled_writer_set_addressing(struct tinyoled_writer *writer, bool afresh)
{
	const struct tinyoled_chip *chip = writer->chip;
	const struct tinyoled_window all = { 0, 0, chip->columns, chip->strips }, none = {};

	if (!chip->set_addressing)
		return;

	/* Page mode too wraps at the end of the window (SSD1306 manual, 10.1.3). */
	if (afresh && addressing(writer) == TINYOLED_BY_STRIP) {
		chip->set_addressing(&writer->stream, TINYOLED_BY_WINDOW);
		chip->address[TINYOLED_BY_WINDOW](&writer->stream, all, none);
	}
	chip->set_addressing(&writer->stream, addressing(writer));
}

/* Sends whole groups and keeps the rest, since padding would end a write in the middle. */
static void flush(struct tinyoled_writer *writer)
{
	struct tinyoled_stream *stream = &writer->stream;
	unsigned int len = stream->len, at = round_down(len, writer->bus->group ?: 1);

	stream->len = at;
	if (stream->len && !writer->error)
		writer->error = writer->transfer(writer);

	for (stream->len = 0; at < len; at++)
		*tinyoled_stream_reserve(stream, test_bit(at, stream->is_data), 1) =
			stream->bytes[at];
}

static struct tinyoled_stream *make_room(struct tinyoled_writer *writer, unsigned int len)
{
	if (writer->stream.len + len > writer->stream.size)
		flush(writer);

	return &writer->stream;
}

static void address(struct tinyoled_writer *writer, struct tinyoled_window window)
{
	struct tinyoled_stream *stream = make_room(writer, TINYOLED_MAX_ADDRESSING);
	const struct tinyoled_chip *chip = writer->chip;

	/*
	 * The adapter may resend this message after a try that was cut anywhere, even between
	 * a command's arguments. The NOPs complete such a command.
	 */
	if (writer->bus->repeats) {
		tinyoled_stream_repeat(stream, chip->nop, chip->address_arguments);
		writer->last = (struct tinyoled_window){};
	}

	chip->address[addressing(writer)](stream, window, writer->last);
	writer->last = window;
}

static void write_part(struct tinyoled_writer *writer, struct tinyoled_window part,
		       const struct tinyoled_picture *ram)
{
	const struct tinyoled_layout *layout = writer->chip->layout;
	unsigned int len = part.columns * layout->cell_bytes, strip;
	u8 *bytes;

	if (writer->bus->repeats)
		flush(writer);
	address(writer, part);

	for (strip = part.strip; strip < part.strip + part.strips; strip++) {
		bytes = tinyoled_stream_reserve(make_room(writer, len), true, len);
		if (ram)
			layout->pack(bytes, tinyoled_row(ram, strip * layout->cell_height),
				     ram->pitch, part.column - writer->first_column, part.columns);
		else
			memset(bytes, 0, len);
	}

	if (writer->bus->repeats)
		flush(writer);
}

/* Cuts a window of RAM into parts that the chip can address and the bus can carry. */
static void write_ram(struct tinyoled_writer *writer, struct tinyoled_window window,
		      const struct tinyoled_picture *ram)
{
	unsigned int right = window.column + window.columns, bottom = window.strip + window.strips;
	unsigned int columns = window.columns, strips = window.strips, cells, x, y;

	if (writer->bus->repeats) {
		cells = writer->bus->max_write / writer->chip->layout->cell_bytes;
		columns = min(columns, cells);
		strips = min(strips, cells / columns);
	}
	if (addressing(writer) == TINYOLED_BY_STRIP)
		strips = 1;

	for (y = window.strip; y < bottom; y += strips)
		for (x = window.column; x < right; x += columns)
			write_part(writer, (struct tinyoled_window){
				x, y, min(columns, right - x), min(strips, bottom - y)
			}, ram);
}

/* Writes a window of @ram. The columns of both count from the edge of the glass. */
void tinyoled_writer_window(struct tinyoled_writer *writer, struct tinyoled_window window,
			    const struct tinyoled_picture *ram)
{
	window.column += writer->first_column;
	write_ram(writer, window, ram);
}

/* Clears all of RAM, on the glass or not. */
void tinyoled_writer_clear_ram(struct tinyoled_writer *writer)
{
	const struct tinyoled_chip *chip = writer->chip;

	write_ram(writer, (struct tinyoled_window){ 0, 0, chip->columns, chip->strips }, NULL);
}

void tinyoled_writer_scroll(struct tinyoled_writer *writer, unsigned int start_line)
{
	const struct tinyoled_chip *chip = writer->chip;

	if (chip->start_line)
		chip->start_line(make_room(writer, TINYOLED_MAX_ADDRESSING),
				 (writer->first_row + start_line) % tinyoled_chip_rows(chip));
}

/* Sends the rest, and returns the first error since the last call. */
int tinyoled_writer_send(struct tinyoled_writer *writer)
{
	struct tinyoled_stream *stream = &writer->stream;
	int error;

	tinyoled_stream_repeat(stream, writer->chip->nop,
			       round_up(stream->len, writer->bus->group ?: 1) - stream->len);
	flush(writer);

	error = writer->error;
	writer->error = 0;
	writer->last = (struct tinyoled_window){};

	return error;
}

/* Empties the stream unsent, and returns what it would have cost. */
static u32 take_cost(struct tinyoled_writer *writer)
{
	u32 cost = tinyoled_stream_cost(&writer->stream, &writer->bus->costs);

	writer->stream.len = 0;

	return cost;
}

/* Measures the costs by encoding sample commands, so that no chip has to declare their sizes. */
struct tinyoled_plan_costs tinyoled_writer_costs(struct tinyoled_writer *writer)
{
	const struct tinyoled_bus_costs *bus = &writer->bus->costs;
	struct tinyoled_plan_costs costs = {
		.has_windows = addressing(writer) == TINYOLED_BY_WINDOW,
		.cell = writer->chip->layout->cell_bytes * bus->data,
	};

	address(writer, (struct tinyoled_window){ 0, 0, 1, 1 });
	costs.address = take_cost(writer) + bus->data_run;
	address(writer, (struct tinyoled_window){ 1, 0, 1, 1 });
	costs.address_beside = take_cost(writer) + bus->data_run;
	tinyoled_writer_scroll(writer, 0);
	costs.scroll = take_cost(writer);
	writer->last = (struct tinyoled_window){};

	return costs;
}
