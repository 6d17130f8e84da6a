// SPDX-License-Identifier: GPL-2.0-only
/*
 * 3-wire SPI has no D/C# pin, so each byte follows a ninth bit that stands in
 * for it (SSD1306 manual, 8.1.4). Both functions fill @buffer with the stream
 * from @sent on, advance @sent, and return the number of bytes to transfer.
 */

#include "framing.h"

static u16 next_word(const struct tinyoled_stream *stream, unsigned int *sent)
{
	unsigned int at = (*sent)++;

	return test_bit(at, stream->is_data) << BITS_PER_BYTE | stream->bytes[at];
}

/* For a controller with 9-bit words, which takes each in two bytes of the CPU's order. */
unsigned int tinyoled_spi_words(void *buffer, unsigned int size,
				const struct tinyoled_stream *stream, unsigned int *sent)
{
	unsigned int count = 0;
	u16 *words = buffer;

	while (*sent < stream->len && count < size / sizeof(*words))
		words[count++] = next_word(stream, sent);

	return count * sizeof(*words);
}

/*
 * For a controller with only 8-bit words. The Solomon manuals do not say how a chip treats a
 * partial word, so this packs only whole groups.
 */
unsigned int tinyoled_spi_packed_words(void *buffer, unsigned int size,
				       const struct tinyoled_stream *stream, unsigned int *sent)
{
	unsigned int len = 0, spare, bits = 0;
	u8 *bytes = buffer;

	while (*sent + TINYOLED_GROUP_WORDS <= stream->len && len + TINYOLED_GROUP_BYTES <= size) {
		/* Each word leaves one more bit over than the last. */
		for (spare = 1; spare <= TINYOLED_GROUP_WORDS; spare++) {
			bits = bits << TINYOLED_WORD_BITS | next_word(stream, sent);
			bytes[len++] = bits >> spare;
		}
		bytes[len++] = bits;
	}

	return len;
}
