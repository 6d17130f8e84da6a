// SPDX-License-Identifier: GPL-2.0-only
/*
 * I2C has no D/C# pin, so control bytes stand in for it (SSD1306 manual,
 * 8.1.5.2). One with Co set tags the next byte only; one with Co clear tags
 * the rest of the message.
 *
 * On an adapter with retries, the I2C core sends a message again if it loses
 * arbitration part of the way through, and tells nobody. Two kinds of message
 * come to no harm by that: one that sets the address before its data, and one
 * that holds a single byte.
 */

#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "framing.h"

#define CONTROL_CO	BIT(7)
#define CONTROL_DATA	BIT(6)

/* A new message costs over three bytes' time, so up to three commands are cheaper tagged. */
#define MAX_TAGGED		3

/* The header of a self-contained write: its tagged addressing commands, and the data's tag. */
#define WRITE_HEADER		(2 * TINYOLED_MAX_ADDRESSING + 1)

#define BYTE_CLOCKS		9	/* with its acknowledge */
#define START_STOP_CLOCKS	2

/* An assumption: the time that the adapter's driver takes over each message. */
#define MESSAGE_US		20

/* Sets the bus's costs and write limit from its clock, longest message and retries. */
void tinyoled_i2c_describe(struct tinyoled_bus *bus, u32 hz, unsigned int size, bool retries)
{
	/* A run ends its message, so it costs an address and a control byte. */
	u32 message = 2 * BYTE_CLOCKS + START_STOP_CLOCKS + hz / (USEC_PER_SEC / MESSAGE_US);

	bus->costs = (struct tinyoled_bus_costs){
		.hz = hz,
		.command = retries ? 2 * BYTE_CLOCKS : BYTE_CLOCKS,
		.data = BYTE_CLOCKS,
		.command_run = message,
		.data_run = message,
		.lone_command = 2 * BYTE_CLOCKS,
	};

	/* Where no useful write would fit, everything goes a byte at a time. */
	bus->repeats = retries;
	bus->max_write = size > WRITE_HEADER + MAX_TAGGED ? size - WRITE_HEADER : UINT_MAX;
}

/* Adapters give a message 1 s, however slow the clock. This many bytes take half of that. */
unsigned int tinyoled_i2c_timely_size(u32 hz)
{
	return max_t(u32, hz / BYTE_CLOCKS / 2, TINYOLED_I2C_MIN_MESSAGE);
}

/* Whether the commands at @at go in one message with the data that follows them. */
static bool leads_data(const struct tinyoled_stream *stream, unsigned int at, unsigned int size,
		       bool retries)
{
	unsigned int run = tinyoled_stream_run(stream, at), rest = stream->len - at - run;

	if (test_bit(at, stream->is_data) || !rest)
		return false;

	if (retries)
		return !at && 2 * run + 1 + rest <= size;

	return run <= MAX_TAGGED && 2 * run + TINYOLED_I2C_MIN_MESSAGE <= size;
}

/**
 * tinyoled_i2c_message - frame the next part of a stream
 * @message: filled in
 * @size: the longest message, at least TINYOLED_I2C_MIN_MESSAGE
 * @retries: the adapter may resend a message after losing arbitration
 * @stream: the stream
 * @sent: how much of it earlier messages hold; advanced
 *
 * Return: the message's length.
 */
unsigned int tinyoled_i2c_message(u8 *message, unsigned int size, bool retries,
				  const struct tinyoled_stream *stream, unsigned int *sent)
{
	unsigned int len = 0, run;

	if (leads_data(stream, *sent, size, retries)) {
		while (!test_bit(*sent, stream->is_data)) {
			message[len++] = CONTROL_CO;
			message[len++] = stream->bytes[(*sent)++];
		}
	} else if (retries) {
		size = TINYOLED_I2C_MIN_MESSAGE;
	}

	message[len++] = test_bit(*sent, stream->is_data) ? CONTROL_DATA : 0;
	run = min(tinyoled_stream_run(stream, *sent), size - len);
	memcpy(message + len, stream->bytes + *sent, run);
	*sent += run;

	return len + run;
}
