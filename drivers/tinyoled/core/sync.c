// SPDX-License-Identifier: GPL-2.0-only
/*
 * Brings the panel to its target, and keeps it there through bus errors and
 * noise. Documentation/developer/repair.md has the promises. What a call does depends
 * only on the target and on what is known of the chip:
 *
 * state	target is lit	if that fails	target is dark	if that fails
 * UNTOUCHED	power up	HALF_ON		nothing
 * OFF		power up	HALF_ON		nothing
 * MAYBE_ON	power up	HALF_ON		power down	MAYBE_ON
 * ON		send changes	CORRUPT		power down	MAYBE_ON
 * CORRUPT	send all again	HALF_ON		power down	MAYBE_ON
 * HALF_ON	power down	MAYBE_ON	power down	MAYBE_ON
 *
 * Success leads to ON or OFF. From HALF_ON, a later call powers up again.
 */

#include <linux/device.h>
#include <linux/jiffies.h>
#include <linux/ktime.h>
#include <linux/math64.h>

#include "internal.h"
#include "trace.h"

#define REFRESH_STEPS	8

/* Changes nothing on a chip that is right already, so it does not flicker. */
static int send_registers(struct tinyoled_core *core)
{
	struct tinyoled_stream *stream = &core->writer.stream;
	const struct tinyoled_chip *chip = core->panel->chip;
	bool is_repair = core->chip_state == TINYOLED_CHIP_CORRUPT;
	struct tinyoled_analog analog = core->analog;

	/* Some SH panels blink when precharge and VCOMH are sent, as they do at display-on. */
	analog.keep_drive = chip->status_dark && !is_repair &&
			    !tinyoled_core_get(core, TINYOLED_RELIGHT);

	chip->end_command(stream);
	if (chip->open_scroll_area && core->panel->height == tinyoled_chip_rows(chip))
		chip->open_scroll_area(stream);
	chip->init(stream, core->panel, &analog);
	tinyoled_writer_set_addressing(&core->writer, is_repair);
	tinyoled_writer_scroll(&core->writer, core->update.shadow.start_line);

	return tinyoled_writer_send(&core->writer);
}

/*
 * Sends again what the chip should hold, from step @first to before step @end.
 * The registers go first every time, since they decide where the pixels land.
 * The last step ends as a power-up does, in case a dip in VDD has reset the chip.
 */
static int resend(struct tinyoled_core *core, unsigned int first, unsigned int end)
{
	unsigned int strips = core->panel->chip->strips;
	int ret;

	ret = send_registers(core);
	if (ret)
		return ret;

	ret = tinyoled_update_resend(&core->update, strips * first / REFRESH_STEPS,
				     strips * end / REFRESH_STEPS);
	if (ret || end < REFRESH_STEPS)
		return ret;

	ret = tinyoled_power_renew_pump(core);
	core->relight_repairs |= core->chip_state == TINYOLED_CHIP_CORRUPT;
	/* One more tick, since the present one is partly gone. */
	core->relight_at = get_jiffies_64() + msecs_to_jiffies(TINYOLED_VCC_RISE_MS) + 1;

	return ret;
}

static u64 next_refresh(const struct tinyoled_core *core, const struct tinyoled_target *target)
{
	if (!target->refresh_sec)
		return TINYOLED_NEVER;

	return core->refreshed_at + target->refresh_sec * HZ / REFRESH_STEPS;
}

/* Mends damage that no error has reported, a step at a time. */
static int refresh(struct tinyoled_core *core, const struct tinyoled_target *target)
{
	u64 now = get_jiffies_64(), due = next_refresh(core, target);
	unsigned int step = core->refresh_step;

	if (now >= core->relight_at) {
		bool may_blink = core->relight_repairs || tinyoled_core_get(core, TINYOLED_RELIGHT);

		core->relight_at = TINYOLED_NEVER;
		core->relight_repairs = false;
		return tinyoled_power_relight(core, may_blink);
	}

	if (now < due)
		return 0;

	/* A late timer does not stretch the period, but steps that were missed are not made up. */
	core->refreshed_at = now - due < due - core->refreshed_at ? due : now;
	core->refresh_step = (step + 1) % REFRESH_STEPS;
	if (!core->refresh_step)
		core->stats.refreshes++;

	return resend(core, step, step + 1);
}

static int power_up(struct tinyoled_core *core)
{
	int ret;

	ret = tinyoled_power_up(core);
	tinyoled_update_ram_cleared(&core->update);

	core->refresh_step = 0;
	core->refreshed_at = get_jiffies_64();
	core->relight_at = TINYOLED_NEVER;
	core->relight_repairs = false;

	return ret;
}

static int power_down(struct tinyoled_core *core)
{
	int ret;

	if (core->chip_state == TINYOLED_CHIP_UNTOUCHED || core->chip_state == TINYOLED_CHIP_OFF)
		return 0;

	ret = tinyoled_power_down(core);
	core->chip_state = ret ? TINYOLED_CHIP_MAYBE_ON : TINYOLED_CHIP_OFF;

	return ret;
}

