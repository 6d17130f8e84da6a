// SPDX-License-Identifier: GPL-2.0-only
/* Panels on an 8080 or 6800 bus made of GPIOs. The two differ only in their pins' levels. */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/sched.h>

#include "../version.h"
#include "bus.h"

/* The longest that any manual wants D/C# and CS# steady before a strobe: the SSD1362's. */
#define SELECT_SETUP_NS		30

/* ndelay() can be two ticks short, and a Raspberry Pi's timer may run at only 19.2 MHz. */
#define DELAY_ERROR_NS		105

/* On average a byte changes half of the data pins, and it has two edges of the strobe. */
#define PINS_PER_BYTE		(BITS_PER_BYTE / 2 + 2)

/* An assumption, on the slow side for the pins of a Raspberry Pi. */
#define PIN_WRITES_HZ		2000000

/* D0 to D7 come first. All but the data and D/C# are idle at the logical level 0. */
enum {
	PIN_DC = BITS_PER_BYTE,
	PIN_STROBE,			/* WR# or E; the chip takes the byte as it ends */
	PIN_READ,			/* RD# or R/W#; may be tied */
	PIN_CS,				/* may be tied */
	PINS
};

#define DATA_PINS		GENMASK(BITS_PER_BYTE - 1, 0)

/**
 * struct tinyoled_parallel - the pins of one panel
 * @bus: for the core
 * @pins: NULL where tied
 * @levels: the logical level of each
 * @half_cycle_ns: the least time for a strobe, and between two
 */
struct tinyoled_parallel {
	struct tinyoled_bus bus;
	struct gpio_desc *pins[PINS];
	unsigned long levels;
	unsigned int half_cycle_ns;
};

/* Sets only the pins in @mask that change, since many controllers set an array pin by pin. */
static int set_pins(struct tinyoled_parallel *parallel, unsigned long mask, unsigned long levels,
		    unsigned int hold_ns)
{
	unsigned long changed = (parallel->levels ^ levels) & mask, values = 0;
	struct gpio_desc *pins[PINS];
	unsigned int pin, count = 0;
	int ret;

	for_each_set_bit(pin, &changed, PINS) {
		if (!parallel->pins[pin])
			continue;
		__assign_bit(count, &values, levels & BIT(pin));
		pins[count++] = parallel->pins[pin];
	}

	parallel->levels ^= changed;
	if (!count)
		return 0;

	ret = gpiod_set_array_value_cansleep(count, pins, NULL, &values);
	ndelay(hold_ns + DELAY_ERROR_NS);

	return ret;
}

/*
 * Sets every pin, ignoring the cached levels. CS# and the strobe go first, so that a write
 * that an error interrupted ends before its data and D/C# change.
 */
static int tinyoled_parallel_connect(struct tinyoled_bus *bus, bool connected)
{
	struct tinyoled_parallel *parallel = container_of(bus, struct tinyoled_parallel, bus);
	int pin, ret = 0;

	/*
	 * Disconnect by making the pins inputs: with RD# and CS# low, a powered chip drives
	 * the data.
	 */
	for (pin = PINS - 1; pin >= 0 && !ret; pin--) {
		ret = connected ? gpiod_direction_output(parallel->pins[pin], 0) :
				  gpiod_direction_input(parallel->pins[pin]);
		ndelay(parallel->half_cycle_ns + DELAY_ERROR_NS);
	}
	parallel->levels = 0;

	return ret;
}

/* Half a cycle is longer than the data's setup and hold times in every manual. */
static int write_byte(struct tinyoled_parallel *parallel, u8 byte, bool is_data)
{
	int ret;

	ret = set_pins(parallel, BIT(PIN_CS) | BIT(PIN_DC), BIT(PIN_CS) | is_data << PIN_DC,
		       SELECT_SETUP_NS);
	if (ret)
		return ret;

	ret = set_pins(parallel, BIT(PIN_STROBE) | DATA_PINS, BIT(PIN_STROBE) | byte,
		       parallel->half_cycle_ns);
	if (ret)
		return ret;

	return set_pins(parallel, BIT(PIN_STROBE), 0, parallel->half_cycle_ns);
}

static int tinyoled_parallel_send(struct tinyoled_bus *bus, const struct tinyoled_stream *stream)
{
	struct tinyoled_parallel *parallel = container_of(bus, struct tinyoled_parallel, bus);
	unsigned int i;
	int ret = 0;

	for (i = 0; i < stream->len && !ret; i++)
		ret = write_byte(parallel, stream->bytes[i], test_bit(i, stream->is_data));

	if (!ret)
		ret = set_pins(parallel, BIT(PIN_CS), 0, parallel->half_cycle_ns);
	if (ret)
		tinyoled_parallel_connect(bus, true);

	cond_resched();

	return ret;
}

