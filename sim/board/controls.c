// SPDX-License-Identifier: GPL-2.0
/* What a test does to a module: the files in its debugfs folder that are only written. */

#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/uaccess.h>

#include "board.h"

/* A byte of these flags comes before each injected byte. */
#define INJECT_DATA		BIT(0)
#define INJECT_BEFORE_DRIVER	BIT(1)

static bool on_i2c_adapter(const struct sim_module *module)
{
	const struct device_node *bus = module->bus;

	/* The adapter may be above a multiplexer. */
	while (bus && !of_device_is_compatible(bus, "oledsim,i2c"))
		bus = bus->parent;
	return bus;
}

static int fail_reset(struct sim_module *module, u32 good_writes, int bad_writes)
{
	if (!sim_pin_wired(module, SIM_RESET))
		return -EINVAL;
	module->reset.good_writes = good_writes;
	module->reset.bad_writes = bad_writes;
	return 0;
}

static int obey(struct sim_module *module, const char *order)
{
	u32 after, timeout_ms, times;
	int count;

	if (sscanf(order, "fail %u %d %u", &after, &count, &timeout_ms) == 3)
		sim_fault_fail(module, after, count, timeout_ms);
	else if (sscanf(order, "nack %u %d", &after, &count) == 2 && on_i2c_adapter(module))
		sim_fault_nack(module, after, count);
	else if (sscanf(order, "fail-reset %u %d", &after, &count) == 2)
		return fail_reset(module, after, count);
	else if (sscanf(order, "lose %u", &after) == 1)
		sim_fault_lose(module, after, false);
	else if (sscanf(order, "lose-ram %u", &after) == 1)
		sim_fault_lose(module, after, true);
	else if (sscanf(order, "lose-arbitration %u %u", &after, &times) == 2 &&
		 on_i2c_adapter(module))
		sim_fault_lose_arbitration(module, after, times);
	else if (sysfs_streq(order, "mend"))
		sim_fault_mend(module);
	else if (sysfs_streq(order, "unplug"))
		sim_fault_plug(module, false);
	else if (sysfs_streq(order, "plug"))
		sim_fault_plug(module, true);
	else if (sysfs_streq(order, "brown-out"))
		sim_fault_brown_out(module);
	else
		return -EINVAL;
	return 0;
}

/* @order gets what was written to a file, as a string. */
int sim_copy_order(char order[SIM_ORDER_SIZE], const char __user *from, size_t count)
{
	if (count >= SIM_ORDER_SIZE)
		return -EINVAL;
	order[count] = '\0';
	return copy_from_user(order, from, count) ? -EFAULT : 0;
}

static ssize_t fault_write(struct file *file, const char __user *from, size_t count, loff_t *pos)
{
	char order[SIM_ORDER_SIZE];
	int err;

	err = sim_copy_order(order, from, count);
	if (err)
		return err;

	spin_lock_irq(&sim_lock);
	err = obey(file->private_data, order);
	spin_unlock_irq(&sim_lock);
	return err ?: count;
}

static ssize_t inject_write(struct file *file, const char __user *from, size_t count, loff_t *pos)
{
	size_t i;
	u8 *pairs;

	if (count % 2)
		return -EINVAL;
	pairs = vmemdup_user(from, count);
	if (IS_ERR(pairs))
		return PTR_ERR(pairs);

	spin_lock_irq(&sim_lock);
	for (i = 0; i < count; i += 2)
		sim_fault_inject(file->private_data, pairs[i] & INJECT_DATA, pairs[i + 1],
				 pairs[i] & INJECT_BEFORE_DRIVER);
	spin_unlock_irq(&sim_lock);

	kvfree(pairs);
	return count;
}

static ssize_t watch_write(struct file *file, const char __user *from, size_t count, loff_t *pos)
{
	struct sim_module *module = file->private_data;
	u8 *pictures;

	pictures = kvmalloc_array(2, sim_dot_count(module), GFP_KERNEL);
	if (!pictures)
		return -ENOMEM;

	spin_lock_irq(&sim_lock);
	sim_flicker_draw(module, pictures);
	swap(module->flicker.watched, pictures);
	spin_unlock_irq(&sim_lock);

	kvfree(pictures);
	return count;
}

static const struct file_operations fault_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.write = fault_write,
};

static const struct file_operations inject_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.write = inject_write,
};

static const struct file_operations watch_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.write = watch_write,
};

void sim_controls_add(struct sim_module *module)
{
	debugfs_create_file("fault", 0200, module->debugfs, module, &fault_fops);
	debugfs_create_file("inject", 0200, module->debugfs, module, &inject_fops);
	debugfs_create_file("watch", 0200, module->debugfs, module, &watch_fops);
}
