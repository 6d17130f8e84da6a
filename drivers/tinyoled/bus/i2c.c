// SPDX-License-Identifier: GPL-2.0-only
/* Panels on I2C. */

#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/property.h>

#include "../compat.h"
#include "../version.h"
#include "bus.h"
#include "framing.h"
#include "i2c_properties.h"

static int write_plain(struct i2c_client *client, const u8 *message, int len)
{
	int ret = i2c_master_send_dmasafe(client, message, len);

	if (ret < 0)
		return ret;

	return ret == len ? 0 : -EIO;
}

/* The first control byte is passed as the SMBus command. The bytes on the wire are the same. */
static int write_block(struct i2c_client *client, const u8 *message, int len)
{
	return i2c_smbus_write_i2c_block_data(client, message[0], len - 1, message + 1);
}

static int write_byte(struct i2c_client *client, const u8 *message, int len)
{
	return i2c_smbus_write_byte_data(client, message[0], message[1]);
}

/* The ways to send a message, the best first. */
static const struct tinyoled_i2c_method {
	u32 functionality;
	unsigned int message_size;
	int (*write)(struct i2c_client *client, const u8 *message, int len);
} methods[] = {
	{ I2C_FUNC_I2C, TINYOLED_I2C_MAX_MESSAGE, write_plain },
	{ I2C_FUNC_SMBUS_WRITE_I2C_BLOCK, 1 + I2C_SMBUS_BLOCK_MAX, write_block },
	{ I2C_FUNC_SMBUS_WRITE_BYTE_DATA, TINYOLED_I2C_MIN_MESSAGE, write_byte },
};

/**
 * struct tinyoled_i2c - one panel's I2C
 * @bus: for the core
 * @method: how to write, and the longest message that the adapter is thought to accept
 * @longest_sent: the longest message that the adapter has accepted
 * @message: the buffer for one message
 */
struct tinyoled_i2c {
	struct tinyoled_bus bus;
	struct tinyoled_i2c_method method;
	unsigned int longest_sent;
	u8 *message;
};

/* These errors come before any byte is sent; see the kernel's Documentation/i2c/fault-codes.rst. */
static bool may_be_too_long(const struct tinyoled_i2c *i2c, unsigned int len, int error)
{
	return (error == -EINVAL || error == -EOPNOTSUPP || error == -EMSGSIZE) &&
	       len > i2c->longest_sent;
}

/*
 * The Raspberry Pi's i2c-bcm2835, and others, report a NACK in mid-message as -EIO. So do
 * some adapters whose bus is dead, but only after their timeout. The core tells the two
 * apart by the error.
 */
static int name_nack(const struct i2c_client *client, int result, unsigned long start)
{
	if (result == -EIO && time_is_after_jiffies(start + client->adapter->timeout))
		return -EREMOTEIO;

	return result;
}

/* Some USB adapters do not declare their limit on a message's length. Retry shorter to find it. */
static int send_message(struct tinyoled_i2c *i2c, const struct tinyoled_stream *stream,
			unsigned int *sent)
{
	unsigned int size = i2c->method.message_size, start = *sent, len;
	struct tinyoled_bus *bus = &i2c->bus;
	struct i2c_client *client = to_i2c_client(bus->dev);
	unsigned long begun = jiffies;
	int ret;

	for (;;) {
		*sent = start;
		len = tinyoled_i2c_message(i2c->message, size, bus->repeats, stream, sent);
		ret = i2c->method.write(client, i2c->message, len);
		if (!ret)
			break;
		if (!may_be_too_long(i2c, len, ret))
			return name_nack(client, ret, begun);
		size = max(len * 3 / 4, i2c->longest_sent);
	}

	i2c->longest_sent = max(i2c->longest_sent, len);
	if (size < i2c->method.message_size) {
		dev_dbg(bus->dev, "the adapter refuses long messages: keeping to %u bytes\n", size);
		i2c->method.message_size = size;
		tinyoled_i2c_describe(bus, bus->costs.hz, size, bus->repeats);
	}

	return 0;
}

/* The bus is free between messages, and its lock goes to whoever has waited longest. */
static int tinyoled_i2c_send(struct tinyoled_bus *bus, const struct tinyoled_stream *stream)
{
	struct tinyoled_i2c *i2c = container_of(bus, struct tinyoled_i2c, bus);
	unsigned int sent = 0;
	int ret = 0;

	while (sent < stream->len && !ret)
		ret = send_message(i2c, stream, &sent);

	return ret;
}

/* After the control byte of a command, which is 0, a read returns the status. */
static int tinyoled_i2c_read_status(struct tinyoled_bus *bus)
{
	struct i2c_client *client = to_i2c_client(bus->dev);
	unsigned long begun = jiffies;

	return name_nack(client, i2c_smbus_read_byte_data(client, 0), begun);
}

