// SPDX-License-Identifier: GPL-2.0-only
/* Finds a descriptor, and mirrors or rotates a copy of it. */

#include <linux/kernel.h>
#include <linux/string.h>

#include "panel.h"

static const struct tinyoled_panel *const families[] = {
	tinyoled_ssd130x_panels,
	tinyoled_sh110x_panels,
	tinyoled_gray_panels,
	tinyoled_colour_panels,
};

const struct tinyoled_panel *tinyoled_panel_find(const char *name)
{
	const struct tinyoled_panel *panel;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(families); i++)
		for (panel = families[i]; panel->name; panel++)
			if (!strcmp(name, panel->name))
				return panel;

	return NULL;
}

/* How many of RAM's columns are off the glass. */
unsigned int tinyoled_spare_columns(const struct tinyoled_panel *panel)
{
	return panel->chip->columns - panel->width / panel->chip->layout->cell_width;
}

unsigned int tinyoled_scanned_rows(const struct tinyoled_panel *panel)
{
	return panel->scans_all_rows ? tinyoled_chip_rows(panel->chip) : panel->height;
}

/* The start line that shows RAM from row 0. A reversed scan begins with the rows off the glass. */
unsigned int tinyoled_first_row(const struct tinyoled_panel *panel)
{
	return panel->reverse_rows ? panel->height % tinyoled_scanned_rows(panel) : 0;
}

/* The chip mirrors all of its RAM, so the glass's offset then counts from the other edge. */
void tinyoled_mirror_x(struct tinyoled_panel *panel)
{
	panel->reverse_columns = !panel->reverse_columns;
	panel->first_column = tinyoled_spare_columns(panel) - panel->first_column;
}

void tinyoled_mirror_y(struct tinyoled_panel *panel)
{
	unsigned int rows = tinyoled_chip_rows(panel->chip);
	unsigned int pivot = panel->chip->reverses_all_rows ? panel->height : 0;

	panel->reverse_rows = !panel->reverse_rows;
	panel->row_offset = (rows + pivot - panel->row_offset) % rows;
}

/* Counter-clockwise. The chip rotates by 180 degrees, and the conversion by a further 90. */
void tinyoled_rotate(struct tinyoled_panel *panel, unsigned int degrees)
{
	if (degrees >= 180) {
		tinyoled_mirror_x(panel);
		tinyoled_mirror_y(panel);
	}

	panel->sideways = degrees % 180;
}
