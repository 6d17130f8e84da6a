/* SPDX-License-Identifier: GPL-2.0-only */
/* Every difference between kernel versions. The other files read as if for the newest. */

#ifndef TINYOLED_COMPAT_H
#define TINYOLED_COMPAT_H

#include <linux/backlight.h>
#include <linux/fb.h>
#include <linux/hrtimer.h>
#include <linux/of.h>
#include <linux/version.h>

#include <drm/drm_atomic.h>
#include <drm/drm_client.h>
#include <drm/drm_fb_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>

#define TINYOLED_BEFORE(major, minor)	(LINUX_VERSION_CODE < KERNEL_VERSION(major, minor, 0))

/*
 * Linux 7.2 named the state's struct drm_atomic_commit, like the function. The macro below
 * would rename both, so the driver calls the function through this pointer.
 */
static typeof(drm_atomic_commit) *const tinyoled_commit_state __maybe_unused = drm_atomic_commit;

#if TINYOLED_BEFORE(7, 2)
#define drm_atomic_commit drm_atomic_state
#define drm_atomic_commit_alloc drm_atomic_state_alloc
#define drm_atomic_commit_clear drm_atomic_state_clear
#define drm_atomic_commit_put drm_atomic_state_put
#endif

#ifdef TINYOLED_HAS_CREATE_STATE
#define TINYOLED_CREATE_STATE(object) \
	.atomic_create_state = drm_atomic_helper_##object##_create_state
#else
#define TINYOLED_CREATE_STATE(object) .reset = drm_atomic_helper_##object##_reset
#endif

#ifndef BACKLIGHT_POWER_ON
#define BACKLIGHT_POWER_ON FB_BLANK_UNBLANK
#endif

#if TINYOLED_BEFORE(6, 3)
#define TINYOLED_I2C_PROBE probe_new
#define vm_flags_set(vma, flags) ((vma)->vm_flags |= (flags))
#else
#define TINYOLED_I2C_PROBE probe
#endif

#if TINYOLED_BEFORE(6, 13)
static inline void tinyoled_hrtimer_setup(struct hrtimer *timer,
					  enum hrtimer_restart (*function)(struct hrtimer *),
					  clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}

#define hrtimer_setup tinyoled_hrtimer_setup
#endif

/* DRM_GEM_SHMEM_DRIVER_OPS, less its dumb_create. */
#if TINYOLED_BEFORE(6, 6)
#define TINYOLED_GEM_IMPORT_OPS \
	.prime_handle_to_fd = drm_gem_prime_handle_to_fd, \
	.prime_fd_to_handle = drm_gem_prime_fd_to_handle, \
	.gem_prime_mmap = drm_gem_prime_mmap, \
	.gem_prime_import_sg_table = drm_gem_shmem_prime_import_sg_table
#elif TINYOLED_BEFORE(6, 17)
#define TINYOLED_GEM_IMPORT_OPS .gem_prime_import_sg_table = drm_gem_shmem_prime_import_sg_table
#else
#define TINYOLED_GEM_IMPORT_OPS .gem_prime_import = drm_gem_shmem_prime_import_no_map
#endif

/* Before Linux 6.17, fb_create had no format argument. */
#define TINYOLED_ADAPT_FB_CREATE(create) \
	static inline struct drm_framebuffer * \
	create##_formatless(struct drm_device *drm, struct drm_file *file, \
			    const struct drm_mode_fb_cmd2 *cmd) \
	{ \
		return create(drm, file, NULL, cmd); \
	}

#if TINYOLED_BEFORE(6, 17)
static inline struct drm_framebuffer *
tinyoled_gem_fb_create(struct drm_device *drm, struct drm_file *file,
		       const struct drm_format_info *format, const struct drm_mode_fb_cmd2 *cmd,
		       const struct drm_framebuffer_funcs *funcs)
{
	return drm_gem_fb_create_with_funcs(drm, file, cmd, funcs);
}

#define drm_gem_fb_create_with_funcs tinyoled_gem_fb_create
#define TINYOLED_FB_CREATE(create) create##_formatless
#else
#define TINYOLED_FB_CREATE(create) (create)
#endif

/* These kernels may warn of a driver with no date. */
#if TINYOLED_BEFORE(6, 14)
#define TINYOLED_DRIVER_DATE .date = "0",
#else
#define TINYOLED_DRIVER_DATE
#endif

#if TINYOLED_BEFORE(6, 19)
#define drm_client_buffer_create_dumb drm_client_framebuffer_create
#define drm_client_buffer_delete drm_client_framebuffer_delete
#define drm_client_buffer_flush drm_client_framebuffer_flush
#endif

/*
 * Before Linux 6.5, registering a client did not call its hotplug hook. Not every stable
 * release has the fix.
 */
#if TINYOLED_BEFORE(6, 5)
static inline void tinyoled_client_register(struct drm_client_dev *client)
{
	drm_client_register(client);
	drm_client_dev_hotplug(client->dev);
}

#define drm_client_register tinyoled_client_register
#endif

/*
 * A client's restore hook gained "force" in Linux 6.19 and in some stable releases, so test
 * the hook's type and not the version.
 */
#define TINYOLED_ADAPT_RESTORE(restore) \
	static inline int restore##_unforced(struct drm_client_dev *client) \
	{ \
		return restore(client, false); \
	}
#define TINYOLED_RESTORE(function) \
	__builtin_choose_expr(__same_type(&function##_unforced, \
					  ((struct drm_client_funcs *)0)->restore), \
			      function##_unforced, function)

#ifdef CONFIG_DRM_FBDEV_EMULATION
/* The fb helper's restore function gained "force" too. */
#define TINYOLED_IF_FORCED(then, otherwise) \
	__builtin_choose_expr(__same_type(&drm_fb_helper_restore_fbdev_mode_unlocked, forced), \
			      then, otherwise)

static inline int tinyoled_restore_emulation(struct drm_fb_helper *helper, bool force)
{
	int (*forced)(struct drm_fb_helper *helper, bool force);
	int (*unforced)(struct drm_fb_helper *helper);

	forced = TINYOLED_IF_FORCED(drm_fb_helper_restore_fbdev_mode_unlocked, NULL);
	unforced = TINYOLED_IF_FORCED(NULL, drm_fb_helper_restore_fbdev_mode_unlocked);

	return forced ? forced(helper, force) : unforced(helper);
}

#define drm_fb_helper_restore_fbdev_mode_unlocked tinyoled_restore_emulation

#if TINYOLED_BEFORE(6, 3)
static inline void tinyoled_prepare_emulation(struct drm_device *drm, struct drm_fb_helper *helper,
					      unsigned int bpp,
					      const struct drm_fb_helper_funcs *funcs)
{
	drm_fb_helper_prepare(drm, helper, funcs);
}

#define drm_fb_helper_prepare tinyoled_prepare_emulation
#define drm_fb_helper_unprepare(helper) mutex_destroy(&(helper)->lock)
#endif
#endif

/* Raspberry Pi's kernels number framebuffers by the drm-fbN aliases. Kbuild looks for that. */
static inline void tinyoled_number_framebuffer(struct fb_info *info)
{
#ifdef TINYOLED_HAS_FB_ALIASES
	int highest = of_alias_get_highest_id("drm-fb");

	if (highest >= 0)
		fb_set_lowest_dynamic_fb(highest + 1);
	info->node = of_alias_get_id(info->device->of_node, "drm-fb");
	info->custom_fb_num = info->node >= 0;
#endif
}

#endif
