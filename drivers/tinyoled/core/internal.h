/* SPDX-License-Identifier: GPL-2.0-only */
/* What the files of core/ share. Nothing outside the folder includes this, but for KUnit. */

#ifndef TINYOLED_INTERNAL_H
#define TINYOLED_INTERNAL_H

#include <linux/limits.h>
#include <linux/ratelimit.h>
#include <linux/workqueue.h>

#include "../update/update.h"
#include "core.h"

struct regulator;
struct tinyoled_reset_gpio;

/* Times are 64-bit jiffies, which do not wrap. */
#define TINYOLED_NEVER	U64_MAX

/**
 * struct tinyoled_target - what the panel should be doing now
 * @lit: showing the picture; if not, the rest is unused
 * @brightness: after any dimming
 * @grays: the gray table
 * @offset: how far the picture is shifted
 * @scroll: as in the settings
 * @refresh_sec: as in the settings
 * @until: when the target will change by itself
 */
struct tinyoled_target {
	bool lit;
	unsigned int brightness;
	u8 grays[TINYOLED_NUM_GRAYS];
	struct tinyoled_offset offset;
	bool scroll;
	unsigned int refresh_sec;
	u64 until;
};

/**
 * struct tinyoled_reset - one panel's use of RES#, which may be shared
 * @gpio: NULL if it is not wired
 * @awake: the panel is powered, and a reset would wipe it
 */
struct tinyoled_reset {
	struct tinyoled_reset_gpio *gpio;
	bool awake;
};

/**
 * struct tinyoled_supplies - the supplies that the board lets us switch
 * @regulators: NULL where a supply is tied on or absent
 * @is_on: which of them we have enabled
 */
struct tinyoled_supplies {
	struct regulator *regulators[TINYOLED_NUM_SUPPLIES];
	bool is_on[TINYOLED_NUM_SUPPLIES];
};

/* What is known of the chip. sync.c has the table of transitions. */
enum tinyoled_chip_state {
	TINYOLED_CHIP_UNTOUCHED,	/* as the boot loader left it */
	TINYOLED_CHIP_OFF,
	TINYOLED_CHIP_MAYBE_ON,		/* a power-down failed */
	TINYOLED_CHIP_ON,
	TINYOLED_CHIP_CORRUPT,		/* on, but its registers and RAM may hold anything */
	TINYOLED_CHIP_HALF_ON,		/* a power-up or a repair failed part of the way */
};

/* Whether the panel can be reached. health.c has the table of transitions. */
enum tinyoled_health_state {
	TINYOLED_HEALTHY,
	TINYOLED_RETRYING,	/* one try has failed */
	TINYOLED_LOST,		/* several tries have failed, and retries continue */
	TINYOLED_LOST_OFF,	/* it was lost, and has since been powered down as asked */
};

/**
 * struct tinyoled_health - all that is known of a panel's failures
 * @state: may be read with no lock
 * @failures: tries that have failed in a row
 * @retry_at: while it is failing, nothing is tried before this
 * @loss_logged: "the panel does not answer" has been logged
 * @log_limit: rate-limits the log, for a panel with a loose wire
 */
struct tinyoled_health {
	enum tinyoled_health_state state;
	unsigned int failures;
	u64 retry_at;
	bool loss_logged;
	struct ratelimit_state log_limit;
};

/**
 * struct tinyoled_core - one panel
 * @config: its configuration
 * @panel: the descriptor in @config
 * @bus: its bus; gone after the unbind
 * @lock: guards the fields down to @work_due; never held while the bus is waited for
 * @phase: whether updates reach the hardware
 * @enabled: KMS wants the glass lit
 * @settings: the user's
 * @tone: the tone that the picture was converted with
 * @last_change: when the picture or a setting last changed
 * @work_due: when @work will run
 * @hardware_lock: guards the rest; taken before @lock
 * @work: runs the timed jobs: retries, the refresh, the idle timers
 * @supplies: its regulators
 * @reset: its RES#
 * @writer: gathers the bytes for the bus
 * @update: the picture, and its way to @writer
 * @chip_state: what is known of the chip
 * @analog: what the chip's analogue registers should hold
 * @health: whether the chip can be reached
 * @refresh_step: the part of RAM that is next to be sent again
 * @refreshed_at: when the last step of the refresh was due
 * @relight_at: when to send display on again
 * @relight_repairs: the relight at @relight_at ends a repair, not a periodic refresh
 * @stats: its counters
 */
