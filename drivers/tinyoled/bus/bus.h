/* SPDX-License-Identifier: GPL-2.0-only */
/* The interface between the bus modules and the core. */

#ifndef TINYOLED_BUS_H
#define TINYOLED_BUS_H

#include <linux/bitmap.h>
#include <linux/pm.h>

struct attribute_group;
struct device;
struct tinyoled_panel;

/* What comes before a panel's name in its compatible. */
#define TINYOLED_VENDOR		"tinyoled,"

#define TINYOLED_BUS_I2C	BIT(0)
#define TINYOLED_BUS_SPI4	BIT(1)
#define TINYOLED_BUS_SPI3	BIT(2)
#define TINYOLED_BUS_PARALLEL	BIT(3)	/* both 8080 and 6800 */

#define TINYOLED_BUS_SPI	(TINYOLED_BUS_SPI4 | TINYOLED_BUS_SPI3)
#define TINYOLED_BUS_ANY	(TINYOLED_BUS_I2C | TINYOLED_BUS_SPI | TINYOLED_BUS_PARALLEL)

/* No chip takes more bytes than this to address a write or set the start line. */
#define TINYOLED_MAX_ADDRESSING	8

/**
 * struct tinyoled_stream - bytes for the chip, each a command or data
 * @bytes: the bytes, safe for DMA
 * @is_data: the level of D/C# for each byte
 * @len: how many there are
 * @size: how many fit
 */
struct tinyoled_stream {
	u8 *bytes;
	unsigned long *is_data;
	unsigned int len;
	unsigned int size;
};

u8 *tinyoled_stream_reserve(struct tinyoled_stream *stream, bool is_data, unsigned int len);
void tinyoled_stream_put(struct tinyoled_stream *stream, bool is_data, const u8 *bytes,
			 unsigned int len);
void tinyoled_stream_repeat(struct tinyoled_stream *stream, u8 command, unsigned int count);

#define tinyoled_command(stream, ...) \
	tinyoled_stream_put(stream, false, (const u8[]){ __VA_ARGS__ }, \
			    sizeof((const u8[]){ __VA_ARGS__ }))

/* How many bytes from @start on share its D/C# level. */
static inline unsigned int tinyoled_stream_run(const struct tinyoled_stream *stream,
					       unsigned int start)
{
	if (test_bit(start, stream->is_data))
		return find_next_zero_bit(stream->is_data, stream->len, start) - start;

	return find_next_bit(stream->is_data, stream->len, start) - start;
}

/**
 * struct tinyoled_bus_costs - what sending costs, in periods of the bus's clock
 * @hz: the rate of that clock
 * @command: a command byte
 * @data: a data byte
 * @command_run: to begin a run of command bytes
 * @data_run: to begin a run of data bytes
 * @lone_command: a command byte sent without a run, or 0 if the bus cannot do that
 */
struct tinyoled_bus_costs {
	u32 hz;
	u32 command;
	u32 data;
	u32 command_run;
	u32 data_run;
	u32 lone_command;
};

u32 tinyoled_stream_cost(const struct tinyoled_stream *stream,
			 const struct tinyoled_bus_costs *costs);

/**
 * struct tinyoled_bus - a way to the chip
 * @dev: the panel's device
 * @type: one TINYOLED_BUS_* bit
 * @controller: identifies the hardware; the same for all panels that share it
 * @name: for messages
 * @costs: what the planner minimizes
 * @group: if not 0, a power of two that the length of every stream must be a multiple of
 * @is_lossy: the bus has no acknowledge, so a byte can be lost with no error
 * @repeats: the chip may get the first part of a stream, and then all of it, with no error.
 *	     So a stream with data must be one write that sets its own address.
 * @max_write: if @repeats, the most data bytes that one stream may have
 * @send: sends a whole stream; may sleep, and may overwrite the stream's bytes
 * @read_status: optional; returns the chip's status byte, or an error code
 * @connect: optional; drives the bus's own pins to idle, or releases them so that
 *	     they do not feed an unpowered chip
 */
struct tinyoled_bus {
	struct device *dev;
	unsigned int type;
	const void *controller;
	const char *name;
	struct tinyoled_bus_costs costs;
	unsigned int group;
	bool is_lossy;
	bool repeats;
	unsigned int max_write;
	int (*send)(struct tinyoled_bus *bus, const struct tinyoled_stream *stream);
	int (*read_status)(struct tinyoled_bus *bus);
	int (*connect)(struct tinyoled_bus *bus, bool connected);
};

/**
 * struct tinyoled_match - a device's panel, and what a bus module needs to know of it
 * @panel: to pass to tinyoled_probe()
 * @name: for messages
 * @buses: the TINYOLED_BUS_* that it can be wired for
 * @max_spi_hz: its top SPI clock
 * @write_cycle_ns: its shortest write cycle on a parallel bus
 */
struct tinyoled_match {
	const struct tinyoled_panel *panel;
	const char *name;
	unsigned int buses;
	u32 max_spi_hz;
	unsigned int write_cycle_ns;
};

/* The driver's entry points, which drm/ implements. */
int tinyoled_match(struct device *dev, const char *id_name, struct tinyoled_match *match);
int tinyoled_probe(struct tinyoled_bus *bus, const struct tinyoled_panel *panel);
void tinyoled_shutdown(struct device *dev);

extern const struct attribute_group *tinyoled_groups[];
extern const struct dev_pm_ops tinyoled_pm_ops;

#endif
