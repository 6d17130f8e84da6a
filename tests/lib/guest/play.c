// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: play [-b BITS] [-s] METHOD CARD MODEL [PADDING [EXPORTER]] < frames > records
 *
 * A KMS client that shows frames by one METHOD: flip, dirtyfb, or atomic and its
 * variants overhang and reattach. MODEL is the panel's folder in debugfs. With
 * PADDING, the frames lie that many pixels in from the corner of a larger buffer
 * whose other pixels are white. With EXPORTER, that card makes the buffers.
 * With "dpms", the frames after the first switch the screen off and on in turn.
 * Two methods take no frames: "grab" prints the frame that another client shows,
 * and "off" disables the CRTC and prints the model's state.
 *
 * A frame is a count of damage rectangles, the rectangles, and pixels of so many
 * BITS: 32 for XRGB8888, which is the default, 16 for RGB565 or 8 for R8.
 * After each comes a record: a struct record, the model's counters and its glass,
 * read the moment that the kernel says the frame is shown. The first frame sets
 * the mode.
 *
 * -s is for judging scans, and for timing. The glass is left out, since the time to
 * read it could hide a frame that comes too soon. After the last frame the client
 * lingers, and reads the counters once more.
 */

#include <err.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

#include <drm.h>
#include <drm_mode.h>
#include <drm_fourcc.h>

#define MAX_CLIPS	256
#define MAX_PROPERTIES	64
#define LINGER_US	100000

#define DRM(request, arg) check(ioctl(card, DRM_IOCTL_##request, arg), #request)

struct record {
	__u64 event_ns;		/* the flip event's timestamp, if there is one */
	__u64 woken_ns;		/* when the client learnt of it */
	__u32 counters_size;
	__u32 glass_size;
};

struct buffer {
	__u32 id;
	__u32 pitch;
	char *pixels;
};

static int card, exporter, for_scans;
static const char *model;
static __u32 crtc, connector, plane, padding, bits = 32;
static struct drm_mode_modeinfo mode;
static struct drm_mode_rect clips[MAX_CLIPS];
static __u32 clip_count;

static void check(int result, const char *what)
{
	if (result < 0)
		err(1, "%s", what);
}

static __u64 address(const void *pointer)
{
	return (uintptr_t)pointer;
}

static void find_pipe(void)
{
	struct drm_set_client_cap atomic = { DRM_CLIENT_CAP_ATOMIC, 1 };
	struct drm_mode_card_res card_res = {
		.count_crtcs = 1, .crtc_id_ptr = address(&crtc),
		.count_connectors = 1, .connector_id_ptr = address(&connector),
	};
	struct drm_mode_get_plane_res planes = {
		.count_planes = 1, .plane_id_ptr = address(&plane),
	};
	struct drm_mode_get_connector modes = { .count_modes = 1, .modes_ptr = address(&mode) };

	DRM(SET_CLIENT_CAP, &atomic);
	DRM(MODE_GETRESOURCES, &card_res);
	DRM(MODE_GETPLANERESOURCES, &planes);
	modes.connector_id = connector;
	DRM(MODE_GETCONNECTOR, &modes);
}

static __u32 find_property(__u32 object, const char *name)
{
	__u32 ids[MAX_PROPERTIES];
	__u64 values[MAX_PROPERTIES];
	struct drm_mode_obj_get_properties all = {
		address(ids), address(values), MAX_PROPERTIES, object, DRM_MODE_OBJECT_ANY
	};

	DRM(MODE_OBJ_GETPROPERTIES, &all);
	for (__u32 i = 0; i < all.count_props; i++) {
		struct drm_mode_get_property property = { .prop_id = ids[i] };

		DRM(MODE_GETPROPERTY, &property);
		if (!strcmp(property.name, name))
			return ids[i];
	}
	errx(1, "no property %s", name);
}

static char *map(int owner, __u32 handle, size_t size)
{
	struct drm_mode_map_dumb dumb = { .handle = handle };
	char *pixels;

	check(ioctl(owner, DRM_IOCTL_MODE_MAP_DUMB, &dumb), "MODE_MAP_DUMB");
	pixels = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, owner, dumb.offset);
	if (pixels == MAP_FAILED)
		err(1, "mmap");
	return pixels;
}

static __u32 import(__u32 handle)
{
	struct drm_prime_handle prime = { .handle = handle };

	check(ioctl(exporter, DRM_IOCTL_PRIME_HANDLE_TO_FD, &prime), "PRIME_HANDLE_TO_FD");
	DRM(PRIME_FD_TO_HANDLE, &prime);
	return prime.handle;
}

static struct buffer create_buffer(void)
{
	struct drm_mode_create_dumb dumb = {
		.width = mode.hdisplay + 2 * padding,
		.height = mode.vdisplay + 2 * padding,
		.bpp = bits,
	};
	struct drm_mode_fb_cmd2 fb = {
		.width = dumb.width, .height = dumb.height,
		.pixel_format = bits == 8 ? DRM_FORMAT_R8 :
				bits == 16 ? DRM_FORMAT_RGB565 : DRM_FORMAT_XRGB8888,
	};
	char *pixels;

