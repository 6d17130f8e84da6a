// SPDX-License-Identifier: GPL-2.0
/*
 * What all chips share: the reset state, and a command with its arguments.
 *
 * Where the manuals are silent, the models assume this of power and reset:
 * - RES# may stay low while the supplies settle, if a whole pulse is left afterwards. With no
 *   reset line, the settling time applies to the first command.
 * - RAM keeps its contents through a reset, but counts as unwritten.
 * - The Sino Wealth chips leave reset with the pump enabled. That counts from AD or from
 *   display on.
 * - The VCC of ssd1322-256x64 is stable after 100 ms.
 * - The SSD1306 has fade and zoom, which its manual gained after rev 1.1.
 * - ssd1306-72x40 has an SSD1306 that takes the SSD1315's AD, and is dark until that selects
 *   the internal reference current. Other SSD1306s refuse AD. ssd1362-256x64-iref is dark in
 *   the same way.
 *
 * And this of commands, whose opcodes are in hex:
 * - Data leaves a waiting command waiting. On the SSD1322 and SSD1351, an opcode cancels it.
 * - A command drops the bytes of an unfinished colour pixel.
 * - A locked chip still counts the arguments of the commands that it ignores.
 * - The pointer is undefined after a change of addressing mode, and after one column nibble
 *   whose other half has moved since it was set. On the SSD130x and SSD1315 so is the page
 *   after reset, and the column after a new page. So is a wrap on the SH1106, or in the
 *   SSD1315's page mode, and a second 5C on the SSD1322 or SSD1351 away from the start of the
 *   window.
 * - The SH1107's pointer wraps to 0, and the SH1122's from the last row to the first.
 * - DB on the SSD1305 and SSD1309 takes all 16 values of its field, of which the manuals list
 *   three.
 * - The SSD1331's 8A to 8C take 0 to 255, as in its figure 22. They start at 80, and do not
 *   follow the contrasts.
 * - The SSD1351 leaves reset with the odd/even split, as in its table 9-1 and against 10.1.5.
 *   While locked it ignores FD B0 and FD B1.
 *
 * Not modelled:
 * - Hardware scrolling, fading, zoom, area colour and the drawing commands of the SSD1325 and
 *   SSD1331. Starting one is a violation, because the picture could not be trusted.
 * - The colour chips' buses of 9, 16 and 18 bits, and the SSD1331's 10 ns hold of D/C# on the
 *   6800 bus.
 * - The lowest bit of red and of blue in the SSD1351's 262k colours, which glass leaves out.
 * - The wait that the Sino Wealth flow charts put between display on and the next data.
 * - The SSD1309's least time for which data is valid, beyond its setup and hold.
 */

#include <linux/minmax.h>
#include <linux/prandom.h>
#include <linux/seq_file.h>

#include "chip.h"

/* Of a command's bytes, so that a line of the log has room for the reason */
#define MAX_QUOTED	16

const struct sim_conflict sim_regulator_off = {
	SIM_POWER, "display on with the VDD regulator off"
};

void sim_chip_reset(struct sim_chip *chip)
{
	unsigned int i;

	for (i = 0; i < SIM_ANALOGS; i++)
		chip->analog[i] = SIM_ABSENT;
	chip->scan = (struct sim_scan) {
		.mux = chip->type->rows,
		.last_shown = chip->type->rows - 1,
		.moving_rows = chip->type->rows,
	};
	chip->display_on = false;
	chip->pump = false;
	chip->pump_chosen = false;
	chip->regulator_off = false;
	chip->segment_remap = false;
	chip->locked = false;
	chip->effects = 0;
	chip->conflict = NULL;
	chip->cmd_len = 0;
	chip->args_due = 0;
	chip->type->reset(chip);
}

/* Fill the chip's own state with noise, of which the reset leaves only RAM. */
void sim_chip_lose_power(struct sim_chip *chip)
{
	struct rnd_state dice;

	prandom_seed_state(&dice, chip->ram_bytes);
	prandom_bytes_state(&dice, chip + 1, chip->type->size - sizeof(*chip));
	sim_chip_reset(chip);
}

void sim_chip_switch_display(struct sim_chip *chip, bool on)
{
	chip->relights += on && chip->display_on;
	chip->display_on = on;
}

