// SPDX-License-Identifier: GPL-2.0-only
/* Brightness, through the backlight class. */

#include <linux/backlight.h>

#include "drv.h"

/*
 * The backlight class also calls this when any framebuffer is blanked. That is ignored, since
 * KMS blanks this panel: only the brightness and bl_power are used.
 */
static int tinyoled_backlight_update(struct backlight_device *backlight)
{
	bool off = backlight->props.power != BACKLIGHT_POWER_ON;
	struct tinyoled_core *core = bl_get_data(backlight);
	u32 brightness = backlight->props.brightness;
	int ret = 0;

	if (brightness != tinyoled_core_get(core, TINYOLED_BRIGHTNESS))
		ret = tinyoled_core_set(core, TINYOLED_BRIGHTNESS, brightness);
	if (!ret && off != tinyoled_core_get(core, TINYOLED_BACKLIGHT_OFF))
		ret = tinyoled_core_set(core, TINYOLED_BACKLIGHT_OFF, off);

	return ret;
}

static const struct backlight_ops tinyoled_backlight_ops = {
	.update_status = tinyoled_backlight_update,
};

int tinyoled_backlight_init(struct tinyoled *oled)
{
	const struct backlight_properties properties = {
		.type = BACKLIGHT_RAW,
		.brightness = tinyoled_core_get(oled->core, TINYOLED_BRIGHTNESS),
		.max_brightness = TINYOLED_MAX_BRIGHTNESS,
	};
	struct device *dev = oled->drm.dev;

	oled->backlight = devm_backlight_device_register(dev, dev_name(dev), dev, oled->core,
							 &tinyoled_backlight_ops, &properties);

	return PTR_ERR_OR_ZERO(oled->backlight);
}
