/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef TINYOLED_WRITER_H
#define TINYOLED_WRITER_H

#include "picture.h"
#include "plan.h"

/* Holds a monochrome frame of 128 x 64. A gray one goes in parts, which costs it under 1%. */
#define TINYOLED_STREAM_SIZE	2048

/**
 * struct tinyoled_writer - gathers bytes for a chip, and passes them on in batches
 * @chip: the chip
 * @bus: the bus that it is on
 * @transfer: puts @stream on that bus
 * @first_column: the RAM column that the glass begins at
 * @first_row: the start line that shows RAM from row 0
 * @by_strip: address by strip, even if the chip has window commands
 * @stream: what is yet to be sent; callers may append a few commands
 * @last: the last window since tinyoled_writer_send(), or an empty one
 * @error: the first error since then; nothing is sent after it
 *
 * Nothing is known of the chip's address after a send, so each frame sets it anew.
 */
struct tinyoled_writer {
	const struct tinyoled_chip *chip;
	struct tinyoled_bus *bus;
	int (*transfer)(struct tinyoled_writer *writer);
	unsigned int first_column;
	unsigned int first_row;
	bool by_strip;
	struct tinyoled_stream stream;
	struct tinyoled_window last;
	int error;
};

struct tinyoled_plan_costs tinyoled_writer_costs(struct tinyoled_writer *writer);
void tinyoled_writer_set_addressing(struct tinyoled_writer *writer, bool afresh);
void tinyoled_writer_window(struct tinyoled_writer *writer, struct tinyoled_window window,
			    const struct tinyoled_picture *ram);
void tinyoled_writer_clear_ram(struct tinyoled_writer *writer);
void tinyoled_writer_scroll(struct tinyoled_writer *writer, unsigned int start_line);
int tinyoled_writer_send(struct tinyoled_writer *writer);

#endif
