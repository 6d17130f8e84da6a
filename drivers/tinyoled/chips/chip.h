/* SPDX-License-Identifier: GPL-2.0-only */
/* A controller: the shape of its RAM, its analogue registers and its commands. */

#ifndef TINYOLED_CHIP_H
#define TINYOLED_CHIP_H

#include "../bus/bus.h"

struct tinyoled_panel;

/* The two opcodes that every chip shares. */
#define TINYOLED_DISPLAY_OFF	0xae
#define TINYOLED_DISPLAY_ON	0xaf

/* How the rows of the glass are wired to the chip's COM pins. */
enum tinyoled_com_wiring {
	TINYOLED_COM_SEQUENTIAL,
	TINYOLED_COM_ALTERNATING,
	TINYOLED_COM_SEQUENTIAL_SWAPPED,	/* left and right COM pins swapped */
	TINYOLED_COM_ALTERNATING_SWAPPED,
	TINYOLED_COM_DUAL,
};

#define TINYOLED_COM_PLAIN	(BIT(TINYOLED_COM_SEQUENTIAL) | BIT(TINYOLED_COM_ALTERNATING))
#define TINYOLED_COM_SWAPPED	(BIT(TINYOLED_COM_SEQUENTIAL_SWAPPED) | \
				 BIT(TINYOLED_COM_ALTERNATING_SWAPPED))

/* The largest RAM of any chip, in cells and in pixels. */
#define TINYOLED_MAX_COLUMNS	132
#define TINYOLED_MAX_STRIPS	128
#define TINYOLED_MAX_ROWS	128
#define TINYOLED_MAX_ROW_BITS	(128 * 16)

/* Colour glass takes RGB565. */
#define TINYOLED_COLOUR_DEPTH	16

#define TINYOLED_MAX_BRIGHTNESS	255

/* Level 0 is always dark, so a gray table has the other levels. */
#define TINYOLED_NUM_GRAYS		15

/* The analogue registers. A chip has some of them. */
enum tinyoled_register {
	TINYOLED_CONTRAST,		/* segment current; of the colour that needs most */
	TINYOLED_CLOCK,			/* oscillator frequency and divider */
	TINYOLED_PRECHARGE,		/* the lengths of phases 1 and 2 */
	TINYOLED_VCOMH,			/* the level of a deselected row */
	TINYOLED_PRECHARGE_VOLTAGE,
	TINYOLED_SECOND_PRECHARGE,
	TINYOLED_PUMP_VOLTAGE,
	TINYOLED_IREF,			/* the source of the reference current */
	TINYOLED_MASTER_CURRENT,
	TINYOLED_NUM_REGISTERS
};

/**
 * struct tinyoled_range - the values that a chip's manual lists for a register
 * @min: the least
 * @max: the greatest, or 0 if the chip has no such register
 * @invalid_high: a bit for each high digit that is not allowed, even between @min and @max
 * @invalid_low: the same for the low digit
 */
struct tinyoled_range {
	u8 min;
	u8 max;
	u16 invalid_high;
	u16 invalid_low;
};

/* For invalid_high and invalid_low: only the digits in @mask are valid. */
#define TINYOLED_ALL_BUT(mask)	(0xffff ^ (mask))

/* The clock and precharge registers hold two things, in a hex digit each. */
#define TINYOLED_HIGH(analog, name)	((analog)->values[name] >> 4)
#define TINYOLED_LOW(analog, name)	((analog)->values[name] & 0xf)

/* A precharge register: one hex digit for the length of each phase, and neither may be 0. */
#define TINYOLED_TWO_PHASES	{ .min = 0x11, .max = 0xff, .invalid_low = BIT(0) }

/**
 * struct tinyoled_analog - values for the analogue registers
 * @values: as the chip's registers take them
 * @grays: the pulse width of each level, if the chip has a gray table
 * @keep_drive: the init does not send precharge and VCOMH; for the paged commands only
 * @refresh_hz: the frame rate that follows, Fosc / (divider * clocks a row * rows)
 */
struct tinyoled_analog {
	u8 values[TINYOLED_NUM_REGISTERS];
	u8 grays[TINYOLED_NUM_GRAYS];
	bool keep_drive;
	unsigned int refresh_hz;
};

/**
 * struct tinyoled_layout - how pixels lie in a chip's RAM
 * @depth: bits for each pixel
 * @cell_width: pixels across a cell
 * @cell_height: pixels down a cell
 * @cell_bytes: what the chip takes for a cell
 * @pack: encodes @count cells of one strip, from @column on, as the chip takes them;
 *	  @row is the strip's top row of pixels, and the next is @pitch words on
 *
 * RAM is a grid of cells, a cell being the smallest unit that has an address.
 * The grid's rows are called strips, to tell them from rows of pixels.
 */
struct tinyoled_layout {
	unsigned int depth;
	unsigned int cell_width;
	unsigned int cell_height;
	unsigned int cell_bytes;
	void (*pack)(u8 *bytes, const unsigned long *row, unsigned int pitch, unsigned int column,
		     unsigned int count);
};

/* A rectangle of cells. */
struct tinyoled_window {
	u8 column;
	u8 strip;
	u8 columns;
	u8 strips;
};

/* The ways to address RAM. A chip has one or both. */
enum tinyoled_addressing {
	TINYOLED_BY_STRIP,	/* a place to start, for a write within one strip */
	TINYOLED_BY_WINDOW,	/* a rectangle to fill */
	TINYOLED_NUM_ADDRESSINGS
};