static bool find_method(struct tinyoled_i2c_method *method, struct i2c_adapter *adapter)
{
	unsigned int limit = adapter->quirks ? adapter->quirks->max_write_len : 0, i;

	for (i = 0; i < ARRAY_SIZE(methods); i++) {
		*method = methods[i];
		method->message_size = min_not_zero(method->message_size, limit);
		if (i2c_check_functionality(adapter, method->functionality))
			return method->message_size >= TINYOLED_I2C_MIN_MESSAGE;
	}

	return false;
}

/* i2c_root_adapter() would make this module depend on i2c-mux. */
static struct i2c_adapter *root_adapter(struct i2c_adapter *adapter)
{
	while (i2c_parent_is_i2c_adapter(adapter))
		adapter = i2c_parent_is_i2c_adapter(adapter);

	return adapter;
}

static u32 tinyoled_i2c_hz(struct i2c_adapter *adapter)
{
	u32 hz = I2C_MAX_STANDARD_MODE_FREQ;

	device_property_read_u32(&adapter->dev, "clock-frequency", &hz);

	return hz;
}

static int tinyoled_i2c_probe(struct i2c_client *client)
{
	struct i2c_adapter *root = root_adapter(client->adapter);
	struct device *dev = &client->dev;
	struct tinyoled_match match;
	u32 hz = tinyoled_i2c_hz(root);
	struct tinyoled_i2c *i2c;
	int ret;

	ret = tinyoled_i2c_take_properties(dev);
	if (ret)
		return ret;

	ret = tinyoled_match(dev, client->name, &match);
	if (ret)
		return ret;

	i2c = devm_kzalloc(dev, sizeof(*i2c), GFP_KERNEL);
	if (!i2c)
		return -ENOMEM;

	if (!find_method(&i2c->method, client->adapter))
		return dev_err_probe(dev, -ENODEV,
				     "the adapter cannot write two bytes in a message: use another bus\n");

	i2c->method.message_size = min(i2c->method.message_size, tinyoled_i2c_timely_size(hz));
	i2c->longest_sent = TINYOLED_I2C_MIN_MESSAGE;
	i2c->message = devm_kmalloc(dev, i2c->method.message_size, GFP_KERNEL);
	if (!i2c->message)
		return -ENOMEM;

	i2c->bus = (struct tinyoled_bus){
		.dev = dev,
		.type = TINYOLED_BUS_I2C,
		.controller = root,
		.name = "I2C",
		.send = tinyoled_i2c_send,
	};
	/* A mux's channel inherits the retries of its parent adapter. */
	tinyoled_i2c_describe(&i2c->bus, hz, i2c->method.message_size, client->adapter->retries);
	if (i2c_check_functionality(client->adapter, I2C_FUNC_SMBUS_READ_BYTE_DATA))
		i2c->bus.read_status = tinyoled_i2c_read_status;

	return tinyoled_probe(&i2c->bus, match.panel);
}

static void tinyoled_i2c_shutdown(struct i2c_client *client)
{
	tinyoled_shutdown(&client->dev);
}

static const struct of_device_id tinyoled_i2c_of_ids[] = {
#define TINYOLED_ID(panel) { .compatible = TINYOLED_VENDOR panel },
#include "ids.h"
	{ }
};
MODULE_DEVICE_TABLE(of, tinyoled_i2c_of_ids);

static const struct i2c_device_id tinyoled_i2c_ids[] = {
#define TINYOLED_ID(panel) { .name = panel },
#include "ids.h"
	{ }
};
MODULE_DEVICE_TABLE(i2c, tinyoled_i2c_ids);

static struct i2c_driver tinyoled_i2c_driver = {
	.driver = {
		.name = "tinyoled-i2c",
		.of_match_table = tinyoled_i2c_of_ids,
		.groups = tinyoled_i2c_driver_groups,
		/*
		 * Probe synchronously, so that the properties are consumed before the write to
		 * new_device returns.
		 */
		.probe_type = PROBE_FORCE_SYNCHRONOUS,
		.dev_groups = tinyoled_groups,
		.pm = pm_sleep_ptr(&tinyoled_pm_ops),
	},
	.id_table = tinyoled_i2c_ids,
	.TINYOLED_I2C_PROBE = tinyoled_i2c_probe,
	.shutdown = tinyoled_i2c_shutdown,
};
module_i2c_driver(tinyoled_i2c_driver);

MODULE_DESCRIPTION("Small OLED panels on I2C");
MODULE_LICENSE("GPL");
MODULE_VERSION(TINYOLED_VERSION);
