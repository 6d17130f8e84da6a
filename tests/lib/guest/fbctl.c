// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: fbctl FB STEP...
 *
 * Takes steps on one open /dev/fbN, and stops at the first that fails:
 *
 *	info		print its layout, as lines of a name and a number
 *	virtual=ROWS	set its virtual height
 *	red=BITS	ask for so many bits of red
 *	activate=FLAGS	set it as it is, with these flags
 *	draw=ROW	copy one screen from the input to that row, through one lasting mmap
 *	look		print the first screen, through a read-only mmap
 *	blank=LEVEL	FBIOBLANK
 *	console=TTY	FBIOPUT_CON2FBMAP
 *	graphics=0|1	KDSETMODE, on the terminal in front
 *	pan=ROW		show it from that row
 *	wait		FBIO_WAITFORVSYNC
 *	time		print the time in ns
 *	!COMMAND	run a shell command
 */

#include <err.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <time.h>
#include <linux/fb.h>
#include <linux/kd.h>

#define PRINT(from, field) printf(#field " %u\n", (from).field)

static int take_step(int fb, const char *step)
{
	struct fb_var_screeninfo var;
	struct fb_fix_screeninfo fix;
	struct timespec now;
	__u32 number = 0;
	static char *pixels;
	struct stat node;
	size_t size;

	if (*step == '!')
		return system(step + 1);
	if (ioctl(fb, FBIOGET_VSCREENINFO, &var) || ioctl(fb, FBIOGET_FSCREENINFO, &fix))
		return -1;

	if (!strcmp(step, "wait"))
		return ioctl(fb, FBIO_WAITFORVSYNC, &number);
	if (sscanf(step, "virtual=%u", &var.yres_virtual) == 1)
		return ioctl(fb, FBIOPUT_VSCREENINFO, &var);
	if (sscanf(step, "red=%u", &var.red.length) == 1 ||
	    sscanf(step, "activate=%u", &var.activate) == 1)
		return ioctl(fb, FBIOPUT_VSCREENINFO, &var);
	if (sscanf(step, "pan=%u", &var.yoffset) == 1)
		return ioctl(fb, FBIOPAN_DISPLAY, &var);
	if (sscanf(step, "blank=%u", &number) == 1)
		return ioctl(fb, FBIOBLANK, number);
	if (sscanf(step, "graphics=%u", &number) == 1)
		return ioctl(open("/dev/tty0", O_RDWR), KDSETMODE, number);
	if (sscanf(step, "console=%u", &number) == 1)
		return fstat(fb, &node) ||
		       ioctl(fb, FBIOPUT_CON2FBMAP,
			     &(struct fb_con2fbmap){ number, minor(node.st_rdev) });

	size = var.yres * fix.line_length;
	if (sscanf(step, "draw=%u", &number) == 1) {
		pixels = pixels ?: mmap(NULL, 2 * size, PROT_WRITE, MAP_SHARED, fb, 0);
		return pixels == MAP_FAILED ||
		       !fread(pixels + number * fix.line_length, size, 1, stdin);
	}

	if (!strcmp(step, "time")) {
		clock_gettime(CLOCK_MONOTONIC, &now);
		printf("%lld\n", now.tv_sec * 1000000000LL + now.tv_nsec);
	} else if (!strcmp(step, "look")) {
		fwrite(mmap(NULL, size, PROT_READ, MAP_SHARED, fb, 0), size, 1, stdout);
	} else if (!strcmp(step, "info")) {
		PRINT(var, width);
		PRINT(var, height);
		PRINT(var, xres_virtual);
		PRINT(var, yres_virtual);
		PRINT(var, yoffset);
		PRINT(var, bits_per_pixel);
		PRINT(fix, visual);
		PRINT(fix, line_length);
		PRINT(fix, smem_len);
	} else {
		errx(2, "no step %s", step);
	}
	return fflush(stdout);
}

int main(int argc, char **argv)
{
	int fb = argc > 1 ? open(argv[1], O_RDWR) : -1;

	if (fb < 0)
		err(2, "usage: fbctl FB STEP...");
	for (int i = 2; i < argc; i++)
		if (take_step(fb, argv[i]))
			err(1, "%s", argv[i]);
	return 0;
}