void sim_chip_open_command(struct sim_chip *chip, u8 opcode, unsigned int args)
{
	chip->cmd[0] = opcode;
	chip->cmd_len = 1;
	chip->args_due = args;
}

void sim_chip_add_argument(struct sim_chip *chip, u8 byte)
{
	chip->cmd[chip->cmd_len++] = byte;
	chip->args_due--;
}

/* Record a violation that quotes the command in progress. */
void sim_chip_reject(struct sim_chip *chip, enum sim_kind kind, const char *why)
{
	sim_violation(chip->log, kind, "%*ph %s%s", min_t(int, chip->cmd_len, MAX_QUOTED),
		      chip->cmd, chip->cmd_len > MAX_QUOTED ? "... " : "", why);
}

bool sim_chip_in_range(struct sim_chip *chip, bool ok)
{
	if (!ok)
		sim_chip_reject(chip, SIM_RANGE, "is out of range");
	return ok;
}

/* An argument as its register keeps it; bits that do not fit are a violation. */
u8 sim_chip_field(struct sim_chip *chip, unsigned int index, u8 mask)
{
	sim_chip_in_range(chip, !(chip->cmd[index] & ~mask));
	return chip->cmd[index] & mask;
}

/* The two arguments are the ends of a window, and the pointer goes to the first. */
void sim_chip_set_window(struct sim_chip *chip, struct sim_axis *axis, u8 top)
{
	sim_chip_in_range(chip, chip->cmd[1] <= chip->cmd[2] && chip->cmd[2] <= top);
	axis->first = min(chip->cmd[1], top);
	axis->last = clamp(chip->cmd[2], axis->first, top);
	axis->at = axis->first;
}

/*
 * Settings that span commands may come in any order while the display is off.
 * Only the command that brings a conflict to a lit display is to blame.
 */
void sim_chip_check_conflict(struct sim_chip *chip)
{
	const struct sim_conflict *conflict = NULL;

	if (chip->display_on && chip->type->conflict)
		conflict = chip->type->conflict(chip);
	if (conflict && conflict != chip->conflict)
		sim_violation(chip->log, conflict->kind, "%s", conflict->text);
	chip->conflict = conflict;
}

void sim_chip_show(const struct sim_chip *chip, struct seq_file *out)
{
	static const char * const names[SIM_ANALOGS] = {
		[SIM_CLOCK_SETTING] = "clock",
		[SIM_PRECHARGE] = "precharge",
		[SIM_VCOMH] = "vcomh",
		[SIM_MASTER_CURRENT] = "master_current",
		[SIM_PRECHARGE_VOLTAGE] = "precharge_voltage",
		[SIM_SECOND_PRECHARGE] = "second_precharge",
		[SIM_PUMP_VOLTAGE] = "pump_voltage",
		[SIM_IREF] = "iref",
		[SIM_CONTRAST_A] = "contrast_a",
		[SIM_CONTRAST_B] = "contrast_b",
		[SIM_CONTRAST_C] = "contrast_c",
		[SIM_PRECHARGE_SPEED_A] = "precharge_speed_a",
		[SIM_PRECHARGE_SPEED_B] = "precharge_speed_b",
		[SIM_PRECHARGE_SPEED_C] = "precharge_speed_c",
		[SIM_DIM_MODE] = "dim_mode",
	};
	unsigned int i;

	for (i = 0; i < SIM_ANALOGS; i++)
		if (chip->analog[i] != SIM_ABSENT)
			seq_printf(out, "%s %d\n", names[i], chip->analog[i]);
	seq_printf(out, "inverse %d\n", chip->scan.view == SIM_VIEW_INVERSE);
	seq_printf(out, "segment_remap %d\n", chip->segment_remap);
	seq_printf(out, "com_reverse %u\n", chip->scan.reverse);
	seq_printf(out, "mux %u\n", chip->scan.mux);
	seq_printf(out, "offset %u\n", chip->scan.offset);
	seq_printf(out, "locked %d\n", chip->locked);
	seq_printf(out, "effects %u\n", chip->effects);
}

/* The same, with the pulse width of each level */
void sim_chip_show_gray(const struct sim_chip *chip, const u8 *widths, struct seq_file *out)
{
	unsigned int i;

	sim_chip_show(chip, out);
	seq_puts(out, "gray_widths");
	for (i = 0; i < chip->type->levels; i++)
		seq_printf(out, " %u", widths[i]);
	seq_putc(out, '\n');
}
