// SPDX-License-Identifier: GPL-2.0-only
/* The settings that change live, and the glass's depth, as attributes of the bus device. */

#include <linux/device.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include <drm/drm_framebuffer.h>

#include "drv.h"

/**
 * struct tinyoled_attribute - the file of one setting
 * @attribute: the file
 * @setting: the setting
 */
struct tinyoled_attribute {
	struct device_attribute attribute;
	enum tinyoled_setting setting;
};

/* Applies a setting's new value to the picture that is already shown. */
static int redraw(struct tinyoled *oled, enum tinyoled_setting setting)
{
	switch (setting) {
	case TINYOLED_INVERT:
	case TINYOLED_DITHER:
	case TINYOLED_THRESHOLD:
		return tinyoled_kms_redraw(oled);
	case TINYOLED_CONSOLE_SHADES:
	case TINYOLED_HIDE_CONSOLE:
		return tinyoled_console_redraw(oled);
	default:
		return 0;
	}
}

static ssize_t setting_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct tinyoled_attribute *file = container_of(attr, typeof(*file), attribute);
	struct tinyoled *oled = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%u\n", tinyoled_core_get(oled->core, file->setting));
}

static ssize_t setting_store(struct device *dev, struct device_attribute *attr, const char *buf,
			     size_t count)
{
	struct tinyoled_attribute *file = container_of(attr, typeof(*file), attribute);
	struct tinyoled *oled = dev_get_drvdata(dev);
	u32 value;
	int ret;

	if (kstrtou32(buf, 10, &value))
		return -EINVAL;

	ret = tinyoled_core_set(oled->core, file->setting, value);
	if (!ret)
		ret = redraw(oled, file->setting);

	return ret ? ret : count;
}

#define TINYOLED_ATTR(name, setting) \
	struct tinyoled_attribute attr_##name = { \
		__ATTR(name, 0644, setting_show, setting_store), setting \
	}

/* Begin the attributes, which `make lists` writes. */
static TINYOLED_ATTR(invert, TINYOLED_INVERT);
static TINYOLED_ATTR(threshold, TINYOLED_THRESHOLD);
static TINYOLED_ATTR(dither, TINYOLED_DITHER);
static TINYOLED_ATTR(console_shades, TINYOLED_CONSOLE_SHADES);
static TINYOLED_ATTR(scroll, TINYOLED_SCROLL);
static TINYOLED_ATTR(dim_sec, TINYOLED_DIM_SEC);
static TINYOLED_ATTR(off_sec, TINYOLED_OFF_SEC);
static TINYOLED_ATTR(shift_sec, TINYOLED_SHIFT_SEC);
static TINYOLED_ATTR(refresh_sec, TINYOLED_REFRESH_SEC);
static TINYOLED_ATTR(relight, TINYOLED_RELIGHT);
static TINYOLED_ATTR(stay_lit, TINYOLED_STAY_LIT);
/* End the attributes. */
static TINYOLED_ATTR(off, TINYOLED_OFF);
static TINYOLED_ATTR(hide_console, TINYOLED_HIDE_CONSOLE);

static ssize_t gray_table_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct tinyoled *oled = dev_get_drvdata(dev);
	u8 grays[TINYOLED_NUM_GRAYS];
	int i, len = 0;

	tinyoled_core_get_grays(oled->core, grays);
	for (i = 0; i < TINYOLED_NUM_GRAYS; i++)
		len += sysfs_emit_at(buf, len, "%u%c", grays[i],
				     i + 1 < TINYOLED_NUM_GRAYS ? ' ' : '\n');

	return len;
}

static ssize_t gray_table_store(struct device *dev, struct device_attribute *attr, const char *buf,
				size_t count)
{
	struct tinyoled *oled = dev_get_drvdata(dev);
	u8 grays[TINYOLED_NUM_GRAYS];
	char **words;
	int i, given, ret;

	words = argv_split(GFP_KERNEL, buf, &given);
	if (!words)
		return -ENOMEM;
	for (i = 0; given == TINYOLED_NUM_GRAYS && i < given; i++)
		if (kstrtou8(words[i], 10, &grays[i]))
			break;
	argv_free(words);

	if (i < TINYOLED_NUM_GRAYS)
		return -EINVAL;

	ret = tinyoled_core_set_grays(oled->core, grays);

	return ret ? ret : count;
}

static DEVICE_ATTR_RW(gray_table);

static ssize_t depth_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct tinyoled *oled = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%u\n", oled->config.panel.chip->layout->depth);
}

static DEVICE_ATTR_RO(depth);

/* Names who made the framebuffer, since the master's file may have been opened by logind. */
static ssize_t drm_client_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct tinyoled *oled = dev_get_drvdata(dev);
	const struct drm_framebuffer *fb;
	ssize_t ret;

	ret = drm_modeset_lock_single_interruptible(&oled->plane.mutex);
	if (ret)
		return ret;

	fb = oled->plane.state->fb;
	ret = sysfs_emit(buf, "%s\n", fb && fb != READ_ONCE(oled->fbdev_fb) ? fb->comm : "");
	drm_modeset_unlock(&oled->plane.mutex);

	return ret;
}

static DEVICE_ATTR_RO(drm_client);

static struct attribute *tinyoled_attrs[] = {
	&dev_attr_depth.attr,
	&dev_attr_drm_client.attr,
	&dev_attr_gray_table.attr,
	/* Begin the group, which `make lists` writes. */
	&attr_invert.attribute.attr,
	&attr_threshold.attribute.attr,
	&attr_dither.attribute.attr,
	&attr_console_shades.attribute.attr,
	&attr_scroll.attribute.attr,
	&attr_dim_sec.attribute.attr,
	&attr_off_sec.attribute.attr,
	&attr_shift_sec.attribute.attr,
	&attr_refresh_sec.attribute.attr,
	&attr_relight.attribute.attr,
	&attr_stay_lit.attribute.attr,
	/* End the group. */
	&attr_off.attribute.attr,
	&attr_hide_console.attribute.attr,
	NULL
};

static umode_t tinyoled_attr_is_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	const struct tinyoled *oled = dev_get_drvdata(kobj_to_dev(kobj));
	const struct tinyoled_chip *chip = oled->config.panel.chip;
	struct tinyoled_attribute *file;

	if (attr == &dev_attr_depth.attr || attr == &dev_attr_drm_client.attr)
		return attr->mode;
	if (attr == &dev_attr_gray_table.attr)
		return chip->max_gray ? attr->mode : 0;

	file = container_of(attr, typeof(*file), attribute.attr);

	return tinyoled_has_setting(chip, file->setting) ? attr->mode : 0;
}

static const struct attribute_group tinyoled_group = {
	.attrs = tinyoled_attrs,
	.is_visible = tinyoled_attr_is_visible,
};

const struct attribute_group *tinyoled_groups[] = { &tinyoled_group, NULL };
EXPORT_SYMBOL_GPL(tinyoled_groups);
