// SPDX-License-Identifier: GPL-2.0-only
/*
 * The power-up and power-down orders, numbered as in the modules' datasheets.
 *
 * An external VCC always rises after RAM is cleared. The flow charts of the SH1107 and SH1122
 * raise it before the reset, but their manuals say that another order does no harm.
 *
 * The sample code in the four monochrome modules' datasheets turns the display on with no wait,
 * and three of the samples never clear RAM. The driver follows the sequence that those sheets
 * state, not their sample code. The ZJY091-2832's sample also has two slips: 00 for the start
 * line, meaning 40, and DA 00 for DA 02.
 */

#include <linux/jiffies.h>
#include <linux/time64.h>

#include "internal.h"

static void wait_ms(unsigned int ms)
{
	tinyoled_wait_us(ms * USEC_PER_MSEC);
}

static int set_supply(struct tinyoled_core *core, enum tinyoled_supply supply, bool on)
{
	return tinyoled_supply_set(&core->supplies, supply, on);
}

static bool has_vdd(const struct tinyoled_core *core)
{
	return !core->supplies.regulators[TINYOLED_VDD] || core->supplies.is_on[TINYOLED_VDD];
}

static int connect(struct tinyoled_core *core, bool connected)
{
	return core->bus->connect ? core->bus->connect(core->bus, connected) : 0;
}

/* Drives the bus's pins if the chip has VDD, and lets go of them if not. */
int tinyoled_power_connect(struct tinyoled_core *core)
{
	return connect(core, has_vdd(core));
}

static int raise_vdd(struct tinyoled_core *core)
{
	int ret = set_supply(core, TINYOLED_VDD, true);

	return ret ? ret : connect(core, true);
}

static int display_on(struct tinyoled_core *core)
{
	tinyoled_command(&core->writer.stream, TINYOLED_DISPLAY_ON);

	return tinyoled_writer_send(&core->writer);
}

/* Leaves the glass lit and black. If it fails, tinyoled_power_down() must follow. */
int tinyoled_power_up(struct tinyoled_core *core)
{
	struct tinyoled_writer *writer = &core->writer;
	struct tinyoled_stream *stream = &writer->stream;
	const struct tinyoled_timing *timing = core->panel->timing;
	const struct tinyoled_chip *chip = core->panel->chip;
	int ret;

	/* 1. VDD, and reset */
	ret = raise_vdd(core);
	if (!ret && timing->vbat_with_vdd)
		ret = set_supply(core, TINYOLED_VBAT, true);
	if (!ret)
		ret = tinyoled_reset_pulse(&core->reset, timing->before_reset_us,
					   core->config->reset_us);
	if (ret)
		return ret;
	tinyoled_wait_us(core->config->after_reset_us);

	/* 2. Display off. The reset may not have reached the chip, which is then in any state. */
	chip->end_command(stream);
	tinyoled_command(stream, TINYOLED_DISPLAY_OFF);

	/* 3. Initialization. The SH chips leave reset with the pump enabled. */
	if (chip->open_scroll_area)
		chip->open_scroll_area(stream);
	chip->init(stream, core->panel, &core->analog);
	tinyoled_writer_set_addressing(writer, true);
	tinyoled_writer_scroll(writer, 0);
	if (core->panel->pumped)
		chip->pump(stream, false);
	ret = tinyoled_writer_send(writer);
	if (ret)
		return ret;

	/* 4. Clear screen */
	tinyoled_writer_clear_ram(writer);
	ret = tinyoled_writer_send(writer);
	if (ret)
		return ret;

	/* 5. VCC, from the board or from the pump */
	ret = set_supply(core, TINYOLED_VBAT, true);
	if (!ret)
		ret = set_supply(core, TINYOLED_VCC, true);
	if (!ret && core->config->use_pump) {
		chip->pump(stream, true);
		ret = tinyoled_writer_send(writer);
	}
	if (ret)
		return ret;

	/* 6. Until VCC is stable */
	wait_ms(TINYOLED_VCC_RISE_MS);

	/* 7. Display on */
	ret = display_on(core);
	if (!ret)
		wait_ms(chip->lit_ms);

	return ret;
}

