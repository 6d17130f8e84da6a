// SPDX-License-Identifier: GPL-2.0
/*
 * What a test sees of a module: /sys/kernel/debug/oledsim/LABEL/.
 *
 * The files whose formats are not plain from their names:
 * - glass: One byte a pixel (0-1 or 0-15), or on colour glass three: red (0-31), green (0-63)
 *   and blue (0-31). Row by row as a viewer sees it, taken at open. All 0 while dark.
 * - violations: "kind: what happened", with measurements and a count of repeats in parentheses.
 *   After 32 lines, "overflow: N more". A write clears it.
 * - failed_ns: When the last fail() first cut a transfer, by the monotonic clock. Until it has,
 *   when it was ordered.
 * - tags: A letter for each of the first 65,536 bytes since the file was written: d if it went
 *   to RAM, else c.
 *
 * The counters:
 * - transfers: I2C messages or SPI transfers. On a parallel bus, runs of bytes in which D/C#
 *   and CS# keep still.
 * - bytes, ram_bytes: Bytes with I2C's addresses, or 9-bit words on 3-wire SPI; and those that
 *   went to RAM.
 * - clocks, wire_ns: Clocks (I2C: 9 a byte, 1 a start, 1 a stop) and their time. On a parallel
 *   bus, strobes and the least write cycle for each.
 * - pin_writes: Each setting of D/C# or of a parallel bus's line, whether it changed or not.
 * - dark_spells: Times that lit glass went dark.
 * - relights: Times that display on came while it was on.
 * - changes: Changes of display on, the pump, the scan, contrast or another analogue register,
 *   even if the next byte undoes them.
 * - glass_changes: After watch(), times that the glass had another picture at the end of a
 *   command byte or a run of data.
 * - lost_bytes, lost_arbitrations, failed_reset_writes: Times that each of those faults struck.
 * - refusals: Writes over oledsim,hidden-max-write-len.
 */

#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/seq_file.h>
#include <linux/slab.h>

#include "board.h"

static struct dentry *root;

struct snapshot {
	size_t size;
	u8 pixels[];
};

static int glass_open(struct inode *inode, struct file *file)
{
	struct sim_module *module = inode->i_private;
	size_t size = sim_dot_count(module);
	struct snapshot *snapshot;

	snapshot = kvzalloc(struct_size(snapshot, pixels, size), GFP_KERNEL);
	if (!snapshot)
		return -ENOMEM;
	snapshot->size = size;

	spin_lock_irq(&sim_lock);
	sim_flicker_draw(module, snapshot->pixels);
	spin_unlock_irq(&sim_lock);

	file->private_data = snapshot;
	return 0;
}

static ssize_t glass_read(struct file *file, char __user *to, size_t count, loff_t *pos)
{
	const struct snapshot *snapshot = file->private_data;

	return simple_read_from_buffer(to, count, pos, snapshot->pixels, snapshot->size);
}

static int glass_release(struct inode *inode, struct file *file)
{
	kvfree(file->private_data);
	return 0;
}

static const struct file_operations glass_fops = {
	.owner = THIS_MODULE,
	.open = glass_open,
	.read = glass_read,
	.llseek = default_llseek,
	.release = glass_release,
};

static int log_show(struct seq_file *out, void *unused)
{
	spin_lock_irq(&sim_lock);
	sim_log_show(out->private, out);
	spin_unlock_irq(&sim_lock);
	return 0;
}

static int log_open(struct inode *inode, struct file *file)
{
	return single_open(file, log_show, inode->i_private);
}

static ssize_t log_write(struct file *file, const char __user *from, size_t count, loff_t *pos)
{
	spin_lock_irq(&sim_lock);
	sim_log_clear(file_inode(file)->i_private);
	spin_unlock_irq(&sim_lock);
	return count;
}

static const struct file_operations log_fops = {
	.owner = THIS_MODULE,
	.open = log_open,
	.read = seq_read,
	.write = log_write,
	.llseek = seq_lseek,
	.release = single_release,
};

static int tags_show(struct seq_file *out, void *unused)
{
	struct sim_module *module = out->private;
	unsigned int i, count;

	spin_lock_irq(&sim_lock);
	count = min_t(u64, module->counters.bytes - module->tags.first, SIM_MAX_TAGS);
	for (i = 0; i < count; i++)
		seq_putc(out, test_bit(i, module->tags.ram) ? 'd' : 'c');
	spin_unlock_irq(&sim_lock);
	return 0;
}

static int tags_open(struct inode *inode, struct file *file)
{
	return single_open_size(file, tags_show, inode->i_private, SIM_MAX_TAGS + 1);
}

