// SPDX-License-Identifier: GPL-2.0-only
/*
 * An adapter's new_device takes only a name and an address. So user space first
 * writes the panel's properties to the driver's new_properties, and the probe
 * makes a software node of them.
 *
 * The I2C core owns the device and frees the node with it. Nothing here refers
 * to either, so the adapter and this module may go at any time.
 */

#include <linux/ctype.h>
#include <linux/device.h>
#include <linux/kernel.h>
#include <linux/mutex.h>
#include <linux/property.h>
#include <linux/sizes.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "i2c_properties.h"

/* A device's name and its properties, until it probes. */
static char pending[SZ_2K];
static DEFINE_MUTEX(pending_lock);

/*
 * A software node checks no types, and would take a number for a string's
 * address. So every property that is read as a string must be here.
 */
static const char *const string_properties[] = { "label", "tinyoled,com-wiring" };

/* Parses NAME or NAME=VALUE. @entry keeps pointers into @word. */
static int parse_property(struct property_entry *entry, char *word)
{
	const char *name = strsep(&word, "=");
	u32 number;

	if (!*name)
		return -EINVAL;

	if (!word)
		*entry = PROPERTY_ENTRY_BOOL(name);
	else if (match_string(string_properties, ARRAY_SIZE(string_properties), name) >= 0)
		*entry = PROPERTY_ENTRY_STRING(name, word);
	else if (!kstrtou32(word, 0, &number))
		*entry = PROPERTY_ENTRY_U32(name, number);
	else
		return -EINVAL;

	return 0;
}

/* The first word names the device, and is skipped. The node keeps copies of the other words. */
static struct fwnode_handle *create_node(const char *text)
{
	struct property_entry *entries;
	struct fwnode_handle *node;
	int count, i, ret;
	char **words;

	words = argv_split(GFP_KERNEL, text, &count);
	if (!words)
		return ERR_PTR(-ENOMEM);

	entries = kcalloc(count + 1, sizeof(*entries), GFP_KERNEL);
	ret = entries ? 0 : -ENOMEM;
	for (i = 1; !ret && i < count; i++)
		ret = parse_property(&entries[i - 1], words[i]);
	node = ret ? ERR_PTR(ret) : fwnode_create_software_node(entries, NULL);

	kfree(entries);
	argv_free(words);

	return node;
}

static ssize_t new_properties_store(struct device_driver *driver, const char *buf, size_t count)
{
	struct fwnode_handle *node;

	if (count >= sizeof(pending))
		return -E2BIG;

	/* Parse the text now, so that a mistake fails this write and not the later probe. */
	node = create_node(buf);
	if (IS_ERR(node))
		return PTR_ERR(node);
	fwnode_remove_software_node(node);

	mutex_lock(&pending_lock);
	strscpy(pending, skip_spaces(buf), sizeof(pending));
	mutex_unlock(&pending_lock);

	return count;
}

static DRIVER_ATTR_WO(new_properties);

static struct attribute *driver_attrs[] = { &driver_attr_new_properties.attr, NULL };
static const struct attribute_group driver_group = { .attrs = driver_attrs };
const struct attribute_group *tinyoled_i2c_driver_groups[] = { &driver_group, NULL };

/* The node is unmanaged: i2c_unregister_device() would drop a managed one's reference twice. */
static int add_node(struct device *dev, const char *text)
{
	struct fwnode_handle *node = create_node(text);
	int ret;

	if (IS_ERR(node))
		return PTR_ERR(node);

	ret = device_add_software_node(dev, to_software_node(node));
	fwnode_handle_put(node);

	return ret;
}

/**
 * tinyoled_i2c_take_properties - give a device its pending properties, if there are any
 * @dev: the device, which is being probed. If it has a firmware node, they are discarded.
 *
 * Return: 0 or an error code.
 */
int tinyoled_i2c_take_properties(struct device *dev)
{
	size_t len;
	int ret = 0;

	mutex_lock(&pending_lock);
	len = str_has_prefix(pending, dev_name(dev));
	if (len && (!pending[len] || isspace(pending[len]))) {
		if (!dev_fwnode(dev))
			ret = add_node(dev, pending);
		pending[0] = '\0';
	}
	mutex_unlock(&pending_lock);

	return ret;
}
