// SPDX-License-Identifier: GPL-2.0-only
/* One plane, CRTC, encoder and connector, with one fixed mode. */

#include <linux/dma-direction.h>
#include <linux/dma-fence.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_vblank.h>

#include "drv.h"

/* A client's timings are not used, but a pixel clock above this can only be a mistake. */
#define MAX_CLOCK_KHZ	1000000

static const u64 tinyoled_modifiers[] = {
	DRM_FORMAT_MOD_LINEAR,
	DRM_FORMAT_MOD_INVALID
};

static int tinyoled_plane_atomic_check(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct drm_crtc_state *crtc_state = NULL;

	if (new->crtc)
		crtc_state = drm_atomic_get_new_crtc_state(state, new->crtc);

	return drm_atomic_helper_check_plane_state(new, crtc_state, DRM_PLANE_NO_SCALING,
						   DRM_PLANE_NO_SCALING, false, true);
}

/* Finds what has to be converted again, within the part of the framebuffer that is @shown. */
static bool find_damage(const struct drm_plane_state *old, struct drm_plane_state *new,
			const struct drm_rect *shown, struct drm_rect *damage)
{
	/* All of it, if the picture was erased while the plane was hidden, or missed an update. */
	if (!old->visible || to_tinyoled(new->plane->dev)->missed_update) {
		*damage = *shown;
		return true;
	}

	/* The helper clips to the whole source, which may hang over the edges. */
	return drm_atomic_helper_damage_merged(old, new, damage) &&
	       drm_rect_intersect(damage, shown);
}

/* Damage clips only limit which rows are converted. What is sent is found by comparing pixels. */
static void tinyoled_plane_atomic_update(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *old = drm_atomic_get_old_plane_state(state, plane);
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct tinyoled *oled = to_tinyoled(plane->dev);
	struct drm_framebuffer *fb = new->fb;
	struct tinyoled_source source;
	struct drm_rect shown, damage;
	unsigned int left_bit;
	bool cookie;
	int idx;

	if (!new->visible) {
		tinyoled_core_erase(oled->core);
		return;
	}

	drm_rect_init(&shown, new->src.x1 >> 16, new->src.y1 >> 16, oled->mode.hdisplay,
		      oled->mode.vdisplay);
	if (!find_damage(old, new, &shown, &damage))
		return;

	if (!drm_dev_enter(&oled->drm, &idx))
		return;

	left_bit = shown.x1 * drm_format_info_bpp(fb->format, 0);
	source = (struct tinyoled_source){
		.map = to_drm_shadow_plane_state(new)->data[0],
		.first_bit = left_bit % BITS_PER_BYTE,
		.pitch = fb->pitches[0],
		/* Alpha is premultiplied, and there is only black behind the plane. */
		.format = fb->format->has_alpha ? DRM_FORMAT_XRGB8888 : fb->format->format,
		.first_row = damage.y1 - shown.y1,
		.end_row = damage.y2 - shown.y1,
	};
	iosys_map_incr(&source.map, shown.y1 * source.pitch + left_bit / BITS_PER_BYTE);

	oled->missed_update = drm_gem_fb_begin_cpu_access(fb, DMA_FROM_DEVICE);
	if (!oled->missed_update) {
		/* The commit's fence waits for the locks that a draw takes. Let lockdep know. */
		cookie = dma_fence_begin_signalling();
		tinyoled_core_draw(oled->core, source);
		dma_fence_end_signalling(cookie);
		drm_gem_fb_end_cpu_access(fb, DMA_FROM_DEVICE);
	}

	drm_dev_exit(idx);
}

static const struct drm_plane_helper_funcs tinyoled_plane_helper_funcs = {
	DRM_GEM_SHADOW_PLANE_HELPER_FUNCS,
	.atomic_check = tinyoled_plane_atomic_check,
	.atomic_update = tinyoled_plane_atomic_update,
};

static const struct drm_plane_funcs tinyoled_plane_funcs = {
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.destroy = drm_plane_cleanup,
	DRM_GEM_SHADOW_PLANE_FUNCS,
};

static enum drm_mode_status tinyoled_crtc_mode_valid(struct drm_crtc *crtc,
						     const struct drm_display_mode *mode)
{
	if (mode->clock > MAX_CLOCK_KHZ)
		return MODE_CLOCK_HIGH;
	if (mode->vscan > 1)
		return MODE_NO_VSCAN;

	return drm_crtc_helper_mode_valid_fixed(crtc, mode, &to_tinyoled(crtc->dev)->mode);
}

