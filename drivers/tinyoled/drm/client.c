// SPDX-License-Identifier: GPL-2.0-only
/*
 * The DRM client behind /dev/fbN. Programs and the console draw in plain memory,
 * and a work copies the part that is shown to a dumb buffer. The kernel's own
 * emulation has no 1-bit format, cannot grow to two screens, and waits for the
 * bus with the console locked.
 */

#include <linux/backlight.h>
#include <linux/console.h>
#include <linux/module.h>

#include <drm/drm_drv.h>
#include <drm/drm_fb_helper.h>
#include <drm/drm_file.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_print.h>

#include "fbdev.h"

/* Long enough for the console to scroll and print a line, and too short to see. */
#define SETTLE_US	2000

static struct tinyoled_fbdev *to_fbdev(struct drm_client_dev *client)
{
	return container_of(client, struct tinyoled_fbdev, client);
}

static void copy_screen(struct tinyoled_fbdev *fbdev, unsigned int first_row)
{
	const struct drm_framebuffer *fb = fbdev->buffer->fb;
	const struct fb_info *info = fbdev->info;
	unsigned int x, y;

	for (y = 0; y < fb->height; y++) {
		const u8 *from = info->screen_buffer + (first_row + y) * info->fix.line_length;
		u32 *to = fbdev->map.vaddr + y * fb->pitches[0];

		if (info->fix.visual == FB_VISUAL_TRUECOLOR)
			memcpy(to, from, info->fix.line_length);
		else
			for (x = 0; x < fb->width; x++)
				to[x] = from[x / 8] & BIT(x % 8) ? U32_MAX : 0;
	}
}

/*
 * Shows /dev/fbN, and returns true on success. A DRM master keeps the display, unless
 * oust_master is set.
 */
static bool take_display(struct tinyoled_fbdev *fbdev)
{
	struct tinyoled *oled = to_tinyoled(fbdev->client.dev);
	bool taken = false;

	mutex_lock(&oled->drm.master_mutex);
	if (atomic_xchg(&oled->oust_master, false) || !oled->drm.master)
		taken = !drm_client_modeset_commit_locked(&fbdev->client);
	mutex_unlock(&oled->drm.master_mutex);

	return taken;
}

static void tinyoled_client_work(struct work_struct *work)
{
	struct tinyoled_fbdev *fbdev = container_of(work, struct tinyoled_fbdev, work);
	unsigned int first_row;
	unsigned long jobs;
	int idx;

	/*
	 * The first pixel drawn queues this work, so wait for the drawing to settle. Otherwise
	 * a scroll would be sent half done, and then again with its new line of text. A work
	 * that was queued while the last one ran has waited already.
	 */
	if (ktime_us_delta(ktime_get(), fbdev->last_work) > SETTLE_US)
		wait_event_hrtimeout(fbdev->settling, atomic_read(&fbdev->waiters),
				     SETTLE_US * NSEC_PER_USEC);

	if (fbdev->info->state != FBINFO_STATE_RUNNING || !drm_dev_enter(fbdev->client.dev, &idx))
		return;

	jobs = xchg(&fbdev->jobs, 0);
	if (jobs & BIT(TINYOLED_FB_BLANK))
		drm_client_modeset_dpms(&fbdev->client, DRM_MODE_DPMS_OFF);

	if (jobs & BIT(TINYOLED_FB_COPY)) {
		/* A program that has panned away from a screen may be drawing on it again. */
		do {
			first_row = READ_ONCE(fbdev->first_row);
			copy_screen(fbdev, first_row);
			smp_rmb(); /* the pixels are read before the second look */
		} while (first_row != READ_ONCE(fbdev->first_row));
	}

	/* take_display() shows the buffer. Otherwise flush it, since a master may be showing it. */
	if (!(jobs & BIT(TINYOLED_FB_ENABLE) && take_display(fbdev)) &&
	    jobs & BIT(TINYOLED_FB_COPY))
		drm_client_buffer_flush(fbdev->buffer, NULL);

	drm_dev_exit(idx);
	fbdev->last_work = ktime_get();
}