	check(ioctl(exporter, DRM_IOCTL_MODE_CREATE_DUMB, &dumb), "MODE_CREATE_DUMB");
	fb.handles[0] = exporter == card ? dumb.handle : import(dumb.handle);
	fb.pitches[0] = dumb.pitch;
	DRM(MODE_ADDFB2, &fb);
	pixels = map(exporter, dumb.handle, dumb.size);
	memset(pixels, 0xff, dumb.size);
	return (struct buffer){ fb.fb_id, dumb.pitch, pixels + padding * (dumb.pitch + bits / 8) };
}

static int read_frame(const struct buffer *buffer)
{
	if (fread(&clip_count, sizeof(clip_count), 1, stdin) != 1)
		return 0;
	if (clip_count > MAX_CLIPS || fread(clips, sizeof(*clips), clip_count, stdin) != clip_count)
		errx(1, "bad damage");
	for (__u32 i = 0; i < clip_count; i++)
		clips[i] = (struct drm_mode_rect){ clips[i].x1 + padding, clips[i].y1 + padding,
						   clips[i].x2 + padding, clips[i].y2 + padding };
	for (int y = 0; y < mode.vdisplay; y++)
		if (fread(buffer->pixels + y * buffer->pitch, bits / 8 * mode.hdisplay, 1,
			  stdin) != 1)
			errx(1, "short frame");
	return 1;
}

static __u64 wait_for_flip(void)
{
	struct drm_event_vblank event;

	if (read(card, &event, sizeof(event)) != sizeof(event) ||
	    event.base.type != DRM_EVENT_FLIP_COMPLETE)
		errx(1, "no flip event");
	return event.tv_sec * 1000000000ULL + event.tv_usec * 1000ULL;
}

static __u64 flip(const struct buffer *buffer)
{
	struct drm_mode_crtc_page_flip flip = {
		.crtc_id = crtc, .fb_id = buffer->id, .flags = DRM_MODE_PAGE_FLIP_EVENT,
	};

	DRM(MODE_PAGE_FLIP, &flip);
	return wait_for_flip();
}

struct setting {
	const char *name;
	__u64 value;
};

static __u64 commit(const struct setting *settings, __u32 count)
{
	__u32 properties[MAX_PROPERTIES];
	__u64 values[MAX_PROPERTIES];
	struct drm_mode_atomic request = {
		.flags = DRM_MODE_PAGE_FLIP_EVENT | DRM_MODE_ATOMIC_NONBLOCK,
		.count_objs = 1, .objs_ptr = address(&plane), .count_props_ptr = address(&count),
		.props_ptr = address(properties), .prop_values_ptr = address(values),
	};

	for (__u32 i = 0; i < count; i++) {
		properties[i] = find_property(plane, settings[i].name);
		values[i] = settings[i].value;
	}
	DRM(MODE_ATOMIC, &request);
	return wait_for_flip();
}

static __u32 damage_blob(void)
{
	struct drm_mode_create_blob damage = { address(clips), clip_count * sizeof(*clips), 0 };

	if (clip_count)
		DRM(MODE_CREATEPROPBLOB, &damage);
	return damage.blob_id;
}

static __u64 atomic(const struct buffer *buffer)
{
	const struct setting settings[] = {
		{ "FB_ID", buffer->id }, { "CRTC_ID", crtc }, { "FB_DAMAGE_CLIPS", damage_blob() },
	};

	return commit(settings, 3);
}

/* Places the whole buffer, with its padding hanging over the edges of the screen. */
static __u64 overhang(const struct buffer *buffer)
{
	__u64 width = mode.hdisplay + 2 * padding, height = mode.vdisplay + 2 * padding;
	const struct setting settings[] = {
		{ "FB_ID", buffer->id }, { "FB_DAMAGE_CLIPS", damage_blob() },
		{ "SRC_X", 0 }, { "SRC_Y", 0 }, { "SRC_W", width << 16 }, { "SRC_H", height << 16 },
		{ "CRTC_X", -(__s64)padding }, { "CRTC_Y", -(__s64)padding },
		{ "CRTC_W", width }, { "CRTC_H", height },
	};

	return commit(settings, 10);
}

static __u64 reattach(const struct buffer *buffer)
{
	static const struct setting detach[] = { { "FB_ID", 0 }, { "CRTC_ID", 0 } };

	commit(detach, 2);
	return atomic(buffer);
}

