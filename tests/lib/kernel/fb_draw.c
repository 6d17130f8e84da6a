// SPDX-License-Identifier: GPL-2.0-only
/* Calls a framebuffer's drawing operations as fbcon does, but with any coordinates. */

#include <linux/console.h>
#include <linux/fb.h>
#include <linux/fs.h>
#include <linux/module.h>
#include <linux/slab.h>

#define WHITE	15
#define STRIPES	0xcc

/* An image of vertical stripes, two pixels wide, in memory of just its size. */
static int blit(struct fb_info *info, struct fb_image image)
{
	size_t size = DIV_ROUND_UP(image.width, 8) * image.height;
	u8 *data = kmalloc(size, GFP_KERNEL);

	if (!data)
		return -ENOMEM;
	image.data = memset(data, STRIPES, size);
	info->fbops->fb_imageblit(info, &image);
	kfree(data);
	return 0;
}

/* "/dev/fb0 fill|blit|copy X Y WIDTH HEIGHT FROM_X FROM_Y" */
static int set_draw(const char *text, const struct kernel_param *param)
{
	int x, y, width, height, from_x, from_y, err = 0;
	char path[16], verb[8];
	struct fb_info *info;
	struct file *file;
	u32 white;

	if (sscanf(text, "%15s %7s %d %d %d %d %d %d", path, verb, &x, &y, &width, &height,
		   &from_x, &from_y) != 8)
		return -EINVAL;
	file = filp_open(path, O_RDWR, 0);
	if (IS_ERR(file))
		return PTR_ERR(file);
	info = file->private_data;
	white = info->var.bits_per_pixel == 1 ?: WHITE;

	console_lock();
	fb_set_cmap((struct fb_cmap *)fb_default_cmap(WHITE + 1), info);
	if (!strcmp(verb, "fill"))
		info->fbops->fb_fillrect(info, &(struct fb_fillrect){ x, y, width, height, white });
	else if (!strcmp(verb, "copy"))
		info->fbops->fb_copyarea(info, &(struct fb_copyarea){ x, y, width, height, from_x,
								      from_y });
	else
		err = blit(info, (struct fb_image){ x, y, width, height, white, .depth = 1 });
	console_unlock();

	filp_close(file, NULL);
	return err;
}

static const struct kernel_param_ops draw_ops = { .set = set_draw };

module_param_cb(draw, &draw_ops, NULL, 0200);

MODULE_DESCRIPTION("Draws on a framebuffer for the tests of tinyoled");
MODULE_LICENSE("GPL");
