// SPDX-License-Identifier: GPL-2.0-only
/*
 * Picks the colours that console text is drawn in. By luminance, blue and red
 * vanish on black. Making them bright would lose white on blue instead, so each
 * pair is judged together. Colour glass needs no such help. Colours are numbers
 * in the console's palette.
 */

#include <linux/math.h>

#include "../chips/chip.h"
#include "../update/picture.h"
#include "palette.h"

/* Five levels of sixteen, as between the console's dark gray and black. */
#define READABLE	80

/*
 * On monochrome glass, backgrounds from green up are lit, since selection bars are green, yellow
 * or cyan. Blue, red and magenta stay dark: menus use those for a bar on a light box.
 */
#define LIT_BACKGROUND	96

static unsigned int nearest(const struct tinyoled_palette *palette, int luminance)
{
	unsigned int colour, best = 0;

	for (colour = 1; colour < TINYOLED_NUM_COLOURS; colour++)
		if (abs(palette->luminances[colour] - luminance) <
		    abs(palette->luminances[best] - luminance))
			best = colour;

	return best;
}

static bool is_light(const struct tinyoled_palette *palette, unsigned int colour)
{
	return palette->luminances[colour] >=
	       (palette->depth == 1 ? LIT_BACKGROUND : TINYOLED_HALF_LUMINANCE);
}

/* Monochrome glass gets only black and white, which no threshold or dithering changes. */
unsigned int tinyoled_palette_background(const struct tinyoled_palette *palette,
					 unsigned int background)
{
	if (palette->depth > 1)
		return background;

	return nearest(palette, is_light(palette, background) ? 255 : 0);
}

unsigned int tinyoled_palette_foreground(const struct tinyoled_palette *palette,
					 unsigned int foreground, unsigned int background)
{
	int wanted = palette->luminances[foreground], behind = palette->luminances[background];
	unsigned int colour, best;

	if (palette->depth == TINYOLED_COLOUR_DEPTH)
		return foreground;
	if (foreground == background)
		return tinyoled_palette_background(palette, background);

	best = nearest(palette, is_light(palette, background) ? 0 : 255);
	if (palette->depth == 1)
		return best;

	for (colour = 0; colour < TINYOLED_NUM_COLOURS; colour++)
		if (abs(palette->luminances[colour] - behind) >= READABLE &&
		    abs(palette->luminances[colour] - wanted) <
		    abs(palette->luminances[best] - wanted))
			best = colour;

	return best;
}
