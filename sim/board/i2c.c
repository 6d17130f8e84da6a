// SPDX-License-Identifier: GPL-2.0
/*
 * An I2C adapter.
 *
 * A message takes its clocks plus 20 us. A module that is absent, off or in reset gives -ENXIO,
 * and a message of over 1 s -ETIMEDOUT.
 *
 * Besides clock-frequency, an oledsim,i2c node may have:
 * - oledsim,max-write-len: The limit that the adapter declares.
 * - oledsim,smbus: With "byte-data" there is only that protocol; "i2c-block" adds I2C blocks.
 * - oledsim,retries = <3>: The I2C core sends a transfer again after -EAGAIN, so many times, as
 *   on a Pi 5.
 * - oledsim,hidden-max-write-len = <61>: A longer write gives -EINVAL and sends nothing, and no
 *   quirk says so, as on a CP2112.
 * - oledsim,refuses-with-eopnotsupp: That error is -EOPNOTSUPP.
 * - oledsim,nack-is-eio: A nack() in mid-message gives -EIO, as is reported of a Pi 0 to 4.
 */

#include <linux/i2c.h>
#include <linux/of.h>

#include "i2c.h"
#include "neighbour.h"

#define MESSAGE_SETUP_NS	20000

struct sim_i2c {
	struct i2c_adapter adapter;
	struct i2c_adapter_quirks quirks;
	u32 hz;
	u32 functionality;
	u32 hidden_max_write_len;
	int refusal;			/* the error for a longer write */
	int nack_error;
	struct sim_neighbour *neighbour;
	struct sim_mux mux;
	u8 smbus_buffer[1 + I2C_SMBUS_BLOCK_MAX];

	/* The transfer in hand, which the I2C core may try more than once */
	bool retrying;			/* the next call is for the same one */
	int retried;
	int delivered;			/* its messages that have arrived whole */
	unsigned long first_try;
};

static struct sim_module *module_at(const struct sim_i2c *i2c, u16 address)
{
	return sim_module_find(i2c->adapter.dev.of_node, address) ?:
	       sim_mux_find_module(&i2c->mux, address);
}

static void meet_other_master(struct sim_wire *wire, struct sim_module *module)
{
	u32 bytes = wire->bytes;
	unsigned long flags;

	spin_lock_irqsave(&sim_lock, flags);
	if (sim_fault_loses_arbitration(module, &bytes))
		sim_wire_cut(wire, bytes, -EAGAIN);
	spin_unlock_irqrestore(&sim_lock, flags);
}

/* By the I2C core's rule, if this try of a transfer ends with -EAGAIN. */
static bool core_will_retry(const struct sim_i2c *i2c)
{
	return i2c->retried < i2c->adapter.retries &&
	       !time_after(jiffies, i2c->first_try + i2c->adapter.timeout);
}

static int transfer_message(struct sim_i2c *i2c, struct i2c_msg *msg, int index, bool last)
{
	struct sim_module *module = module_at(i2c, msg->addr);
	bool for_mux = sim_mux_has_address(&i2c->mux, msg->addr);
	bool acked = module ? sim_i2c_acknowledges(module) :
			      for_mux || sim_neighbour_is_asking(i2c->neighbour);
	struct sim_wire wire = {
		.bus = SIM_BUS_I2C,
		.hz = i2c->hz,
		.bytes = 1 + (acked ? msg->len : 0),
		.clocks_per_byte = SIM_I2C_BYTE_CLOCKS,
		.setup_ns = MESSAGE_SETUP_NS,
		.nack_error = i2c->nack_error,
	};
	unsigned long flags;
	ktime_t arrived;
	int err;

	/* A start, and a stop unless a repeated start follows. */
	wire.clocks = 1 + wire.bytes * SIM_I2C_BYTE_CLOCKS + (last || !acked);

	/* Most adapters allow a whole message one timeout, however slow the clock. */
	if (wire.clocks * (u64)HZ > (u64)i2c->hz * i2c->adapter.timeout)
		return -ETIMEDOUT;

	if (module)
		meet_other_master(&wire, module);
	sim_wire_begin(&wire, module);
	sim_neighbour_see_message(i2c->neighbour, &wire);
	sim_wire_wait(&wire);
	if (!module) {
		if (for_mux)
			sim_mux_receive(&i2c->mux, msg);
		else if (acked && (msg->flags & I2C_M_RD))
			memset(msg->buf, 0, msg->len);
		return acked ? 0 : -ENXIO;
	}

	i2c->retrying = wire.error == -EAGAIN && core_will_retry(i2c);
	spin_lock_irqsave(&sim_lock, flags);
	arrived = ktime_get();
	sim_fault_repeat(module, i2c->retrying || index < i2c->delivered);
	err = sim_i2c_receive(module, &wire, msg, acked);
	sim_fault_repeat(module, false);
	sim_neighbour_discount(i2c->neighbour, arrived);
	spin_unlock_irqrestore(&sim_lock, flags);
	return err;
}