static int get_pins(struct tinyoled_parallel *parallel, bool is_6800)
{
	const char *const names[PINS] = {
		[0 ... PIN_DC - 1] = "data",
		[PIN_DC] = "dc",
		[PIN_STROBE] = is_6800 ? "e" : "wr",
		[PIN_READ] = is_6800 ? "rw" : "rd",
		[PIN_CS] = "cs",
	};
	struct device *dev = parallel->bus.dev;
	struct gpio_desc *gpio;
	unsigned int pin;

	if (gpiod_count(dev, "data") != BITS_PER_BYTE)
		return dev_err_probe(dev, -EINVAL, "data-gpios must be 8 pins, D0 first\n");

	for (pin = 0; pin < PINS; pin++) {
		gpio = devm_gpiod_get_index_optional(dev, names[pin], pin < PIN_DC ? pin : 0,
						     GPIOD_ASIS);
		if (IS_ERR(gpio))
			return dev_err_probe(dev, PTR_ERR(gpio),
					     "cannot get %s-gpios: name a free pin\n", names[pin]);
		if (!gpio && pin <= PIN_STROBE)
			return dev_err_probe(dev, -EINVAL, "the %s bus needs %s-gpios\n",
					     parallel->bus.name, names[pin]);
		parallel->pins[pin] = gpio;
	}

	return 0;
}

static int tinyoled_parallel_probe(struct platform_device *device)
{
	struct device *dev = &device->dev;
	struct tinyoled_match match;
	struct tinyoled_parallel *parallel;
	bool is_8080, is_6800;
	int ret;

	ret = tinyoled_match(dev, device->name, &match);
	if (ret)
		return ret;

	is_8080 = gpiod_count(dev, "wr") > 0 || gpiod_count(dev, "rd") > 0;
	is_6800 = gpiod_count(dev, "e") > 0 || gpiod_count(dev, "rw") > 0;
	if (is_8080 == is_6800)
		return dev_err_probe(dev, -EINVAL,
				     "give either wr-gpios and rd-gpios (8080), or e-gpios and rw-gpios (6800)\n");

	parallel = devm_kzalloc(dev, sizeof(*parallel), GFP_KERNEL);
	if (!parallel)
		return -ENOMEM;

	parallel->half_cycle_ns = DIV_ROUND_UP(match.write_cycle_ns, 2);
	parallel->bus = (struct tinyoled_bus){
		.dev = dev,
		.type = TINYOLED_BUS_PARALLEL,
		.controller = parallel,
		.name = is_6800 ? "6800" : "8080",
		.is_lossy = true,
		/* Counted in pin writes, which are slower than the chip. A run sets D/C#. */
		.costs = {
			.hz = PIN_WRITES_HZ,
			.command = PINS_PER_BYTE,
			.data = PINS_PER_BYTE,
			.command_run = 1,
			.data_run = 1,
		},
		.send = tinyoled_parallel_send,
		.connect = tinyoled_parallel_connect,
	};

	ret = get_pins(parallel, is_6800);
	if (ret)
		return ret;

	return tinyoled_probe(&parallel->bus, match.panel);
}

static void tinyoled_parallel_shutdown(struct platform_device *device)
{
	tinyoled_shutdown(&device->dev);
}

static const struct of_device_id tinyoled_parallel_of_ids[] = {
#define TINYOLED_ID(panel) { .compatible = TINYOLED_VENDOR panel },
#include "ids.h"
	{ }
};
MODULE_DEVICE_TABLE(of, tinyoled_parallel_of_ids);

static struct platform_driver tinyoled_parallel_driver = {
	.driver = {
		.name = "tinyoled-parallel",
		.of_match_table = tinyoled_parallel_of_ids,
		.dev_groups = tinyoled_groups,
		.pm = pm_sleep_ptr(&tinyoled_pm_ops),
	},
	.probe = tinyoled_parallel_probe,
	.shutdown = tinyoled_parallel_shutdown,
};
module_platform_driver(tinyoled_parallel_driver);

MODULE_DESCRIPTION("Small OLED panels on 8080 and 6800 buses");
MODULE_LICENSE("GPL");
MODULE_VERSION(TINYOLED_VERSION);
