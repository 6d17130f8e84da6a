// SPDX-License-Identifier: GPL-2.0-only
/*
 * The SSD1327 (manual rev 1.8) and its kin, the SSD1325 (rev 2.3) and the
 * SSD1362 (rev 1.0). All have 16 grays, and share the commands at the top.
 */

#include "paged.h"
#include "ssd1327.h"

#define GRAY_COLUMN_RANGE	0x15
#define GRAY_SCROLL_STOP	0x2e
#define GRAY_ROW_RANGE		0x75
#define GRAY_REMAP		0xa0
#define   GRAY_REMAP_COLUMNS	BIT(0)
#define   GRAY_REMAP_NIBBLES	BIT(1)
#define   GRAY_REMAP_COMMONS	BIT(4)
#define   GRAY_REMAP_SPLIT	BIT(6)
#define   GRAY_REMAP_SWAP	BIT(7)
#define GRAY_START_LINE		0xa1
#define GRAY_DISPLAY_OFFSET	0xa2
#define GRAY_SHOW_RAM		0xa4
#define GRAY_MULTIPLEX		0xa8
#define GRAY_FUNCTION		0xab
#define   GRAY_INTERNAL_VDD	0x01
#define GRAY_PHASE_LENGTH	0xb1
#define GRAY_CLOCK		0xb3
#define GRAY_SECOND_PRECHARGE	0xb6
#define GRAY_TABLE		0xb8
#define GRAY_PRECHARGE_VOLTAGE	0xbc
#define GRAY_VCOMH		0xbe
#define GRAY_LOCK		0xfd
#define   GRAY_UNLOCKED		0x12

#define GRAY_COMMON \
	.layout = &tinyoled_layout_gray_pairs, \
	.address_arguments = 2, \
	.contrast = tinyoled_paged_contrast, \
	.start_line = tinyoled_ssd1327_start_line, \
	.address[TINYOLED_BY_WINDOW] = tinyoled_ssd1327_address

/* On the SSD1362 these bits describe the wiring of the segments. Only that chip has SWAP. */
static const u8 wirings[] = {
	[TINYOLED_COM_SEQUENTIAL] = 0,
	[TINYOLED_COM_ALTERNATING] = GRAY_REMAP_SPLIT,
	[TINYOLED_COM_SEQUENTIAL_SWAPPED] = GRAY_REMAP_SWAP,
	[TINYOLED_COM_ALTERNATING_SWAPPED] = GRAY_REMAP_SPLIT | GRAY_REMAP_SWAP,
};

/* The high nibble is the first pixel when either columns or nibbles are remapped, not both. */
static u8 remap(const struct tinyoled_panel *panel)
{
	return (panel->reverse_columns ? GRAY_REMAP_COLUMNS : GRAY_REMAP_NIBBLES) |
	       (panel->reverse_rows ? GRAY_REMAP_COMMONS : 0) | wirings[panel->com_wiring];
}

static void gray_init(struct tinyoled_stream *stream, const struct tinyoled_panel *panel,
		      const struct tinyoled_analog *analog)
{
	tinyoled_paged_contrast(stream, analog->values[TINYOLED_CONTRAST]);
	tinyoled_command(stream, GRAY_REMAP, remap(panel));
	tinyoled_command(stream, GRAY_DISPLAY_OFFSET, panel->row_offset);
	tinyoled_command(stream, GRAY_SHOW_RAM);
	tinyoled_command(stream, GRAY_MULTIPLEX, panel->height - 1);
	tinyoled_command(stream, GRAY_PHASE_LENGTH, analog->values[TINYOLED_PRECHARGE]);
	tinyoled_command(stream, GRAY_CLOCK, analog->values[TINYOLED_CLOCK]);
	tinyoled_command(stream, GRAY_PRECHARGE_VOLTAGE,
			 analog->values[TINYOLED_PRECHARGE_VOLTAGE]);
	tinyoled_command(stream, GRAY_VCOMH, analog->values[TINYOLED_VCOMH]);
}

/* A window written to its end leaves the pointer back at its start. */
void tinyoled_ssd1327_address(struct tinyoled_stream *stream, struct tinyoled_window window,
			      struct tinyoled_window last)
{
	if (!tinyoled_same_columns(window, last))
		tinyoled_command(stream, GRAY_COLUMN_RANGE, window.column,
				 window.column + window.columns - 1);
	if (!tinyoled_same_strips(window, last))
		tinyoled_command(stream, GRAY_ROW_RANGE, window.strip,
				 window.strip + window.strips - 1);
}

void tinyoled_ssd1327_start_line(struct tinyoled_stream *stream, unsigned int row)
{
	tinyoled_command(stream, GRAY_START_LINE, row);
}

/*
 * The gray table has the most arguments. @nop must be odd: as the argument
 * of GRAY_FUNCTION, an even one would switch off the chip's own VDD.
 */
static void gray_end_command(struct tinyoled_stream *stream, u8 nop)
{
	tinyoled_stream_repeat(stream, nop, TINYOLED_NUM_GRAYS);
	tinyoled_command(stream, GRAY_LOCK, GRAY_UNLOCKED);
}

