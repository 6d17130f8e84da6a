// SPDX-License-Identifier: GPL-2.0
/*
 * Solomon SSD1322 (manual rev 1.2): 480 x 128 pixels of 16 grays. Only an
 * opcode travels with D/C# low; its arguments come as data.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "command.h"
#include "ssd1322.h"

struct ssd1322 {
	struct sim_chip chip;
	struct sim_axis column;
	struct sim_axis row;
	bool writing;
	bool second_byte;		/* of the two that fill a column */
	bool pointer_lost;
	bool regulator;
	bool table_waiting;
	u8 remap;
	u8 next_widths[SIM_GRAYS];
	u8 widths[SIM_GRAYS];
	u8 ram[ROWS][SEGS];		/* a level for each SEG pad, in the low nibble */
	bool written[ROWS][COLUMNS];
};

#define to_ssd1322(c) container_of(c, struct ssd1322, chip)

/* GS0 and GS1 are both 0, and the rest rise by 8 (table 9-1, b9). */
static void default_grays(struct ssd1322 *ssd)
{
	unsigned int i;

	for (i = 0; i < SIM_GRAYS; i++)
		ssd->widths[i] = i ? 8 * (i - 1) : 0;
	memcpy(ssd->next_widths, ssd->widths, SIM_GRAYS);
}

static void ssd1322_reset(struct sim_chip *chip)
{
	struct ssd1322 *ssd = to_ssd1322(chip);

	ssd->column = (struct sim_axis) { .last = COLUMNS - 1 };
	ssd->row = (struct sim_axis) { .last = ROWS - 1 };
	ssd->writing = false;
	ssd->second_byte = false;
	ssd->pointer_lost = false;
	ssd->regulator = true;
	ssd->table_waiting = false;
	ssd->remap = 0;
	chip->analog[SIM_PRECHARGE] = 0x74;
	chip->analog[SIM_CLOCK_SETTING] = 0x50;
	chip->analog[SIM_VCOMH] = 0x04;
	chip->analog[SIM_MASTER_CURRENT] = 0x0f;
	chip->analog[SIM_PRECHARGE_VOLTAGE] = 0x17;
	chip->analog[SIM_SECOND_PRECHARGE] = 0x08;
	chip->contrast = 0x7f;
	default_grays(ssd);
	memset(ssd->written, 0, sizeof(ssd->written));
}

static unsigned int arguments(u8 opcode)
{
	switch (opcode) {
	case OP_START_LINE:
	case OP_OFFSET:
	case OP_REGULATOR:
	case OP_PHASES:
	case OP_CLOCK:
	case OP_GPIO:
	case OP_SECOND_PRECHARGE:
	case OP_PRECHARGE_VOLTAGE:
	case OP_VCOMH:
	case OP_CONTRAST:
	case OP_MASTER_CURRENT:
	case OP_MUX:
	case OP_LOCK:
		return 1;
	case OP_COLUMN_WINDOW:
	case OP_ROW_WINDOW:
	case OP_REMAP:
	case OP_PARTIAL:
	case OP_ENHANCE_A:
	case OP_ENHANCE_B:
		return 2;
	case OP_GRAY_TABLE:
		return SIM_GRAYS - 1;
	default:
		return 0;
	}
}

static void set_remap(struct ssd1322 *ssd, u8 dual)
{
	struct sim_chip *chip = &ssd->chip;

	sim_chip_in_range(chip, (dual & ~DUAL_ENABLE) == DUAL_FIXED);
	ssd->remap = sim_chip_field(chip, 1, REMAP_VALID);
	chip->segment_remap = ssd->remap & REMAP_COLUMNS;
	chip->scan.reverse = !!(ssd->remap & REMAP_REVERSE);
	chip->scan.wiring = (ssd->remap & REMAP_ODD_EVEN ? SIM_COM_ALTERNATE : 0) |
			    (dual & DUAL_ENABLE ? SIM_COM_DUAL : 0);
}

static void load_grays(struct ssd1322 *ssd)
{
	const u8 *cmd = ssd->chip.cmd;
	bool valid = cmd[SIM_GRAYS - 1] <= MAX_GRAY_WIDTH;
	unsigned int i;

	for (i = 2; i < SIM_GRAYS; i++)
		valid &= cmd[i - 1] < cmd[i];
	sim_chip_in_range(&ssd->chip, valid);
	memcpy(&ssd->next_widths[1], &cmd[1], SIM_GRAYS - 1);
	ssd->table_waiting = true;
}

