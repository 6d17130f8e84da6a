// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: storm SEED STEPS rotate|resize [DEVICE DRIVER MODEL]...
 *
 * Does everything that can be done to panels, all at once. Each kind of step has a process,
 * which goes on until every one has taken its share of STEPS. A panel is given by its folder
 * in sysfs, its driver's, and its model's in debugfs.
 *
 * The console either rotates or changes the size of its font. With both, fbcon reads past
 * its own rotated copy of the font, before any driver is called.
 *
 * Any call may fail, since another process may just have taken the panel away. Prints how
 * many steps of each kind succeeded, and fails only if a process was killed.
 */

#include <err.h>
#include <fcntl.h>
#include <glob.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>
#include <linux/fb.h>
#include <linux/kd.h>
#include <linux/vt.h>

#include <drm.h>
#include <drm_mode.h>

#define TERMINALS	4
#define COUNT(array)	(sizeof(array) / sizeof(*(array)))
#define ONE_OF(type, ...) ({ type choices[] = { __VA_ARGS__ }; choices[below(COUNT(choices))]; })

static char *device, *driver, *model;
static bool rotates;
static unsigned char noise[1 << 17];

/* What a step has opened. It is closed when the step ends. */
static int fd = -1, fb_number;
static struct fb_var_screeninfo var;
static struct fb_fix_screeninfo fix;

static unsigned int below(unsigned int limit)
{
	return random() % limit;
}

static void pause_ms(unsigned int longest)
{
	usleep(below(1000 * longest));
}

/* The path may have wildcards. */
static bool put(const char *folder, const char *name, const char *format, ...)
{
	char path[256], text[64];
	va_list arguments;
	glob_t found;
	int file, size;
	bool done;

	snprintf(path, sizeof(path), "%s/%s", folder, name);
	if (glob(path, 0, NULL, &found))
		return false;
	va_start(arguments, format);
	size = vsnprintf(text, sizeof(text), format, arguments);
	va_end(arguments);
	file = open(found.gl_pathv[0], O_WRONLY);
	done = write(file, text, size) == size;
	close(file);
	globfree(&found);
	return done;
}

static bool open_node(const char *pattern, const char *folder)
{
	char path[256];
	glob_t found;

	snprintf(path, sizeof(path), "%s/%s", device, pattern);
	if (glob(path, 0, NULL, &found))
		return false;
	snprintf(path, sizeof(path), "%s%s", folder, strrchr(found.gl_pathv[0], '/'));
	globfree(&found);
	fb_number = atoi(path + strlen("/dev/fb"));
	fd = open(path, O_RDWR);
	return fd >= 0;
}

static bool open_fb(void)
{
	return open_node("graphics/fb*", "/dev") && !ioctl(fd, FBIOGET_VSCREENINFO, &var) &&
	       !ioctl(fd, FBIOGET_FSCREENINFO, &fix);
}

static bool open_terminal(void)
{
	char path[16];

	snprintf(path, sizeof(path), "/dev/tty%u", 1 + below(TERMINALS));
	fd = open(path, O_RDWR | O_NOCTTY);
	return fd >= 0;
}

static bool writes(void)
{
	return open_fb() &&
	       pwrite(fd, noise + below(999), 1 + below(fix.smem_len), below(fix.smem_len)) > 0;
}

/* The mapping outlives its file, and perhaps the panel. */
static bool maps(void)
{
	int access = ONE_OF(int, PROT_READ, PROT_READ | PROT_WRITE, PROT_READ | PROT_WRITE);
	unsigned char *pixels;
	size_t size;

	if (!open_fb())
		return false;
	size = var.yres * fix.line_length;
	pixels = mmap(NULL, size, access, below(4) ? MAP_SHARED : MAP_PRIVATE, fd, 0);
	close(fd);
	fd = -1;
	if (pixels == MAP_FAILED)
		return false;
	for (int round = below(6); round >= 0; round--, pause_ms(30))
		if (access & PROT_WRITE)
			memcpy(pixels, noise + below(999), below(size));
		else
			memcpy(noise, pixels, size / 2);
	return !munmap(pixels, size);
}

static bool pans(void)
{
	if (!open_fb())
		return false;
	var.yres_virtual = 2 * var.yres;
	ioctl(fd, FBIOPUT_VSCREENINFO, &var);
	var.yoffset = below(var.yres + 2);
	return !ioctl(fd, FBIOPAN_DISPLAY, &var) && !ioctl(fd, FBIO_WAITFORVSYNC, &(int){ 0 });
}

