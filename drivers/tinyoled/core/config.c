// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads a panel's configuration from the firmware. No other file reads the
 * panel's properties. A bad one fails the probe, with one line that names it.
 */

#include <linux/device.h>
#include <linux/math.h>
#include <linux/property.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "internal.h"

/* Begin the limits, which `make lists` writes. */
#define MIN_RESET_PULSE_MS	0
#define MAX_RESET_PULSE_MS	1000
#define DEFAULT_RESET_PULSE_MS	10
#define MIN_RESET_WAIT_MS	0
#define MAX_RESET_WAIT_MS	1000
/* End the limits. */

/*
 * The chips need microseconds, but modules put a capacitor or a supervisor on
 * RES#. A supervisor holds it for up to 280 ms after VDD rises.
 */
#define RESET_WAIT_MS		100
#define RESET_WAIT_WITH_VDD_MS	300

/* Dual COM mode drives each row from both sides, so it has half as many rows. */
#define DUAL_COM_PINS		2

/* A setting whose greatest value is 1 is a flag. */
static const struct {
	const char *property;
	u32 min, max, initial;
} settings[TINYOLED_NUM_SETTINGS] = {
	/* Begin the settings, which `make lists` writes. */
	[TINYOLED_BRIGHTNESS] = { "default-brightness", 0, 255, 0 },
	[TINYOLED_INVERT] = { "tinyoled,invert", 0, 1, 0 },
	[TINYOLED_THRESHOLD] = { "tinyoled,threshold", 1, 255, 128 },
	[TINYOLED_DITHER] = { "tinyoled,dither", 0, 1, 0 },
	[TINYOLED_CONSOLE_SHADES] = { "tinyoled,console-shades", 0, 1, 0 },
	[TINYOLED_SCROLL] = { "tinyoled,scroll", 0, 1, 0 },
	[TINYOLED_DIM_SEC] = { "tinyoled,dim-sec", 0, 86400, 0 },
	[TINYOLED_OFF_SEC] = { "tinyoled,off-sec", 0, 86400, 0 },
	[TINYOLED_SHIFT_SEC] = { "tinyoled,shift-sec", 0, 86400, 0 },
	[TINYOLED_REFRESH_SEC] = { "tinyoled,refresh-sec", 0, 86400, 60 },
	[TINYOLED_RELIGHT] = { "tinyoled,relight", 0, 1, 0 },
	[TINYOLED_STAY_LIT] = { "tinyoled,stay-lit", 0, 1, 0 },
	/* End the settings. */
	[TINYOLED_BACKLIGHT_OFF] = { NULL, 0, 1 },
	[TINYOLED_OFF] = { NULL, 0, 1 },
	[TINYOLED_HIDE_CONSOLE] = { NULL, 0, 1 },
};

static const char *const com_wiring_names[] = {
	[TINYOLED_COM_SEQUENTIAL] = "sequential",
	[TINYOLED_COM_ALTERNATING] = "alternating",
	[TINYOLED_COM_SEQUENTIAL_SWAPPED] = "sequential-swapped",
	[TINYOLED_COM_ALTERNATING_SWAPPED] = "alternating-swapped",
	[TINYOLED_COM_DUAL] = "dual",
};

/* The master current has no property, since the brightness sets it. */
static const char *const analog_names[] = {
	[TINYOLED_CONTRAST] = "tinyoled,contrast",
	[TINYOLED_CLOCK] = "tinyoled,clock",
	[TINYOLED_PRECHARGE] = "tinyoled,precharge",
	[TINYOLED_VCOMH] = "tinyoled,vcomh",
	[TINYOLED_PRECHARGE_VOLTAGE] = "tinyoled,precharge-voltage",
	[TINYOLED_SECOND_PRECHARGE] = "tinyoled,second-precharge",
	[TINYOLED_PUMP_VOLTAGE] = "tinyoled,pump-voltage",
	[TINYOLED_IREF] = "tinyoled,iref",
};

bool tinyoled_has_setting(const struct tinyoled_chip *chip, enum tinyoled_setting setting)
{
	switch (setting) {
	case TINYOLED_THRESHOLD:
		return chip->layout->depth == 1;
	case TINYOLED_CONSOLE_SHADES:
		return chip->layout->depth != TINYOLED_COLOUR_DEPTH;
	case TINYOLED_SCROLL:
		return chip->start_line;
	case TINYOLED_RELIGHT:
		return chip->status_dark;
	default:
		return true;
	}
}

bool tinyoled_setting_is_valid(enum tinyoled_setting setting, u32 value)
{
	return value >= settings[setting].min && value <= settings[setting].max;
}

