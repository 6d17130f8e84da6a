// SPDX-License-Identifier: GPL-2.0-only
/* /dev/fbN, as programs see it. client.c shows what they draw. */

#include <linux/module.h>
#include <linux/sched/signal.h>
#include <linux/string.h>
#include <linux/uaccess.h>
#include <linux/vmalloc.h>

#include <drm/drm_print.h>

#include "fbdev.h"

/* For `tinyoled screenshot`; see Documentation/developer/architecture.md. */
#define TINYOLED_IOCTL_LEVELS	_IO('F', 0xd0)

static size_t screen_size(const struct fb_info *info)
{
	return info->fix.line_length * info->var.yres;
}

static int tinyoled_fb_open(struct fb_info *info, int user)
{
	struct tinyoled_fbdev *fbdev = info->par;

	if (user)
		fbdev->users++;
	else
		fbdev->has_console = true;

	return 0;
}

/* Also takes back a display that a master has left, as the kernel's emulation does. */
static int tinyoled_fb_pan_display(struct fb_var_screeninfo *var, struct fb_info *info)
{
	struct tinyoled_fbdev *fbdev = info->par;

	xchg(&fbdev->first_row, var->yoffset);
	tinyoled_client_queue(fbdev, TINYOLED_FB_COPY);
	tinyoled_client_queue(fbdev, TINYOLED_FB_ENABLE);

	return 0;
}

/* When the last program closes the device, shrink it to one screen and keep the shown picture. */
static int tinyoled_fb_release(struct fb_info *info, int user)
{
	struct tinyoled_fbdev *fbdev = info->par;

	if (!user) {
		fbdev->has_console = false;
		return 0;
	}

	tinyoled_mmap_flush(&fbdev->mmap);
	if (!--fbdev->users) {
		if (fbdev->first_row) {
			memmove(info->screen_buffer,
				info->screen_buffer + fbdev->first_row * info->fix.line_length,
				screen_size(info));
			xchg(&fbdev->first_row, 0);
			tinyoled_client_queue(fbdev, TINYOLED_FB_COPY);
		}
		info->var.yoffset = 0;
		info->var.yres_virtual = info->var.yres;
		info->fix.smem_len = screen_size(info);
	}

	return 0;
}

/* A request with no colour channels, as SDL 1.2 may make, accepts the current format. */
static bool is_other_format(const struct fb_var_screeninfo *asked, const struct fb_info *info)
{
	const struct fb_bitfield given[] = { asked->red, asked->green, asked->blue, asked->transp };
	const struct fb_bitfield ours[] = { info->var.red, info->var.green, info->var.blue, {} };

	/* ssd1307fb refuses no format, and answers with its own. */
	if (info->fix.visual == FB_VISUAL_MONO10)
		return false;

	return asked->bits_per_pixel > info->var.bits_per_pixel || asked->grayscale ||
	       asked->nonstd ||
	       (memchr_inv(given, 0, sizeof(given)) && memcmp(given, ours, sizeof(given)));
}

/* Only the virtual height and the offset can change. Whatever else fits is rounded up. */
static int tinyoled_fb_check_var(struct fb_var_screeninfo *var, struct fb_info *info)
{
	const struct tinyoled_fbdev *fbdev = info->par;
	struct fb_var_screeninfo asked = *var;

	*var = info->var;
	var->activate = asked.activate;
	var->yoffset = asked.yoffset;
	/* The console remembers a program's height, and asks for it again. */
	var->yres_virtual = fbdev->users ? max(asked.yres_virtual, var->yres) : var->yres;

	if (is_other_format(&asked, info) ||
	    max(asked.xres, asked.xres_virtual) > var->xres || asked.yres > var->yres ||
	    var->yres_virtual > TINYOLED_FB_SCREENS * var->yres || asked.xoffset ||
	    var->yoffset > var->yres_virtual - var->yres)
		return -EINVAL;

	return 0;
}

static int tinyoled_fb_set_par(struct fb_info *info)
{
	u32 size = info->fix.line_length * info->var.yres_virtual;

	/* The memory does not shrink, since a program may have mapped it. */
	info->fix.smem_len = max(info->fix.smem_len, size);

	/* A display server may give up its terminal before it stops being master. */
	if (info->var.activate & FB_ACTIVATE_KD_TEXT)
		tinyoled_client_force(info->par);
	else
		tinyoled_client_queue(info->par, TINYOLED_FB_ENABLE);

	return 0;
}