static bool modes(void)
{
	__u32 *fields[] = { &var.xres, &var.yres, &var.xres_virtual, &var.yres_virtual,
			    &var.xoffset, &var.yoffset, &var.bits_per_pixel, &var.rotate,
			    &var.vmode, &var.pixclock };

	if (!open_fb())
		return false;
	*fields[below(COUNT(fields))] = ONE_OF(__u32, 0, 1, 8, 16, 33, 64, 128, 4096, ~0U);
	var.activate = ONE_OF(__u32, 0, FB_ACTIVATE_FORCE, FB_ACTIVATE_ALL, FB_ACTIVATE_TEST);
	return !ioctl(fd, FBIOPUT_VSCREENINFO, &var);
}

static bool blanks(void)
{
	return open_fb() && !ioctl(fd, FBIOBLANK, below(4) ? FB_BLANK_UNBLANK : 1 + below(4));
}

static bool text(void)
{
	return open_terminal() &&
	       dprintf(fd, "\033[%u;%uH\033[%um%.*s%s", below(60), below(99), 30 + below(18),
		       below(40), "Pack my box with five dozen liquor jugs.",
		       ONE_OF(char *, "\n\n\n", "\033[2J", "\033[3L", "\033[2M", "\033[4@")) > 0;
}

static bool switches(void)
{
	if (!open_terminal())
		return false;
	if (!below(3) && !ioctl(fd, KDSETMODE, KD_GRAPHICS)) {
		pause_ms(50);
		ioctl(fd, KDSETMODE, KD_TEXT);
	}
	return !ioctl(fd, VT_ACTIVATE, 1 + below(TERMINALS));
}

static bool fonts(void)
{
	struct console_font_op font = {
		.op = below(4) ? KD_FONT_OP_SET : KD_FONT_OP_SET_DEFAULT,
		.width = rotates ? 8 : ONE_OF(int, 5, 8, 12, 16, 32),
		.height = rotates ? 8 : ONE_OF(int, 6, 8, 16, 24, 32),
		.charcount = 256,
	};

	font.data = font.op == KD_FONT_OP_SET ? noise : NULL;
	return open_terminal() && !ioctl(fd, KDFONTOP, &font);
}

static bool rotations(void)
{
	return put("/sys/class/graphics/fbcon", below(2) ? "rotate" : "rotate_all", "%u",
		   rotates ? below(4) : 0);
}

static bool con2fbmap(void)
{
	struct fb_con2fbmap map = { .console = 1 + below(TERMINALS) };

	if (!open_fb())
		return false;
	map.framebuffer = fb_number;
	return !ioctl(fd, FBIOPUT_CON2FBMAP, &map);
}

static bool masters(void)
{
	struct drm_mode_crtc set = { .count_connectors = 1, .mode_valid = 1 };
	struct drm_mode_get_connector connector = {
		.count_modes = 1, .modes_ptr = (uintptr_t)&set.mode,
	};
	struct drm_mode_card_res card = {
		.count_crtcs = 1, .crtc_id_ptr = (uintptr_t)&set.crtc_id,
		.count_connectors = 1, .connector_id_ptr = (uintptr_t)&connector.connector_id,
	};
	struct drm_mode_create_dumb dumb = { .bpp = 32 };
	struct drm_mode_map_dumb mapping = {};
	struct drm_mode_fb_cmd fb;
	unsigned char *pixels;

	if (!open_node("drm/card*", "/dev/dri") || ioctl(fd, DRM_IOCTL_MODE_GETRESOURCES, &card) ||
	    ioctl(fd, DRM_IOCTL_MODE_GETCONNECTOR, &connector))
		return false;
	dumb.width = set.mode.hdisplay;
	dumb.height = set.mode.vdisplay;
	if (ioctl(fd, DRM_IOCTL_MODE_CREATE_DUMB, &dumb))
		return false;
	fb = (struct drm_mode_fb_cmd){
		0, dumb.width, dumb.height, dumb.pitch, 32, 24, dumb.handle
	};
	mapping.handle = dumb.handle;
	if (ioctl(fd, DRM_IOCTL_MODE_ADDFB, &fb) || ioctl(fd, DRM_IOCTL_MODE_MAP_DUMB, &mapping))
		return false;
	set.fb_id = fb.fb_id;
	set.set_connectors_ptr = card.connector_id_ptr;
	if (ioctl(fd, DRM_IOCTL_MODE_SETCRTC, &set))
		return false;
	pixels = mmap(NULL, dumb.size, PROT_WRITE, MAP_SHARED, fd, mapping.offset);
	if (pixels == MAP_FAILED)
		return false;

	/* The last flip may still be under way when the card is closed. */
	for (int round = below(6); round >= 0; round--, pause_ms(20)) {
		struct drm_mode_crtc_page_flip flip = {
			set.crtc_id, fb.fb_id, DRM_MODE_PAGE_FLIP_EVENT, 0, 0
		};

		memcpy(pixels, noise + below(999), below(dumb.size));
		if (below(2))
			ioctl(fd, DRM_IOCTL_MODE_PAGE_FLIP, &flip);
		else if (below(4))
			ioctl(fd, DRM_IOCTL_MODE_DIRTYFB,
			      &(struct drm_mode_fb_dirty_cmd){ .fb_id = fb.fb_id });
		else
			ioctl(fd, below(2) ? DRM_IOCTL_DROP_MASTER : DRM_IOCTL_SET_MASTER, 0);
	}
	return !munmap(pixels, dumb.size);
}

