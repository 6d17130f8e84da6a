// SPDX-License-Identifier: GPL-2.0-only
/* Writes streams and power events as text, so that a test reads like a datasheet. */

#include <kunit/device.h>
#include <linux/module.h>

#include "recorder.h"

const char *const panel_names[] = {
#define TINYOLED_ID(panel) panel,
#include "../drivers/tinyoled/bus/ids.h"
	NULL
};

/* tinyoled_wait_us() takes no context. KUnit runs one case at a time. */
static struct recorder *recording;

static __printf(2, 3) void note(char *log, const char *format, ...)
{
	size_t len = strlen(log);
	va_list args;

	if (len)
		len += scnprintf(log + len, RECORDER_SIZE - len, " ");
	va_start(args, format);
	vscnprintf(log + len, RECORDER_SIZE - len, format, args);
	va_end(args);
}

static void note_stream(char *log, const struct tinyoled_stream *stream)
{
	unsigned int i;

	for (i = 0; i < stream->len; i++) {
		bool data = test_bit(i, stream->is_data);
		bool first = !i || !test_bit(i - 1, stream->is_data);
		bool last = i + 1 == stream->len || !test_bit(i + 1, stream->is_data);

		note(log, "%s%02X%s", data && first ? "[" : "", stream->bytes[i],
		     data && last ? "]" : "");
	}
}

/* Counts the zeroes in runs too long to be arguments. */
static unsigned int count_cleared(const struct tinyoled_stream *stream)
{
	unsigned int i, run, cleared = 0;

	for (i = 0; i < stream->len; i += run) {
		run = tinyoled_stream_run(stream, i);
		if (test_bit(i, stream->is_data) && run > 16 &&
		    !memchr_inv(stream->bytes + i, 0, run))
			cleared += run;
	}

	return cleared;
}

static int recorder_send(struct tinyoled_bus *bus, const struct tinyoled_stream *stream)
{
	unsigned int cleared = count_cleared(stream);

	if (!recording->fail_after) {
		note(recording->log, "EIO");
		return -EIO;
	}
	recording->fail_after--;

	if (!cleared)
		note_stream(recording->log, stream);
	else if (!recording->cleared)
		note(recording->log, "clear");
	recording->cleared += cleared;

	return 0;
}

int tinyoled_supply_set(struct tinyoled_supplies *supplies, enum tinyoled_supply supply, bool on)
{
	static const char *const names[] = { "VDD", "VBAT", "VCC" };

	if (supplies->regulators[supply] && supplies->is_on[supply] != on) {
		note(recording->log, "%s%c", names[supply], on ? '+' : '-');
		supplies->is_on[supply] = on;
	}

	return 0;
}

bool tinyoled_supply_stays_up(const struct tinyoled_supplies *supplies, enum tinyoled_supply supply)
{
	return recording->supplies_stay_up;
}

static void set_reset(struct tinyoled_reset *reset, bool asserted)
{
	if (reset->gpio)
		note(recording->log, "RES#=%d", !asserted);
	recording->in_reset = reset->gpio && asserted;
}

bool tinyoled_reset_is_held(const struct tinyoled_reset *reset)
{
	return recording->in_reset;
}

int tinyoled_reset_pulse(struct tinyoled_reset *reset, unsigned int high_us, unsigned int low_us)
{
	set_reset(reset, false);
	tinyoled_wait_us(high_us);
	set_reset(reset, true);
	tinyoled_wait_us(low_us);
	set_reset(reset, false);

	return 0;
}

int tinyoled_reset_leave(struct tinyoled_reset *reset, bool hold)
{
	if (hold)
		set_reset(reset, true);

	return 0;
}

void tinyoled_wait_us(unsigned int us)
{
	if (us % 1000)
		note(recording->log, "%uus", us);
	else if (us)
		note(recording->log, "%ums", us / 1000);
}

void *must_allocate(struct kunit *test, size_t size)
{
	void *memory = kunit_kzalloc(test, size, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, memory);

	return memory;
}

struct recorder *recorder_create(struct kunit *test)
{
	recording = must_allocate(test, sizeof(*recording));
	recording->fail_after = -1;
	recording->bus.send = recorder_send;
	recording->bus.dev = kunit_device_register(test, "tinyoled-recorder");
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, recording->bus.dev);

	return recording;
}

struct tinyoled_stream *stream_create(struct kunit *test)
{
	struct tinyoled_stream *stream = must_allocate(test, sizeof(*stream));

	stream->size = TINYOLED_STREAM_SIZE;
	stream->bytes = must_allocate(test, TINYOLED_STREAM_SIZE);
	stream->is_data = must_allocate(test, bitmap_size(TINYOLED_STREAM_SIZE));

	return stream;
}

/* Empties the stream into text. */
const char *stream_take(struct kunit *test, struct tinyoled_stream *stream)
{
	char *text = must_allocate(test, RECORDER_SIZE);

	note_stream(text, stream);
	stream->len = 0;

	return text;
}

MODULE_DESCRIPTION("KUnit suites for tinyoled");
MODULE_LICENSE("GPL");
