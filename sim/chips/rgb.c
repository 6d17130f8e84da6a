// SPDX-License-Identifier: GPL-2.0
/* The commands and the RAM access that the SSD1331 and SSD1351 share. */

#include <linux/kernel.h>
#include <linux/seq_file.h>
#include <linux/string.h>

#include "rgb.h"

/* Colour C comes first. Five bits give the even levels (SSD1331 manual, figure 12). */
static void unpack_565(const u8 *bytes, u8 *levels)
{
	levels[RGB_C] = bytes[0] >> 3 << 1;
	levels[RGB_B] = (bytes[0] & 0x07) << 3 | bytes[1] >> 5;
	levels[RGB_A] = (bytes[1] & 0x1f) << 1;
}

const struct sim_rgb_format sim_rgb_565 = { 2, unpack_565 };

void sim_rgb_reset(struct sim_chip *chip, unsigned int columns)
{
	struct sim_rgb *rgb = to_rgb(chip);
	unsigned int row, seg;

	rgb->columns = columns;
	rgb->column = (struct sim_axis) { .last = columns - 1 };
	rgb->row = (struct sim_axis) { .last = chip->type->rows - 1 };
	rgb->pixel_len = 0;
	for (row = 0; row < chip->type->rows; row++)
		for (seg = 0; seg < columns * SIM_COLORS; seg++)
			rgb->ram[row][seg] |= SIM_UNWRITTEN;
}

static void set_column_window(struct sim_chip *chip)
{
	struct sim_rgb *rgb = to_rgb(chip);

	sim_chip_set_window(chip, &rgb->column, rgb->columns - 1);
}

static void set_row_window(struct sim_chip *chip)
{
	sim_chip_set_window(chip, &to_rgb(chip)->row, chip->type->rows - 1);
}

const struct sim_command sim_rgb_commands[] = {
	{ SIM_OP(RGB_COLUMN_WINDOW, 2), .run = set_column_window },
	{ SIM_OP(RGB_ROW_WINDOW, 2), .run = set_row_window },
	{ SIM_OP(RGB_START_LINE, 1), .run = sim_set_start_line },
	{ SIM_OP(RGB_OFFSET, 1), .run = sim_set_offset },
	{ SIM_OP(SIM_OP_NOP, 0) },
	{ }
};

void sim_rgb_set_remap(struct sim_chip *chip, u8 remap, const struct sim_rgb_format *format)
{
	struct sim_rgb *rgb = to_rgb(chip);

	rgb->remap = remap;
	rgb->format = format;
	chip->segment_remap = remap & RGB_REMAP_COLUMNS;
	chip->scan.reverse = !!(remap & RGB_REMAP_REVERSE);
	chip->scan.wiring = remap & RGB_REMAP_ODD_EVEN ? SIM_COM_ALTERNATE : SIM_COM_SEQUENTIAL;
}

/* The contrast of the whole chip is that of its strongest colour. */
void sim_rgb_set_contrast(struct sim_chip *chip, enum rgb_color color, u8 contrast)
{
	s16 *contrasts = &chip->analog[SIM_CONTRAST_A];

	contrasts[color] = contrast;
	chip->contrast = max3(contrasts[RGB_A], contrasts[RGB_B], contrasts[RGB_C]);
}

/* The arguments are pulse widths, and each is "> the one before + 1" in both manuals. */
void sim_rgb_check_table(struct sim_chip *chip, u8 least, u8 most)
{
	bool valid = chip->cmd[1] >= least && chip->cmd[chip->cmd_len - 1] <= most;
	unsigned int i;

	for (i = 2; i < chip->cmd_len; i++)
		valid &= chip->cmd[i] > chip->cmd[i - 1] + 1;
	sim_chip_in_range(chip, valid);
}

static void store_pixel(struct sim_rgb *rgb)
{
	bool mirror = rgb->remap & RGB_REMAP_COLUMNS;
	unsigned int column = mirror ? rgb->columns - 1 - rgb->column.at : rgb->column.at;
	u8 *levels = &rgb->ram[rgb->row.at][column * SIM_COLORS];

	rgb->format->unpack(rgb->pixel, levels);
	if (rgb->remap & RGB_REMAP_COLORS)
		swap(levels[RGB_A], levels[RGB_C]);
	sim_chip_note_write(&rgb->chip,
			    (struct sim_area) { rgb->row.at, 1, column * SIM_COLORS, SIM_COLORS });
}

void sim_rgb_write(struct sim_chip *chip, const u8 *bytes, size_t len)
{
	struct sim_rgb *rgb = to_rgb(chip);
	bool vertical = rgb->remap & RGB_REMAP_VERTICAL;
	struct sim_axis *fast = vertical ? &rgb->row : &rgb->column;
	struct sim_axis *slow = vertical ? &rgb->column : &rgb->row;

	chip->ram_bytes += len;
	while (len--) {
		rgb->pixel[rgb->pixel_len++] = *bytes++;
		if (rgb->pixel_len < rgb->format->bytes)
			continue;
		rgb->pixel_len = 0;
		store_pixel(rgb);
		if (sim_axis_step(fast))
			sim_axis_step(slow);
	}
}

/* Neither manual says what a command does to part of a pixel; here that is dropped. */
void sim_rgb_end_write(struct sim_chip *chip)
{
	struct sim_rgb *rgb = to_rgb(chip);

	if (rgb->pixel_len)
		sim_violation(chip->log, SIM_FRAMING, "RAM write ends in the middle of a pixel");
	rgb->pixel_len = 0;
}

void sim_rgb_get_row(const struct sim_chip *chip, unsigned int row,
		     unsigned int seg, unsigned int count, u8 *levels)
{
	memcpy(levels, &to_rgb(chip)->ram[row][seg], count);
}

void sim_rgb_show(const struct sim_chip *chip, struct seq_file *out)
{
	const struct sim_rgb *rgb = to_rgb(chip);

	sim_chip_show_gray(chip, rgb->widths, out);
	seq_printf(out, "remap %u\n", rgb->remap);
}