static __u64 dirtyfb(const struct buffer *buffer)
{
	struct drm_clip_rect rects[MAX_CLIPS];
	struct drm_mode_fb_dirty_cmd dirty = {
		.fb_id = buffer->id,
		.num_clips = clip_count,
		.clips_ptr = clip_count ? address(rects) : 0,
	};

	for (__u32 i = 0; i < clip_count; i++)
		rects[i] = (struct drm_clip_rect){ clips[i].x1, clips[i].y1,
						   clips[i].x2, clips[i].y2 };
	DRM(MODE_DIRTYFB, &dirty);
	return 0;
}

static __u64 dpms(const struct buffer *buffer)
{
	static struct drm_mode_connector_set_property set = { .value = DRM_MODE_DPMS_ON };

	(void)buffer;
	set.value = set.value == DRM_MODE_DPMS_ON ? DRM_MODE_DPMS_OFF : DRM_MODE_DPMS_ON;
	set.prop_id = find_property(connector, "DPMS");
	set.connector_id = connector;
	DRM(MODE_SETPROPERTY, &set);
	return 0;
}

static __u64 set_mode(const struct buffer *buffer)
{
	struct drm_mode_crtc set = {
		.set_connectors_ptr = address(&connector), .count_connectors = 1, .crtc_id = crtc,
		.fb_id = buffer->id, .x = padding, .y = padding, .mode_valid = 1, .mode = mode,
	};

	DRM(MODE_SETCRTC, &set);
	return 0;
}

static size_t read_model(const char *name, char *data, size_t size)
{
	char path[256];
	FILE *file;

	snprintf(path, sizeof(path), "%s/%s", model, name);
	file = fopen(path, "r");
	if (!file)
		err(1, "%s", path);
	size = fread(data, 1, size, file);
	fclose(file);
	return size;
}

static void play(__u64 (*method)(const struct buffer *))
{
	struct buffer buffers[] = { create_buffer(), create_buffer() };
	const struct buffer *buffer = buffers;
	static char counters[4096], glass[1 << 16];

	for (int frame = 0; read_frame(buffer); frame++) {
		struct record record = { .event_ns = frame ? method(buffer) : set_mode(buffer) };
		struct timespec now;

		clock_gettime(CLOCK_MONOTONIC, &now);
		record.woken_ns = now.tv_sec * 1000000000ULL + now.tv_nsec;
		if (!for_scans)
			record.glass_size = read_model("glass", glass, sizeof(glass));
		record.counters_size = read_model("counters", counters, sizeof(counters));
		fwrite(&record, sizeof(record), 1, stdout);
		fwrite(counters, record.counters_size, 1, stdout);
		fwrite(glass, record.glass_size, 1, stdout);

		if (method != dirtyfb && method != dpms)
			buffer = &buffers[buffer == buffers];
	}
	if (for_scans) {
		usleep(LINGER_US);
		read_model("counters", counters, sizeof(counters));
	}
}

static void grab(void)
{
	struct drm_mode_crtc current = { .crtc_id = crtc };
	struct drm_mode_fb_cmd2 fb = {};
	char *pixels;

	DRM(MODE_GETCRTC, &current);
	fb.fb_id = current.fb_id;
	DRM(MODE_GETFB2, &fb);
	pixels = map(card, fb.handles[0], fb.pitches[0] * fb.height);
	for (__u32 y = 0; y < fb.height; y++)
		fwrite(pixels + y * fb.pitches[0], 4, fb.width, stdout);
}

static void off(void)
{
	struct drm_mode_crtc disable = { .crtc_id = crtc };
	char state[4096];

	DRM(MODE_SETCRTC, &disable);
	fwrite(state, read_model("state", state, sizeof(state)), 1, stdout);
}

int main(int argc, char **argv)
{
	if (argc > 2 && !strcmp(argv[1], "-b")) {
		bits = atoi(argv[2]);
		argc -= 2;
		argv += 2;
	}
	if (argc > 1 && !strcmp(argv[1], "-s")) {
		for_scans = 1;
		argc--;
		argv++;
	}
	if (argc < 4)
		errx(2, "usage: play [-b BITS] [-s] METHOD CARD MODEL [PADDING [EXPORTER]]");
	card = open(argv[2], O_RDWR);
	check(card, argv[2]);
	model = argv[3];
	padding = argc > 4 ? atoi(argv[4]) : 0;
	exporter = argc > 5 ? open(argv[5], O_RDWR) : card;
	check(exporter, "the exporter");
	find_pipe();

	if (!strcmp(argv[1], "flip"))
		play(flip);
	else if (!strcmp(argv[1], "atomic"))
		play(atomic);
	else if (!strcmp(argv[1], "overhang"))
		play(overhang);
	else if (!strcmp(argv[1], "reattach"))
		play(reattach);
	else if (!strcmp(argv[1], "dirtyfb"))
		play(dirtyfb);
	else if (!strcmp(argv[1], "dpms"))
		play(dpms);
	else if (!strcmp(argv[1], "grab"))
		grab();
	else if (!strcmp(argv[1], "off"))
		off();
	else
		errx(2, "no method %s", argv[1]);
	return 0;
}
