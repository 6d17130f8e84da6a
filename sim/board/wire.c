// SPDX-License-Identifier: GPL-2.0
/* What every bus does with a transfer: take its time, count it, hand it over. */

#include <linux/hrtimer.h>
#include <linux/math64.h>
#include <linux/mm.h>
#include <linux/sched.h>
#include <linux/sched/task_stack.h>

#include "board.h"

/* How finely a timeline dates data. A chip spends longer than this on each row of a scan. */
#define TIMELINE_STEP_NS	50000

/* Only so many @bytes of the transfer arrive, and then it fails. */
void sim_wire_cut(struct sim_wire *wire, u32 bytes, int error)
{
	wire->clocks -= min(wire->clocks, (wire->bytes - bytes) * wire->clocks_per_byte);
	wire->bytes = bytes;
	wire->error = error;
}

static int fault_error(const struct sim_wire *wire, const struct sim_faults *faults, u32 bytes)
{
	if (faults->nacks)
		return bytes ? wire->nack_error : -ENXIO;
	return faults->timeout_ms ? -ETIMEDOUT : -EIO;
}

static void meet_fault(struct sim_wire *wire, struct sim_module *module)
{
	u32 bytes = wire->bytes;
	unsigned long flags;

	spin_lock_irqsave(&sim_lock, flags);
	if (sim_fault_cuts(module, &bytes)) {
		wire->hang_ns = (u64)module->faults.timeout_ms * NSEC_PER_MSEC;
		sim_wire_cut(wire, bytes, fault_error(wire, &module->faults, bytes));
	}
	spin_unlock_irqrestore(&sim_lock, flags);
}

/* @module is NULL if there is none at the address. */
void sim_wire_begin(struct sim_wire *wire, struct sim_module *module)
{
	if (module)
		meet_fault(wire, module);
	wire->ns = div_u64((u64)wire->clocks * NSEC_PER_SEC, wire->hz);
	wire->byte_ns = div_u64((u64)wire->clocks_per_byte * NSEC_PER_SEC, wire->hz);
	wire->start = ktime_get();
	wire->now = ktime_add_ns(wire->start, wire->setup_ns);
}

void sim_wire_wait(const struct sim_wire *wire)
{
	ktime_t end = ktime_add_ns(wire->start, sim_wire_busy_ns(wire));

	do {
		set_current_state(TASK_UNINTERRUPTIBLE);
	} while (schedule_hrtimeout(&end, HRTIMER_MODE_ABS));
}

static const char *bus_name(enum sim_bus bus)
{
	switch (bus) {
	case SIM_BUS_I2C:
		return "I2C";
	case SIM_BUS_SPI4:
		return "SPI";
	case SIM_BUS_SPI3:
		return "3-wire SPI";
	case SIM_BUS_8080:
		return "8080 bus";
	default:
		return "6800 bus";
	}
}

void sim_wire_check_bus(struct sim_module *module, enum sim_bus bus)
{
	if (!(module->glass->buses & bus))
		sim_violation(&module->log, SIM_BUS, "the module has no %s", bus_name(bus));
}

/* Stacks, vmalloc space and a module's own data cannot be mapped for DMA. */
void sim_wire_check_buffer(struct sim_module *module, const void *buffer)
{
	if (object_is_on_stack(buffer) || !virt_addr_valid(buffer))
		sim_violation(&module->log, SIM_BUS, "buffer is unfit for DMA");
}

/* A serial transfer is over. Returns whether the chip was listening. */
bool sim_wire_arrive(struct sim_wire *wire, struct sim_module *module)
{
	u32 top_hz = wire->bus == SIM_BUS_I2C ? module->rules.i2c_hz : module->rules.spi_hz;

	wire->position = module->counters.bytes;
	module->counters.transfers++;
	module->counters.bytes += wire->bytes;
	module->counters.clocks += wire->clocks;
	module->counters.wire_ns += wire->ns;
	module->last_transfer = ktime_get();

	sim_wire_check_bus(module, wire->bus);
	if (top_hz && wire->hz > top_hz)
		sim_violation(&module->log, SIM_CLOCK, "%s too fast (%u Hz, rated %u)",
			      bus_name(wire->bus), wire->hz, top_hz);

	/* Software cannot know how long a module holds its reset, and on I2C it may ask. */
	if (wire->bus == SIM_BUS_I2C && sim_power_held(module, wire->start))
		return false;
	return sim_power_traffic(module, wire->start);
}

/*
 * Bytes are dated by their place on the wire, not by when the sleeper woke, so
 * a stall of the guest cannot pass for a delay inside a transfer.
 */
void sim_wire_pass(struct sim_wire *wire, size_t len)
{
	wire->now = ktime_add_ns(wire->now, len * wire->byte_ns);
	wire->position += len;
}

static void tag_as_ram(struct sim_module *module, u64 from, u64 to)
{
	from -= module->tags.first;
	to = min_t(u64, to - module->tags.first, SIM_MAX_TAGS);
	if (from < to)
		bitmap_set(module->tags.ram, from, to - from);
}

/* A run of data goes in one step, which is quicker, unless its parts matter. */
static size_t next_step(const struct sim_wire *wire, const struct sim_module *module, bool data,
			size_t len)
{
	if (!data || module->faults.losing)
		return 1;
	if (module->timeline && wire->byte_ns)
		return clamp_t(size_t, div64_u64(TIMELINE_STEP_NS, wire->byte_ns), 1, len);
	return len;
}

void sim_wire_deliver(struct sim_wire *wire, struct sim_module *module, bool data,
		      const u8 *bytes, size_t len)
{
	size_t step;

	sim_received_add(module, data, bytes, len);
	for (; len; len -= step, bytes += step) {
		u64 ram_bytes = module->chip->ram_bytes;

		step = next_step(wire, module, data, len);
		sim_wire_pass(wire, step);
		sim_fault_feed(module, data, bytes, step, wire->now);
		tag_as_ram(module, wire->position - (module->chip->ram_bytes - ram_bytes),
			   wire->position);
	}
}