/* What the SSD1327 and SSD1362 have, and the SSD1325 lacks. */
static void gray_init_more(struct tinyoled_stream *stream, const struct tinyoled_analog *analog)
{
	tinyoled_command(stream, GRAY_FUNCTION, GRAY_INTERNAL_VDD);
	tinyoled_command(stream, GRAY_SECOND_PRECHARGE, analog->values[TINYOLED_SECOND_PRECHARGE]);
}

/* The SSD1325: 128 x 80 pixels; table 18. */

#define SSD1325_FULL_CURRENT		0x86
#define SSD1325_MASTER			0xad
#define   SSD1325_EXTERNAL_VCC		0x02
#define SSD1325_COMPENSATION		0xb0
#define   SSD1325_COMPENSATION_ON	0x28
#define SSD1325_ROW_PERIOD		0xb2
#define SSD1325_COMPENSATION_LEVEL	0xb4
#define   SSD1325_RECOMMENDED_LEVEL	0x03
#define SSD1325_VSL			0xbf
#define   SSD1325_VSL_CAPACITOR		0x0e
#define SSD1325_NOP			0xe3

/* Level 1's pulse, and then each level's step from the last, less one, in a digit each. */
static const u8 ssd1325_steps[] = { 0x04, 0x33, 0x33, 0x33, 0x33, 0x33, 0x33, 0x33 };

/* With those steps, the pulse of level n is 4 * n clocks long. */
#define SSD1325_LONGEST_PULSE		60

static void ssd1325_end_command(struct tinyoled_stream *stream)
{
	tinyoled_stream_repeat(stream, SSD1325_NOP, sizeof(ssd1325_steps));
}

static void ssd1325_init(struct tinyoled_stream *stream, const struct tinyoled_panel *panel,
			 const struct tinyoled_analog *analog)
{
	u8 phases = analog->values[TINYOLED_PRECHARGE];

	tinyoled_command(stream, GRAY_SCROLL_STOP);
	gray_init(stream, panel, analog);
	tinyoled_command(stream, SSD1325_FULL_CURRENT);
	tinyoled_command(stream, SSD1325_MASTER, SSD1325_EXTERNAL_VCC);
	tinyoled_command(stream, SSD1325_COMPENSATION, SSD1325_COMPENSATION_ON);
	tinyoled_command(stream, SSD1325_ROW_PERIOD,
			 (phases >> 4) + (phases & 0xf) + SSD1325_LONGEST_PULSE);
	tinyoled_command(stream, SSD1325_COMPENSATION_LEVEL, SSD1325_RECOMMENDED_LEVEL);
	tinyoled_command(stream, GRAY_TABLE);
	tinyoled_stream_put(stream, false, ssd1325_steps, sizeof(ssd1325_steps));
	tinyoled_command(stream, SSD1325_VSL, SSD1325_VSL_CAPACITOR);
}

/* Each setting of the oscillator is 5% faster than the last. */
static u32 ssd1325_row_time(const struct tinyoled_analog *analog)
{
	u32 time = 1000 * tinyoled_row_clocks(analog, SSD1325_LONGEST_PULSE);
	unsigned int steps = TINYOLED_HIGH(analog, TINYOLED_CLOCK);

	while (steps--)
		time = time * 100 / 105;

	return time;
}

const struct tinyoled_chip tinyoled_ssd1325 = {
	GRAY_COMMON,
	.columns = 64,
	.strips = 80,
	.min_rows = 16,
	.reverses_all_rows = true,	/* by the offsets that u8g2 sends */
	.com_wirings = TINYOLED_COM_PLAIN,
	.ranges = {
		[TINYOLED_CONTRAST] = { .max = 0x7f },
		[TINYOLED_CLOCK] = { .max = 0xff },
		[TINYOLED_PRECHARGE] = TINYOLED_TWO_PHASES,
		[TINYOLED_VCOMH] = { .max = 0x1f },
		[TINYOLED_PRECHARGE_VOLTAGE] = { .max = 0x1f },
	},
	.write_cycle_ns = 300,
	.lit_ms = 100,	/* tAF, section 8.9 */
	.nop = SSD1325_NOP,
	.row_time = ssd1325_row_time,
	.end_command = ssd1325_end_command,
	.init = ssd1325_init,
};

/* The SSD1327: 128 x 128 pixels; table 8-1. */

#define SSD1327_GPIO			0xb5
#define   SSD1327_GPIO_LOW		0x02
#define   SSD1327_GPIO_HIGH		0x03
#define SSD1327_NOP			0xbb
#define SSD1327_FUNCTION_B		0xd5
#define   SSD1327_SECOND_PRECHARGE_ON	0x62	/* and the internal VSL */

static void ssd1327_end_command(struct tinyoled_stream *stream)
{
	gray_end_command(stream, SSD1327_NOP);
}

