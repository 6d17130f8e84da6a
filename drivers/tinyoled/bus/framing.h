/* SPDX-License-Identifier: GPL-2.0-only */
/* How a stream is framed on the buses that have no D/C# pin: I2C and 3-wire SPI. */

#ifndef TINYOLED_FRAMING_H
#define TINYOLED_FRAMING_H

#include "bus.h"

/* A control byte and one byte to go with it. */
#define TINYOLED_I2C_MIN_MESSAGE	2

/* With its address, 3.4 ms at 400 kHz: the longest that another device should have to wait. */
#define TINYOLED_I2C_MAX_MESSAGE	148

void tinyoled_i2c_describe(struct tinyoled_bus *bus, u32 hz, unsigned int size, bool retries);
unsigned int tinyoled_i2c_timely_size(u32 hz);
unsigned int tinyoled_i2c_message(u8 *message, unsigned int size, bool retries,
				  const struct tinyoled_stream *stream, unsigned int *sent);

#define TINYOLED_WORD_BITS	9

/* The fewest words that fill whole bytes, and how many bytes those are. */
#define TINYOLED_GROUP_WORDS	8
#define TINYOLED_GROUP_BYTES	9

unsigned int tinyoled_spi_words(void *buffer, unsigned int size,
				const struct tinyoled_stream *stream, unsigned int *sent);
unsigned int tinyoled_spi_packed_words(void *buffer, unsigned int size,
				       const struct tinyoled_stream *stream, unsigned int *sent);

#endif
