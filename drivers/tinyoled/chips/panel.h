/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TINYOLED_PANEL_H
#define TINYOLED_PANEL_H

#include "chip.h"

/* From VCC on to display on, and from VCC off to VDD off. All sheets and manuals agree. */
#define TINYOLED_VCC_RISE_MS	100
#define TINYOLED_VCC_FALL_MS	100

/**
 * struct tinyoled_timing - the order and the minimum delays of power-up and power-down
 * @vbat_with_vdd: VBAT rises with VDD, and not at the "VCC on" step
 * @before_reset_us: from VDD to the reset pulse
 * @reset_us: the pulse
 * @after_reset_us: from its end to the first command
 * @discharge_ms: from display off to switching off an external VCC
 */
struct tinyoled_timing {
	bool vbat_with_vdd;
	unsigned int before_reset_us;
	unsigned int reset_us;
	unsigned int after_reset_us;
	unsigned int discharge_ms;
};

/**
 * struct tinyoled_panel - one chip bonded to one glass
 * @name: its compatible, less the vendor prefix
 * @source: what its values rest on, for the manual's table of panels
 * @note: optional; a few words for `tinyoled list`
 * @chip: its controller
 * @width: in pixels
 * @height: in pixels
 * @width_mm: of the active area
 * @height_mm: of the active area
 * @first_column: the RAM column, in cells, at the left edge of the glass
 * @row_offset: the display offset that brings the first row to the edge of the glass
 * @scans_all_rows: the chip is to scan all of its rows, although the glass has fewer
 * @reverse_columns: the picture is upright when RAM's columns are reversed
 * @reverse_rows: the picture is upright when RAM's rows are reversed
 * @reverse_colours: the glass needs the chip's red and blue swapped
 * @sideways: rotated by 90 or 270 degrees, so that a client's rows are columns of RAM
 * @com_wiring: how its rows are wired to the COM pins
 * @buses: the TINYOLED_BUS_* that it can be wired for
 * @max_spi_hz: its top SPI clock
 * @timing: how it powers up and down
 * @pumped: register values for a VCC from the chip's pump; NULL if it has none
 * @external: register values for a VCC from outside the chip
 *
 * `make lists` writes every list of panels from the descriptors.
 */
struct tinyoled_panel {
	const char *name;
	const char *source;
	const char *note;
	const struct tinyoled_chip *chip;
	unsigned int width;
	unsigned int height;
	unsigned int width_mm;
	unsigned int height_mm;
	unsigned int first_column;
	unsigned int row_offset;
	bool scans_all_rows;
	bool reverse_columns;
	bool reverse_rows;
	bool reverse_colours;
	bool sideways;
	enum tinyoled_com_wiring com_wiring;
	unsigned int buses;
	u32 max_spi_hz;
	const struct tinyoled_timing *timing;
	const struct tinyoled_analog *pumped;
	const struct tinyoled_analog *external;
};

#define TINYOLED_SIZE(w, h, w_mm, h_mm) \
	.width = (w), .height = (h), .width_mm = (w_mm), .height_mm = (h_mm)

/* Each table ends with an empty descriptor. */
extern const struct tinyoled_panel tinyoled_ssd130x_panels[];
extern const struct tinyoled_panel tinyoled_sh110x_panels[];
extern const struct tinyoled_panel tinyoled_gray_panels[];
extern const struct tinyoled_panel tinyoled_colour_panels[];

const struct tinyoled_panel *tinyoled_panel_find(const char *name);

unsigned int tinyoled_spare_columns(const struct tinyoled_panel *panel);
unsigned int tinyoled_scanned_rows(const struct tinyoled_panel *panel);
unsigned int tinyoled_first_row(const struct tinyoled_panel *panel);
void tinyoled_mirror_x(struct tinyoled_panel *panel);
void tinyoled_mirror_y(struct tinyoled_panel *panel);
void tinyoled_rotate(struct tinyoled_panel *panel, unsigned int degrees);

#endif