struct tinyoled_core {
	const struct tinyoled_config *config;
	const struct tinyoled_panel *panel;
	struct tinyoled_bus *bus;

	struct mutex lock; /* see above */
	enum tinyoled_phase phase;
	bool enabled;
	struct tinyoled_settings settings;
	struct tinyoled_tone tone;
	u64 last_change;
	u64 work_due;

	struct mutex hardware_lock; /* see above */
	struct delayed_work work;
	struct tinyoled_supplies supplies;
	struct tinyoled_reset reset;
	struct tinyoled_writer writer;
	struct tinyoled_update update;
	enum tinyoled_chip_state chip_state;
	struct tinyoled_analog analog;
	struct tinyoled_health health;
	unsigned int refresh_step;
	u64 refreshed_at;
	u64 relight_at;
	bool relight_repairs;
	struct tinyoled_stats stats;
};

/* config.c */
bool tinyoled_setting_is_valid(enum tinyoled_setting setting, u32 value);
bool tinyoled_grays_are_valid(const struct tinyoled_chip *chip, const u8 *grays);

/* target.c */
void tinyoled_get_target(struct tinyoled_target *target, const struct tinyoled_settings *settings,
			 bool enabled, u64 last_change, u64 now);

/* sync.c */
u64 tinyoled_sync(struct tinyoled_core *core, const struct tinyoled_target *target);
void tinyoled_sync_stop(struct tinyoled_core *core);

/* power.c */
int tinyoled_power_connect(struct tinyoled_core *core);
int tinyoled_power_up(struct tinyoled_core *core);
int tinyoled_power_renew_pump(struct tinyoled_core *core);
int tinyoled_power_relight(struct tinyoled_core *core, bool may_blink);
bool tinyoled_power_may_run(const struct tinyoled_core *core);
int tinyoled_power_down(struct tinyoled_core *core);

/* health.c */
void tinyoled_health_init(struct tinyoled_health *health);
bool tinyoled_is_timeout(int error, unsigned long start);
int tinyoled_transfer(struct tinyoled_writer *writer);
int tinyoled_read_status(struct tinyoled_core *core);
void tinyoled_health_failed(struct tinyoled_core *core, int error);
void tinyoled_health_shown(struct tinyoled_core *core);
void tinyoled_health_powered_down(struct tinyoled_core *core);
u64 tinyoled_health_back_off(struct tinyoled_core *core);
bool tinyoled_is_failing(const struct tinyoled_core *core);
bool tinyoled_is_lost(const struct tinyoled_core *core);

/* trace.c */
void tinyoled_log_stream(struct device *dev, const struct tinyoled_stream *stream);

/* supply.c */
int tinyoled_supplies_get(struct tinyoled_supplies *supplies, struct device *dev,
			  const bool *wanted);
int tinyoled_supply_set(struct tinyoled_supplies *supplies, enum tinyoled_supply supply, bool on);
bool tinyoled_supply_stays_up(const struct tinyoled_supplies *supplies,
			      enum tinyoled_supply supply);
void tinyoled_wait_us(unsigned int us);

/* reset.c */
int tinyoled_reset_get(struct tinyoled_reset *reset, struct device *dev, bool asserted);
int tinyoled_reset_pulse(struct tinyoled_reset *reset, unsigned int high_us, unsigned int low_us);
int tinyoled_reset_leave(struct tinyoled_reset *reset, bool hold);
bool tinyoled_reset_is_held(const struct tinyoled_reset *reset);

#endif
