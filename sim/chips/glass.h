/* SPDX-License-Identifier: GPL-2.0 */
/* A module's glass: how it hangs on the chip's pads, and what it then shows. */
#ifndef OLEDSIM_GLASS_H
#define OLEDSIM_GLASS_H

#include "chip.h"

#define SIM_MAX_SEGS	384

/* Added to the mean level of a pixel whose two segments differ, so that it matches no picture */
#define SIM_UNEVEN	0x80

/* How one piece of glass falls short of its model. Zero is no flaw. */
struct sim_flaws {
	u32 dark_below_vcomh;
	u32 dark_below_precharge;	/* a nibble for each phase */
	u32 dark_below_contrast;
	u32 start_line_wraps_at;
	bool ignores_start_line;
	bool blinks_at_display_on;
};

/**
 * struct sim_glass - one model of module
 * @model: its name in the device tree
 * @upright: the commands, in lower-case hex, that give an upright picture; for the manual
 * @turned: optional; the same for a picture turned by 180 degrees
 * @checked_against: optional; the other drivers that got an exact picture from it
 * @colour: in the demo; "white" (the default), "blue" or "yellow"
 * @chip: its controller
 * @width: in pixels
 * @height: in pixels
 * @first_seg: the lowest SEG pad in use
 * @first_line: the lowest line in use, counted as @wiring deals them to the pads
 * @seg_from_right: seen upright, the SEG pads count from the right edge
 * @com_from_bottom: seen upright, the lines count from the bottom edge
 * @paired_segs: each pixel hangs on two neighbouring SEG pads
 * @bgr: seen upright, the colours of a pixel run blue, green, red
 * @transposed: its lines run from top to bottom, so x and y change places
 * @no_iref_resistor: it is dark until the chip makes its own reference current
 * @wiring: the COM wiring that it was made for
 * @buses: those of enum sim_bus that its pins can choose
 * @rules: from the module's sheet; those of the chip apply as well
 * @flaws: none in the tables; a module's node adds them to its own copy
 */
struct sim_glass {
	const char *model;
	const char *upright;
	const char *turned;
	const char *checked_against;
	const char *colour;
	const struct sim_chip_type *chip;
	unsigned int width;
	unsigned int height;
	unsigned int first_seg;
	unsigned int first_line;
	bool seg_from_right;
	bool com_from_bottom;
	bool paired_segs;
	bool bgr;
	bool transposed;
	bool no_iref_resistor;
	enum sim_com_wiring wiring;
	unsigned int buses;
	struct sim_rules rules;
	struct sim_flaws flaws;
};

/**
 * struct sim_strip - as much of a line of the glass as hangs on one COM pad
 * @row: of RAM that lights it, or -1 if it is dark
 * @turn: how many rows a scan reads before this one
 * @first_dot: of the line
 * @dots: its length
 * @glass_dot: where its first dot is in a picture
 * @glass_step: from there to its next dot
 */
struct sim_strip {
	s16 row;
	u16 turn;
	u16 first_dot;
	u16 dots;
	u16 glass_dot;
	u16 glass_step;
} __packed;

/* A picture has a byte for each dot: a pixel, or its red, its green and its blue. */
static inline unsigned int sim_glass_dots_a_pixel(const struct sim_glass *glass)
{
	return glass->chip->is_rgb ? SIM_COLORS : 1;
}

/* Up to an entry with no model */
extern const struct sim_glass sim_noname_glasses[];

const struct sim_glass *sim_glass_find(const char *model);
void sim_glass_rules(const struct sim_glass *glass, struct sim_rules *rules);
bool sim_glass_underdriven(const struct sim_glass *glass, const struct sim_chip *chip);

void sim_picture_draw(const struct sim_glass *glass, const struct sim_chip *chip, u8 *dots);
unsigned int sim_picture_crop(const struct sim_glass *glass, struct sim_area *area,
			      unsigned int *first_dot);
void sim_picture_draw_ram(const struct sim_glass *glass, const struct sim_chip *chip,
			  unsigned int row, unsigned int seg, unsigned int segs, u8 *dots);
unsigned int sim_picture_strip_count(const struct sim_glass *glass);
void sim_picture_map(const struct sim_glass *glass, const struct sim_chip *chip, bool lit,
		     struct sim_strip *strips);
bool sim_picture_has_noise(const struct sim_glass *glass, const struct sim_chip *chip,
			   unsigned long *clean_rows);

#endif