static ssize_t tags_write(struct file *file, const char __user *from, size_t count, loff_t *pos)
{
	struct sim_module *module = file_inode(file)->i_private;

	spin_lock_irq(&sim_lock);
	module->tags.first = module->counters.bytes;
	bitmap_zero(module->tags.ram, SIM_MAX_TAGS);
	spin_unlock_irq(&sim_lock);
	return count;
}

static const struct file_operations tags_fops = {
	.owner = THIS_MODULE,
	.open = tags_open,
	.read = seq_read,
	.write = tags_write,
	.llseek = seq_lseek,
	.release = single_release,
};

static int counters_show(struct seq_file *out, void *unused)
{
	struct sim_module *module = out->private;

	spin_lock_irq(&sim_lock);
	sim_flicker_catch_up(module);
	seq_printf(out, "transfers %llu\n", module->counters.transfers);
	seq_printf(out, "bytes %llu\n", module->counters.bytes);
	seq_printf(out, "ram_bytes %llu\n", module->chip->ram_bytes);
	seq_printf(out, "clocks %llu\n", module->counters.clocks);
	seq_printf(out, "wire_ns %llu\n", module->counters.wire_ns);
	seq_printf(out, "pin_writes %llu\n", module->counters.pin_writes);
	seq_printf(out, "dark_spells %llu\n", module->counters.dark_spells);
	seq_printf(out, "relights %llu\n", module->chip->relights);
	seq_printf(out, "changes %llu\n", module->counters.changes);
	seq_printf(out, "glass_changes %llu\n", module->counters.glass_changes);
	seq_printf(out, "lost_bytes %llu\n", module->counters.lost_bytes);
	seq_printf(out, "lost_arbitrations %llu\n", module->counters.lost_arbitrations);
	seq_printf(out, "refusals %llu\n", module->counters.refusals);
	seq_printf(out, "failed_reset_writes %llu\n", module->counters.failed_reset_writes);
	sim_timeline_end_picture(module);
	spin_unlock_irq(&sim_lock);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(counters);

static int state_show(struct seq_file *out, void *unused)
{
	struct sim_module *module = out->private;
	const struct sim_chip *chip;

	spin_lock_irq(&sim_lock);
	seq_printf(out, "last_transfer_ns %lld\n", module->last_transfer);
	module = sim_seen(module);
	chip = module->chip;
	seq_printf(out, "width %u\n", module->glass->width);
	seq_printf(out, "height %u\n", module->glass->height);
	seq_printf(out, "levels %u\n", chip->type->levels);
	seq_printf(out, "lit %d\n", sim_power_lit(module));
	seq_printf(out, "display_on %d\n", chip->display_on);
	seq_printf(out, "vdd %d\n", sim_pin_high(module, SIM_VDD));
	seq_printf(out, "vbat %d\n", sim_pin_high(module, SIM_VBAT));
	seq_printf(out, "vcc %d\n", module->power.external_vcc && sim_pin_high(module, SIM_VCC));
	seq_printf(out, "pump %d\n", module->power.pump_started);
	seq_printf(out, "power_ups %u\n", module->power.power_ups);
	seq_printf(out, "contrast %u\n", chip->contrast);
	seq_printf(out, "start_line %u\n", chip->scan.start_line);
	seq_printf(out, "frame_hz %u\n", chip->type->frame_hz(chip));
	chip->type->show(chip, out);
	spin_unlock_irq(&sim_lock);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(state);

struct dentry *sim_debugfs_folder(const char *name)
{
	return debugfs_create_dir(name, root);
}

void sim_debugfs_add(struct sim_module *module, const char *label)
{
	module->debugfs = sim_debugfs_folder(label);
	debugfs_create_file("glass", 0444, module->debugfs, module, &glass_fops);
	debugfs_create_file("violations", 0644, module->debugfs, &module->log, &log_fops);
	debugfs_create_file("excused", 0644, module->debugfs, &module->faults.damaged->log,
			    &log_fops);
	debugfs_create_file("tags", 0644, module->debugfs, module, &tags_fops);
	debugfs_create_file("received", 0644, module->debugfs, module, &sim_received_fops);
	debugfs_create_file("timeline", 0644, module->debugfs, module, &sim_timeline_fops);
	debugfs_create_file("counters", 0444, module->debugfs, module, &counters_fops);
	debugfs_create_file("state", 0444, module->debugfs, module, &state_fops);
	debugfs_create_u64("failed_ns", 0444, module->debugfs, &module->faults.began_ns);
}

void sim_debugfs_init(void)
{
	root = debugfs_create_dir("oledsim", NULL);
}

void sim_debugfs_exit(void)
{
	debugfs_remove(root);
}
