// SPDX-License-Identifier: GPL-2.0
/* Carries a write of a GPIO line to every pin that is on it. */

#include "board.h"

/* The wired pins by line number, so that a strobe does not search the whole board */
static struct list_head lines[256];

void sim_lines_init(void)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(lines); i++)
		INIT_LIST_HEAD(&lines[i]);
}

static struct list_head *pins_near(unsigned int line)
{
	return &lines[line % ARRAY_SIZE(lines)];
}

void sim_lines_connect(struct sim_module *module)
{
	enum sim_pin_id id;

	for (id = 0; id < SIM_PINS; id++)
		if (sim_pin_wired(module, id))
			list_add_tail(&module->pins[id].node, pins_near(module->pins[id].line));
}

void sim_lines_disconnect(struct sim_module *module)
{
	enum sim_pin_id id;

	for (id = 0; id < SIM_PINS; id++)
		if (sim_pin_wired(module, id))
			list_del(&module->pins[id].node);
}

/* @now is 0 until a pin needs the time, which is slow to read under emulation. */
static void write_pin(struct sim_pin *pin, enum sim_level level, ktime_t *now)
{
	struct sim_module *module = pin->module;
	enum sim_pin_id id = pin - module->pins;

	/* The pins after D/C# are timed by the ideal clock alone. */
	if (id <= SIM_DC && !*now)
		*now = ktime_get();

	if (id == SIM_RESET) {
		sim_reset_write(module, level, *now);
		return;
	}

	if (id >= SIM_DC)
		module->counters.pin_writes++;
	if (level == pin->level)
		return;
	if (id == SIM_VDD && level != SIM_HIGH)
		sim_reset_before_vdd_falls(module, *now);
	sim_fault_set_pin(module, id, level, *now);
	if (module->parallel.bus)
		sim_parallel_pin_changed(module, id);
}

static bool pin_refuses(struct sim_pin *pin, bool strobe)
{
	enum sim_pin_id id = pin - pin->module->pins;

	if (id == SIM_RESET)
		return sim_reset_refuses(pin->module);
	return strobe && sim_parallel_refuses(pin->module, id);
}

static bool line_refuses(const struct device_node *gpio, unsigned int line, bool strobe)
{
	bool refuses = false;
	struct sim_pin *pin;

	list_for_each_entry(pin, pins_near(line), node)
		if (pin->gpio == gpio && pin->line == line)
			refuses |= pin_refuses(pin, strobe);
	return refuses;
}

static void write_line(const struct device_node *gpio, unsigned int line, enum sim_level level)
{
	struct sim_pin *pin;
	ktime_t now = 0;

	if (level == SIM_HIGH) {
		list_for_each_entry(pin, pins_near(line), node)
			if (pin->gpio == gpio && pin->line == line)
				write_pin(pin, level, &now);
	} else {
		list_for_each_entry_reverse(pin, pins_near(line), node)
			if (pin->gpio == gpio && pin->line == line)
				write_pin(pin, level, &now);
	}
}

/* @strobe: the write is of the kind that ends a strobe, with no new direction. */
int sim_line_write(const struct device_node *gpio, unsigned int line, enum sim_level level,
		   bool strobe)
{
	unsigned long flags;
	bool refused;

	spin_lock_irqsave(&sim_lock, flags);
	refused = level != SIM_FLOATING && line_refuses(gpio, line, strobe);
	if (!refused)
		write_line(gpio, line, level);
	spin_unlock_irqrestore(&sim_lock, flags);
	return refused ? -EIO : 0;
}
