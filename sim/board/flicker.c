// SPDX-License-Identifier: GPL-2.0
/* Counts what a viewer could notice, however briefly, so that no test has to sample for it. */

#include <linux/string.h>

#include "board.h"

void sim_flicker_draw(struct sim_module *module, u8 *pixels)
{
	const struct sim_module *seen = sim_seen(module);

	memset(pixels, 0, sim_dot_count(module));
	if (sim_power_lit(seen))
		sim_picture_draw(seen->glass, seen->chip, pixels);
}

/* Drawing is too slow for every byte of data, so it waits for a command or a reader. */
void sim_flicker_catch_up(struct sim_module *module)
{
	struct sim_flicker *flicker = &module->flicker;
	size_t size = sim_dot_count(module);

	if (!flicker->watched || !flicker->stale)
		return;
	flicker->stale = false;

	sim_flicker_draw(module, flicker->watched + size);
	if (memcmp(flicker->watched, flicker->watched + size, size)) {
		memcpy(flicker->watched, flicker->watched + size, size);
		module->counters.glass_changes++;
	}
}

/* Called after anything that reaches the chip, be it @data or not. */
void sim_flicker_follow(struct sim_module *module, bool data, ktime_t now)
{
	const struct sim_module *seen = sim_seen(module);
	struct sim_flicker *flicker = &module->flicker;
	const struct sim_chip *chip = seen->chip;
	struct sim_looks looks;

	memset(&looks, 0, sizeof(looks));
	looks.scan = chip->scan;
	memcpy(looks.analog, chip->analog, sizeof(looks.analog));
	looks.contrast = chip->contrast;
	looks.effects = chip->effects;
	looks.display_on = chip->display_on;
	looks.pump = chip->pump;
	looks.lit = sim_power_lit(seen) && chip->scan.view != SIM_VIEW_ALL_OFF;

	if (chip->relights != flicker->relights && flicker->looks.lit)
		module->counters.dark_spells += module->glass->flaws.blinks_at_display_on;
	flicker->relights = chip->relights;

	if (data)
		sim_timeline_follow_ram(module, now);
	flicker->stale |= data;
	if (!memcmp(&looks, &flicker->looks, sizeof(looks)))
		return;

	module->counters.changes++;
	module->counters.dark_spells += flicker->looks.lit && !looks.lit;
	memcpy(&flicker->looks, &looks, sizeof(looks));
	sim_timeline_follow_looks(module, now);
	flicker->stale = true;
	sim_flicker_catch_up(module);
}
