/* SPDX-License-Identifier: GPL-2.0-only */
/* The core's interface to the rest of the driver. */

#ifndef TINYOLED_CORE_H
#define TINYOLED_CORE_H

#include "../chips/panel.h"
#include "../update/picture.h"

struct tinyoled_core;

/* What users can change live; see Documentation/user/settings.md. A flag is 0 or 1. */
enum tinyoled_setting {
	/* Begin the settings, which `make lists` writes. */
	TINYOLED_BRIGHTNESS,
	TINYOLED_INVERT,
	TINYOLED_THRESHOLD,
	TINYOLED_DITHER,
	TINYOLED_CONSOLE_SHADES,
	TINYOLED_SCROLL,
	TINYOLED_DIM_SEC,
	TINYOLED_OFF_SEC,
	TINYOLED_SHIFT_SEC,
	TINYOLED_REFRESH_SEC,
	TINYOLED_RELIGHT,
	TINYOLED_STAY_LIT,
	/* End the settings. */
	TINYOLED_BACKLIGHT_OFF,		/* the user has put the panel to sleep */
	TINYOLED_OFF,			/* dark, even when a program wakes it */
	TINYOLED_HIDE_CONSOLE,		/* the console draws nothing */
	TINYOLED_NUM_SETTINGS
};

struct tinyoled_settings {
	u32 values[TINYOLED_NUM_SETTINGS];
	u8 grays[TINYOLED_NUM_GRAYS];
};

enum tinyoled_supply {
	TINYOLED_VDD,
	TINYOLED_VBAT,
	TINYOLED_VCC,
	TINYOLED_NUM_SUPPLIES
};

/**
 * struct tinyoled_config - all that is known of a panel before it is touched
 * @panel: a copy of its descriptor, fitted to this glass and rotated
 * @analog: the register values at the default brightness
 * @has_supply: which supplies the board has a regulator for
 * @use_pump: VCC comes from the chip's pump
 * @page_addressing: use page addressing, for a chip whose window commands do not work
 * @reset_us: the length of the reset pulse
 * @after_reset_us: from its end to the first command
 * @fbdev_bpp: bits for each pixel of /dev/fbN
 * @settings: the initial values of the live settings
 */
struct tinyoled_config {
	struct tinyoled_panel panel;
	struct tinyoled_analog analog;
	bool has_supply[TINYOLED_NUM_SUPPLIES];
	bool use_pump;
	bool page_addressing;
	u32 reset_us;
	u32 after_reset_us;
	u32 fbdev_bpp;
	struct tinyoled_settings settings;
};

/* Counts since the probe; see Documentation/developer/repair.md. */
struct tinyoled_stats {
	u64 frames;
	u64 bytes;
	u64 errors;
	u64 repairs;
	u64 refreshes;
	bool answering;
};

enum tinyoled_phase {
	TINYOLED_PROBING,	/* updates are deferred, so that the probe does not wait */
	TINYOLED_RUNNING,
	TINYOLED_STOPPED,	/* dark, whatever clients ask: suspended or unbound */
	TINYOLED_SHUT_DOWN,	/* the same, and a bus that times out is not tried again */
};

int tinyoled_config_read(struct tinyoled_config *config, const struct tinyoled_panel *panel,
			 struct device *dev);
bool tinyoled_has_setting(const struct tinyoled_chip *chip, enum tinyoled_setting setting);

struct tinyoled_core *tinyoled_core_create(const struct tinyoled_config *config,
					   struct tinyoled_bus *bus);
void tinyoled_core_free(struct tinyoled_core *core);
void tinyoled_core_start(struct tinyoled_core *core);
void tinyoled_core_stop(struct tinyoled_core *core, enum tinyoled_phase phase);

void tinyoled_core_draw(struct tinyoled_core *core, struct tinyoled_source source);
void tinyoled_core_erase(struct tinyoled_core *core);
void tinyoled_core_read(struct tinyoled_core *core, u16 *levels);
void tinyoled_core_commit(struct tinyoled_core *core, bool enabled, bool awaited);

u32 tinyoled_core_get(const struct tinyoled_core *core, enum tinyoled_setting setting);
int tinyoled_core_set(struct tinyoled_core *core, enum tinyoled_setting setting, u32 value);
void tinyoled_core_get_grays(struct tinyoled_core *core, u8 *grays);
int tinyoled_core_set_grays(struct tinyoled_core *core, const u8 *grays);
int tinyoled_core_get_stats(struct tinyoled_core *core, struct tinyoled_stats *stats);

#endif