/* The glass scans at its own rate, whatever timings a client gives. */
static bool tinyoled_crtc_mode_fixup(struct drm_crtc *crtc, const struct drm_display_mode *mode,
				     struct drm_display_mode *adjusted_mode)
{
	drm_mode_copy(adjusted_mode, &to_tinyoled(crtc->dev)->mode);
	drm_mode_set_crtcinfo(adjusted_mode, 0);

	return true;
}

static void tinyoled_crtc_atomic_enable(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	drm_crtc_vblank_on(crtc);
}

static void tinyoled_crtc_atomic_disable(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	drm_crtc_vblank_off(crtc);
}

/* DIRTYFB and /dev/fbN do not wait for a vblank. */
static bool is_paced(struct tinyoled *oled, struct drm_atomic_commit *state)
{
	const struct drm_plane_state *plane = drm_atomic_get_new_plane_state(state, &oled->plane);

	if (plane && plane->fb && plane->fb == READ_ONCE(oled->fbdev_fb))
		return false;

	return !drm_atomic_get_new_crtc_state(state, &oled->crtc)->async_flip;
}

/* Ends every commit, whether it enables, draws or disables. */
static void tinyoled_crtc_atomic_flush(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);
	struct drm_pending_vblank_event *event = new->event;
	struct tinyoled *oled = to_tinyoled(crtc->dev);
	bool awaited = event && (event->base.file_priv || event->base.fence);
	bool paced = is_paced(oled, state);

	tinyoled_core_commit(oled->core, new->active, awaited);
	if (!event)
		return;

	/* A frame that has crossed a vblank is late already, and is stamped with the last one. */
	spin_lock_irq(&crtc->dev->event_lock);
	if (paced && ktime_before(ktime_get(), oled->commit_vblank) && !drm_crtc_vblank_get(crtc)) {
		drm_crtc_arm_vblank_event(crtc, event);
	} else {
		if (new->active)
			drm_crtc_accurate_vblank_count(crtc);
		drm_crtc_send_vblank_event(crtc, event);
	}
	new->event = NULL;
	spin_unlock_irq(&crtc->dev->event_lock);
}

static const struct drm_crtc_helper_funcs tinyoled_crtc_helper_funcs = {
	.mode_valid = tinyoled_crtc_mode_valid,
	.mode_fixup = tinyoled_crtc_mode_fixup,
	.atomic_enable = tinyoled_crtc_atomic_enable,
	.atomic_disable = tinyoled_crtc_atomic_disable,
	.atomic_flush = tinyoled_crtc_atomic_flush,
};

static void tinyoled_crtc_destroy(struct drm_crtc *crtc)
{
	tinyoled_vblank_fini(to_tinyoled(crtc->dev));
	drm_crtc_cleanup(crtc);
}

static const struct drm_crtc_funcs tinyoled_crtc_funcs = {
	TINYOLED_CREATE_STATE(crtc),
	.destroy = tinyoled_crtc_destroy,
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
	.enable_vblank = tinyoled_vblank_enable,
	.disable_vblank = tinyoled_vblank_disable,
	.get_vblank_timestamp = tinyoled_vblank_get_timestamp,
};

static const struct drm_encoder_funcs tinyoled_encoder_funcs = {
	.destroy = drm_encoder_cleanup,
};

static int tinyoled_connector_get_modes(struct drm_connector *connector)
{
	return drm_connector_helper_get_modes_fixed(connector, &to_tinyoled(connector->dev)->mode);
}

static const struct drm_connector_helper_funcs tinyoled_connector_helper_funcs = {
	.get_modes = tinyoled_connector_get_modes,
};

