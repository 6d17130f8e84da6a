// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the analogue registers' values mean. Brightness is the segments' current alone:
 * a lower precharge or VCOMH would dim further, but leaves some glass black.
 */

#include <linux/math.h>
#include <linux/minmax.h>

#include "chip.h"

/* The lowest contrast that still gives white when it is split among the three colours. */
#define LEAST_WHITE_CONTRAST	3

bool tinyoled_range_has(const struct tinyoled_range *range, unsigned int value)
{
	return range->max && value >= range->min && value <= range->max &&
	       !(range->invalid_high & BIT(value >> 4)) && !(range->invalid_low & BIT(value & 0xf));
}

/* Periods of the oscillator for a row, on most chips: both phases and the drive, divided down. */
u32 tinyoled_row_clocks(const struct tinyoled_analog *analog, unsigned int drive)
{
	return (TINYOLED_LOW(analog, TINYOLED_CLOCK) + 1) *
	       (TINYOLED_LOW(analog, TINYOLED_PRECHARGE) +
		TINYOLED_HIGH(analog, TINYOLED_PRECHARGE) + drive);
}

unsigned int tinyoled_contrast_to_brightness(const struct tinyoled_chip *chip, u8 contrast)
{
	return DIV_ROUND_UP(contrast * TINYOLED_MAX_BRIGHTNESS,
			    chip->ranges[TINYOLED_CONTRAST].max);
}

/* Some glass is black at a contrast of 0, so only a brightness of 0 goes that far. */
u8 tinyoled_brightness_to_contrast(const struct tinyoled_chip *chip, unsigned int brightness)
{
	const struct tinyoled_range *range = &chip->ranges[TINYOLED_CONTRAST];

	if (!brightness)
		return range->min;

	return max(brightness * range->max / TINYOLED_MAX_BRIGHTNESS, 1U);
}

/**
 * tinyoled_set_brightness - fill in the contrast and the master current
 * @analog: values for the chip's registers
 * @chip: the chip
 * @master: its usual master current
 * @brightness: from 0 to TINYOLED_MAX_BRIGHTNESS
 *
 * The current is the contrast times (master + 1). A colour chip's lowest contrasts are too
 * coarse to keep white in balance, so its lowest levels use the least master current instead.
 * There the contrast rises with the square of the brightness, until it meets the normal scale.
 */
void tinyoled_set_brightness(struct tinyoled_analog *analog, const struct tinyoled_chip *chip,
			     u8 master, unsigned int brightness)
{
	u8 contrast = tinyoled_brightness_to_contrast(chip, brightness);

	if (chip->layout->depth == TINYOLED_COLOUR_DEPTH && brightness <= master) {
		contrast = brightness ? brightness * brightness - 1 + LEAST_WHITE_CONTRAST : 0;
		master = 0;
	}

	analog->values[TINYOLED_CONTRAST] = contrast;
	analog->values[TINYOLED_MASTER_CURRENT] = master;
}

/* Scales @contrast for a colour that needs less current. The result is 0 only if @contrast is. */
u8 tinyoled_share_of_contrast(u8 contrast, u8 share, u8 whole)
{
	return contrast ? max(DIV_ROUND_CLOSEST(contrast * share, whole), 1) : 0;
}