static bool settings(void)
{
	if (!below(4))
		return put(device, "backlight/*/brightness", "%u", below(256));

	return put(device, ONE_OF(char *, "invert", "dither", "scroll", "console_shades",
				  "dim_sec", "off_sec", "shift_sec", "refresh_sec",
				  "hide_console", "backlight/*/bl_power"), "%u", !below(3));
}

static bool faults(void)
{
	return put(model, "fault", "fail %u %u %u", below(1500), 1 + below(3),
		   ONE_OF(int, 0, 0, 0, 150));
}

static bool unbinds(void)
{
	const char *name = strrchr(device, '/') + 1;
	bool unbound = put(driver, "unbind", "%s", name);

	pause_ms(100);
	return put(driver, "bind", "%s", name) && unbound;
}

static bool suspends(void)
{
	return put("/sys/power", "state", "freeze");
}

#define KIND(step, rarity) { #step, step, rarity }

/* A kind takes one step for each `rarity` of the commonest, and pauses longer in proportion. */
static const struct kind {
	const char *name;
	bool (*step)(void);
	unsigned int rarity;
} kinds[] = {
	KIND(writes, 1), KIND(maps, 2), KIND(pans, 3), KIND(modes, 2), KIND(blanks, 4),
	KIND(text, 1), KIND(switches, 2), KIND(fonts, 2), KIND(rotations, 2), KIND(con2fbmap, 2),
	KIND(masters, 8), KIND(settings, 3), KIND(faults, 6), KIND(unbinds, 25), KIND(suspends, 60),
};

/* Shared by all the processes */
static struct {
	int unfinished;
	int succeeded[COUNT(kinds)];
} *tally;

static void work(const struct kind *kind, int steps, int panels, char **paths)
{
	int share = 1 + steps / kind->rarity;

	for (int step = 1; __atomic_load_n(&tally->unfinished, __ATOMIC_RELAXED) > 0; step++) {
		char **panel = paths + 3 * below(panels);

		device = panel[0];
		driver = panel[1];
		model = panel[2];
		pause_ms(80 * kind->rarity);
		tally->succeeded[kind - kinds] += kind->step();
		close(fd);
		fd = -1;
		if (step == share)
			__atomic_fetch_sub(&tally->unfinished, 1, __ATOMIC_RELAXED);
	}
	exit(0);
}

int main(int argc, char **argv)
{
	int status;

	if (argc < 7 || argc % 3 != 1)
		errx(2, "usage: storm SEED STEPS rotate|resize [DEVICE DRIVER MODEL]...");
	rotates = !strcmp(argv[3], "rotate");
	tally = mmap(NULL, sizeof(*tally), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1,
		     0);
	tally->unfinished = COUNT(kinds);
	for (size_t i = 0; i < sizeof(noise); i++)
		noise[i] = random();

	for (size_t i = 0; i < COUNT(kinds); i++) {
		srandom(atoi(argv[1]) * COUNT(kinds) + i);
		if (!fork())
			work(&kinds[i], atoi(argv[2]), argc / 3 - 1, argv + 4);
	}

	while (wait(&status) > 0) {
		if (status) {
			tally->unfinished = 0;
			errx(1, "a process ended with status %#x", status);
		}
	}
	for (size_t i = 0; i < COUNT(kinds); i++)
		printf("%s %d\n", kinds[i].name, tally->succeeded[i]);
	return 0;
}