static const struct drm_connector_funcs tinyoled_connector_funcs = {
	TINYOLED_CREATE_STATE(connector),
	.fill_modes = drm_helper_probe_single_connector_modes,
	.destroy = drm_connector_cleanup,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

/*
 * Unlike drm_atomic_helper_commit_tail(), this enables the CRTC before the flush, which needs
 * vblanks. It also waits for the commit's own event, which may be sent without a vblank.
 */
static void tinyoled_commit_tail(struct drm_atomic_commit *state)
{
	struct drm_device *drm = state->dev;
	struct tinyoled *oled = to_tinyoled(drm);

	oled->commit_vblank = tinyoled_vblank_next(&oled->vblank);
	drm_atomic_helper_commit_modeset_disables(drm, state);
	drm_atomic_helper_commit_modeset_enables(drm, state);
	drm_atomic_helper_commit_planes(drm, state, 0);
	drm_atomic_helper_commit_hw_done(state);
	drm_atomic_helper_wait_for_flip_done(drm, state);
	drm_atomic_helper_cleanup_planes(drm, state);
}

static const struct drm_mode_config_helper_funcs tinyoled_mode_config_helper_funcs = {
	.atomic_commit_tail = tinyoled_commit_tail,
};

TINYOLED_ADAPT_FB_CREATE(tinyoled_fb_create);

static const struct drm_mode_config_funcs tinyoled_mode_config_funcs = {
	.fb_create = TINYOLED_FB_CREATE(tinyoled_fb_create),
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
};

/* Converts the plane's framebuffer again. No copy of a client's pixels is kept. */
int tinyoled_kms_redraw(struct tinyoled *oled)
{
	struct drm_framebuffer *fb;
	int ret;

	drm_modeset_lock(&oled->plane.mutex, NULL);
	fb = oled->plane.state->fb;
	if (fb)
		drm_framebuffer_get(fb);
	drm_modeset_unlock(&oled->plane.mutex);
	if (!fb)
		return 0;

	ret = fb->funcs->dirty(fb, NULL, 0, 0, NULL, 0);
	drm_framebuffer_put(fb);

	return ret;
}

static struct drm_display_mode fixed_mode(const struct tinyoled_panel *panel, unsigned int hz)
{
	if (panel->sideways)
		return (struct drm_display_mode){
			DRM_MODE_INIT(hz, panel->height, panel->width, panel->height_mm,
				      panel->width_mm)
		};

	return (struct drm_display_mode){
		DRM_MODE_INIT(hz, panel->width, panel->height, panel->width_mm, panel->height_mm)
	};
}

int tinyoled_kms_init(struct tinyoled *oled)
{
	const u32 formats[] = {
		DRM_FORMAT_XRGB8888, DRM_FORMAT_ARGB8888, DRM_FORMAT_RGB565, DRM_FORMAT_R8,
		oled->config.panel.chip->layout->depth == 1 ? DRM_FORMAT_R1 : DRM_FORMAT_R4,
	};
	struct drm_device *drm = &oled->drm;
	int ret;

	oled->mode = fixed_mode(&oled->config.panel, oled->config.analog.refresh_hz);
	/* A few pixels at a low rate round down to 0 kHz. */
	oled->mode.clock = max(oled->mode.clock, 1);

	/* First, so that what the timer uses is freed after the CRTC has stopped it. */
	ret = tinyoled_vblank_init(oled);
	if (ret)
		return ret;

	ret = drmm_mode_config_init(drm);
	if (ret)
		return ret;
	drm->mode_config.min_width = 1;
	drm->mode_config.min_height = 1;
	drm->mode_config.max_width = DRM_SHADOW_PLANE_MAX_WIDTH;
	drm->mode_config.max_height = DRM_SHADOW_PLANE_MAX_HEIGHT;
	drm->mode_config.preferred_depth = 24;
	drm->mode_config.prefer_shadow = 1;
	drm->mode_config.funcs = &tinyoled_mode_config_funcs;
	drm->mode_config.helper_private = &tinyoled_mode_config_helper_funcs;

	ret = drm_universal_plane_init(drm, &oled->plane, 0, &tinyoled_plane_funcs,
				       formats, ARRAY_SIZE(formats), tinyoled_modifiers,
				       DRM_PLANE_TYPE_PRIMARY, NULL);
	if (ret)
		return ret;
	drm_plane_helper_add(&oled->plane, &tinyoled_plane_helper_funcs);
	drm_plane_enable_fb_damage_clips(&oled->plane);

	ret = drm_plane_create_blend_mode_property(&oled->plane, BIT(DRM_MODE_BLEND_PREMULTI));
	if (ret)
		return ret;

	ret = drm_crtc_init_with_planes(drm, &oled->crtc, &oled->plane, NULL,
					&tinyoled_crtc_funcs, NULL);
	if (ret)
		return ret;
	drm_crtc_helper_add(&oled->crtc, &tinyoled_crtc_helper_funcs);

	ret = drm_encoder_init(drm, &oled->encoder, &tinyoled_encoder_funcs,
			       DRM_MODE_ENCODER_NONE, NULL);
	if (ret)
		return ret;
	oled->encoder.possible_crtcs = drm_crtc_mask(&oled->crtc);

	/* DRM has no connector type for I2C, and SPI is the one for a built-in serial panel. */
	ret = drm_connector_init(drm, &oled->connector, &tinyoled_connector_funcs,
				 DRM_MODE_CONNECTOR_SPI);
	if (ret)
		return ret;
	drm_connector_helper_add(&oled->connector, &tinyoled_connector_helper_funcs);
	oled->connector.status = connector_status_connected;

	ret = drm_connector_attach_encoder(&oled->connector, &oled->encoder);
	if (ret)
		return ret;

	/* A reset that runs out of memory leaves a state NULL, and says nothing. */
	drm_mode_config_reset(drm);

	return oled->plane.state && oled->crtc.state && oled->connector.state ? 0 : -ENOMEM;
}
