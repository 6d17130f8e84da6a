// SPDX-License-Identifier: GPL-2.0-only
/* What the settings ask for at a given time, with dimming, sleep and shift against burn-in. */

#include <linux/jiffies.h>
#include <linux/math64.h>
#include <linux/string.h>

#include "internal.h"

#define IDLE_DIVISOR	4

/* The places that the shift visits. No step is of more than one pixel each way. */
static const struct tinyoled_offset orbit[] = {
	{ 0, 0 }, { 1, 0 }, { 1, 1 }, { 0, 1 }, { -1, 1 }, { -1, 0 }, { -1, -1 }, { 0, -1 },
	{ 1, -1 },
};

static bool is_idle(struct tinyoled_target *target, unsigned int seconds, u64 last_change, u64 now)
{
	u64 from = last_change + seconds * HZ;

	if (seconds && now < from)
		target->until = min(target->until, from);

	return seconds && now >= from;
}

static void follow_orbit(struct tinyoled_target *target, unsigned int seconds, u64 now)
{
	u32 period = seconds * HZ, into, place;

	div_u64_rem(div_u64_rem(now, period, &into), ARRAY_SIZE(orbit), &place);
	target->offset = orbit[place];
	target->until = min(target->until, now - into + period);
}

void tinyoled_get_target(struct tinyoled_target *target, const struct tinyoled_settings *settings,
			 bool enabled, u64 last_change, u64 now)
{
	const u32 *values = settings->values;

	*target = (struct tinyoled_target){ .until = TINYOLED_NEVER };

	if (!enabled || values[TINYOLED_OFF] || values[TINYOLED_BACKLIGHT_OFF] ||
	    is_idle(target, values[TINYOLED_OFF_SEC], last_change, now))
		return;

	target->lit = true;
	target->brightness = values[TINYOLED_BRIGHTNESS];
	target->scroll = values[TINYOLED_SCROLL];
	target->refresh_sec = values[TINYOLED_REFRESH_SEC];
	memcpy(target->grays, settings->grays, TINYOLED_NUM_GRAYS);

	/* Not down to 0, at which some glass is black. */
	if (is_idle(target, values[TINYOLED_DIM_SEC], last_change, now) && target->brightness)
		target->brightness = max(target->brightness / IDLE_DIVISOR, 1U);
	if (values[TINYOLED_SHIFT_SEC])
		follow_orbit(target, values[TINYOLED_SHIFT_SEC], now);
}