bool tinyoled_grays_are_valid(const struct tinyoled_chip *chip, const u8 *grays)
{
	unsigned int i;

	for (i = 1; i < TINYOLED_NUM_GRAYS; i++)
		if (grays[i] <= grays[i - 1])
			return false;

	return grays[TINYOLED_NUM_GRAYS - 1] <= chip->max_gray;
}

/* Returns whether the property is exactly one number. Logs nothing. */
static bool read_u32(struct device *dev, const char *name, u32 *value)
{
	return device_property_count_u8(dev, name) == sizeof(*value) &&
	       !device_property_read_u32(dev, name, value);
}

/* This reader and those below change nothing if the property is absent. */
static int read_multiple(struct device *dev, const char *name, u32 min, u32 max, u32 step,
			 u32 *value)
{
	u32 given;

	if (!device_property_present(dev, name))
		return 0;

	if (read_u32(dev, name, &given) && given >= min && given <= max &&
	    given % step == 0) {
		*value = given;
		return 0;
	}

	if (step > 1)
		return dev_err_probe(dev, -EINVAL, "%s must be a multiple of %u from %u to %u\n",
				     name, step, min, max);

	return dev_err_probe(dev, -EINVAL, "%s must be a number from %u to %u\n", name, min, max);
}

/* The default is 16 bits on colour glass, and 32 on the rest. */
static int read_fbdev_bpp(struct device *dev, const struct tinyoled_chip *chip, u32 *bpp)
{
	const char *name = "tinyoled,fbdev-bpp";

	*bpp = chip->layout->depth == 16 ? 16 : 32;
	if (!device_property_present(dev, name) ||
	    (read_u32(dev, name, bpp) && (*bpp == 1 || *bpp == 16 || *bpp == 32)))
		return 0;

	return dev_err_probe(dev, -EINVAL, "%s must be 1, 16 or 32\n", name);
}

static int read_number(struct device *dev, const char *name, u32 min, u32 max, u32 *value)
{
	return read_multiple(dev, name, min, max, 1, value);
}

/* A flag is on if its property is present, so a value, even 0, is refused. */
static int read_flag(struct device *dev, const char *name, u32 *flag)
{
	if (device_property_count_u8(dev, name) > 0)
		return dev_err_probe(dev, -EINVAL,
				     "%s is a flag: give it no value, or leave it out\n", name);

	*flag |= device_property_read_bool(dev, name);

	return 0;
}

static int forbid(struct device *dev, const char *name)
{
	if (!device_property_present(dev, name))
		return 0;

	return dev_err_probe(dev, -EINVAL, "this panel's chip has no use for %s: leave it out\n",
			     name);
}

static int read_com_wiring(struct tinyoled_panel *panel, struct device *dev)
{
	const char *name = "tinyoled,com-wiring", *given = "";
	unsigned long possible = panel->chip->com_wirings;
	unsigned int wiring, len = 0;
	char choices[80] = "";

	if (!device_property_present(dev, name))
		return 0;
	device_property_read_string(dev, name, &given);

	for_each_set_bit(wiring, &possible, ARRAY_SIZE(com_wiring_names)) {
		if (!strcmp(given, com_wiring_names[wiring])) {
			panel->com_wiring = wiring;
			return 0;
		}
		len += scnprintf(choices + len, sizeof(choices) - len, " %s",
				 com_wiring_names[wiring]);
	}

	return dev_err_probe(dev, -EINVAL, "%s must be one of:%s\n", name, choices);
}

/* The millimetres are scaled with the size. */
static int read_size(struct tinyoled_panel *panel, struct device *dev)
{
	const struct tinyoled_chip *chip = panel->chip;
	u32 width = panel->width, height = panel->height, cell = chip->layout->cell_width;
	u32 rows = tinyoled_chip_rows(chip);
	int ret;

	if (panel->com_wiring == TINYOLED_COM_DUAL)
		rows /= DUAL_COM_PINS;

	ret = read_multiple(dev, "tinyoled,width", cell, chip->columns * cell, cell, &width);
	if (!ret)
		ret = read_number(dev, "tinyoled,height", chip->min_rows, rows, &height);
	if (ret)
		return ret;

	panel->width_mm = DIV_ROUND_UP(panel->width_mm * width, panel->width);
	panel->height_mm = DIV_ROUND_UP(panel->height_mm * height, panel->height);
	panel->width = width;
	panel->height = height;

	return 0;
}

