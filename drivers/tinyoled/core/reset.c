// SPDX-License-Identifier: GPL-2.0-only
/*
 * RES#, which several panels may share. It goes low only while none of the
 * others is powered. The reset framework can share a GPIO too, but only from
 * Linux 6.9 and with CONFIG_RESET_GPIO.
 */

#include <linux/device.h>

#include "../bus/gpio.h"
#include "internal.h"

/* A pulse reaches every chip on the GPIO, probed or not. The SSD1322 needs the longest. */
#define MIN_PULSE_US	100U

/**
 * struct tinyoled_reset_gpio - RES# and the panels on it
 * @base: the GPIO; its lock guards the rest too
 * @awake: panels that are powered
 * @hold: a panel has asked for the GPIO to be held low, once no panel is awake
 * @is_low: the last write set RES# low, and succeeded
 */
struct tinyoled_reset_gpio {
	struct tinyoled_gpio base;
	unsigned int awake;
	bool hold;
	bool is_low;
};

/* @asserted is the level to begin with, unless another panel has the GPIO already. */
int tinyoled_reset_get(struct tinyoled_reset *reset, struct device *dev, bool asserted)
{
	const struct tinyoled_reset_gpio initial = {
		.base.con_id = "reset",
		.base.flags = asserted ? GPIOD_OUT_HIGH : GPIOD_OUT_LOW,
		.hold = asserted,
		.is_low = asserted,
	};
	struct tinyoled_gpio *gpio;

	gpio = tinyoled_gpio_get(dev, &initial.base, sizeof(initial));
	if (IS_ERR(gpio))
		return dev_err_probe(dev, PTR_ERR(gpio),
				     "cannot get reset-gpios: name a free pin, or none\n");

	reset->gpio = gpio ? container_of(gpio, struct tinyoled_reset_gpio, base) : NULL;

	return 0;
}

/* Sets the direction too: before Linux 6.17, setting only the value hid an expander's errors. */
static int set_gpio(struct tinyoled_reset_gpio *gpio, bool low)
{
	int ret;

	if (!gpio)
		return 0;

	ret = gpiod_direction_output(gpio->base.desc, low);
	gpio->is_low = low && !ret;

	return ret;
}

/* Waits just as long with no @gpio, since the module may be resetting itself. */
static int pulse(struct tinyoled_reset_gpio *gpio, unsigned int high_us, unsigned int low_us)
{
	int ret;

	ret = set_gpio(gpio, false);
	if (ret)
		return ret;
	tinyoled_wait_us(high_us);

	ret = set_gpio(gpio, true);
	if (ret)
		return ret;
	tinyoled_wait_us(max(low_us, MIN_PULSE_US));

	return set_gpio(gpio, false);
}

/* Pulses RES#, unless a panel that shares it is powered. The delays apply either way. */
int tinyoled_reset_pulse(struct tinyoled_reset *reset, unsigned int high_us, unsigned int low_us)
{
	struct tinyoled_reset_gpio *gpio = reset->gpio;
	int ret;

	if (!gpio)
		return pulse(NULL, high_us, low_us);

	mutex_lock(&gpio->base.lock);
	if (!gpio->awake)
		gpio->hold = false;
	ret = pulse(gpio->awake ? NULL : gpio, high_us, low_us);
	/* A failed write leaves the level unknown, so try to hold the chip in reset. */
	if (ret)
		set_gpio(gpio, true);
	reset->awake = !ret;
	gpio->awake += reset->awake;
	mutex_unlock(&gpio->base.lock);

	return ret;
}

/* Marks this panel as off. With @hold, RES# goes low once no panel that shares it is powered. */
int tinyoled_reset_leave(struct tinyoled_reset *reset, bool hold)
{
	struct tinyoled_reset_gpio *gpio = reset->gpio;
	int ret = 0;

	if (!gpio)
		return 0;

	mutex_lock(&gpio->base.lock);
	gpio->awake -= reset->awake;
	reset->awake = false;
	gpio->hold |= hold;
	if (gpio->hold && !gpio->awake && !gpio->is_low)
		ret = set_gpio(gpio, true);
	mutex_unlock(&gpio->base.lock);

	return ret;
}

bool tinyoled_reset_is_held(const struct tinyoled_reset *reset)
{
	struct tinyoled_reset_gpio *gpio = reset->gpio;
	bool held;

	if (!gpio)
		return false;

	mutex_lock(&gpio->base.lock);
	held = gpio->is_low;
	mutex_unlock(&gpio->base.lock);

	return held;
}
