// SPDX-License-Identifier: GPL-2.0-only
/*
 * Draws for the console, and keeps its colours readable. Only the console uses
 * these operations, so pictures that programs put in /dev/fbN are left alone.
 */

#include <linux/console.h>
#include <linux/vt_kern.h>

#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>

#include "fbdev.h"

static u32 channel(unsigned int value, const struct fb_bitfield *field)
{
	return (u16)value >> (16 - field->length) << field->offset;
}

int tinyoled_console_setcolreg(unsigned int colour, unsigned int red, unsigned int green,
			       unsigned int blue, unsigned int transp, struct fb_info *info)
{
	const struct fb_var_screeninfo *var = &info->var;
	struct tinyoled_fbdev *fbdev = info->par;
	u32 pixel;

	if (colour >= TINYOLED_NUM_COLOURS)
		return -EINVAL;

	pixel = channel(red, &var->red) | channel(green, &var->green) | channel(blue, &var->blue);
	fbdev->pixels[colour] = pixel;
	fbdev->palette.luminances[colour] = tinyoled_luminance(pixel,
							       fbdev->buffer->fb->format->format);

	return 0;
}

static u32 setting(const struct fb_info *info, enum tinyoled_setting which)
{
	const struct tinyoled_fbdev *fbdev = info->par;

	return tinyoled_core_get(to_tinyoled(fbdev->client.dev)->core, which);
}

/* With one bit for each pixel, the console has no colours to choose from. */
static bool may_recolour(const struct fb_info *info)
{
	return info->fix.visual == FB_VISUAL_TRUECOLOR && !setting(info, TINYOLED_CONSOLE_SHADES);
}

/*
 * Cuts a rectangle down to the framebuffer, and returns whether any is left to draw.
 * fbcon keeps its old rows and columns if a font does not fit, or if terminals differ
 * in rotation, and then draws far outside. Negative coordinates arrive as huge ones.
 */
static bool clip(const struct fb_info *info, u32 x, u32 y, u32 *width, u32 *height)
{
	u32 columns = info->var.xres, rows = READ_ONCE(info->var.yres_virtual);

	if (x >= columns || y >= rows || setting(info, TINYOLED_HIDE_CONSOLE))
		return false;

	*width = min(*width, columns - x);
	*height = min(*height, rows - y);

	return *width && *height;
}

void tinyoled_console_fillrect(struct fb_info *info, const struct fb_fillrect *rect)
{
	struct tinyoled_fbdev *fbdev = info->par;
	struct fb_fillrect fill = *rect;

	if (!clip(info, fill.dx, fill.dy, &fill.width, &fill.height))
		return;

	/* The colour can come from fbcon=margin:, which accepts any number. */
	fill.color %= TINYOLED_NUM_COLOURS;
	if (may_recolour(info))
		fill.color = tinyoled_palette_background(&fbdev->palette, fill.color);

	sys_fillrect(info, &fill);
	tinyoled_client_queue(fbdev, TINYOLED_FB_COPY);
}

void tinyoled_console_copyarea(struct fb_info *info, const struct fb_copyarea *area)
{
	struct fb_copyarea copy = *area;

	if (!clip(info, copy.sx, copy.sy, &copy.width, &copy.height) ||
	    !clip(info, copy.dx, copy.dy, &copy.width, &copy.height))
		return;

	sys_copyarea(info, &copy);
	tinyoled_client_queue(info->par, TINYOLED_FB_COPY);
}

/* Draws the cursor too. */
void tinyoled_console_imageblit(struct fb_info *info, const struct fb_image *image)
{
	struct tinyoled_fbdev *fbdev = info->par;
	struct fb_image row = *image;
	u32 rows = image->height;

	if (!clip(info, row.dx, row.dy, &row.width, &rows))
		return;

	if (image->depth == 1 && image->fg_color < TINYOLED_NUM_COLOURS &&
	    image->bg_color < TINYOLED_NUM_COLOURS && may_recolour(info)) {
		row.fg_color = tinyoled_palette_foreground(&fbdev->palette, image->fg_color,
							   image->bg_color);
		row.bg_color = tinyoled_palette_background(&fbdev->palette, image->bg_color);
	}

	/*
	 * Row by row, since the helper derives the image's pitch from the clipped width.
	 * Before Linux 6.15 it also misplaces rows whose length is not a multiple of 4 bytes.
	 */
	for (row.height = 1; rows--; row.dy++) {
		sys_imageblit(info, &row);
		row.data += DIV_ROUND_UP(image->width * image->depth, BITS_PER_BYTE);
	}
	tinyoled_client_queue(fbdev, TINYOLED_FB_COPY);
}

/*
 * Makes the console redraw its text, and waits until that is on the glass. If the console has
 * just been hidden, it draws nothing more after this returns.
 */
int tinyoled_console_redraw(struct tinyoled *oled)
{
	struct tinyoled_fbdev *fbdev = oled->fbdev;
	struct vc_data *terminal;
	unsigned int i;

	if (!IS_ENABLED(CONFIG_VT) || !fbdev)
		return 0;

	console_lock();
	for (i = 0; fbdev->has_console && i < MAX_NR_CONSOLES; i++) {
		terminal = vc_cons[i].d;
		if (terminal && con_is_visible(terminal) && terminal->vc_mode == KD_TEXT)
			update_screen(terminal);
	}
	console_unlock();
	tinyoled_client_flush(fbdev);

	return 0;
}