static int read_place(struct tinyoled_panel *panel, struct device *dev)
{
	u32 spare = tinyoled_spare_columns(panel);
	u32 mirror_x = 0, mirror_y = 0;
	int ret;

	ret = read_flag(dev, "tinyoled,mirror-x", &mirror_x);
	if (!ret)
		ret = read_flag(dev, "tinyoled,mirror-y", &mirror_y);
	if (ret)
		return ret;

	/* Glass that is wider than the descriptor's ends where RAM does. */
	panel->first_column = min(panel->first_column, spare);

	if (mirror_x)
		tinyoled_mirror_x(panel);
	if (mirror_y)
		tinyoled_mirror_y(panel);

	ret = read_number(dev, "tinyoled,first-column", 0, spare, &panel->first_column);
	if (ret)
		return ret;

	return read_number(dev, "tinyoled,row-offset", 0, tinyoled_chip_rows(panel->chip) - 1,
			   &panel->row_offset);
}

static int read_bgr(struct tinyoled_panel *panel, struct device *dev)
{
	const char *name = "tinyoled,bgr";
	u32 swapped = 0;
	int ret;

	if (panel->chip->layout->depth != TINYOLED_COLOUR_DEPTH)
		return forbid(dev, name);

	ret = read_flag(dev, name, &swapped);
	panel->reverse_colours ^= swapped;

	return ret;
}

/* The chip's GPIO pin is driven only on request, since a module may have tied it low. */
static int read_gpio_pump(struct tinyoled_panel *panel, struct device *dev)
{
	const char *name = "tinyoled,gpio-pump";
	u32 wired = 0;
	int ret;

	if (panel->pumped || !panel->chip->pump)
		return forbid(dev, name);

	ret = read_flag(dev, name, &wired);
	if (wired)
		panel->pumped = panel->external;

	return ret;
}

static int read_page_addressing(struct tinyoled_config *config, struct device *dev)
{
	const char *name = "tinyoled,page-addressing";
	u32 given = 0;
	int ret;

	ret = config->panel.chip->set_addressing ? read_flag(dev, name, &given) : forbid(dev, name);
	config->page_addressing = given;

	return ret;
}

/* Lists the valid values if they are few, and otherwise the rule that they follow. */
static int refuse_analog(const struct tinyoled_range *range, struct device *dev, const char *name)
{
	unsigned int value, count = 0;
	unsigned long low = 0;
	u8 allowed[16];

	for (value = range->min; value <= range->max; value++) {
		if (!tinyoled_range_has(range, value))
			continue;
		allowed[count++ % ARRAY_SIZE(allowed)] = value;
		low |= BIT(value & 0xf);
	}

	if (count <= ARRAY_SIZE(allowed))
		return dev_err_probe(dev, -EINVAL, "%s must be, in hex, one of %*ph\n", name, count,
				     allowed);

	return dev_err_probe(dev, -EINVAL,
			     "%s must be from %#04x to %#04x, and modulo 16 in %*pbl\n",
			     name, range->min, range->max, 16, &low);
}

static int read_analog(u8 *value, const struct tinyoled_range *range, struct device *dev,
		       const char *name)
{
	u32 given = *value;
	int ret;

	if (!range->max)
		return forbid(dev, name);

	if (!range->invalid_high && !range->invalid_low)
		ret = read_number(dev, name, range->min, range->max, &given);
	else if (device_property_present(dev, name) &&
		 !(read_u32(dev, name, &given) && tinyoled_range_has(range, given)))
		ret = refuse_analog(range, dev, name);
	else
		ret = 0;

	*value = given;

	return ret;
}

/* The overrides for other glass, and then the rotation. */
static int read_glass(struct tinyoled_config *config, struct device *dev)
{
	struct tinyoled_panel *panel = &config->panel;
	u32 degrees = 0;
	unsigned int i;
	int ret;

	ret = read_com_wiring(panel, dev);
	if (!ret)
		ret = read_size(panel, dev);
	if (!ret)
		ret = read_place(panel, dev);
	if (!ret)
		ret = read_bgr(panel, dev);
	if (!ret)
		ret = read_gpio_pump(panel, dev);
	if (!ret)
		ret = read_page_addressing(config, dev);
	if (!ret)
		ret = read_multiple(dev, "rotation", 0, 270, 90, &degrees);
	for (i = 0; !ret && i < ARRAY_SIZE(analog_names); i++)
		ret = read_analog(&config->analog.values[i], &panel->chip->ranges[i], dev,
				  analog_names[i]);
	if (!ret)
		tinyoled_rotate(panel, degrees);

	return ret;
}