/* Does not sleep, so the console may call it as it draws. */
void tinyoled_client_queue(struct tinyoled_fbdev *fbdev, enum tinyoled_fbdev_job job)
{
	if (oops_in_progress)
		return;

	if (job == TINYOLED_FB_BLANK) {
		clear_bit(TINYOLED_FB_ENABLE, &fbdev->jobs);
		atomic_set(&to_tinyoled(fbdev->client.dev)->oust_master, false);
	}
	smp_mb__before_atomic(); /* the pixels land before the work can take the job */
	set_bit(job, &fbdev->jobs);
	queue_work(system_long_wq, &fbdev->work);
}

/*
 * Waits for the queued jobs. The caller has finished drawing, so the settling delay is cut
 * short.
 */
void tinyoled_client_flush(struct tinyoled_fbdev *fbdev)
{
	atomic_inc(&fbdev->waiters);
	wake_up(&fbdev->settling);
	flush_work(&fbdev->work);
	atomic_dec(&fbdev->waiters);
}

/* Has the work take the display from the present master, but not from a later one. */
void tinyoled_client_force(struct tinyoled_fbdev *fbdev)
{
	atomic_set(&to_tinyoled(fbdev->client.dev)->oust_master, true);
	tinyoled_client_queue(fbdev, TINYOLED_FB_ENABLE);
}

static void delete_buffer(struct tinyoled_fbdev *fbdev)
{
	if (!fbdev->buffer)
		return;

	WRITE_ONCE(to_tinyoled(fbdev->client.dev)->fbdev_fb, NULL);
	if (iosys_map_is_set(&fbdev->map))
		drm_client_buffer_vunmap(fbdev->buffer);
	drm_client_buffer_delete(fbdev->buffer);
	iosys_map_clear(&fbdev->map);
	fbdev->client.modesets->fb = NULL;
	fbdev->buffer = NULL;
}

void tinyoled_client_free(struct tinyoled_fbdev *fbdev)
{
	delete_buffer(fbdev);
	drm_client_release(&fbdev->client);
	put_device(&fbdev->backlight->dev);
	kfree(fbdev);
}

/* A depth from video= on the kernel's command line overrides the configured one. */
static unsigned int choose_bpp(const struct tinyoled *oled)
{
	const struct drm_cmdline_mode *asked = &oled->connector.cmdline_mode;

	return asked->bpp == 16 || asked->bpp == 32 ? asked->bpp : oled->config.fbdev_bpp;
}

/* Sets up /dev/fbN once the connector has a mode. The mode never changes afterwards. */
static int tinyoled_client_hotplug(struct drm_client_dev *client)
{
	struct tinyoled *oled = to_tinyoled(client->dev);
	struct tinyoled_fbdev *fbdev = to_fbdev(client);
	unsigned int width = oled->mode.hdisplay, height = oled->mode.vdisplay;
	unsigned int bpp = choose_bpp(oled);
	struct drm_client_buffer *buffer;
	int ret;

	if (fbdev->buffer)
		return 0;

	ret = drm_client_modeset_probe(client, width, height);
	if (ret || !client->modesets->mode)
		goto out;

	buffer = drm_client_buffer_create_dumb(client, width, height,
					       bpp == 16 ? DRM_FORMAT_RGB565 : DRM_FORMAT_XRGB8888);
	ret = PTR_ERR_OR_ZERO(buffer);
	if (ret)
		goto out;
	fbdev->buffer = buffer;
	client->modesets->fb = buffer->fb;
	WRITE_ONCE(oled->fbdev_fb, buffer->fb);

	ret = drm_client_buffer_vmap(buffer, &fbdev->map);
	if (!ret)
		ret = tinyoled_fbdev_register(fbdev, bpp);

	/* Show /dev/fbN with or without a console, unless a DRM master has the display. */
	if (ret)
		delete_buffer(fbdev);
	else
		drm_client_modeset_commit(client);
out:
	if (ret)
		drm_err(client->dev, "there is no /dev/fbN for the panel (%pe)\n", ERR_PTR(ret));

	return ret;
}

