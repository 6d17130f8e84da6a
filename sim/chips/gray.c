// SPDX-License-Identifier: GPL-2.0
/* The commands and the RAM access that the SSD1325, SSD1327 and SSD1362 share. */

#include <linux/kernel.h>
#include <linux/string.h>

#include "gray.h"

void sim_gray_reset(struct sim_chip *chip, unsigned int columns)
{
	struct sim_gray *gray = to_gray(chip);
	unsigned int i;

	gray->columns = columns;
	gray->column = (struct sim_axis) { .last = columns - 1 };
	gray->row = (struct sim_axis) { .last = chip->type->rows - 1 };
	gray->remap = 0;
	gray->regulator = true;
	for (i = 0; i < GRAY_MAX_PIXELS; i++)
		gray->ram[i] |= SIM_UNWRITTEN;
}

static void set_column_window(struct sim_chip *chip)
{
	struct sim_gray *gray = to_gray(chip);

	sim_chip_set_window(chip, &gray->column, gray->columns - 1);
}

static void set_row_window(struct sim_chip *chip)
{
	sim_chip_set_window(chip, &to_gray(chip)->row, chip->type->rows - 1);
}

/* All but the odd/even split, whose meaning depends on the chip */
void sim_gray_set_remap(struct sim_chip *chip)
{
	to_gray(chip)->remap = chip->cmd[1];
	chip->segment_remap = chip->cmd[1] & GRAY_REMAP_COLUMNS;
	chip->scan.reverse = !!(chip->cmd[1] & GRAY_REMAP_REVERSE);
}

static void set_remap_and_wiring(struct sim_chip *chip)
{
	sim_gray_set_remap(chip);
	chip->scan.wiring = chip->cmd[1] & GRAY_REMAP_ODD_EVEN ? SIM_COM_ALTERNATE :
								 SIM_COM_SEQUENTIAL;
}

/* The SSD1322 has a4 and a6 the other way round. */
static void set_view(struct sim_chip *chip)
{
	static const u8 views[] = {
		SIM_VIEW_NORMAL, SIM_VIEW_ALL_ON, SIM_VIEW_ALL_OFF, SIM_VIEW_INVERSE,
	};

	chip->scan.view = views[chip->cmd[0] - GRAY_VIEW];
}

const struct sim_command sim_gray_commands[] = {
	{ SIM_OP(GRAY_COLUMN_WINDOW, 2), .run = set_column_window },
	{ SIM_OP(GRAY_ROW_WINDOW, 2), .run = set_row_window },
	{ SIM_OP(GRAY_REMAP, 1), SIM_BITS(0x00, 0xff, GRAY_REMAP_VALID),
	  .run = set_remap_and_wiring },
	{ SIM_OP(GRAY_START_LINE, 1), .run = sim_set_start_line },
	{ SIM_OP(GRAY_OFFSET, 1), .run = sim_set_offset },
	{ SIM_OPS(GRAY_VIEW, 4), .run = set_view },
	{ SIM_OP(GRAY_PHASES, 1), .run = sim_set_phases },
	{ SIM_OP(GRAY_CLOCK, 1), SIM_KEEP(SIM_CLOCK_SETTING) },
	{ .more = sim_common_commands }
};

void sim_gray_set_regulator(struct sim_chip *chip)
{
	to_gray(chip)->regulator = sim_chip_field(chip, 1, 0x01);
}

/* 15 widths with 0 < GS1 < GS2 ... < GS15 */
void sim_gray_load_table(struct sim_chip *chip, u8 least_top, u8 most_top)
{
	u8 *widths = to_gray(chip)->widths;
	u8 top = chip->cmd[SIM_GRAYS - 1];
	bool valid = top >= least_top && top <= most_top;
	unsigned int i;

	for (i = 1; i < SIM_GRAYS; i++) {
		widths[i] = chip->cmd[i];
		valid &= widths[i - 1] < widths[i];
	}
	sim_chip_in_range(chip, valid);
}

/* The settings of phases 1 and 2, added up */
unsigned int sim_gray_phases(const struct sim_chip *chip)
{
	return (chip->analog[SIM_PRECHARGE] & 0x0f) + (chip->analog[SIM_PRECHARGE] >> 4);
}

/* For the chips with a regulator, whose tables both have this note on b1 and b8 */
const struct sim_conflict *sim_gray_conflict(const struct sim_chip *chip,
					     unsigned int phase_clocks)
{
	static const struct sim_conflict narrow = {
		SIM_RANGE, "GS15 is no longer than phases 1 and 2"
	};
	const struct sim_gray *gray = to_gray(chip);

	if (!gray->regulator)
		return &sim_regulator_off;
	return gray->widths[SIM_GRAYS - 1] > phase_clocks ? NULL : &narrow;
}

/* The column remap moves whole bytes; the low nibble has the lower segment unless remapped. */
void sim_gray_data(struct sim_chip *chip, const u8 *bytes, size_t len)
{
	struct sim_gray *gray = to_gray(chip);
	bool vertical = gray->remap & GRAY_REMAP_VERTICAL;
	bool swap = gray->remap & GRAY_REMAP_NIBBLES;
	struct sim_axis *fast = vertical ? &gray->row : &gray->column;
	struct sim_axis *slow = vertical ? &gray->column : &gray->row;

	if (!sim_command_begin_data(chip))
		return;
	chip->ram_bytes += len;

	for (; len; len--, bytes++) {
		unsigned int column = chip->segment_remap ? gray->columns - 1 - gray->column.at :
							    gray->column.at;
		u8 *levels = &gray->ram[2 * (gray->row.at * gray->columns + column)];
		struct sim_area area = { gray->row.at, 1, 2 * column, 2 };

		levels[swap] = *bytes & 0x0f;
		levels[!swap] = *bytes >> 4;
		if (chip->scan.seg_wiring & SIM_SEG_APART)
			area = (struct sim_area) { gray->row.at, 1, 0, 2 * gray->columns };
		sim_chip_note_write(chip, area);
		if (sim_axis_step(fast))
			sim_axis_step(slow);
	}
}

void sim_gray_get_row(const struct sim_chip *chip, unsigned int row,
		      unsigned int seg, unsigned int count, u8 *levels)
{
	const struct sim_gray *gray = to_gray(chip);

	memcpy(levels, &gray->ram[2 * row * gray->columns + seg], count);
}

void sim_gray_show(const struct sim_chip *chip, struct seq_file *out)
{
	sim_chip_show_gray(chip, to_gray(chip)->widths, out);
}