/* Neither time is ever shorter than the descriptor's. */
static int read_reset(struct tinyoled_config *config, struct device *dev)
{
	const struct tinyoled_timing *timing = config->panel.timing;
	u32 wait_ms = config->has_supply[TINYOLED_VDD] ? RESET_WAIT_WITH_VDD_MS : RESET_WAIT_MS;
	u32 pulse_ms = DEFAULT_RESET_PULSE_MS;
	int ret;

	ret = read_number(dev, "tinyoled,reset-pulse-ms", MIN_RESET_PULSE_MS, MAX_RESET_PULSE_MS,
			  &pulse_ms);
	if (!ret)
		ret = read_number(dev, "tinyoled,reset-wait-ms", MIN_RESET_WAIT_MS,
				  MAX_RESET_WAIT_MS, &wait_ms);

	config->reset_us = max_t(u32, pulse_ms * USEC_PER_MSEC, timing->reset_us);
	config->after_reset_us = max_t(u32, wait_ms * USEC_PER_MSEC, timing->after_reset_us);

	return ret;
}

static int read_grays(u8 *grays, struct device *dev, const struct tinyoled_chip *chip)
{
	const char *name = "tinyoled,gray-table";

	if (!chip->max_gray || !device_property_present(dev, name))
		return forbid(dev, name);

	if (device_property_count_u8(dev, name) != TINYOLED_NUM_GRAYS ||
	    device_property_read_u8_array(dev, name, grays, TINYOLED_NUM_GRAYS) ||
	    !tinyoled_grays_are_valid(chip, grays))
		return dev_err_probe(dev, -EINVAL, "%s must be %u rising bytes from 0 to %u\n",
				     name, TINYOLED_NUM_GRAYS, chip->max_gray);

	return 0;
}

static int read_settings(struct tinyoled_config *config, struct device *dev)
{
	const struct tinyoled_chip *chip = config->panel.chip;
	u32 *values = config->settings.values;
	unsigned int i;
	int ret = 0;

	for (i = 0; i < TINYOLED_NUM_SETTINGS; i++)
		values[i] = settings[i].initial;
	values[TINYOLED_BRIGHTNESS] =
		tinyoled_contrast_to_brightness(chip, config->analog.values[TINYOLED_CONTRAST]);
	values[TINYOLED_SCROLL] = chip->scroll_is_proven;

	for (i = 0; !ret && i < TINYOLED_NUM_SETTINGS; i++) {
		const char *name = settings[i].property;

		if (!name)
			continue;

		if (!tinyoled_has_setting(chip, i))
			ret = forbid(dev, name);
		else if (settings[i].max == 1)
			ret = read_flag(dev, name, &values[i]);
		else
			ret = read_number(dev, name, settings[i].min, settings[i].max, &values[i]);
	}

	/* Unlike the other flags, this one is taken with any value, and on any chip. */
	if (device_property_read_bool(dev, "tinyoled,no-scroll"))
		values[TINYOLED_SCROLL] = false;

	if (!ret)
		ret = read_grays(config->analog.grays, dev, chip);
	memcpy(config->settings.grays, config->analog.grays, TINYOLED_NUM_GRAYS);

	return ret;
}

/* Scales the descriptor's rate by the time that a frame now takes. */
static void set_refresh_rate(struct tinyoled_config *config, const struct tinyoled_panel *usual,
			     const struct tinyoled_analog *usual_analog)
{
	u32 usual_time = usual->chip->row_time(usual_analog) * tinyoled_scanned_rows(usual);
	u32 time = usual->chip->row_time(&config->analog) * tinyoled_scanned_rows(&config->panel);

	config->analog.refresh_hz =
		max(DIV_ROUND_CLOSEST(usual_analog->refresh_hz * usual_time, time), 1U);
}

/**
 * tinyoled_config_read - fill in a configuration
 * @config: all zeroes
 * @panel: the descriptor, which gives the defaults
 * @dev: the device, whose properties override them; it need have none
 *
 * Return: 0 or -EINVAL.
 */
int tinyoled_config_read(struct tinyoled_config *config, const struct tinyoled_panel *panel,
			 struct device *dev)
{
	bool has_vcc = device_property_present(dev, "vcc-supply");
	const struct tinyoled_analog *analog;
	int ret;

	config->has_supply[TINYOLED_VDD] = device_property_present(dev, "vdd-supply");
	config->has_supply[TINYOLED_VBAT] = device_property_present(dev, "vbat-supply");
	config->has_supply[TINYOLED_VCC] = has_vcc;

	analog = panel->pumped && !has_vcc ? panel->pumped : panel->external;
	config->panel = *panel;
	config->analog = *analog;
	ret = read_glass(config, dev);
	if (ret)
		return ret;
	config->use_pump = config->panel.pumped && !has_vcc;

	ret = read_reset(config, dev);
	if (ret)
		return ret;

	ret = read_fbdev_bpp(dev, panel->chip, &config->fbdev_bpp);
	if (ret)
		return ret;

	ret = read_settings(config, dev);
	if (ret)
		return ret;

	set_refresh_rate(config, panel, analog);

	return 0;
}
