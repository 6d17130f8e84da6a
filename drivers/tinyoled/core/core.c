// SPDX-License-Identifier: GPL-2.0-only
/*
 * The core's entry points. Each records the wanted state under core->lock, and then calls
 * sync.c under core->hardware_lock to apply it. A timer calls sync.c for whatever is due
 * later.
 */

#include <linux/jiffies.h>
#include <linux/kernel.h>
#include <linux/slab.h>

#include "internal.h"

/*
 * The only place that sets the timer, and never to a later time. A timer that
 * fires too early does no harm, so most frames leave it alone.
 */
static void wake_by(struct tinyoled_core *core, u64 due)
{
	u64 now = get_jiffies_64();

	mutex_lock(&core->lock);
	if (due < core->work_due) {
		core->work_due = due;
		mod_delayed_work(system_long_wq, &core->work, due > now ? due - now : 0);
	}
	mutex_unlock(&core->lock);
}

static void forget_timer(struct tinyoled_core *core)
{
	mutex_lock(&core->lock);
	core->work_due = TINYOLED_NEVER;
	mutex_unlock(&core->lock);
}

static void sync_now(struct tinyoled_core *core)
{
	struct tinyoled_target target;
	bool stopped;
	u64 due;

	lockdep_assert_held(&core->hardware_lock);

	mutex_lock(&core->lock);
	/* At shutdown, a retry here could hold up another panel on the same dead bus. */
	stopped = core->phase >= TINYOLED_STOPPED || system_state > SYSTEM_RUNNING;
	tinyoled_get_target(&target, &core->settings, core->enabled, core->last_change,
			    get_jiffies_64());
	mutex_unlock(&core->lock);
	if (stopped)
		return;

	due = tinyoled_sync(core, &target);
	wake_by(core, min(due, target.until));
}

static void sync_work(struct work_struct *work)
{
	struct tinyoled_core *core = container_of(work, struct tinyoled_core, work.work);
	bool was_failing;

	mutex_lock(&core->hardware_lock);
	forget_timer(core);
	was_failing = tinyoled_is_failing(core);
	sync_now(core);

	/* Callers do not sync a failing panel, so sync again for any change made meanwhile. */
	if (was_failing && !tinyoled_is_failing(core))
		wake_by(core, 0);
	mutex_unlock(&core->hardware_lock);
}

/* Drops core->lock and applies the change. For a failing panel, the retry timer applies it. */
static void unlock_and_sync(struct tinyoled_core *core, bool even_while_probing)
{
	bool put_off = core->phase == TINYOLED_PROBING && !even_while_probing;

	mutex_unlock(&core->lock);
	if (put_off || tinyoled_is_failing(core))
		return;

	mutex_lock(&core->hardware_lock);
	if (!tinyoled_is_failing(core))
		sync_now(core);
	mutex_unlock(&core->hardware_lock);
}

static int acquire(struct tinyoled_core *core, const struct tinyoled_config *config)
{
	struct device *dev = core->bus->dev;
	int ret;

	ret = tinyoled_update_init(&core->update, core->panel, &core->writer);
	if (!ret && config->settings.values[TINYOLED_SHIFT_SEC])
		ret = tinyoled_update_allow_shift(&core->update);
	if (ret)
		return ret;

	ret = tinyoled_supplies_get(&core->supplies, dev, config->has_supply);
	if (ret)
		return ret;

	/* RES# starts low where VDD starts off, or it would feed the chip. */
	ret = tinyoled_reset_get(&core->reset, dev, core->supplies.regulators[TINYOLED_VDD]);
	if (ret)
		return ret;

	return tinyoled_power_connect(core);
}

/**
 * tinyoled_core_create - take a panel's supplies and pins, without powering it up
 * @config: must last until tinyoled_core_free()
 * @bus: must last until tinyoled_core_stop()
 *
 * The supplies and pins are released when the device is unbound.
 *
 * Return: the core, or an error pointer.
 */
struct tinyoled_core *tinyoled_core_create(const struct tinyoled_config *config,
					   struct tinyoled_bus *bus)
{
	struct tinyoled_core *core;
	int ret;

	core = kzalloc(sizeof(*core), GFP_KERNEL);
	if (!core)
		return ERR_PTR(-ENOMEM);

	core->config = config;
	core->panel = &config->panel;
	core->bus = bus;
	core->settings = config->settings;
	core->analog = config->analog;
	core->writer = (struct tinyoled_writer){
		.chip = config->panel.chip,
		.bus = bus,
		.transfer = tinyoled_transfer,
		.first_column = config->panel.first_column,
		.first_row = tinyoled_first_row(&config->panel),
		.by_strip = config->page_addressing,
	};
	mutex_init(&core->lock);
	mutex_init(&core->hardware_lock);
	INIT_DELAYED_WORK(&core->work, sync_work);
	core->work_due = TINYOLED_NEVER;
	tinyoled_health_init(&core->health);

	ret = acquire(core, config);
	if (ret) {
		tinyoled_core_free(core);
		return ERR_PTR(ret);
	}

	return core;
}

void tinyoled_core_free(struct tinyoled_core *core)
{
	tinyoled_update_fini(&core->update);
	kfree(core);
}

