// SPDX-License-Identifier: GPL-2.0-only
/* The shmem helpers' dumb buffers and framebuffers, but write-combined and with our own DIRTYFB. */

#include <drm/drm_atomic.h>
#include <drm/drm_file.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>

#include "drv.h"

/*
 * A GPU may draw into a dumb buffer past the CPU's caches, which would then hold
 * stale pixels. So map it write-combined, unless it is a kernel client's own.
 */
int tinyoled_dumb_create(struct drm_file *file, struct drm_device *drm,
			 struct drm_mode_create_dumb *args)
{
	struct drm_gem_shmem_object *shmem;
	int ret;

	if (!file->filp)
		return drm_gem_shmem_dumb_create(file, drm, args);

	/* The DRM core has checked that these do not overflow. */
	args->pitch = DIV_ROUND_UP_ULL((u64)args->width * args->bpp, BITS_PER_BYTE);
	args->size = PAGE_ALIGN(args->pitch * args->height);
	shmem = drm_gem_shmem_create(drm, args->size);
	if (IS_ERR(shmem))
		return PTR_ERR(shmem);
	shmem->map_wc = true;

	/*
	 * New pages are zeroed in the CPU's cache. Mapping them for DMA flushes the zeroes
	 * now, before they can overwrite pixels.
	 */
	ret = PTR_ERR_OR_ZERO(drm_gem_shmem_get_pages_sgt(shmem));

	/* The handle comes last, since another thread can map the buffer as soon as it exists. */
	if (!ret)
		ret = drm_gem_handle_create(file, &shmem->base, &args->handle);
	drm_gem_object_put(&shmem->base);

	return ret;
}

/* Commits @fb again if it is shown. async_flip tells the CRTC not to wait for a vblank. */
static int commit_damage(struct drm_atomic_commit *state, struct drm_framebuffer *fb,
			 const struct drm_mode_rect *damage)
{
	struct drm_plane_state *plane;
	struct drm_property_blob *blob;

	plane = drm_atomic_get_plane_state(state, &to_tinyoled(fb->dev)->plane);
	if (IS_ERR(plane) || plane->fb != fb)
		return PTR_ERR_OR_ZERO(plane);
	drm_atomic_get_new_crtc_state(state, plane->crtc)->async_flip = true;

	if (damage) {
		blob = drm_property_create_blob(fb->dev, sizeof(*damage), damage);
		if (IS_ERR(blob))
			return PTR_ERR(blob);
		plane->fb_damage_clips = blob;
	}

	return tinyoled_commit_state(state);
}

/* Replaces drm_atomic_helper_dirtyfb(), whose blocking commit would wait for a vblank. */
static int tinyoled_fb_dirty(struct drm_framebuffer *fb, struct drm_file *file, unsigned int flags,
			     unsigned int color, struct drm_clip_rect *clips, unsigned int count)
{
	struct drm_mode_rect damage = { .x1 = INT_MAX, .y1 = INT_MAX };
	struct drm_modeset_acquire_ctx ctx;
	struct drm_atomic_commit *state;
	unsigned int i;
	int ret;

	for (i = 0; i < count; i++) {
		damage.x1 = min_t(int, damage.x1, clips[i].x1);
		damage.y1 = min_t(int, damage.y1, clips[i].y1);
		damage.x2 = max_t(int, damage.x2, clips[i].x2);
		damage.y2 = max_t(int, damage.y2, clips[i].y2);
	}

	state = drm_atomic_commit_alloc(fb->dev);
	if (!state)
		return -ENOMEM;
	drm_modeset_acquire_init(&ctx, file ? DRM_MODESET_ACQUIRE_INTERRUPTIBLE : 0);
	state->acquire_ctx = &ctx;

	while ((ret = commit_damage(state, fb, count ? &damage : NULL)) == -EDEADLK) {
		drm_atomic_commit_clear(state);
		ret = drm_modeset_backoff(&ctx);
		if (ret)
			break;
	}

	drm_atomic_commit_put(state);
	drm_modeset_drop_locks(&ctx);
	drm_modeset_acquire_fini(&ctx);

	return ret;
}

static const struct drm_framebuffer_funcs tinyoled_fb_funcs = {
	.destroy = drm_gem_fb_destroy,
	.create_handle = drm_gem_fb_create_handle,
	.dirty = tinyoled_fb_dirty,
};

struct drm_framebuffer *tinyoled_fb_create(struct drm_device *drm, struct drm_file *file,
					   const struct drm_format_info *format,
					   const struct drm_mode_fb_cmd2 *cmd)
{
	return drm_gem_fb_create_with_funcs(drm, file, format, cmd, &tinyoled_fb_funcs);
}
