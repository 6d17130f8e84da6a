// SPDX-License-Identifier: GPL-2.0-only
/* 9-bit words, read back a bit at a time: D/C# first, and then bit 7 down to bit 0. */

#include "recorder.h"
#include "../drivers/tinyoled/bus/framing.h"

#define MOST_WORDS	80

/* A bus that packs, and a chip's shift register at the end of it. */
struct listener {
	struct tinyoled_bus bus;
	struct kunit *test;
	unsigned int transfer_size;
	u16 words[5 * TINYOLED_STREAM_SIZE];
	unsigned int bits;
};

static int listen(struct tinyoled_writer *writer)
{
	const struct tinyoled_stream *stream = &writer->stream;
	struct listener *listener = container_of(writer->bus, struct listener, bus);
	unsigned int sent = 0, len, bit;
	u8 bytes[64];
	u16 *word;

	while (sent < stream->len) {
		len = tinyoled_spi_packed_words(bytes, listener->transfer_size, stream, &sent);
		KUNIT_ASSERT_TRUE(listener->test,
				  len && len <= listener->transfer_size && len % 9 == 0);

		for (bit = 0; bit < 8 * len; bit++) {
			word = &listener->words[listener->bits++ / 9];
			*word = *word << 1 | (bytes[bit / 8] >> (7 - bit % 8) & 1);
		}
	}

	return 0;
}

static struct listener *attach(struct kunit *test, struct tinyoled_writer *writer,
			       const struct tinyoled_chip *chip)
{
	struct listener *listener = must_allocate(test, sizeof(*listener));

	listener->test = test;
	listener->transfer_size = 64;
	listener->bus.group = TINYOLED_GROUP_WORDS;
	*writer = (struct tinyoled_writer){
		.chip = chip, .bus = &listener->bus, .transfer = listen,
		.stream = *stream_create(test),
	};

	return listener;
}

static void put_random_words(struct tinyoled_stream *stream, u16 *words, unsigned int count)
{
	struct rnd_state random;
	unsigned int i;

	prandom_seed_state(&random, count);
	for (i = 0; i < count; i++) {
		words[i] = roll(&random, 512);
		*tinyoled_stream_reserve(stream, words[i] >> 8, 1) = words[i];
	}
}

static void every_length_packs_and_ends_in_nops(struct kunit *test)
{
	struct tinyoled_writer writer;
	struct listener *listener = attach(test, &writer, &tinyoled_ssd1306);
	u16 expected[MOST_WORDS];
	unsigned int count;

	for (count = 0; count <= MOST_WORDS; count++) {
		memset16(expected, 0xe3, MOST_WORDS);
		memset16(listener->words, 0, MOST_WORDS);
		listener->bits = 0;
		listener->transfer_size = 9 + count % 40;

		put_random_words(&writer.stream, expected, count);
		KUNIT_ASSERT_EQ(test, tinyoled_writer_send(&writer), 0);
		KUNIT_ASSERT_EQ(test, listener->bits, 9 * round_up(count, 8));
		KUNIT_ASSERT_MEMEQ_MSG(test, listener->words, expected, 2 * round_up(count, 8),
				       "%u words", count);
	}
}

static void true_words_have_data_in_bit_8(struct kunit *test)
{
	struct tinyoled_stream *stream = stream_create(test);
	u16 expected[5], words[5];
	unsigned int sent = 0;

	put_random_words(stream, expected, 5);
	KUNIT_EXPECT_EQ(test, tinyoled_spi_words(words, 7, stream, &sent), 6);
	KUNIT_EXPECT_EQ(test, tinyoled_spi_words(words + 3, 100, stream, &sent), 4);
	KUNIT_EXPECT_MEMEQ(test, words, expected, sizeof(expected));
}

/* Any command would end its write, and the manual does not say where another would begin. */
static void a_long_ssd1322_write_is_padded_only_at_its_end(struct kunit *test)
{
	const struct tinyoled_window window = { 0, 0, 63, 70 };
	const unsigned int address = 7, pixels = 2 * 63 * 70;
	struct tinyoled_writer writer;
	struct listener *listener = attach(test, &writer, &tinyoled_ssd1322);
	struct tinyoled_picture ram;
	unsigned int i, wrong = 0;

	tinyoled_picture_init(&ram, 4 * window.columns, window.strips, 4);
	ram.words = must_allocate(test, tinyoled_picture_size(&ram));
	for (i = 0; i < window.strips; i++)
		memset(tinyoled_row(&ram, i), rol8(i, 4), 2 * window.columns);
	tinyoled_writer_window(&writer, window, &ram);
	KUNIT_ASSERT_EQ(test, tinyoled_writer_send(&writer), 0);

	KUNIT_ASSERT_EQ(test, listener->bits, 9 * (address + pixels + 5));
	for (i = 0; i < pixels + 5; i++)
		wrong += listener->words[address + i] != (i < pixels ? 0x100 | i / 126 : 0xa9);
	KUNIT_EXPECT_EQ(test, wrong, 0);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(every_length_packs_and_ends_in_nops),
	KUNIT_CASE(true_words_have_data_in_bit_8),
	KUNIT_CASE(a_long_ssd1322_write_is_padded_only_at_its_end),
	{}
};

static struct kunit_suite suite = { .name = "tinyoled_spi_words", .test_cases = cases };

kunit_test_suite(suite);
