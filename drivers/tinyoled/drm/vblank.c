// SPDX-License-Identifier: GPL-2.0-only
/*
 * The chips' frame signal is not wired, so a timer stands in for it. A vblank
 * falls on each multiple of the frame time on the monotonic clock. That holds
 * whether the timer runs or not, so it can stop as soon as nobody listens.
 *
 * The kernel's own vblank timer starts a new phase each time that it is enabled,
 * and so has to choose between drift and needless wake-ups.
 */

#include <linux/hrtimer.h>
#include <linux/math64.h>

#include <drm/drm_vblank.h>

#include "drv.h"

static ktime_t last_vblank(const struct tinyoled_vblank *vblank)
{
	return div_u64(ktime_get_ns(), vblank->frame_ns) * vblank->frame_ns;
}

ktime_t tinyoled_vblank_next(const struct tinyoled_vblank *vblank)
{
	return ktime_add_ns(last_vblank(vblank), vblank->frame_ns);
}

static void start_timer(struct tinyoled_vblank *vblank)
{
	hrtimer_start(&vblank->timer, tinyoled_vblank_next(vblank), HRTIMER_MODE_ABS);
}

/* Starts itself anew, since a timer may not be forwarded while another CPU starts it. */
static enum hrtimer_restart tinyoled_vblank_fire(struct hrtimer *timer)
{
	struct tinyoled *oled = container_of(timer, struct tinyoled, vblank.timer);

	drm_crtc_handle_vblank(&oled->crtc);
	if (READ_ONCE(oled->vblank.enabled))
		start_timer(&oled->vblank);

	return HRTIMER_NORESTART;
}

int tinyoled_vblank_enable(struct drm_crtc *crtc)
{
	struct tinyoled_vblank *vblank = &to_tinyoled(crtc->dev)->vblank;

	WRITE_ONCE(vblank->enabled, true);
	start_timer(vblank);

	return 0;
}

/*
 * Cannot cancel the timer: this runs under locks that the timer takes, and mostly from the
 * timer.
 */
void tinyoled_vblank_disable(struct drm_crtc *crtc)
{
	WRITE_ONCE(to_tinyoled(crtc->dev)->vblank.enabled, false);
}

/* DRM counts the vblanks that passed with the timer stopped from the gap between two timestamps. */
bool tinyoled_vblank_get_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time,
				   bool in_vblank_irq)
{
	*time = last_vblank(&to_tinyoled(crtc->dev)->vblank);

	return true;
}

/* The timer fires once more after it is disabled, which may be just before the device is freed. */
void tinyoled_vblank_fini(struct tinyoled *oled)
{
	hrtimer_cancel(&oled->vblank.timer);
}

int tinyoled_vblank_init(struct tinyoled *oled)
{
	const struct drm_display_mode *mode = &oled->mode;
	struct tinyoled_vblank *vblank = &oled->vblank;

	vblank->frame_ns = div_u64((u64)mode->htotal * mode->vtotal * NSEC_PER_MSEC, mode->clock);
	hrtimer_setup(&vblank->timer, tinyoled_vblank_fire, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);

	oled->drm.vblank_disable_immediate = true;

	return drm_vblank_init(&oled->drm, 1);
}
