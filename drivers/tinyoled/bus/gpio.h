/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TINYOLED_GPIO_H
#define TINYOLED_GPIO_H

#include <linux/gpio/consumer.h>
#include <linux/mutex.h>
#include <linux/property.h>

/**
 * struct tinyoled_gpio - a GPIO that several panels may share
 * @con_id: the pin that it drives on each of them
 * @flags: how the first panel requests it
 * @desc: its descriptor
 * @lock: held for as long as a panel relies on its level
 */
struct tinyoled_gpio {
	const char *con_id;
	enum gpiod_flags flags;
	struct gpio_desc *desc;
	struct mutex lock; /* see above */

	/* private: gpio.c keeps these under a lock of its own. */
	struct list_head node;
	struct fwnode_reference_args name;
	unsigned int users;
};

struct tinyoled_gpio *tinyoled_gpio_get(struct device *dev, const struct tinyoled_gpio *initial,
					size_t size);

#endif
