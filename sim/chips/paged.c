// SPDX-License-Identifier: GPL-2.0
/* The commands that mean the same on the SSD130x and the Sino Wealth chips. */

#include <linux/kernel.h>

#include "paged.h"

void sim_paged_reset(struct sim_paged *paged, unsigned int pages, unsigned int columns)
{
	unsigned int i;

	paged->chip.analog[SIM_PRECHARGE] = 0x22;
	paged->pages = pages;
	paged->columns = columns;
	paged->addressing = PAGED_BY_PAGE;
	paged->column = 0;
	paged->page = 0;
	paged->column_start = 0;
	paged->lost = 0;
	paged->modifying = false;
	paged->all_on = false;
	paged->inverse = false;

	for (i = 0; i < pages * columns; i++)
		paged->ram[i].unwritten = SIM_UNWRITTEN;
}

/* Each mode has its own required steps to place the pointer (SSD1306 manual, 10.1.3). */
void sim_paged_set_addressing(struct sim_paged *paged, enum paged_addressing addressing)
{
	if (addressing != paged->addressing)
		paged->lost = PAGED_LOST_COLUMN | PAGED_LOST_PAGE;
	paged->addressing = addressing;
}

/*
 * The manuals always send both nibbles. Sent alone, one may join the other
 * half of the moving pointer or of the address last given, so the result is
 * certain only where those two agree.
 */
void sim_paged_set_column(struct sim_chip *chip)
{
	struct sim_paged *paged = to_paged(chip);
	bool high = chip->cmd[0] >= PAGED_COLUMN_HIGH;
	u8 value = chip->cmd[0] & 0x0f, kept = high ? 0x0f : 0xf0;

	if (high) {
		value <<= 4;
		sim_chip_in_range(chip, value < paged->columns);
	}
	if ((paged->column ^ paged->column_start) & kept)
		paged->lost |= high ? PAGED_LOST_LOW : PAGED_LOST_HIGH;
	paged->lost &= ~(high ? PAGED_LOST_HIGH : PAGED_LOST_LOW);
	paged->column = (paged->column & kept) | value;
	paged->column_start = paged->column;
}

void sim_paged_set_page(struct sim_chip *chip)
{
	struct sim_paged *paged = to_paged(chip);

	paged->page = chip->cmd[0] - PAGED_PAGE;
	paged->lost &= ~PAGED_LOST_PAGE;
}

void sim_paged_set_start_line(struct sim_chip *chip)
{
	chip->scan.start_line = chip->cmd[0] - PAGED_START_LINE;
}

void sim_paged_set_scan(struct sim_chip *chip)
{
	chip->scan.reverse = chip->cmd[0] >= PAGED_SCAN_DOWN;
}

void sim_paged_set_com_pins(struct sim_chip *chip)
{
	chip->scan.wiring = (chip->cmd[1] & PAGED_COM_ALTERNATE ? SIM_COM_ALTERNATE : 0) |
			    (chip->cmd[1] & PAGED_COM_SWAPPED ? SIM_COM_SWAPPED : 0);
}

static void set_remap(struct sim_chip *chip)
{
	chip->segment_remap = chip->cmd[0] & 1;
}

static void set_view(struct sim_chip *chip)
{
	struct sim_paged *paged = to_paged(chip);

	if (chip->cmd[0] >= PAGED_INVERSE)
		paged->inverse = chip->cmd[0] & 1;
	else
		paged->all_on = chip->cmd[0] & 1;

	if (paged->all_on)
		chip->scan.view = SIM_VIEW_ALL_ON;
	else
		chip->scan.view = paged->inverse ? SIM_VIEW_INVERSE : SIM_VIEW_NORMAL;
}

const struct sim_command sim_paged_commands[] = {
	{ SIM_OPS(PAGED_REMAP, 2), .run = set_remap },
	{ SIM_OPS(PAGED_ALL_ON, 2), .run = set_view },
	{ SIM_OPS(PAGED_INVERSE, 2), .run = set_view },
	{ SIM_OP(PAGED_OFFSET, 1), .run = sim_set_offset },
	{ SIM_OP(PAGED_CLOCK, 1), SIM_KEEP(SIM_CLOCK_SETTING) },
	{ SIM_OP(PAGED_PRECHARGE, 1), .run = sim_set_phases },
	{ SIM_OP(SIM_OP_NOP, 0) },
	{ .more = sim_common_commands }
};

void sim_paged_begin_modify(struct sim_chip *chip)
{
	struct sim_paged *paged = to_paged(chip);

	paged->modifying = true;
	paged->modify_column = paged->column;
	paged->modify_page = paged->page;
}

void sim_paged_end_modify(struct sim_chip *chip)
{
	struct sim_paged *paged = to_paged(chip);

	if (!paged->modifying) {
		sim_chip_reject(chip, SIM_MODE, "outside read-modify-write");
		return;
	}
	paged->modifying = false;
	paged->column = paged->modify_column;
	if (paged->addressing != PAGED_BY_PAGE)
		paged->page = paged->modify_page;
}

void sim_paged_pointer_lost(struct sim_paged *paged)
{
	sim_violation(paged->chip.log, SIM_POINTER, "data while the %s is undefined",
		      paged->lost & PAGED_LOST_COLUMN ? "column" : "page");
	paged->lost = 0;
}

/* @area says where the pixels of a cell lie. */
void sim_paged_write(struct sim_paged *paged, struct paged_cell *cell, u8 pixels,
		     struct sim_area (*area)(unsigned int page, unsigned int column))
{
	unsigned int index = cell - paged->ram;

	*cell = (struct paged_cell) { .pixels = pixels };
	sim_chip_note_write(&paged->chip, area(index / paged->columns, index % paged->columns));
}

/* These two are for the chips on which a byte is eight rows, with bit 0 on top. */
struct sim_area sim_paged_area(unsigned int page, unsigned int column)
{
	return (struct sim_area) { .row = 8 * page, .rows = 8, .seg = column, .segs = 1 };
}

void sim_paged_get_row(const struct sim_chip *chip, unsigned int row,
		       unsigned int seg, unsigned int count, u8 *levels)
{
	const struct sim_paged *paged = to_paged(chip);
	const struct paged_cell *cell = &paged->ram[row / 8 * paged->columns + seg];

	for (; count; count--, cell++)
		*levels++ = ((cell->pixels >> (row % 8)) & 1) | cell->unwritten;
}

/* Fosc / (D * K * MUX), where a row takes both precharge phases and the drive. */
unsigned int sim_paged_frame_hz(const struct sim_chip *chip, unsigned int osc_hz,
				unsigned int drive_clocks)
{
	unsigned int divider = (chip->analog[SIM_CLOCK_SETTING] & 0x0f) + 1;
	unsigned int phases = chip->analog[SIM_PRECHARGE];
	unsigned int row = (phases & 0x0f) + (phases >> 4) + drive_clocks;

	return DIV_ROUND_CLOSEST(osc_hz, divider * row * chip->scan.mux);
}
