/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TINYOLED_UPDATE_H
#define TINYOLED_UPDATE_H

#include <linux/ktime.h>
#include <linux/mutex.h>

#include "../chips/panel.h"
#include "choose.h"
#include "writer.h"

/* Enough for a scroll in every frame of the glass. */
#define TINYOLED_RECENT_MOVES	4

/* A change of the start line by @up rows, and the time by which the chip has applied it. */
struct tinyoled_recent_move {
	int up;
	ktime_t taken;
};

/**
 * struct tinyoled_update - all that it takes to bring a picture to the chip
 * @panel: its descriptor
 * @writer: encodes and sends the writes
 * @picture_lock: guards the two pictures, so that drawing never waits for the bus
 * @picture: what the glass should show
 * @shifted: the same, moved against burn-in; allocated when first asked for
 * @shadow: what the chip's RAM should hold
 * @chooser: with all the scratch space, so that a frame allocates nothing
 * @recent: the last moves, newest first
 * @frames: how many frames have changed something
 */
struct tinyoled_update {
	const struct tinyoled_panel *panel;
	struct tinyoled_writer *writer;
	struct mutex picture_lock; /* see above */
	struct tinyoled_picture picture;
	struct tinyoled_picture shifted;
	struct tinyoled_shadow shadow;
	struct tinyoled_chooser chooser;
	struct tinyoled_recent_move recent[TINYOLED_RECENT_MOVES];
	u64 frames;
};

int tinyoled_update_init(struct tinyoled_update *update, const struct tinyoled_panel *panel,
			 struct tinyoled_writer *writer);
void tinyoled_update_fini(struct tinyoled_update *update);
int tinyoled_update_allow_shift(struct tinyoled_update *update);

bool tinyoled_update_draw(struct tinyoled_update *update, const struct tinyoled_source *source,
			  struct tinyoled_tone tone);
void tinyoled_update_erase(struct tinyoled_update *update);
void tinyoled_update_read(struct tinyoled_update *update, struct tinyoled_offset offset,
			  u16 *levels);

int tinyoled_update_send(struct tinyoled_update *update, struct tinyoled_offset offset,
			 bool may_scroll, unsigned int delay_us);
void tinyoled_update_ram_cleared(struct tinyoled_update *update);
int tinyoled_update_resend(struct tinyoled_update *update, unsigned int first_strip,
			   unsigned int end_strip);

#endif
