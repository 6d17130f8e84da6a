// SPDX-License-Identifier: GPL-2.0
/*
 * Every pin change and every byte reaches the chip through here.
 *
 * Software cannot be blamed for damage that it cannot see, and must not go
 * unjudged because of it. So the first fault splits a module in two. The
 * damaged copy suffers every fault and lights the glass. The original suffers
 * only those that software is told of, and goes on judging it.
 */

#include <linux/string.h>

#include "board.h"

static struct sim_module *strike(struct sim_module *module)
{
	struct sim_module *damaged = module->faults.damaged;

	if (!module->faults.struck) {
		module->faults.struck = true;
		memcpy(damaged->pins, module->pins, sizeof(damaged->pins));
		damaged->power = module->power;
		memcpy(damaged->chip, module->chip, module->chip->type->size);
		damaged->chip->log = &damaged->log;
	}
	return damaged;
}

static void feed(struct sim_module *copy, bool data, const u8 *bytes, size_t len, ktime_t now)
{
	struct sim_chip *chip = copy->chip;

	if (data)
		chip->type->data(chip, bytes, len);
	else
		chip->type->command(chip, *bytes);
	sim_power_follow_chip(copy, now);
}

/*
 * Nothing aborts a command, so the bytes that complete one are junk whatever
 * they are. The first opcode may also end half a column, or come between a
 * gray table and the command that applies it.
 */
static void feed_after_cut(struct sim_module *module, u8 byte, ktime_t now)
{
	const struct sim_chip *chip = module->chip;

	module->log.excused_kinds = chip->args_due ? SIM_EVERY_KIND :
						     BIT(SIM_FRAMING) | BIT(SIM_MODE);
	feed(module, false, &byte, 1, now);
	module->log.excused_kinds = 0;
	module->faults.cut_short = chip->cmd_len > 1;
}

/* Whether the byte that has just been sent is the one to lose. */
static bool loses(struct sim_module *module, bool to_ram)
{
	struct sim_faults *faults = &module->faults;

	if (!faults->losing || (faults->lose_ram && !to_ram))
		return false;
	if (faults->lose_after) {
		faults->lose_after--;
		return false;
	}
	faults->losing = false;
	module->counters.lost_bytes++;
	return true;
}

static bool damaged_hears(const struct sim_module *module, ktime_t now)
{
	const struct sim_faults *faults = &module->faults;

	return faults->struck && !faults->unplugged && !module->parallel.transfer_lost &&
	       !faults->deselected && !sim_power_held(faults->damaged, now);
}

/* One command byte, or a run of data; that too is one byte while a loss is due. */
void sim_fault_feed(struct sim_module *module, bool data, const u8 *bytes, size_t len,
		    ktime_t now)
{
	struct sim_faults *faults = &module->faults;
	u64 ram_bytes = module->chip->ram_bytes;

	if (!data)
		sim_flicker_catch_up(module);

	if (!faults->repeated) {
		if (faults->cut_short && !data)
			feed_after_cut(module, *bytes, now);
		else
			feed(module, data, bytes, len, now);
	}

	if (!loses(module, module->chip->ram_bytes != ram_bytes) && damaged_hears(module, now))
		feed(faults->damaged, data, bytes, len, now);

	sim_flicker_follow(module, data, now);
}

void sim_fault_set_pin(struct sim_module *module, enum sim_pin_id id, enum sim_level level,
		       ktime_t now)
{
	struct sim_faults *faults = &module->faults;

	if (id >= SIM_DC) {
		sim_power_set_pin(module, id, level, now);
		return;
	}

	/* Supplies have to go off even if the chip cannot be told to sleep first. */
	if (faults->unheard && level != SIM_HIGH)
		sim_power_assume_asleep(module, faults->unheard_since);
	sim_power_set_pin(module, id, level, now);
	if ((id == SIM_VDD || id == SIM_RESET) && level != SIM_HIGH)
		faults->cut_short = false;

	if (faults->struck && !(faults->unplugged && id == SIM_VDD))
		sim_power_set_pin(faults->damaged, id, level, now);
	sim_flicker_follow(module, false, now);
}

/* Whether a transfer of @bytes fails. If so, @bytes becomes how many arrive. */
bool sim_fault_cuts(struct sim_module *module, u32 *bytes)
{
	struct sim_faults *faults = &module->faults;

	if (!faults->transfers)
		return false;
	if (*bytes <= faults->after_bytes) {
		faults->after_bytes -= *bytes;
		return false;
	}

	if (!faults->begun)
		faults->began_ns = ktime_get_ns();
	faults->begun = true;

	*bytes = faults->after_bytes;
	faults->after_bytes = 0;
	if (faults->transfers > 0)
		faults->transfers--;
	return true;
}

