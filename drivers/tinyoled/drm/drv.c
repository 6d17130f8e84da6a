// SPDX-License-Identifier: GPL-2.0-only
/* Probe, shutdown and suspend of the DRM device, which the bus modules call. */

#include <linux/dma-mapping.h>
#include <linux/module.h>
#include <linux/of_device.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper.h>
#include <drm/drm_probe_helper.h>

#include "../version.h"
#include "drv.h"

DEFINE_DRM_GEM_FOPS(tinyoled_fops);

static void tinyoled_master_set(struct drm_device *drm, struct drm_file *file, bool from_open)
{
	atomic_set(&to_tinyoled(drm)->oust_master, false);
}

static const struct drm_driver tinyoled_driver = {
	.driver_features = DRIVER_ATOMIC | DRIVER_GEM | DRIVER_MODESET,
	.name = "tinyoled",
	.desc = "Small OLED panels",
	.major = 1,
	.fops = &tinyoled_fops,
	.master_set = tinyoled_master_set,
	.postclose = tinyoled_client_postclose,
	.debugfs_init = tinyoled_debugfs_init,
	.dumb_create = tinyoled_dumb_create,
	TINYOLED_GEM_IMPORT_OPS,
	TINYOLED_DRIVER_DATE
};

/**
 * tinyoled_match - find a device's panel
 * @dev: the device
 * @id_name: its name on the bus, for a device that firmware does not describe
 * @match: filled in
 *
 * Return: 0, or -ENODEV if there is no such panel.
 */
int tinyoled_match(struct device *dev, const char *id_name, struct tinyoled_match *match)
{
	const struct of_device_id *id = of_match_device(dev->driver->of_match_table, dev);
	const struct tinyoled_panel *panel;

	panel = tinyoled_panel_find(id ? id->compatible + strlen(TINYOLED_VENDOR) : id_name);
	if (!panel)
		return -ENODEV;

	*match = (struct tinyoled_match){
		.panel = panel,
		.name = panel->name,
		.buses = panel->buses,
		.max_spi_hz = panel->max_spi_hz,
		.write_cycle_ns = panel->chip->write_cycle_ns,
	};

	return 0;
}
EXPORT_SYMBOL_GPL(tinyoled_match);

/* Clients may hold the DRM device open after the unbind, so the core lasts as long as that. */
static void free_core(struct drm_device *drm, void *core)
{
	tinyoled_core_free(core);
}

static void unplug(void *data)
{
	struct tinyoled *oled = data;

	/* First, so that no console or client can light the panel again, and no retry is begun. */
	tinyoled_core_stop(oled->core, TINYOLED_STOPPED);
	drm_kms_helper_poll_fini(&oled->drm);
	drm_dev_unplug(&oled->drm);
	drm_atomic_helper_shutdown(&oled->drm);
}

/**
 * tinyoled_probe - register a panel
 * @bus: the panel's bus, which must last until the device is unbound
 * @panel: the panel's descriptor
 *
 * Sets the device's driver data. Does not wait for the panel to power up. All is
 * managed, so a bus driver needs no remove callback.
 *
 * Return: 0 or an error code.
 */
int tinyoled_probe(struct tinyoled_bus *bus, const struct tinyoled_panel *panel)
{
	struct tinyoled *oled;
	int ret;

	if (!(panel->buses & bus->type))
		return dev_err_probe(bus->dev, -ENODEV,
				     "%s has no %s interface: move the node to a bus that it has, or change its compatible\n",
				     panel->name, bus->name);

	/*
	 * Only the CPU reads an imported buffer, but importing maps it for the
	 * device. A narrow mask would bounce it, and bring stale pixels back.
	 */
	ret = dma_coerce_mask_and_coherent(bus->dev, DMA_BIT_MASK(64));
	if (ret)
		return ret;

	oled = devm_drm_dev_alloc(bus->dev, &tinyoled_driver, struct tinyoled, drm);
	if (IS_ERR(oled))
		return PTR_ERR(oled);
	dev_set_drvdata(bus->dev, oled);

	ret = tinyoled_config_read(&oled->config, panel, bus->dev);
	if (ret)
		return ret;

	oled->core = tinyoled_core_create(&oled->config, bus);
	if (IS_ERR(oled->core))
		return PTR_ERR(oled->core);

	ret = drmm_add_action_or_reset(&oled->drm, free_core, oled->core);
	if (ret)
		return ret;

	ret = tinyoled_kms_init(oled);
	if (ret)
		return ret;

	ret = tinyoled_backlight_init(oled);
	if (ret)
		return ret;

	ret = drm_dev_register(&oled->drm, 0);
	if (ret)
		return ret;

	/* Nothing is polled, but this tells clients when a user forces the connector on or off. */
	drm_kms_helper_poll_init(&oled->drm);

	ret = devm_add_action_or_reset(bus->dev, unplug, oled);
	if (ret)
		return ret;

	ret = tinyoled_client_init(oled);
	if (ret)
		return ret;

	tinyoled_core_start(oled->core);

	return 0;
}
EXPORT_SYMBOL_GPL(tinyoled_probe);

void tinyoled_shutdown(struct device *dev)
{
	struct tinyoled *oled = dev_get_drvdata(dev);

	tinyoled_core_stop(oled->core, TINYOLED_SHUT_DOWN);
	drm_atomic_helper_shutdown(&oled->drm);
}
EXPORT_SYMBOL_GPL(tinyoled_shutdown);

static int tinyoled_suspend(struct device *dev)
{
	struct tinyoled *oled = dev_get_drvdata(dev);
	int ret;

	tinyoled_core_stop(oled->core, TINYOLED_STOPPED);
	tinyoled_client_set_suspend(oled, true);
	ret = drm_mode_config_helper_suspend(&oled->drm);
	if (ret) {
		tinyoled_client_set_suspend(oled, false);
		tinyoled_core_start(oled->core);
	}

	return ret;
}

/* A power-up sets every register, so it does not matter whether suspend cut the supplies. */
static int tinyoled_resume(struct device *dev)
{
	struct tinyoled *oled = dev_get_drvdata(dev);
	int ret;

	ret = drm_mode_config_helper_resume(&oled->drm);
	tinyoled_client_set_suspend(oled, false);
	tinyoled_core_start(oled->core);

	return ret;
}

EXPORT_GPL_SIMPLE_DEV_PM_OPS(tinyoled_pm_ops, tinyoled_suspend, tinyoled_resume);

MODULE_DESCRIPTION("DRM driver for small OLED panels");
MODULE_LICENSE("GPL");
MODULE_VERSION(TINYOLED_VERSION);