/* An adapter looks at all the messages before it sends the first. */
static int check_message(struct sim_i2c *i2c, const struct i2c_msg *msg)
{
	struct sim_module *module;
	unsigned long flags;

	if (msg->flags & (I2C_M_TEN | I2C_M_RECV_LEN))
		return -EOPNOTSUPP;
	if ((msg->flags & I2C_M_RD) || msg->len <= i2c->hidden_max_write_len)
		return 0;

	module = module_at(i2c, msg->addr);
	if (module) {
		spin_lock_irqsave(&sim_lock, flags);
		module->counters.refusals++;
		spin_unlock_irqrestore(&sim_lock, flags);
	}
	return i2c->refusal;
}

static int sim_i2c_transfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count)
{
	struct sim_i2c *i2c = container_of(adapter, struct sim_i2c, adapter);
	int i, err = 0;

	for (i = 0; i < count; i++) {
		err = check_message(i2c, &msgs[i]);
		if (err)
			return err;
	}

	if (i2c->retrying) {
		i2c->retried++;
	} else {
		i2c->retried = 0;
		i2c->delivered = 0;
		i2c->first_try = jiffies;
	}
	i2c->retrying = false;

	for (i = 0; i < count; i++) {
		err = transfer_message(i2c, &msgs[i], i, i == count - 1);
		if (err)
			break;
	}
	i2c->delivered = max(i2c->delivered, i);
	sim_neighbour_see_stop(i2c->neighbour);
	return err ?: count;
}

/* The command byte of an SMBus write is the first byte of a message. */
static int sim_smbus_transfer(struct i2c_adapter *adapter, u16 address, unsigned short flags,
			      char direction, u8 command, int protocol, union i2c_smbus_data *data)
{
	struct sim_i2c *i2c = container_of(adapter, struct sim_i2c, adapter);
	struct i2c_msg msgs[] = {
		{ .addr = address, .buf = i2c->smbus_buffer, .len = 1 },
		{ .addr = address, .buf = i2c->smbus_buffer + 1, .flags = I2C_M_RD },
	};
	bool block = protocol == I2C_SMBUS_I2C_BLOCK_DATA;
	unsigned int len;
	u8 *payload;
	int err;

	if (block ? !(i2c->functionality & I2C_FUNC_SMBUS_I2C_BLOCK) :
		    protocol != I2C_SMBUS_BYTE_DATA)
		return -EOPNOTSUPP;
	payload = block ? &data->block[1] : &data->byte;
	len = block ? data->block[0] : 1;
	if (len > I2C_SMBUS_BLOCK_MAX)
		return -EINVAL;

	i2c->smbus_buffer[0] = command;
	if (direction == I2C_SMBUS_WRITE) {
		memcpy(&i2c->smbus_buffer[1], payload, len);
		msgs[0].len += len;
		err = sim_i2c_transfer(adapter, msgs, 1);
	} else {
		msgs[1].len = len;
		err = sim_i2c_transfer(adapter, msgs, 2);
		memcpy(payload, msgs[1].buf, len);
	}
	return min(err, 0);
}