static void ssd1327_init(struct tinyoled_stream *stream, const struct tinyoled_panel *panel,
			 const struct tinyoled_analog *analog)
{
	tinyoled_command(stream, GRAY_SCROLL_STOP);
	gray_init(stream, panel, analog);
	gray_init_more(stream, analog);
	tinyoled_command(stream, SSD1327_FUNCTION_B, SSD1327_SECOND_PRECHARGE_ON);
	tinyoled_command(stream, GRAY_TABLE);
	tinyoled_stream_put(stream, false, analog->grays, TINYOLED_NUM_GRAYS);
}

/* It has no pump, but on some modules its GPIO pin switches the converter. */
static void ssd1327_pump(struct tinyoled_stream *stream, bool on)
{
	tinyoled_command(stream, SSD1327_GPIO, on ? SSD1327_GPIO_HIGH : SSD1327_GPIO_LOW);
}

/* A row is driven for two clocks more than the longest pulse. */
static u32 ssd1327_row_time(const struct tinyoled_analog *analog)
{
	return tinyoled_row_clocks(analog, analog->grays[TINYOLED_NUM_GRAYS - 1] + 2);
}

const struct tinyoled_chip tinyoled_ssd1327 = {
	GRAY_COMMON,
	.columns = 64,
	.strips = 128,
	.min_rows = 16,
	.com_wirings = TINYOLED_COM_PLAIN,
	.ranges = {
		[TINYOLED_CONTRAST] = { .max = 0xff },
		[TINYOLED_CLOCK] = { .max = 0xff },
		/* Both phases together must be shorter than the longest pulse, of 30 clocks. */
		[TINYOLED_PRECHARGE] = { .min = 0x11, .max = 0xfe, .invalid_low = BIT(0) },
		[TINYOLED_VCOMH] = { .max = 0x07 },
		[TINYOLED_PRECHARGE_VOLTAGE] = { .max = 0x08 },
		[TINYOLED_SECOND_PRECHARGE] = { .min = 0x01, .max = 0x0f },
	},
	.write_cycle_ns = 300,
	.lit_ms = 200,	/* tAF, section 7.9 */
	.nop = SSD1327_NOP,
	.row_time = ssd1327_row_time,
	.end_command = ssd1327_end_command,
	.init = ssd1327_init,
	.pump = ssd1327_pump,
};

/* The SSD1362: 256 x 64 pixels; table 8-1. */

#define SSD1362_FADE			0x23
#define SSD1362_IREF			0xad
#define SSD1362_LINEAR_GRAYS		0xb9
#define SSD1362_PRECHARGE_CAPACITOR	0xbd

/* The clocks for which a row is driven, with the linear gray table. */
#define SSD1362_DRIVE			195

/* There is no real NOP. This command changes nothing, since the init has sent it already. */
#define SSD1362_NOP			SSD1362_LINEAR_GRAYS

static void ssd1362_end_command(struct tinyoled_stream *stream)
{
	gray_end_command(stream, SSD1362_NOP);
}

static void ssd1362_init(struct tinyoled_stream *stream, const struct tinyoled_panel *panel,
			 const struct tinyoled_analog *analog)
{
	tinyoled_command(stream, SSD1362_FADE, false);
	gray_init(stream, panel, analog);
	gray_init_more(stream, analog);
	tinyoled_command(stream, SSD1362_IREF, analog->values[TINYOLED_IREF]);
	tinyoled_command(stream, SSD1362_LINEAR_GRAYS);
	tinyoled_command(stream, SSD1362_PRECHARGE_CAPACITOR, true);
}

/* Both phases count in pairs of clocks, and the divider is a power of two. */
static u32 ssd1362_row_time(const struct tinyoled_analog *analog)
{
	u32 pairs = TINYOLED_LOW(analog, TINYOLED_PRECHARGE) +
		    TINYOLED_HIGH(analog, TINYOLED_PRECHARGE);

	return (2 * pairs + SSD1362_DRIVE) << TINYOLED_LOW(analog, TINYOLED_CLOCK);
}

const struct tinyoled_chip tinyoled_ssd1362 = {
	GRAY_COMMON,
	.columns = 128,
	.strips = 64,
	.min_rows = 4,
	.com_wirings = TINYOLED_COM_PLAIN | TINYOLED_COM_SWAPPED,
	.ranges = {
		[TINYOLED_CONTRAST] = { .min = 0x01, .max = 0xff },
		[TINYOLED_CLOCK] = { .max = 0xf8, .invalid_low = GENMASK(15, 9) },
		[TINYOLED_PRECHARGE] = TINYOLED_TWO_PHASES,
		[TINYOLED_VCOMH] = { .max = 0x07 },
		[TINYOLED_PRECHARGE_VOLTAGE] = { .max = 0x1f },
		[TINYOLED_SECOND_PRECHARGE] = { .min = 0x01, .max = 0x0f },
		[TINYOLED_IREF] = { .min = 0x8e, .max = 0x9e,
				    .invalid_low = TINYOLED_ALL_BUT(BIT(0xe)) },
	},
	.write_cycle_ns = 320,
	.lit_ms = 200,	/* tAF, section 7.9 */
	.nop = SSD1362_NOP,
	.row_time = ssd1362_row_time,
	.end_command = ssd1362_end_command,
	.open_scroll_area = tinyoled_paged_open_scroll_area,
	.init = ssd1362_init,
};