static void set_phase(struct tinyoled_core *core, enum tinyoled_phase phase)
{
	mutex_lock(&core->lock);
	WRITE_ONCE(core->phase, phase);
	mutex_unlock(&core->lock);
}

/* Ends the probe or a suspend. A power-up takes up to 0.7 s, so the timer does it. */
void tinyoled_core_start(struct tinyoled_core *core)
{
	set_phase(core, TINYOLED_RUNNING);
	wake_by(core, 0);
}

/* stay_lit applies only to a power-off or halt, and only if the picture is known to be right. */
static bool stays_lit(const struct tinyoled_core *core)
{
	return (system_state == SYSTEM_POWER_OFF || system_state == SYSTEM_HALT) &&
	       tinyoled_core_get(core, TINYOLED_STAY_LIT) && core->chip_state == TINYOLED_CHIP_ON;
}

/* Powers down. The hardware is not touched again until tinyoled_core_start(). */
void tinyoled_core_stop(struct tinyoled_core *core, enum tinyoled_phase phase)
{
	set_phase(core, phase);

	mutex_lock(&core->hardware_lock);
	if (!stays_lit(core))
		tinyoled_sync_stop(core);
	mutex_unlock(&core->hardware_lock);

	cancel_delayed_work_sync(&core->work);
	forget_timer(core);
}

/* Converts a client's pixels into the picture, for the next commit to send. */
void tinyoled_core_draw(struct tinyoled_core *core, struct tinyoled_source source)
{
	struct tinyoled_tone *last = &core->tone, tone;

	mutex_lock(&core->lock);
	tone.threshold = core->settings.values[TINYOLED_THRESHOLD];
	tone.dither = core->settings.values[TINYOLED_DITHER];
	tone.invert = core->settings.values[TINYOLED_INVERT];

	/* A new tone changes every row, whatever the damage. */
	if (tone.threshold != last->threshold || tone.dither != last->dither ||
	    tone.invert != last->invert) {
		*last = tone;
		source.first_row = 0;
		source.end_row = UINT_MAX;
	}

	if (tinyoled_update_draw(&core->update, &source, tone))
		core->last_change = get_jiffies_64();
	mutex_unlock(&core->lock);
}

void tinyoled_core_erase(struct tinyoled_core *core)
{
	tinyoled_update_erase(&core->update);
}

/* Writes what the glass shows into @levels, which must start as zeroes. */
void tinyoled_core_read(struct tinyoled_core *core, u16 *levels)
{
	struct tinyoled_target target;

	mutex_lock(&core->lock);
	tinyoled_get_target(&target, &core->settings, core->enabled, core->last_change,
			    get_jiffies_64());
	mutex_unlock(&core->lock);

	if (target.lit)
		tinyoled_update_read(&core->update, target.offset, levels);
}

/**
 * tinyoled_core_commit - bring the picture to the glass, or power down
 * @core: the core
 * @enabled: true to show the picture, false to power down
 * @awaited: a client waits for the commit, so it is not deferred even during the probe
 */
void tinyoled_core_commit(struct tinyoled_core *core, bool enabled, bool awaited)
{
	mutex_lock(&core->lock);
	if (enabled && !core->enabled)
		core->last_change = get_jiffies_64();
	core->enabled = enabled;
	unlock_and_sync(core, awaited);
}

/* Does not sleep, so the console may call it as it draws. */
u32 tinyoled_core_get(const struct tinyoled_core *core, enum tinyoled_setting setting)
{
	return READ_ONCE(core->settings.values[setting]);
}

/* A change of tone shows only after the next tinyoled_core_draw(). */
int tinyoled_core_set(struct tinyoled_core *core, enum tinyoled_setting setting, u32 value)
{
	int ret;

	if (!tinyoled_setting_is_valid(setting, value))
		return -EINVAL;

	if (setting == TINYOLED_SHIFT_SEC && value) {
		ret = tinyoled_update_allow_shift(&core->update);
		if (ret)
			return ret;
	}

	mutex_lock(&core->lock);
	WRITE_ONCE(core->settings.values[setting], value);
	core->last_change = get_jiffies_64();
	unlock_and_sync(core, false);

	return 0;
}

void tinyoled_core_get_grays(struct tinyoled_core *core, u8 *grays)
{
	mutex_lock(&core->lock);
	memcpy(grays, core->settings.grays, TINYOLED_NUM_GRAYS);
	mutex_unlock(&core->lock);
}

int tinyoled_core_set_grays(struct tinyoled_core *core, const u8 *grays)
{
	if (!tinyoled_grays_are_valid(core->panel->chip, grays))
		return -EINVAL;

	mutex_lock(&core->lock);
	memcpy(core->settings.grays, grays, TINYOLED_NUM_GRAYS);
	core->last_change = get_jiffies_64();
	unlock_and_sync(core, false);

	return 0;
}

int tinyoled_core_get_stats(struct tinyoled_core *core, struct tinyoled_stats *stats)
{
	if (mutex_lock_interruptible(&core->hardware_lock))
		return -ERESTARTSYS;

	*stats = core->stats;
	stats->frames = core->update.frames;
	stats->answering = !tinyoled_is_lost(core);
	mutex_unlock(&core->hardware_lock);

	return 0;
}