/* The same for an I2C message that loses the bus. Its next try is cut at the same place. */
bool sim_fault_loses_arbitration(struct sim_module *module, u32 *bytes)
{
	struct sim_faults *faults = &module->faults;

	if (!faults->arbitrations)
		return false;
	if (*bytes <= faults->arbitration_after) {
		faults->arbitration_after -= *bytes;
		return false;
	}

	*bytes = faults->arbitration_after;
	faults->arbitrations--;
	module->counters.lost_arbitrations++;
	return true;
}

/* Software sent a message once, so only the damaged copy gets it more often. */
void sim_fault_repeat(struct sim_module *module, bool repeated)
{
	if (repeated)
		strike(module);
	module->faults.repeated = repeated;
}

/* What software is told of the transfer that began at @start. */
void sim_fault_outcome(struct sim_module *module, bool failed, ktime_t start)
{
	struct sim_faults *faults = &module->faults;

	if (faults->repeated)
		return;
	if (failed && !faults->unheard)
		faults->unheard_since = start;
	faults->unheard = failed;
	faults->cut_short |= failed;
}

void sim_fault_fail(struct sim_module *module, u32 after_bytes, int transfers, u32 timeout_ms)
{
	strike(module);
	module->faults.after_bytes = after_bytes;
	module->faults.transfers = transfers;
	module->faults.timeout_ms = timeout_ms;
	module->faults.nacks = false;
	module->faults.begun = false;
	module->faults.began_ns = ktime_get_ns();
	module->parallel.transfer_lost = false;
}

void sim_fault_nack(struct sim_module *module, u32 after_bytes, int transfers)
{
	sim_fault_fail(module, after_bytes, transfers, 0);
	module->faults.nacks = true;
}

/* Software did send the next byte, so only the damaged copy misses it. */
void sim_fault_deselect(struct sim_module *module, bool deselected)
{
	strike(module);
	module->faults.deselected = deselected;
	module->counters.lost_bytes += deselected;
}

void sim_fault_lose(struct sim_module *module, u32 after_bytes, bool ram)
{
	strike(module);
	module->faults.losing = true;
	module->faults.lose_ram = ram;
	module->faults.lose_after = after_bytes;
}

void sim_fault_lose_arbitration(struct sim_module *module, u32 after_bytes, u32 times)
{
	strike(module);
	module->faults.arbitration_after = after_bytes;
	module->faults.arbitrations = times;
}

void sim_fault_mend(struct sim_module *module)
{
	sim_fault_fail(module, 0, 0, 0);
	module->faults.losing = false;
	module->faults.arbitrations = 0;
	module->reset.bad_writes = 0;
}

void sim_fault_plug(struct sim_module *module, bool in)
{
	module->faults.unplugged = !in;
	sim_power_set_pin(strike(module), SIM_VDD, in ? module->pins[SIM_VDD].level : SIM_LOW,
			  ktime_get());
	sim_flicker_follow(module, false, ktime_get());
}

void sim_fault_brown_out(struct sim_module *module)
{
	if (module->faults.unplugged)
		return;
	sim_fault_plug(module, false);
	sim_fault_plug(module, true);
}

/* A loss of VDD that software has to expect, so that all rules of a power-up apply. */
void sim_fault_cut_supply(struct sim_module *module)
{
	enum sim_level level = module->pins[SIM_VDD].level;

	module->log.excused_kinds = SIM_EVERY_KIND;
	sim_fault_set_pin(module, SIM_VDD, SIM_LOW, ktime_get());
	sim_fault_set_pin(module, SIM_VDD, level, ktime_get());
	module->log.excused_kinds = 0;
}

static void feed_unjudged(struct sim_module *copy, bool data, u8 byte)
{
	u64 ram_bytes = copy->chip->ram_bytes;

	/* A RES# that nobody drives yet is taken to be as a boot loader left it. */
	if (!sim_pin_high(copy, SIM_VDD) || copy->pins[SIM_RESET].level == SIM_LOW)
		return;

	copy->log.excused_kinds = SIM_EVERY_KIND;
	feed(copy, data, &byte, 1, ktime_get());
	copy->log.excused_kinds = 0;
	copy->chip->ram_bytes = ram_bytes;
}

/* A driver must expect any state when it starts, so @before_driver the original gets it too. */
void sim_fault_inject(struct sim_module *module, bool data, u8 byte, bool before_driver)
{
	feed_unjudged(strike(module), data, byte);
	if (before_driver) {
		feed_unjudged(module, data, byte);
		module->faults.cut_short = true;
	}
	sim_flicker_follow(module, data, ktime_get());
}