/* The console is locked meanwhile, so this does not wait for the panel. */
static int tinyoled_fb_blank(int blank, struct fb_info *info)
{
	if (oops_in_progress)
		return -EBUSY;

	tinyoled_client_queue(info->par,
			      blank == FB_BLANK_UNBLANK ? TINYOLED_FB_ENABLE : TINYOLED_FB_BLANK);

	return 0;
}

static int copy_levels(struct fb_info *info, u16 __user *to)
{
	struct tinyoled_fbdev *fbdev = info->par;
	struct tinyoled *oled = to_tinyoled(fbdev->client.dev);
	size_t size = oled->mode.hdisplay * oled->mode.vdisplay * sizeof(*to);
	u16 *levels = vzalloc(size);
	int ret;

	if (!levels)
		return -ENOMEM;

	tinyoled_core_read(oled->core, levels);
	ret = copy_to_user(to, levels, size) ? -EFAULT : 0;
	vfree(levels);

	return ret;
}

/* Waits for the next vblank, and until the last drawing, pan or blank has reached the glass. */
static int tinyoled_fb_unlocked_ioctl(struct fb_info *info, unsigned int cmd, unsigned long arg)
{
	struct tinyoled_fbdev *fbdev = info->par;
	ktime_t vblank = tinyoled_vblank_next(&to_tinyoled(fbdev->client.dev)->vblank);

	if (cmd == TINYOLED_IOCTL_LEVELS)
		return copy_levels(info, (u16 __user *)arg);
	if (cmd != FBIO_WAITFORVSYNC)
		return -ENOTTY;

	tinyoled_mmap_flush(&fbdev->mmap);
	tinyoled_client_flush(fbdev);
	while (!signal_pending(current)) {
		set_current_state(TASK_INTERRUPTIBLE);
		if (!schedule_hrtimeout(&vblank, HRTIMER_MODE_ABS))
			return 0;
	}

	return -ERESTARTSYS;
}

/* Drops the fb_info lock while waiting: another program may want it with the console locked. */
static int tinyoled_fb_ioctl(struct fb_info *info, unsigned int cmd, unsigned long arg)
{
	int ret;

	unlock_fb_info(info);
	ret = tinyoled_fb_unlocked_ioctl(info, cmd, arg);
	lock_fb_info(info);

	return ret;
}

static ssize_t tinyoled_fb_write(struct fb_info *info, const char __user *buf, size_t count,
				 loff_t *pos)
{
	u32 size = READ_ONCE(info->fix.smem_len);
	ssize_t ret;

	/* Older kernels copy what fits of a longer write, and then call it a failure. */
	if (*pos < size)
		count = min_t(size_t, count, size - *pos);

	ret = fb_sys_write(info, buf, count, pos);
	if (ret > 0)
		tinyoled_client_queue(info->par, TINYOLED_FB_COPY);

	return ret;
}

static void free_info(struct fb_info *info)
{
	struct tinyoled_fbdev *fbdev = info->par;

	cancel_work_sync(&fbdev->work);
	fb_dealloc_cmap(&info->cmap);
	vfree(info->screen_buffer);
	framebuffer_release(info);
}

static void tinyoled_fb_destroy(struct fb_info *info)
{
	struct tinyoled_fbdev *fbdev = info->par;

	free_info(info);
	tinyoled_client_free(fbdev);
}

static const struct fb_ops tinyoled_fb_ops = {
	.owner = THIS_MODULE,
	.fb_open = tinyoled_fb_open,
	.fb_release = tinyoled_fb_release,
	.fb_read = fb_sys_read,
	.fb_write = tinyoled_fb_write,
	.fb_check_var = tinyoled_fb_check_var,
	.fb_set_par = tinyoled_fb_set_par,
	.fb_setcolreg = tinyoled_console_setcolreg,
	.fb_blank = tinyoled_fb_blank,
	.fb_pan_display = tinyoled_fb_pan_display,
	.fb_fillrect = tinyoled_console_fillrect,
	.fb_copyarea = tinyoled_console_copyarea,
	.fb_imageblit = tinyoled_console_imageblit,
	.fb_ioctl = tinyoled_fb_ioctl,
	.fb_compat_ioctl = tinyoled_fb_unlocked_ioctl,
	.fb_mmap = tinyoled_fb_mmap,
	.fb_destroy = tinyoled_fb_destroy,
};

