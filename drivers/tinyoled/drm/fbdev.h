/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TINYOLED_FBDEV_H
#define TINYOLED_FBDEV_H

#include <linux/fb.h>
#include <linux/workqueue.h>

#include <drm/drm_client.h>

#include "drv.h"
#include "palette.h"

/* The screens that /dev/fbN has memory for. */
#define TINYOLED_FB_SCREENS	2

/* What the client's work has yet to do. */
enum tinyoled_fbdev_job {
	TINYOLED_FB_COPY,	/* show what has been drawn */
	TINYOLED_FB_BLANK,	/* power down; done before a later ENABLE */
	TINYOLED_FB_ENABLE,	/* take the display unless it has a master, and light it */
};

/**
 * struct tinyoled_mmap - watches what is drawn through mmap
 * @lock: guards @nodes
 * @nodes: the device nodes that have pages mapped
 * @work: unmaps the pages, and has the screen copied
 * @delay: from the first fault to @work, in jiffies
 */
struct tinyoled_mmap {
	struct mutex lock; /* see above */
	struct list_head nodes;
	struct delayed_work work;
	unsigned long delay;
};

/**
 * struct tinyoled_fbdev - /dev/fbN; lasts until its last user has closed it
 * @client: shows it through KMS
 * @info: the framebuffer device, whose private data this is
 * @buffer: one screen for KMS; NULL until the device is registered
 * @map: its pixels
 * @backlight: the panel's, with a reference
 * @work: does the @jobs, so that nothing waits for the bus with the console locked
 * @jobs: a bit for each enum tinyoled_fbdev_job
 * @last_work: when @work last ended
 * @waiters: how many are waiting for @work, which then does not let the drawing settle
 * @settling: where @work sleeps meanwhile
 * @first_row: the row of the device's memory that is shown at the top
 * @mmap: watches what is drawn through mmap
 * @users: the number of opens from user space
 * @has_console: the console has it open
 * @pixels: the console's colours, in the device's format
 * @palette: their luminances
 */
struct tinyoled_fbdev {
	struct drm_client_dev client;
	struct fb_info *info;
	struct drm_client_buffer *buffer;
	struct iosys_map map;
	struct backlight_device *backlight;
	struct work_struct work;
	unsigned long jobs;
	ktime_t last_work;
	atomic_t waiters;
	wait_queue_head_t settling;
	unsigned int first_row;
	struct tinyoled_mmap mmap;
	unsigned int users;
	bool has_console;
	u32 pixels[TINYOLED_NUM_COLOURS];
	struct tinyoled_palette palette;
};

/* client.c */
void tinyoled_client_queue(struct tinyoled_fbdev *fbdev, enum tinyoled_fbdev_job job);
void tinyoled_client_flush(struct tinyoled_fbdev *fbdev);
void tinyoled_client_force(struct tinyoled_fbdev *fbdev);
void tinyoled_client_free(struct tinyoled_fbdev *fbdev);

/* fbdev.c */
int tinyoled_fbdev_register(struct tinyoled_fbdev *fbdev, unsigned int bpp);

/* mmap.c */
void tinyoled_mmap_init(struct tinyoled_mmap *mmap, u32 frame_ns);
void tinyoled_mmap_flush(struct tinyoled_mmap *mmap);
int tinyoled_fb_mmap(struct fb_info *info, struct vm_area_struct *vma);

/* console.c */
int tinyoled_console_setcolreg(unsigned int colour, unsigned int red, unsigned int green,
			       unsigned int blue, unsigned int transp, struct fb_info *info);
void tinyoled_console_fillrect(struct fb_info *info, const struct fb_fillrect *rect);
void tinyoled_console_copyarea(struct fb_info *info, const struct fb_copyarea *area);
void tinyoled_console_imageblit(struct fb_info *info, const struct fb_image *image);

#endif