/* The last program has closed the card; or, with @force, the user has pressed SysRq-v. */
static int tinyoled_client_restore(struct drm_client_dev *client, bool force)
{
	struct tinyoled_fbdev *fbdev = to_fbdev(client);

	if (!fbdev->buffer)
		return -ENODEV;

	if (force)
		tinyoled_client_force(fbdev);
	else
		tinyoled_client_queue(fbdev, TINYOLED_FB_ENABLE);
	tinyoled_client_flush(fbdev);

	return 0;
}

TINYOLED_ADAPT_RESTORE(tinyoled_client_restore);

/* The core restores /dev/fbN only at the last close, but another program may keep the card open. */
void tinyoled_client_postclose(struct drm_device *drm, struct drm_file *file)
{
	struct tinyoled_fbdev *fbdev;

	if (!file->was_master)
		return;

	/* The core holds this lock while it sets the client up, and while it unregisters it. */
	mutex_lock(&drm->clientlist_mutex);
	fbdev = to_tinyoled(drm)->fbdev;
	if (fbdev && fbdev->buffer)
		tinyoled_client_queue(fbdev, TINYOLED_FB_ENABLE);
	mutex_unlock(&drm->clientlist_mutex);
}

static void tinyoled_client_unregister(struct drm_client_dev *client)
{
	struct tinyoled_fbdev *fbdev = to_fbdev(client);

	to_tinyoled(client->dev)->fbdev = NULL;
	if (fbdev->buffer)
		unregister_framebuffer(fbdev->info);
	else
		tinyoled_client_free(fbdev);
}

static const struct drm_client_funcs tinyoled_client_funcs = {
	.owner = THIS_MODULE,
	.hotplug = tinyoled_client_hotplug,
	.restore = TINYOLED_RESTORE(tinyoled_client_restore),
	.unregister = tinyoled_client_unregister,
};

/* No commit may run between the suspend of the mode configuration and its resume. */
void tinyoled_client_set_suspend(struct tinyoled *oled, bool suspend)
{
	struct tinyoled_fbdev *fbdev = oled->fbdev;

	if (!fbdev || !fbdev->buffer)
		return;

	console_lock();
	fb_set_suspend(fbdev->info, suspend);
	console_unlock();

	if (suspend)
		flush_work(&fbdev->work);
	else
		queue_work(system_long_wq, &fbdev->work);
}

/*
 * drm_kms_helper.fbdev_emulation=0 turns /dev/fbN off for every driver, but is not exported.
 * It makes the fb helper's restore return -ENODEV, so try a restore on a temporary helper.
 * That helper is marked deferred_setup, or the restore would use its missing fb_info.
 */
static int ask_emulation(struct drm_device *drm)
{
	struct drm_fb_helper *helper;
	int ret;

	helper = kzalloc(sizeof(*helper), GFP_KERNEL);
	if (!helper)
		return -ENOMEM;
	drm_fb_helper_prepare(drm, helper, 0, NULL);
	helper->deferred_setup = true;

	ret = drm_client_init(drm, &helper->client, "fbdev", NULL);
	if (!ret) {
		ret = drm_fb_helper_restore_fbdev_mode_unlocked(helper, false);
		drm_client_release(&helper->client);
	}

	drm_fb_helper_unprepare(helper);
	kfree(helper);

	return ret;
}

int tinyoled_client_init(struct tinyoled *oled)
{
	struct tinyoled_fbdev *fbdev;
	int ret;

	ret = ask_emulation(&oled->drm);
	if (ret)
		return ret == -ENODEV ? 0 : ret;

	fbdev = kzalloc(sizeof(*fbdev), GFP_KERNEL);
	if (!fbdev)
		return -ENOMEM;

	ret = drm_client_init(&oled->drm, &fbdev->client, "fbdev", &tinyoled_client_funcs);
	if (ret) {
		kfree(fbdev);
		return ret;
	}

	INIT_WORK(&fbdev->work, tinyoled_client_work);
	init_waitqueue_head(&fbdev->settling);
	/* A blank that was begun before the unbind still notifies the backlight after it. */
	fbdev->backlight = to_backlight_device(get_device(&oled->backlight->dev));
	oled->fbdev = fbdev;
	drm_client_register(&fbdev->client);

	return 0;
}
