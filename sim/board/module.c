// SPDX-License-Identifier: GPL-2.0
/*
 * Makes a module from its device-tree node: a chip, its glass, and where its pins go.
 *
 * The properties of an oledsim,module node:
 * - label: Its folder in debugfs.
 * - oledsim,model: A name from sim/chips/glass*.c.
 * - oledsim,bus: <&bus address>, or the chip select on SPI. None on a parallel bus.
 * - oledsim,vdd, oledsim,vbat, oledsim,vcc: <&gpio line>, like all pins. A rail with no line
 *   has been on since the module probed.
 * - oledsim,reset: Without it the board resets the chip when VDD rises. Undriven, it holds the
 *   chip in reset but is no pulse.
 * - oledsim,dc: Needed on a parallel bus. Without it, SPI is 3-wire.
 * - oledsim,wr and oledsim,rd, or oledsim,e and oledsim,rw: Choose 8080 or 6800. rd and rw are
 *   tied for writing if left out.
 * - oledsim,cs, oledsim,d0 to oledsim,d7: The rest of a parallel bus. cs is tied low if left
 *   out.
 * - oledsim,external-vcc: The board feeds VCC, so the pump must stay off. Implied by
 *   oledsim,vcc, and on a chip with no pump.
 * - oledsim,gpio-errors: From Linux 6.17, where setting a pin can fail: fail() makes the write
 *   that would end a strobe give -EIO.
 * - oledsim,cut-in-suspend: VDD drops for a moment in suspend_late. All rules of a power-up
 *   then apply.
 *
 * These give it flaws that real modules have:
 * - oledsim,reset-min-pulse-us: A shorter pulse on RES# never reaches the chip, as behind a
 *   capacitor.
 * - oledsim,reset-hold-us: The chip is deaf for so long after RES# or VDD rises, as behind a
 *   supervisor. I2C gives -ENXIO; on other buses traffic is a delay violation.
 * - oledsim,dark-below-contrast, oledsim,dark-below-vcomh, oledsim,dark-below-precharge: The
 *   glass is dark while that register is lower. Each nibble of the precharge counts by itself.
 * - oledsim,ignores-start-line: The picture stays where start line 0 puts it.
 * - oledsim,start-line-wraps-at = <64>: A scan that the start line has moved goes back to row 0
 *   there.
 * - oledsim,blinks-at-display-on: Each of the relights of lit glass is one of the dark_spells
 *   too.
 */

#include <linux/debugfs.h>
#include <linux/of.h>
#include <linux/slab.h>

#include "board.h"

/* Read <&node number>. The node serves only as a name, so no reference is kept. */
static int read_link(struct device *dev, const char *property, const struct device_node **node,
		     unsigned int *number)
{
	struct of_phandle_args link;
	int err;

	err = of_parse_phandle_with_fixed_args(dev->of_node, property, 1, 0, &link);
	if (err)
		return err;
	*node = link.np;
	*number = link.args[0];
	of_node_put(link.np);
	return 0;
}

static int read_serial_bus(struct device *dev, struct sim_module *module)
{
	int err;

	err = read_link(dev, "oledsim,bus", &module->bus, &module->address);
	if (err)
		return dev_err_probe(dev, err, "bad oledsim,bus\n");
	if (sim_module_find(module->bus, module->address))
		return dev_err_probe(dev, -EBUSY, "another module has this address\n");
	return 0;
}

static int read_parallel_bus(struct device *dev, struct sim_module *module)
{
	enum sim_pin_id id;

	for (id = SIM_DC; id < SIM_PINS; id++)
		if ((id == SIM_DC || id >= SIM_D0) && !sim_pin_wired(module, id))
			return dev_err_probe(dev, -EINVAL, "needs %s\n", sim_pin_property(id));
	module->parallel.bus = sim_pin_wired(module, SIM_WR) ? SIM_BUS_8080 : SIM_BUS_6800;
	return sim_clock_start();
}

static int read_wiring(struct device *dev, struct sim_module *module)
{
	enum sim_pin_id id;
	int err;

	for (id = 0; id < SIM_PINS; id++) {
		struct sim_pin *pin = &module->pins[id];

		pin->module = module;
		err = read_link(dev, sim_pin_property(id), &pin->gpio, &pin->line);
		if (err && err != -ENOENT)
			return dev_err_probe(dev, err, "bad %s\n", sim_pin_property(id));
	}
	module->power.external_vcc = of_property_read_bool(dev->of_node, "oledsim,external-vcc");
	module->faults.gpio_errors = of_property_read_bool(dev->of_node, "oledsim,gpio-errors");
	module->faults.cut_in_suspend = of_property_read_bool(dev->of_node,
							      "oledsim,cut-in-suspend");
	of_property_read_u32(dev->of_node, "oledsim,reset-min-pulse-us",
			     &module->reset.min_pulse_us);
	of_property_read_u32(dev->of_node, "oledsim,reset-hold-us", &module->power.reset_hold_us);

	if (sim_pin_wired(module, SIM_WR) || sim_pin_wired(module, SIM_E))
		return read_parallel_bus(dev, module);
	return read_serial_bus(dev, module);
}

