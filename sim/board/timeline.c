// SPDX-License-Identifier: GPL-2.0
/*
 * A timed record of all that a scan of the glass reads: RAM, and the row of RAM
 * behind each line. tests/lib/scans.py works out from it what the scans show,
 * since in the guest that work would delay the driver that is being judged.
 *
 * Data is dated by its place on the wire, in steps of up to 50 us. Of two writes to a pixel in
 * one step, only the second is seen. Recording takes guest time after each transfer, up to 5 ms
 * for a colour frame. That can hide a later write that is early by less, but never invents one.
 */

#include <linux/fs.h>
#include <linux/module.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "board.h"

#define CAPACITY	(16 << 20)

enum entry_kind {
	PICTURE,	/* the glass should be complete; no payload */
	RAM,		/* struct ram_entry */
	MAP,		/* struct map_entry, in force at once */
	MOVE,		/* the same, when only the start line has changed */
};

struct header {
	u64 ns;
	u16 kind;
	u16 size;			/* of the payload */
} __packed;

struct ram_entry {
	u16 row;
	u16 rows;
	u16 first_dot;
	u8 dots[];			/* as many for each row */
} __packed;

struct map_entry {
	u32 frame_hz;
	u32 scanned_rows;
	struct sim_strip strips[];
} __packed;

struct sim_timeline {
	ktime_t now;
	bool lit;			/* at the last map */
	struct sim_scan scan;
	bool overflowed;
	size_t used;
	u8 entries[];
};

/* Returns where the payload goes, or NULL if there is no room. */
static void *add_entry(struct sim_timeline *timeline, enum entry_kind kind, size_t size,
		       ktime_t now)
{
	struct header *header = (void *)&timeline->entries[timeline->used];

	timeline->overflowed |= timeline->used + sizeof(*header) + size > CAPACITY;
	if (timeline->overflowed)
		return NULL;

	/* A transfer arrives when it is over, so its first bytes may be older than a reading. */
	timeline->now = max(timeline->now, now);
	*header = (struct header) { .ns = timeline->now, .kind = kind, .size = size };
	timeline->used += sizeof(*header) + size;
	return header + 1;
}

static void add_ram(struct sim_module *module, struct sim_area area, ktime_t now)
{
	const struct sim_module *seen = sim_seen(module);
	unsigned int first_dot, dots, i;
	struct ram_entry *ram;

	dots = sim_picture_crop(seen->glass, &area, &first_dot);
	if (!dots)
		return;
	ram = add_entry(module->timeline, RAM, struct_size(ram, dots, area.rows * dots), now);
	if (!ram)
		return;

	ram->row = area.row;
	ram->rows = area.rows;
	ram->first_dot = first_dot;
	for (i = 0; i < area.rows; i++)
		sim_picture_draw_ram(seen->glass, seen->chip, area.row + i, area.seg, area.segs,
				     &ram->dots[i * dots]);
}

/* Data has come. RAM is recorded only while the glass is lit, and in full when it lights. */
void sim_timeline_follow_ram(struct sim_module *module, ktime_t now)
{
	struct sim_chip *chip = sim_seen(module)->chip;
	unsigned int row;

	if (!module->timeline || !module->timeline->lit)
		return;

	for_each_set_bit(row, chip->written_rows, SIM_MAX_ROWS)
		add_ram(module, chip->written[row], now);
	bitmap_zero(chip->written_rows, SIM_MAX_ROWS);
}

static void add_all_ram(struct sim_module *module, ktime_t now)
{
	struct sim_chip *chip = sim_seen(module)->chip;
	unsigned int row;

	for (row = 0; row < chip->type->rows; row++)
		add_ram(module, (struct sim_area) { row, 1, 0, U16_MAX }, now);
	bitmap_zero(chip->written_rows, SIM_MAX_ROWS);
}

/* Anything but RAM has changed. */
void sim_timeline_follow_looks(struct sim_module *module, ktime_t now)
{
	struct sim_timeline *timeline = module->timeline;
	const struct sim_module *seen = sim_seen(module);
	const struct sim_chip *chip = seen->chip;
	struct map_entry *map;
	bool lit, same;

	if (!timeline)
		return;

	lit = sim_power_lit(seen);
	timeline->scan.start_line = chip->scan.start_line;
	same = lit && timeline->lit && !memcmp(&timeline->scan, &chip->scan, sizeof(chip->scan));
	timeline->scan = chip->scan;
	timeline->lit = lit;

	/* The view and the order of the segments change how RAM looks. */
	if (lit && !same)
		add_all_ram(module, now);

	map = add_entry(timeline, same ? MOVE : MAP,
			struct_size(map, strips, sim_picture_strip_count(seen->glass)), now);
	if (!map)
		return;
	map->frame_hz = chip->type->frame_hz(chip);
	map->scanned_rows = chip->scan.mux;
	sim_picture_map(seen->glass, chip, lit, map->strips);
}

void sim_timeline_end_picture(struct sim_module *module)
{
	if (module->timeline)
		add_entry(module->timeline, PICTURE, 0, ktime_get());
}

/* A write starts the record anew, with what the glass shows as its first picture. */
static ssize_t timeline_write(struct file *file, const char __user *from, size_t count, loff_t *pos)
{
	struct sim_module *module = file_inode(file)->i_private;
	struct sim_timeline *timeline;

	timeline = kvmalloc(struct_size(timeline, entries, CAPACITY), GFP_KERNEL);
	if (!timeline)
		return -ENOMEM;
	memset(timeline, 0, sizeof(*timeline));

	spin_lock_irq(&sim_lock);
	swap(module->timeline, timeline);
	sim_timeline_follow_looks(module, ktime_get());
	sim_timeline_end_picture(module);
	spin_unlock_irq(&sim_lock);

	kvfree(timeline);
	return count;
}

/* A reader takes the record from the module, which ends it. */
static int timeline_open(struct inode *inode, struct file *file)
{
	struct sim_module *module = inode->i_private;

	file->private_data = NULL;
	if (file->f_mode & FMODE_READ) {
		spin_lock_irq(&sim_lock);
		file->private_data = module->timeline;
		module->timeline = NULL;
		spin_unlock_irq(&sim_lock);
	}
	return 0;
}

static ssize_t timeline_read(struct file *file, char __user *to, size_t count, loff_t *pos)
{
	const struct sim_timeline *timeline = file->private_data;

	if (!timeline)
		return -ENODATA;
	if (timeline->overflowed)
		return -ENOSPC;
	return simple_read_from_buffer(to, count, pos, timeline->entries, timeline->used);
}

static int timeline_release(struct inode *inode, struct file *file)
{
	kvfree(file->private_data);
	return 0;
}

const struct file_operations sim_timeline_fops = {
	.owner = THIS_MODULE,
	.open = timeline_open,
	.read = timeline_read,
	.write = timeline_write,
	.release = timeline_release,
};