/* The settings that change the light but not the picture, and unknown opcodes */
static void execute_analog(struct ssd1322 *ssd)
{
	struct sim_chip *chip = &ssd->chip;
	u8 a = chip->cmd[1], b = chip->cmd[2];

	switch (chip->cmd[0]) {
	case OP_CONTRAST:
		chip->contrast = a;
		break;
	case OP_REGULATOR:
		ssd->regulator = sim_chip_field(chip, 1, 0x01);
		break;
	case OP_PHASES:
		sim_chip_in_range(chip, (a & 0x0f) >= 2 && a >> 4 >= 3);
		chip->analog[SIM_PRECHARGE] = a;
		break;
	case OP_CLOCK:
		sim_chip_in_range(chip, (a & 0x0f) <= 10);
		chip->analog[SIM_CLOCK_SETTING] = a;
		break;
	case OP_ENHANCE_A:
		sim_chip_in_range(chip, (a == 0xa0 || a == 0xa2) && (b == 0xb5 || b == 0xfd));
		break;
	case OP_ENHANCE_B:
		/* Table 9-1 calls 82 reserved, but 10.1.26 recommends it. */
		sim_chip_in_range(chip, (a == 0x82 || a == 0xa2) && b == 0x20);
		break;
	case OP_GPIO:
		sim_chip_field(chip, 1, 0x0f);
		break;
	case OP_SECOND_PRECHARGE:
		chip->analog[SIM_SECOND_PRECHARGE] = sim_chip_field(chip, 1, 0x0f);
		break;
	case OP_MASTER_CURRENT:
		chip->analog[SIM_MASTER_CURRENT] = sim_chip_field(chip, 1, 0x0f);
		break;
	case OP_PRECHARGE_VOLTAGE:
		chip->analog[SIM_PRECHARGE_VOLTAGE] = sim_chip_field(chip, 1, 0x1f);
		break;
	case OP_VCOMH:
		chip->analog[SIM_VCOMH] = sim_chip_field(chip, 1, 0x07);
		break;
	case OP_GRAY_TABLE:
		load_grays(ssd);
		break;
	case OP_GRAY_APPLY:
		memcpy(ssd->widths, ssd->next_widths, SIM_GRAYS);
		break;
	case OP_GRAY_DEFAULT:
		default_grays(ssd);
		break;
	default:
		sim_chip_reject(chip, SIM_OPCODE, "is not a command");
	}
}

static const struct sim_conflict *ssd1322_conflict(const struct sim_chip *chip)
{
	static const struct sim_conflict dual = {
		SIM_RANGE, "dual COM with odd/even split or over 64 rows"
	};

	if ((chip->scan.wiring & SIM_COM_DUAL) &&
	    ((chip->scan.wiring & SIM_COM_ALTERNATE) || chip->scan.mux > ROWS / 2))
		return &dual;
	return to_ssd1322(chip)->regulator ? NULL : &sim_regulator_off;
}

static void execute(struct ssd1322 *ssd)
{
	static const u8 views[] = {
		SIM_VIEW_ALL_OFF, SIM_VIEW_ALL_ON, SIM_VIEW_NORMAL, SIM_VIEW_INVERSE,
	};
	struct sim_chip *chip = &ssd->chip;
	u8 opcode = chip->cmd[0], a = chip->cmd[1], b = chip->cmd[2];

	if (chip->locked && opcode != OP_LOCK)
		return;

	switch (opcode) {
	case OP_COLUMN_WINDOW:
		sim_chip_set_window(chip, &ssd->column, COLUMNS - 1);
		break;
	case OP_ROW_WINDOW:
		sim_chip_set_window(chip, &ssd->row, ROWS - 1);
		break;
	case OP_WRITE_RAM:
		/* The manual does not say whether this keeps the pointer or rewinds it. */
		ssd->pointer_lost = ssd->column.at != ssd->column.first ||
				    ssd->row.at != ssd->row.first;
		ssd->writing = true;
		break;
	case OP_READ_RAM:
		break;
	case OP_REMAP:
		set_remap(ssd, b);
		break;
	case OP_START_LINE:
		sim_set_start_line(chip);
		break;
	case OP_OFFSET:
		sim_set_offset(chip);
		break;
	case OP_ALL_OFF ... OP_INVERSE:
		chip->scan.view = views[opcode - OP_ALL_OFF];
		break;
	case OP_PARTIAL:
		sim_chip_in_range(chip, a <= b && b < ROWS);
		chip->scan.first_shown = a % ROWS;
		chip->scan.last_shown = b % ROWS;
		break;
	case OP_PARTIAL_END:
		chip->scan.first_shown = 0;
		chip->scan.last_shown = ROWS - 1;
		break;
	case OP_DISPLAY_OFF:
	case OP_DISPLAY_ON:
		sim_chip_switch_display(chip, opcode == OP_DISPLAY_ON);
		break;
	case OP_MUX:
		sim_set_mux(chip);
		break;
	case OP_LOCK:
		sim_set_lock(chip);
		break;
	default:
		execute_analog(ssd);
	}
	sim_chip_check_conflict(chip);
}

