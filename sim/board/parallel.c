// SPDX-License-Identifier: GPL-2.0
/*
 * The 8080 and 6800 buses, on GPIO lines. A strobe lasts while CS# is low and
 * WR# is low or E is high. Whichever of them ends it latches the byte.
 */

#include "board.h"

static void require_ns(struct sim_module *module, const char *what, u64 since, u32 least)
{
	u64 ns = sim_clock_ns() - since;

	if (ns < least)
		sim_violation(&module->log, SIM_DELAY, "%s (%llu ns, needs %u)", what, ns, least);
}

static bool is_8080(const struct sim_module *module)
{
	return module->parallel.bus == SIM_BUS_8080;
}

static bool pin_low(const struct sim_module *module, enum sim_pin_id id)
{
	return module->pins[id].level == SIM_LOW;
}

/* An undriven CS# may be low. */
static bool strobing(const struct sim_module *module)
{
	return !sim_pin_high(module, SIM_CS) &&
	       (is_8080(module) ? pin_low(module, SIM_WR) : sim_pin_high(module, SIM_E));
}

static bool reading(const struct sim_module *module)
{
	if (is_8080(module))
		return pin_low(module, SIM_CS) && pin_low(module, SIM_RD);
	return strobing(module) && sim_pin_high(module, SIM_RW);
}

static void begin_strobe(struct sim_module *module)
{
	struct sim_parallel *bus = &module->parallel;
	const struct sim_rules *rules = &module->rules;

	require_ns(module, "D/C# setup", bus->dc_changed, rules->dc_setup_ns);
	if (bus->has_latched) {
		require_ns(module, "write cycle", bus->began, rules->write_cycle_ns);
		require_ns(module, "time between strobes", bus->latched,
			   is_8080(module) ? rules->strobe_high_ns : rules->strobe_low_ns);
	}
	bus->began = sim_clock_ns();
}

static u8 sample(struct sim_module *module)
{
	enum sim_pin_id id;
	u8 byte = 0;

	for (id = SIM_DC; id < SIM_PINS; id++) {
		if (module->pins[id].level == SIM_FLOATING)
			sim_violation(&module->log, SIM_FRAMING, "%s is not driven",
				      sim_pin_name(id));
		if (id >= SIM_D0 && sim_pin_high(module, id))
			byte |= BIT(id - SIM_D0);
	}
	return byte;
}

static void receive(struct sim_module *module, u8 byte)
{
	struct sim_wire wire = { .now = ktime_get(), .position = module->counters.bytes };
	struct sim_parallel *bus = &module->parallel;
	u32 one = 1;

	if (!bus->in_transfer) {
		bus->in_transfer = true;
		bus->transfer_lost = false;
		module->counters.transfers++;
	}
	if (!bus->transfer_lost && !module->faults.gpio_errors)
		bus->transfer_lost = sim_fault_cuts(module, &one);

	module->counters.bytes++;
	module->counters.clocks++;
	module->counters.wire_ns += module->rules.write_cycle_ns;
	module->last_transfer = wire.now;

	sim_wire_check_bus(module, bus->bus);
	if (sim_power_traffic(module, wire.now))
		sim_wire_deliver(&wire, module, sim_pin_high(module, SIM_DC), &byte, 1);

	if (module->faults.gpio_errors)
		sim_fault_outcome(module, bus->refused, wire.now);
	bus->refused = false;
}

/* A GPIO that reports errors fails at the worst time: it leaves the strobe under way. */
bool sim_parallel_refuses(struct sim_module *module, enum sim_pin_id id)
{
	struct sim_parallel *bus = &module->parallel;
	u32 one = 1;

	if (!module->faults.gpio_errors || !bus->strobing || (id != SIM_WR && id != SIM_E))
		return false;

	bus->refused = sim_fault_cuts(module, &one);
	return bus->refused;
}

static void end_strobe(struct sim_module *module)
{
	struct sim_parallel *bus = &module->parallel;
	const struct sim_rules *rules = &module->rules;

	require_ns(module, "strobe", bus->began,
		   is_8080(module) ? rules->strobe_low_ns : rules->strobe_high_ns);
	require_ns(module, "data setup", bus->data_changed, rules->data_setup_ns);
	bus->latched = sim_clock_ns();
	bus->has_latched = true;
	if (!sim_pin_high(module, SIM_RW) || is_8080(module))
		receive(module, sample(module));
}

void sim_parallel_pin_changed(struct sim_module *module, enum sim_pin_id id)
{
	struct sim_parallel *bus = &module->parallel;
	const struct sim_rules *rules = &module->rules;

	if (!sim_pin_high(module, SIM_VDD)) {
		*bus = (struct sim_parallel) { .bus = bus->bus };
		return;
	}

	if (id >= SIM_D0) {
		if (bus->has_latched)
			require_ns(module, "data hold", bus->latched, rules->data_hold_ns);
		bus->data_changed = sim_clock_ns();
		return;
	}

	if (id == SIM_DC || id == SIM_RW) {
		if (bus->strobing)
			sim_violation(&module->log, SIM_FRAMING, "%s changed during a strobe",
				      sim_pin_name(id));
		bus->dc_changed = sim_clock_ns();
	}
	if (id == SIM_CS && is_8080(module) && !pin_low(module, SIM_CS) && bus->in_transfer &&
	    !bus->strobing)
		require_ns(module, "CS# hold", bus->latched, rules->cs_hold_ns);
	if (reading(module))
		sim_violation(&module->log, SIM_UNMODELLED, "read on a parallel bus");

	if (strobing(module) != bus->strobing) {
		bus->strobing = !bus->strobing;
		if (bus->strobing)
			begin_strobe(module);
		else
			end_strobe(module);
	}
	if (id == SIM_DC || id == SIM_CS)
		bus->in_transfer = false;
}