/* The 1-bit format is that of ssd1307fb, with the leftmost pixel in the lowest bit. */
static struct fb_var_screeninfo pixel_format(unsigned int bpp)
{
	if (bpp == 1)
		return (struct fb_var_screeninfo){
			.red = { 0, 1 }, .green = { 0, 1 }, .blue = { 0, 1 }
		};
	if (bpp == 16)
		return (struct fb_var_screeninfo){
			.red = { 11, 5 }, .green = { 5, 6 }, .blue = { 0, 5 }
		};

	return (struct fb_var_screeninfo){ .red = { 16, 8 }, .green = { 8, 8 }, .blue = { 0, 8 } };
}

static void describe(struct fb_info *info, const struct drm_display_mode *mode, unsigned int bpp)
{
	info->var = pixel_format(bpp);
	info->var.bits_per_pixel = bpp;
	info->var.xres = mode->hdisplay;
	info->var.yres = mode->vdisplay;
	info->var.xres_virtual = mode->hdisplay;
	info->var.yres_virtual = mode->vdisplay;
	info->var.width = mode->width_mm;
	info->var.height = mode->height_mm;

	info->fix = (struct fb_fix_screeninfo){
		.id = "tinyoleddrmfb",
		.type = FB_TYPE_PACKED_PIXELS,
		.visual = bpp == 1 ? FB_VISUAL_MONO10 : FB_VISUAL_TRUECOLOR,
		.xpanstep = 1,
		.ypanstep = 1,
		.line_length = DIV_ROUND_UP(mode->hdisplay * bpp, BITS_PER_BYTE),
	};
}

/* The plane cannot rotate, so fbcon does the rotation that `video=` asks for. */
static int console_rotation(struct drm_mode_set *modeset)
{
	unsigned int rotation;

	drm_client_rotation(modeset, &rotation);
	switch (rotation) {
	case DRM_MODE_ROTATE_90:
		return FB_ROTATE_CCW;
	case DRM_MODE_ROTATE_180:
		return FB_ROTATE_UD;
	case DRM_MODE_ROTATE_270:
		return FB_ROTATE_CW;
	default:
		return FB_ROTATE_UR;
	}
}

int tinyoled_fbdev_register(struct tinyoled_fbdev *fbdev, unsigned int bpp)
{
	struct tinyoled *oled = to_tinyoled(fbdev->client.dev);
	struct fb_info *info;
	int ret;

	info = framebuffer_alloc(0, oled->drm.dev);
	if (!info)
		return -ENOMEM;
	fbdev->info = info;
	fbdev->palette.depth = oled->config.panel.chip->layout->depth;

	describe(info, &oled->mode, bpp);
	info->par = fbdev;
	info->fbops = &tinyoled_fb_ops;
	info->flags = FBINFO_VIRTFB | FBINFO_READS_FAST;
	info->pseudo_palette = fbdev->pixels;
	info->skip_vt_switch = true;
	info->fbcon_rotate_hint = console_rotation(fbdev->client.modesets);
	/* Blanking a framebuffer that names no backlight would blank every backlight. */
#if IS_ENABLED(CONFIG_FB_BACKLIGHT)
	info->bl_dev = fbdev->backlight;
#endif
	tinyoled_number_framebuffer(info);
	tinyoled_mmap_init(&fbdev->mmap, oled->vblank.frame_ns);

	/* Programs see one screen, until they ask for more. */
	info->fix.smem_len = screen_size(info);
	info->screen_buffer = vzalloc(PAGE_ALIGN(TINYOLED_FB_SCREENS * screen_size(info)));
	ret = info->screen_buffer ? fb_alloc_cmap(&info->cmap, 256, 0) : -ENOMEM;
	if (ret)
		goto err;

	ret = register_framebuffer(info);
	if (ret)
		goto err;
	drm_info(&oled->drm, "fb%d: %s frame buffer device\n", info->node, info->fix.id);

	return 0;
err:
	free_info(info);

	return ret;
}