static void ssd1322_command(struct sim_chip *chip, u8 byte)
{
	struct ssd1322 *ssd = to_ssd1322(chip);

	if (chip->args_due) {
		sim_chip_reject(chip, SIM_FRAMING, "is cut short by a command");
		/* Much working code sends only the first half of this one. */
		if (chip->cmd[0] == OP_REMAP && chip->args_due == 1 && !chip->locked)
			set_remap(ssd, DUAL_FIXED |
				       (chip->scan.wiring & SIM_COM_DUAL ? DUAL_ENABLE : 0));
	}
	if (ssd->second_byte)
		sim_violation(chip->log, SIM_FRAMING, "RAM write ends in the middle of a column");
	if (ssd->table_waiting && byte != OP_GRAY_APPLY)
		sim_violation(chip->log, SIM_MODE, "gray table is not followed by command 00");
	ssd->writing = false;
	ssd->second_byte = false;
	ssd->table_waiting = false;

	sim_chip_open_command(chip, byte, arguments(byte));
	if (!chip->args_due)
		execute(ssd);
}

static void write_ram(struct ssd1322 *ssd, const u8 *bytes, size_t len)
{
	bool vertical = ssd->remap & REMAP_VERTICAL, mirror = ssd->remap & REMAP_COLUMNS;
	struct sim_axis *fast = vertical ? &ssd->row : &ssd->column;
	struct sim_axis *slow = vertical ? &ssd->column : &ssd->row;
	/* Either remap turns the four pixels of a column round (figure 10-5). */
	unsigned int turn = !(ssd->remap & REMAP_NIBBLES) != mirror ? COLUMN_PIXELS - 1 : 0;
	unsigned int pixel = ssd->second_byte ? 2 : 0;

	if (ssd->pointer_lost)
		sim_violation(ssd->chip.log, SIM_POINTER, "RAM write resumed without a new window");
	ssd->pointer_lost = false;
	ssd->chip.ram_bytes += len;

	while (len--) {
		unsigned int column = mirror ? COLUMNS - 1 - ssd->column.at : ssd->column.at;
		u8 *levels = &ssd->ram[ssd->row.at][column * COLUMN_PIXELS];
		u8 byte = *bytes++;

		levels[pixel ^ turn] = byte >> 4;
		levels[(pixel + 1) ^ turn] = byte & 0x0f;
		sim_chip_note_write(&ssd->chip, (struct sim_area) {
			ssd->row.at, 1, column * COLUMN_PIXELS, COLUMN_PIXELS
		});
		pixel ^= 2;
		if (pixel)
			continue;
		ssd->written[ssd->row.at][column] = true;
		if (sim_axis_step(fast))
			sim_axis_step(slow);
	}
	ssd->second_byte = pixel;
}

static void ssd1322_data(struct sim_chip *chip, const u8 *bytes, size_t len)
{
	struct ssd1322 *ssd = to_ssd1322(chip);

	if (ssd->writing) {
		write_ram(ssd, bytes, len);
		return;
	}

	for (; len && chip->args_due; len--) {
		sim_chip_add_argument(chip, *bytes++);
		if (!chip->args_due)
			execute(ssd);
	}
	if (len && !chip->locked)
		sim_violation(chip->log, SIM_FRAMING, "data that no command asked for");
}

static void ssd1322_get_row(const struct sim_chip *chip, unsigned int row,
			    unsigned int seg, unsigned int count, u8 *levels)
{
	const struct ssd1322 *ssd = to_ssd1322(chip);

	for (; count; count--, seg++)
		*levels++ = (ssd->ram[row][seg] & 0x0f) |
			    (ssd->written[row][seg / COLUMN_PIXELS] ? 0 : SIM_UNWRITTEN);
}

/* Fosc / (D * K * MUX). The AC table gives Fosc for setting 5; it stands in for all. */
static unsigned int ssd1322_frame_hz(const struct sim_chip *chip)
{
	const struct ssd1322 *ssd = to_ssd1322(chip);
	unsigned int phases = chip->analog[SIM_PRECHARGE], clock = chip->analog[SIM_CLOCK_SETTING];
	unsigned int phase1 = 2 * (phases & 0x0f) + 1, phase2 = phases >> 4;
	unsigned int row = phase1 + phase2 + 10 + ssd->widths[SIM_GRAYS - 1];

	return DIV_ROUND_CLOSEST(1940000U, (row * chip->scan.mux) << (clock & 0x0f));
}

static void ssd1322_show(const struct sim_chip *chip, struct seq_file *out)
{
	sim_chip_show_gray(chip, to_ssd1322(chip)->widths, out);
}

const struct sim_chip_type sim_ssd1322 = {
	.size = sizeof(struct ssd1322),
	.rows = ROWS,
	.min_mux = 16,
	.levels = SIM_GRAYS,
	.rules = {
		/* 13, AC characteristics */
		.spi_hz = 10000000,
		SIM_SOLOMON_STROBE,
		.write_cycle_ns = 300,
		.data_hold_ns = 7,
		.dc_setup_ns = 10,
		/* 8.9, power on and off; what is VDD here, it calls VCI */
		.supply_to_reset_us = 1000,
		.reset_pulse_us = 100,
		.reset_to_vcc_us = 100,
		.vdd_to_command_us = 300000,
	},
	.reset = ssd1322_reset,
	.command = ssd1322_command,
	.data = ssd1322_data,
	.get_row = ssd1322_get_row,
	.conflict = ssd1322_conflict,
	.frame_hz = ssd1322_frame_hz,
	.show = ssd1322_show,
};