static u32 sim_i2c_functionality(struct i2c_adapter *adapter)
{
	return container_of(adapter, struct sim_i2c, adapter)->functionality;
}

static const struct i2c_algorithm sim_i2c_algorithm = {
	.master_xfer = sim_i2c_transfer,
	.functionality = sim_i2c_functionality,
};

static const struct i2c_algorithm sim_smbus_algorithm = {
	.smbus_xfer = sim_smbus_transfer,
	.functionality = sim_i2c_functionality,
};

static int choose_algorithm(struct device *dev, struct sim_i2c *i2c)
{
	const char *smbus;

	if (of_property_read_string(dev->of_node, "oledsim,smbus", &smbus)) {
		i2c->adapter.algo = &sim_i2c_algorithm;
		i2c->functionality = I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
		return 0;
	}

	i2c->adapter.algo = &sim_smbus_algorithm;
	i2c->functionality = I2C_FUNC_SMBUS_BYTE_DATA;
	if (!strcmp(smbus, "i2c-block"))
		i2c->functionality |= I2C_FUNC_SMBUS_I2C_BLOCK;
	else if (strcmp(smbus, "byte-data"))
		return dev_err_probe(dev, -EINVAL, "oledsim,smbus is i2c-block or byte-data\n");
	return 0;
}

static void read_habits(const struct device_node *node, struct sim_i2c *i2c)
{
	u32 value;

	if (!of_property_read_u32(node, "oledsim,max-write-len", &value)) {
		i2c->quirks.max_write_len = min_t(u32, value, U16_MAX);
		i2c->adapter.quirks = &i2c->quirks;
	}
	if (!of_property_read_u32(node, "oledsim,retries", &value))
		i2c->adapter.retries = value;

	i2c->hidden_max_write_len = U32_MAX;
	of_property_read_u32(node, "oledsim,hidden-max-write-len", &i2c->hidden_max_write_len);
	i2c->refusal = -EINVAL;
	if (of_property_read_bool(node, "oledsim,refuses-with-eopnotsupp"))
		i2c->refusal = -EOPNOTSUPP;
	i2c->nack_error = of_property_read_bool(node, "oledsim,nack-is-eio") ? -EIO : -EREMOTEIO;
}

static int sim_i2c_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct sim_i2c *i2c;
	int err;

	i2c = devm_kzalloc(dev, sizeof(*i2c), GFP_KERNEL);
	if (!i2c)
		return -ENOMEM;

	if (of_property_read_u32(dev->of_node, "clock-frequency", &i2c->hz) || !i2c->hz)
		return dev_err_probe(dev, -EINVAL, "bad clock-frequency\n");
	read_habits(dev->of_node, i2c);
	sim_mux_init(&i2c->mux, dev->of_node);

	i2c->neighbour = sim_neighbour_new(dev, &i2c->adapter);
	if (!i2c->neighbour)
		return -ENOMEM;

	err = choose_algorithm(dev, i2c);
	if (err)
		return err;

	i2c->adapter.owner = THIS_MODULE;
	i2c->adapter.dev.parent = dev;
	i2c->adapter.dev.of_node = dev->of_node;
	snprintf(i2c->adapter.name, sizeof(i2c->adapter.name), "oledsim %s", dev_name(dev));
	err = devm_i2c_add_adapter(dev, &i2c->adapter);
	if (err)
		return err;
	return sim_neighbour_add(i2c->neighbour);
}

static const struct of_device_id sim_i2c_ids[] = {
	{ .compatible = "oledsim,i2c" },
	{ }
};

struct platform_driver sim_i2c_driver = {
	.probe = sim_i2c_probe,
	.driver = {
		.name = "oledsim-i2c",
		.of_match_table = sim_i2c_ids,
		.probe_type = PROBE_FORCE_SYNCHRONOUS,
		.suppress_bind_attrs = true,
	},
};
