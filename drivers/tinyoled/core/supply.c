// SPDX-License-Identifier: GPL-2.0-only
/*
 * The regulators and the delays of the power sequences. The KUnit module links a
 * recorder in place of this file and reset.c.
 */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/regulator/consumer.h>

#include "internal.h"

static const char *const supply_names[TINYOLED_NUM_SUPPLIES] = {
	[TINYOLED_VDD] = "vdd",
	[TINYOLED_VBAT] = "vbat",
	[TINYOLED_VCC] = "vcc",
};

/*
 * Gets only the @wanted supplies: for others, the regulator core could match any regulator by
 * name.
 */
int tinyoled_supplies_get(struct tinyoled_supplies *supplies, struct device *dev,
			  const bool *wanted)
{
	struct regulator *regulator;
	unsigned int i;

	for (i = 0; i < TINYOLED_NUM_SUPPLIES; i++) {
		if (!wanted[i])
			continue;

		regulator = devm_regulator_get_optional(dev, supply_names[i]);
		if (!IS_ERR(regulator))
			supplies->regulators[i] = regulator;
		else if (PTR_ERR(regulator) != -ENODEV)
			return dev_err_probe(dev, PTR_ERR(regulator), "cannot get %s-supply\n",
					     supply_names[i]);
	}

	return 0;
}

/* Does nothing if the supply cannot be switched, or is that way already. */
int tinyoled_supply_set(struct tinyoled_supplies *supplies, enum tinyoled_supply supply, bool on)
{
	struct regulator *regulator = supplies->regulators[supply];
	int ret;

	if (!regulator || supplies->is_on[supply] == on)
		return 0;

	ret = on ? regulator_enable(regulator) : regulator_disable(regulator);
	if (!ret)
		supplies->is_on[supply] = on;

	return ret;
}

/* Whether a supply that we disabled is still on, being always-on or having another consumer. */
bool tinyoled_supply_stays_up(const struct tinyoled_supplies *supplies,
			      enum tinyoled_supply supply)
{
	return regulator_is_enabled(supplies->regulators[supply]) > 0;
}

/* msleep() counts ticks, and can return early after a late one. */
void tinyoled_wait_us(unsigned int us)
{
	usleep_range(us, us + us / 16);
}
