// SPDX-License-Identifier: GPL-2.0-only
/*
 * GPIOs that several panels share. Each is requested once, for all of its panels. Older
 * kernels refuse a second request. Newer ones let a GPIO's users vote on its level, but panels
 * need exclusive use of it, one after another.
 */

#include <linux/device.h>
#include <linux/export.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "gpio.h"

static LIST_HEAD(gpios);
static DEFINE_MUTEX(gpios_lock);

/* The firmware node in @name is only compared, so no reference to it is kept. */
static struct tinyoled_gpio *find_gpio(const struct fwnode_reference_args *name, const char *con_id)
{
	struct tinyoled_gpio *gpio;

	list_for_each_entry(gpio, &gpios, node)
		if (name->fwnode && gpio->name.fwnode == name->fwnode &&
		    !memcmp(gpio->name.args, name->args, name->nargs * sizeof(*name->args)) &&
		    !strcmp(gpio->con_id, con_id))
			return gpio;

	return NULL;
}

/* Not managed, since the GPIO may outlast the panel that asked first. */
static struct tinyoled_gpio *new_gpio(const struct fwnode_reference_args *name, struct device *dev,
				      const struct tinyoled_gpio *initial, size_t size)
{
	struct tinyoled_gpio *gpio;
	struct gpio_desc *desc;

	desc = gpiod_get_optional(dev, initial->con_id, initial->flags);
	if (IS_ERR_OR_NULL(desc))
		return ERR_CAST(desc);

	gpio = kmemdup(initial, size, GFP_KERNEL);
	if (!gpio) {
		gpiod_put(desc);
		return ERR_PTR(-ENOMEM);
	}

	gpio->name = *name;
	gpio->desc = desc;
	mutex_init(&gpio->lock);
	list_add(&gpio->node, &gpios);

	return gpio;
}

static void put_gpio(void *data)
{
	struct tinyoled_gpio *gpio = data;

	mutex_lock(&gpios_lock);
	if (!--gpio->users) {
		list_del(&gpio->node);
		gpiod_put(gpio->desc);
		kfree(gpio);
	}
	mutex_unlock(&gpios_lock);
}

/**
 * tinyoled_gpio_get - take a share of a GPIO, until the device is unbound
 * @dev: the panel's device
 * @initial: has the con_id and the flags; copied to make the GPIO, if no panel has it yet
 * @size: of @initial, which may be the start of a larger structure
 *
 * Return: the GPIO, NULL if the device has no such GPIO, or an error pointer.
 */
struct tinyoled_gpio *tinyoled_gpio_get(struct device *dev, const struct tinyoled_gpio *initial,
					size_t size)
{
	struct fwnode_reference_args name = {};
	struct tinyoled_gpio *gpio;
	char property[32];
	int ret;

	/* Only a GPIO that a firmware property names can be shared. */
	snprintf(property, sizeof(property), "%s-gpios", initial->con_id);
	if (fwnode_property_get_reference_args(dev_fwnode(dev), property, "#gpio-cells", 0, 0,
					       &name))
		name.fwnode = NULL;

	mutex_lock(&gpios_lock);
	gpio = find_gpio(&name, initial->con_id) ?: new_gpio(&name, dev, initial, size);
	if (!IS_ERR_OR_NULL(gpio))
		gpio->users++;
	mutex_unlock(&gpios_lock);
	fwnode_handle_put(name.fwnode);

	if (IS_ERR_OR_NULL(gpio))
		return gpio;

	ret = devm_add_action_or_reset(dev, put_gpio, gpio);

	return ret ? ERR_PTR(ret) : gpio;
}
EXPORT_SYMBOL_GPL(tinyoled_gpio_get);
