/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TINYOLED_DRV_H
#define TINYOLED_DRV_H

#include <linux/hrtimer.h>

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_encoder.h>
#include <drm/drm_modes.h>
#include <drm/drm_plane.h>

#include "../compat.h"
#include "../core/core.h"

struct tinyoled_vblank {
	struct hrtimer timer;
	u32 frame_ns;
	bool enabled;
};

struct tinyoled {
	struct drm_device drm;
	struct drm_display_mode mode;
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;
	struct tinyoled_vblank vblank;

	/* Only commits use these two fields, and commits are serialized. */
	bool missed_update;	/* an imported buffer could not be read */
	ktime_t commit_vblank;	/* the first vblank after the commit began */

	/*
	 * The console wants the display back from the current DRM master. A new master clears
	 * this.
	 */
	atomic_t oust_master;

	/* The DRM framebuffer behind /dev/fbN. The pointer is only compared, never followed. */
	const struct drm_framebuffer *fbdev_fb;

	struct backlight_device *backlight;
	struct tinyoled_fbdev *fbdev;

	struct tinyoled_config config;
	struct tinyoled_core *core;
};

static inline struct tinyoled *to_tinyoled(struct drm_device *drm)
{
	return container_of(drm, struct tinyoled, drm);
}

int tinyoled_kms_init(struct tinyoled *oled);
int tinyoled_kms_redraw(struct tinyoled *oled);

int tinyoled_vblank_init(struct tinyoled *oled);
void tinyoled_vblank_fini(struct tinyoled *oled);
int tinyoled_vblank_enable(struct drm_crtc *crtc);
void tinyoled_vblank_disable(struct drm_crtc *crtc);
bool tinyoled_vblank_get_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time,
				   bool in_vblank_irq);
ktime_t tinyoled_vblank_next(const struct tinyoled_vblank *vblank);

int tinyoled_dumb_create(struct drm_file *file, struct drm_device *drm,
			 struct drm_mode_create_dumb *args);
struct drm_framebuffer *tinyoled_fb_create(struct drm_device *drm, struct drm_file *file,
					   const struct drm_format_info *format,
					   const struct drm_mode_fb_cmd2 *cmd);

#ifdef CONFIG_DRM_FBDEV_EMULATION
int tinyoled_client_init(struct tinyoled *oled);
void tinyoled_client_postclose(struct drm_device *drm, struct drm_file *file);
void tinyoled_client_set_suspend(struct tinyoled *oled, bool suspend);
int tinyoled_console_redraw(struct tinyoled *oled);
#else
static inline int tinyoled_client_init(struct tinyoled *oled) { return 0; }
static inline void tinyoled_client_set_suspend(struct tinyoled *oled, bool suspend) {}
static inline int tinyoled_console_redraw(struct tinyoled *oled) { return 0; }
#endif

int tinyoled_backlight_init(struct tinyoled *oled);
void tinyoled_debugfs_init(struct drm_minor *minor);

#endif