/* Gets the chip lit at the target's brightness, with RAM as the shadow has it. */
static int prepare(struct tinyoled_core *core, const struct tinyoled_target *target)
{
	const struct tinyoled_chip *chip = core->panel->chip;
	struct tinyoled_analog *analog = &core->analog, old = *analog;

	tinyoled_set_brightness(analog, chip, core->config->analog.values[TINYOLED_MASTER_CURRENT],
				target->brightness);
	memcpy(analog->grays, target->grays, TINYOLED_NUM_GRAYS);

	if (core->chip_state == TINYOLED_CHIP_CORRUPT)
		return resend(core, 0, REFRESH_STEPS);
	if (core->chip_state != TINYOLED_CHIP_ON)
		return power_up(core);
	if (memcmp(analog->grays, old.grays, TINYOLED_NUM_GRAYS) ||
	    analog->values[TINYOLED_MASTER_CURRENT] != old.values[TINYOLED_MASTER_CURRENT])
		return send_registers(core);
	if (analog->values[TINYOLED_CONTRAST] == old.values[TINYOLED_CONTRAST])
		return 0;

	chip->contrast(&core->writer.stream, analog->values[TINYOLED_CONTRAST]);

	return tinyoled_writer_send(&core->writer);
}

/* Two scans, with an oscillator that is 14% slow. A new gray table changes a scan's length. */
static unsigned int start_line_delay_us(const struct tinyoled_core *core)
{
	const struct tinyoled_analog *at_probe = &core->config->analog;
	const struct tinyoled_chip *chip = core->panel->chip;
	u64 us = 7 * USEC_PER_SEC / 3 / at_probe->refresh_hz;

	return div_u64(us * chip->row_time(&core->analog), chip->row_time(at_probe));
}

static int send_frame(struct tinyoled_core *core, const struct tinyoled_target *target)
{
	ktime_t start = trace_tinyoled_frame_enabled() ? ktime_get() : 0;
	u64 frames = core->update.frames, bytes = core->stats.bytes;
	int ret;

	ret = tinyoled_update_send(&core->update, target->offset, target->scroll,
				   start_line_delay_us(core));
	if (start && core->update.frames != frames)
		trace_tinyoled_frame(core, core->stats.bytes - bytes,
				     ktime_us_delta(ktime_get(), start), ret);

	return ret;
}

static int show(struct tinyoled_core *core, const struct tinyoled_target *target)
{
	int ret;

	ret = prepare(core, target);
	if (!ret)
		ret = send_frame(core, target);
	if (!ret)
		ret = refresh(core, target);

	if (!ret)
		core->chip_state = TINYOLED_CHIP_ON;
	else if (core->chip_state == TINYOLED_CHIP_ON)
		core->chip_state = TINYOLED_CHIP_CORRUPT;
	else
		core->chip_state = TINYOLED_CHIP_HALF_ON;

	return ret;
}

/**
 * tinyoled_sync - make one try at whatever is due
 * @core: the panel, with its hardware lock held
 * @target: what it should be doing
 *
 * Return: when to call again, if the target stays as it is.
 */
u64 tinyoled_sync(struct tinyoled_core *core, const struct tinyoled_target *target)
{
	int ret;

	if (core->chip_state == TINYOLED_CHIP_HALF_ON) {
		power_down(core);
		return tinyoled_health_back_off(core);
	}

	if (tinyoled_is_failing(core) && time_is_after_jiffies64(core->health.retry_at))
		return core->health.retry_at;

	ret = target->lit ? show(core, target) : power_down(core);
	if (ret) {
		tinyoled_health_failed(core, ret);

		/* Power down in the next call, so that no caller waits for two timeouts. */
		if (core->chip_state == TINYOLED_CHIP_HALF_ON)
			return 0;

		return tinyoled_health_back_off(core);
	}

	if (!target->lit) {
		tinyoled_health_powered_down(core);
		return TINYOLED_NEVER;
	}

	tinyoled_health_shown(core);

	return min(core->relight_at, next_refresh(core, target));
}

/* Powers down at once, with no later try. The next tinyoled_sync() starts afresh. */
void tinyoled_sync_stop(struct tinyoled_core *core)
{
	int ret;

	/* A boot loader's picture must go too. RES# does it best, if there is one. */
	if (core->chip_state == TINYOLED_CHIP_UNTOUCHED) {
		tinyoled_reset_leave(&core->reset, true);
		core->chip_state = TINYOLED_CHIP_MAYBE_ON;
	}

	ret = power_down(core);
	if (ret && !tinyoled_is_lost(core) && tinyoled_power_may_run(core))
		dev_err(core->bus->dev, "the panel may still be lit (%pe)\n", ERR_PTR(ret));

	tinyoled_health_powered_down(core);
}
