// SPDX-License-Identifier: GPL-2.0-only
/*
 * Whether the panel can be reached. Every transfer passes through here, and
 * sync.c reports how each try ended. This file counts the errors, paces the
 * retries and writes the log; what a retry sends is up to sync.c.
 */

#include <linux/device.h>
#include <linux/jiffies.h>

#include <drm/drm_print.h>

#include "internal.h"
#include "trace.h"

/* A transfer that fails after this long has timed out. */
#define TIMEOUT_MS		100

/* The pause doubles from 16 ms to 4 s, so a panel that comes back is lit within 5 s. */
#define FIRST_PAUSE_MS		16U
#define MAX_DOUBLINGS		8U

#define LOSSES_LOGGED		3
#define LOSSES_INTERVAL		(600 * HZ)

/* The state after each outcome of a try. A picture that is shown makes any state healthy. */
static const struct {
	enum tinyoled_health_state failed, powered_down;
} transitions[] = {
	[TINYOLED_HEALTHY]  = { TINYOLED_RETRYING, TINYOLED_HEALTHY },
	[TINYOLED_RETRYING] = { TINYOLED_LOST,     TINYOLED_HEALTHY },
	[TINYOLED_LOST]     = { TINYOLED_LOST,     TINYOLED_LOST_OFF },
	[TINYOLED_LOST_OFF] = { TINYOLED_LOST,     TINYOLED_LOST_OFF },
};

/* The last controller to time out at shutdown. Devices shut down one at a time. */
static const void *dead_controller;

void tinyoled_health_init(struct tinyoled_health *health)
{
	ratelimit_state_init(&health->log_limit, LOSSES_INTERVAL, LOSSES_LOGGED);
	ratelimit_set_flags(&health->log_limit, RATELIMIT_MSG_ON_RELEASE);
}

/*
 * Not every controller returns -ETIMEDOUT, so any slow failure counts as a timeout. A NACK
 * does not: it is slow only because the bus was busy.
 */
bool tinyoled_is_timeout(int error, unsigned long start)
{
	return error && error != -ENXIO && error != -EREMOTEIO &&
	       time_is_before_jiffies(start + msecs_to_jiffies(TIMEOUT_MS));
}

/* A shutdown waits for a dead bus once, however many panels are on it. */
static bool is_abandoned(const struct tinyoled_core *core)
{
	return READ_ONCE(core->phase) == TINYOLED_SHUT_DOWN &&
	       core->bus->controller == dead_controller;
}

static void count_error(struct tinyoled_core *core, int error, unsigned long start)
{
	drm_dev_dbg(core->bus->dev, DRM_UT_DRIVER, "failed: %pe\n", ERR_PTR(error));
	core->stats.errors++;
	if (READ_ONCE(core->phase) == TINYOLED_SHUT_DOWN && tinyoled_is_timeout(error, start))
		dead_controller = core->bus->controller;
}

/* The writer's transfer hook: sends its stream, and counts the bytes or the error. */
int tinyoled_transfer(struct tinyoled_writer *writer)
{
	struct tinyoled_core *core = container_of(writer, struct tinyoled_core, writer);
	unsigned long start = jiffies;
	int ret;

	if (is_abandoned(core))
		return -ETIMEDOUT;

	tinyoled_log_stream(core->bus->dev, &writer->stream);
	ret = core->bus->send(core->bus, &writer->stream);
	if (ret)
		count_error(core, ret, start);
	else
		core->stats.bytes += writer->stream.len;

	return ret;
}

/* Returns the chip's status, -EOPNOTSUPP if it does not give one, or the error of a timeout. */
int tinyoled_read_status(struct tinyoled_core *core)
{
	unsigned long start = jiffies;
	int ret;

	if (!core->panel->chip->status_dark || !core->bus->read_status || is_abandoned(core))
		return -EOPNOTSUPP;

	ret = core->bus->read_status(core->bus);
	if (ret >= 0)
		return ret;

	/* Many modules cannot be read, so a refusal is no sign of trouble. */
	if (!tinyoled_is_timeout(ret, start))
		return -EOPNOTSUPP;

	count_error(core, ret, start);

	return ret;
}

static void set_state(struct tinyoled_core *core, enum tinyoled_health_state state, int error)
{
	if (state != core->health.state)
		trace_tinyoled_health(core, state, error);
	WRITE_ONCE(core->health.state, state);
}

/* Records a failed try. The first is not logged, and the log of a lost panel is rate-limited. */
void tinyoled_health_failed(struct tinyoled_core *core, int error)
{
	struct tinyoled_health *health = &core->health;

	set_state(core, transitions[health->state].failed, error);
	if (++health->failures == 1 || health->loss_logged)
		return;

	health->loss_logged = __ratelimit(&health->log_limit);
	if (health->loss_logged)
		dev_err(core->bus->dev,
			"the panel does not answer (%pe): check its %s wiring and power\n",
			ERR_PTR(error), core->bus->name);
}

/* The picture has reached the glass. */
void tinyoled_health_shown(struct tinyoled_core *core)
{
	struct tinyoled_health *health = &core->health;

	if (health->state == TINYOLED_HEALTHY)
		return;

	if (health->loss_logged)
		dev_info(core->bus->dev, "the panel answers again\n");

	core->stats.repairs++;
	health->failures = 0;
	health->loss_logged = false;
	set_state(core, TINYOLED_HEALTHY, 0);
}

/* The panel is off as asked, so there is nothing left to retry. */
void tinyoled_health_powered_down(struct tinyoled_core *core)
{
	struct tinyoled_health *health = &core->health;

	health->failures = 0;
	set_state(core, transitions[health->state].powered_down, 0);
}

/* Sets the time of the next try, and returns it. */
u64 tinyoled_health_back_off(struct tinyoled_core *core)
{
	struct tinyoled_health *health = &core->health;
	unsigned int ms = FIRST_PAUSE_MS << min(health->failures - 1, MAX_DOUBLINGS);

	health->retry_at = get_jiffies_64() + msecs_to_jiffies(ms);

	return health->retry_at;
}

/* Whether the last try failed, and another is to come. */
bool tinyoled_is_failing(const struct tinyoled_core *core)
{
	enum tinyoled_health_state state = READ_ONCE(core->health.state);

	return state == TINYOLED_RETRYING || state == TINYOLED_LOST;
}

/* Whether it has stopped answering, and shown no picture since. */
bool tinyoled_is_lost(const struct tinyoled_core *core)
{
	return core->health.state >= TINYOLED_LOST;
}