/* Step 5 again, for a chip that should be lit but may have lost its registers. */
int tinyoled_power_renew_pump(struct tinyoled_core *core)
{
	const struct tinyoled_chip *chip = core->panel->chip;

	if (core->panel->pumped && !chip->pump_needs_dark)
		chip->pump(&core->writer.stream, core->config->use_pump);

	return tinyoled_writer_send(&core->writer);
}

/*
 * Step 7 again. Display-on can make a lit SH chip blink, so read the status of such a chip
 * first. If the status cannot be read, send display-on only if @may_blink.
 */
int tinyoled_power_relight(struct tinyoled_core *core, bool may_blink)
{
	u8 dark = core->panel->chip->status_dark;
	int status = tinyoled_read_status(core);

	if (status == -EOPNOTSUPP)
		return !dark || may_blink ? display_on(core) : 0;
	if (status < 0 || !(status & dark))
		return min(status, 0);

	/* The chip is dark, so it may have been reset. The refresh omits some registers. */
	core->panel->chip->init(&core->writer.stream, core->panel, &core->analog);

	return display_on(core);
}

static int display_off(struct tinyoled_core *core)
{
	struct tinyoled_stream *stream = &core->writer.stream;
	const struct tinyoled_chip *chip = core->panel->chip;

	chip->end_command(stream);
	tinyoled_command(stream, TINYOLED_DISPLAY_OFF);
	if (core->config->use_pump)
		chip->pump(stream, false);

	return tinyoled_writer_send(&core->writer);
}

/* At shutdown no later try will come, so a quick failure gets a second one now. */
static int display_off_twice(struct tinyoled_core *core)
{
	unsigned long start = jiffies;
	int ret = display_off(core);

	return ret && !tinyoled_is_timeout(ret, start) ? display_off(core) : ret;
}

/* RES# stops a chip. So does switching VDD off, unless something else keeps it up. */
bool tinyoled_power_may_run(const struct tinyoled_core *core)
{
	return !tinyoled_reset_is_held(&core->reset) &&
	       (has_vdd(core) || tinyoled_supply_stays_up(&core->supplies, TINYOLED_VDD));
}

static int cut_vdd(struct tinyoled_core *core)
{
	int ret;

	connect(core, false);
	ret = set_supply(core, TINYOLED_VDD, false);

	/* A chip that still runs would take the noise on floating pins for commands. */
	if (tinyoled_power_may_run(core))
		connect(core, true);

	return ret;
}

/* Goes on after an error, to leave as little powered as is safe, and returns the last error. */
int tinyoled_power_down(struct tinyoled_core *core)
{
	const struct tinyoled_panel *panel = core->panel;
	const bool *is_on = core->supplies.is_on;
	bool cuts_vdd = true;
	int supply, ret, err;

	/* Nothing may be driven without VDD. */
	if (!has_vdd(core) && !tinyoled_power_may_run(core))
		return 0;
	ret = raise_vdd(core);

	/* 1. Display and pump off, by command or else by reset */
	if (!ret && !tinyoled_reset_is_held(&core->reset))
		ret = display_off_twice(core);
	if (ret)
		tinyoled_reset_leave(&core->reset, true);

	/* 2. VCC and VBAT off. The chip's manual may want a wait first. */
	if (is_on[TINYOLED_VCC])
		wait_ms(panel->timing->discharge_ms);
	else if (core->config->use_pump && is_on[TINYOLED_VBAT])
		wait_ms(panel->chip->pump_drain_ms);

	for (supply = TINYOLED_VCC; supply >= TINYOLED_VBAT; supply--) {
		err = set_supply(core, supply, false);
		if (err) {
			ret = err;
			cuts_vdd = false;	/* VDD must outlast both */
		}
	}

	/* 3. Until the glass has discharged */
	wait_ms(TINYOLED_VCC_FALL_MS);

	/* 4. VDD off, with no pin left high to feed the chip */
	cuts_vdd = cuts_vdd && is_on[TINYOLED_VDD];
	err = tinyoled_reset_leave(&core->reset, cuts_vdd);
	if (!err && cuts_vdd)
		err = cut_vdd(core);

	return err ? err : ret;
}