/**
 * struct tinyoled_chip - a controller: its RAM and its commands
 * @layout: how pixels lie in its RAM
 * @columns: its RAM's width, in cells
 * @strips: its RAM's height, in cells
 * @min_rows: the fewest rows that it can scan
 * @reverses_all_rows: a reversed scan begins at the last COM pin, not the last in use
 * @com_wirings: a bit for each enum tinyoled_com_wiring that it can drive
 * @ranges: the valid values of each analogue register
 * @max_gray: the longest pulse in its gray table, or 0 if users cannot set one
 * @write_cycle_ns: the shortest write cycle on a parallel bus
 * @pump_drain_ms: from stopping the pump to cutting VBAT
 * @pump_needs_dark: the pump may be switched only while the display is off
 * @status_dark: the status bit that says the display is off; 0 if it has no status
 * @lit_ms: from display on until the glass shows anything
 * @nop: a one-byte command that changes nothing
 * @address_arguments: the most arguments of an addressing command (by strip, if it has both modes)
 * @scroll_is_proven: moving its start line is known to work on real glass
 * @row_time: how long it scans a row, in a unit of its own. The oscillator's setting
 *	      counts only if the manual says what it does.
 * @end_command: ends any command that was cut short, so that the next byte is an opcode
 * @open_scroll_area: optional; lets the start line wrap round all of RAM, and scans all rows
 * @init: sets every register but the pump's, the start line and those of the addressing
 * @contrast: sets that register alone; on a colour chip all three, in their balance
 * @pump: starts or stops the charge pump, or a module's converter; NULL if it can do neither
 * @start_line: puts @row of RAM at the top of the glass; NULL if it cannot
 * @set_addressing: on a chip that has two addressing modes, chooses one
 * @address: one for each addressing mode; makes the next data fill @window. It may rely on
 *	     the frame's @last window, which was written to its end, unless that is empty.
 *
 * The other operations only append to a stream.
 */
struct tinyoled_chip {
	const struct tinyoled_layout *layout;
	unsigned int columns;
	unsigned int strips;
	unsigned int min_rows;
	bool reverses_all_rows;
	unsigned int com_wirings;
	struct tinyoled_range ranges[TINYOLED_NUM_REGISTERS];
	u8 max_gray;
	unsigned int write_cycle_ns;
	unsigned int pump_drain_ms;
	bool pump_needs_dark;
	u8 status_dark;
	unsigned int lit_ms;
	u8 nop;
	u8 address_arguments;
	bool scroll_is_proven;

	u32 (*row_time)(const struct tinyoled_analog *analog);
	void (*end_command)(struct tinyoled_stream *stream);
	void (*open_scroll_area)(struct tinyoled_stream *stream);
	void (*init)(struct tinyoled_stream *stream, const struct tinyoled_panel *panel,
		     const struct tinyoled_analog *analog);
	void (*contrast)(struct tinyoled_stream *stream, u8 value);
	void (*pump)(struct tinyoled_stream *stream, bool on);
	void (*start_line)(struct tinyoled_stream *stream, unsigned int row);
	void (*set_addressing)(struct tinyoled_stream *stream, enum tinyoled_addressing mode);

	void (*address[TINYOLED_NUM_ADDRESSINGS])(struct tinyoled_stream *stream,
						  struct tinyoled_window window,
						  struct tinyoled_window last);
};

static inline unsigned int tinyoled_chip_rows(const struct tinyoled_chip *chip)
{
	return chip->strips * chip->layout->cell_height;
}

static inline bool tinyoled_same_columns(struct tinyoled_window a, struct tinyoled_window b)
{
	return a.column == b.column && a.columns == b.columns;
}

static inline bool tinyoled_same_strips(struct tinyoled_window a, struct tinyoled_window b)
{
	return a.strip == b.strip && a.strips == b.strips;
}

bool tinyoled_range_has(const struct tinyoled_range *range, unsigned int value);
u32 tinyoled_row_clocks(const struct tinyoled_analog *analog, unsigned int drive);
unsigned int tinyoled_contrast_to_brightness(const struct tinyoled_chip *chip, u8 contrast);
u8 tinyoled_brightness_to_contrast(const struct tinyoled_chip *chip, unsigned int brightness);
void tinyoled_set_brightness(struct tinyoled_analog *analog, const struct tinyoled_chip *chip,
			     u8 master, unsigned int brightness);
u8 tinyoled_share_of_contrast(u8 contrast, u8 share, u8 whole);

extern const struct tinyoled_layout tinyoled_layout_pages;
extern const struct tinyoled_layout tinyoled_layout_gray_pairs;
extern const struct tinyoled_layout tinyoled_layout_gray_quads;
extern const struct tinyoled_layout tinyoled_layout_gray_doubled;
extern const struct tinyoled_layout tinyoled_layout_rgb565;

extern const struct tinyoled_chip tinyoled_sh1106;
extern const struct tinyoled_chip tinyoled_sh1107;
extern const struct tinyoled_chip tinyoled_sh1122;
extern const struct tinyoled_chip tinyoled_ssd1305;
extern const struct tinyoled_chip tinyoled_ssd1306;
extern const struct tinyoled_chip tinyoled_ssd1309;
extern const struct tinyoled_chip tinyoled_ssd1315;
extern const struct tinyoled_chip tinyoled_ssd1322;
extern const struct tinyoled_chip tinyoled_ssd1322_doubled;
extern const struct tinyoled_chip tinyoled_ssd1325;
extern const struct tinyoled_chip tinyoled_ssd1327;
extern const struct tinyoled_chip tinyoled_ssd1331;
extern const struct tinyoled_chip tinyoled_ssd1351;
extern const struct tinyoled_chip tinyoled_ssd1362;

#endif