static void read_flaws(const struct device_node *node, struct sim_flaws *flaws)
{
	of_property_read_u32(node, "oledsim,dark-below-vcomh", &flaws->dark_below_vcomh);
	of_property_read_u32(node, "oledsim,dark-below-precharge", &flaws->dark_below_precharge);
	of_property_read_u32(node, "oledsim,dark-below-contrast", &flaws->dark_below_contrast);
	of_property_read_u32(node, "oledsim,start-line-wraps-at", &flaws->start_line_wraps_at);
	flaws->ignores_start_line = of_property_read_bool(node, "oledsim,ignores-start-line");
	flaws->blinks_at_display_on = of_property_read_bool(node, "oledsim,blinks-at-display-on");
}

static struct sim_module *new_module(struct device *dev, const struct sim_glass *glass)
{
	struct sim_module *module;

	module = devm_kzalloc(dev, sizeof(*module), GFP_KERNEL);
	if (!module)
		return NULL;
	module->glass = glass;
	sim_glass_rules(glass, &module->rules);

	module->chip = devm_kzalloc(dev, glass->chip->size, GFP_KERNEL);
	if (!module->chip)
		return NULL;
	module->chip->type = glass->chip;
	module->chip->log = &module->log;
	return module;
}

static void put_on_board(struct sim_module *module)
{
	sim_reset_init(module);
	spin_lock_irq(&sim_lock);
	sim_power_init(module, ktime_get());
	sim_flicker_follow(module, false, ktime_get());
	module->counters.changes = 0;
	list_add_tail(&module->node, &sim_modules);
	sim_lines_connect(module);
	spin_unlock_irq(&sim_lock);
}

static void take_off_board(void *data)
{
	struct sim_module *module = data;

	debugfs_remove(module->debugfs);
	spin_lock_irq(&sim_lock);
	list_del(&module->node);
	sim_lines_disconnect(module);
	spin_unlock_irq(&sim_lock);
	hrtimer_cancel(&module->reset.timer);
	kvfree(module->flicker.watched);
	kvfree(module->timeline);
	kvfree(module->received);
}

static int sim_module_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	const struct sim_glass *sound;
	struct sim_module *module;
	struct sim_glass *glass;
	const char *model, *label;
	int err;

	if (of_property_read_string(dev->of_node, "label", &label) ||
	    of_property_read_string(dev->of_node, "oledsim,model", &model))
		return dev_err_probe(dev, -EINVAL, "needs a label and an oledsim,model\n");

	sound = sim_glass_find(model);
	if (!sound)
		return dev_err_probe(dev, -EINVAL, "unknown model %s\n", model);
	glass = devm_kmemdup(dev, sound, sizeof(*glass), GFP_KERNEL);
	if (!glass)
		return -ENOMEM;
	read_flaws(dev->of_node, &glass->flaws);

	module = new_module(dev, glass);
	if (!module)
		return -ENOMEM;
	module->faults.damaged = new_module(dev, glass);
	if (!module->faults.damaged)
		return -ENOMEM;

	err = read_wiring(dev, module);
	if (err)
		return err;

	put_on_board(module);
	platform_set_drvdata(pdev, module);
	sim_debugfs_add(module, label);
	sim_controls_add(module);
	return devm_add_action_or_reset(dev, take_off_board, module);
}

/* By now every driver has suspended, and none has resumed. */
static int sim_module_suspend_late(struct device *dev)
{
	struct sim_module *module = dev_get_drvdata(dev);

	spin_lock_irq(&sim_lock);
	if (module->faults.cut_in_suspend)
		sim_fault_cut_supply(module);
	spin_unlock_irq(&sim_lock);
	return 0;
}

static const struct dev_pm_ops sim_module_pm = {
	.suspend_late = sim_module_suspend_late,
};

/*
 * Nothing can read debugfs by now, so the log gets the last word. Devices shut
 * down in reverse, and a module is older than any device on our buses.
 */
static void sim_module_shutdown(struct platform_device *pdev)
{
	struct sim_module *module = platform_get_drvdata(pdev);
	const struct sim_module *seen = sim_seen(module);

	dev_notice(&pdev->dev, "left with display_on %d pump %d vdd %d vbat %d vcc %d violations %u\n",
		   seen->chip->display_on, seen->power.pump_started,
		   sim_pin_high(module, SIM_VDD), sim_pin_high(module, SIM_VBAT),
		   sim_pin_high(module, SIM_VCC), module->log.used);
}

static const struct of_device_id sim_module_ids[] = {
	{ .compatible = "oledsim,module" },
	{ }
};

struct platform_driver sim_module_driver = {
	.probe = sim_module_probe,
	.shutdown = sim_module_shutdown,
	.driver = {
		.name = "oledsim-module",
		.of_match_table = sim_module_ids,
		.pm = &sim_module_pm,
		.probe_type = PROBE_FORCE_SYNCHRONOUS,
		.suppress_bind_attrs = true,
	},
};
