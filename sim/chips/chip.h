/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A controller chip: bytes tagged as command or data go in, and RAM and the
 * registers that scan it come out. It knows no bus, no glass and no time.
 */
#ifndef OLEDSIM_CHIP_H
#define OLEDSIM_CHIP_H

#include <linux/bitmap.h>
#include <linux/minmax.h>
#include <linux/types.h>

#include "log.h"

#define SIM_MAX_ROWS	128
#define SIM_MAX_ARGS	63
#define SIM_GRAYS	16
#define SIM_COLORS	3

/*
 * Set in the level of a pixel that nobody has written since reset. No manual
 * says that RAM outlives a reset, although on real chips it seems to.
 */
#define SIM_UNWRITTEN	BIT(7)

struct sim_chip;
struct sim_command;

enum sim_bus {
	SIM_BUS_I2C = BIT(0),
	SIM_BUS_SPI4 = BIT(1),
	SIM_BUS_SPI3 = BIT(2),
	SIM_BUS_8080 = BIT(3),
	SIM_BUS_6800 = BIT(4),
};

#define SIM_BUS_SPI		(SIM_BUS_SPI4 | SIM_BUS_SPI3)
#define SIM_BUS_PARALLEL	(SIM_BUS_8080 | SIM_BUS_6800)
#define SIM_BUS_ALL		(SIM_BUS_I2C | SIM_BUS_SPI | SIM_BUS_PARALLEL)

/* What a chip's manual or a module's sheet asks for. Zero asks for nothing. */
struct sim_rules {
	u32 spi_hz;
	u32 i2c_hz;
	/* The parallel buses; where 8080 and 6800 differ, the longer time */
	u32 write_cycle_ns;
	u32 strobe_low_ns;
	u32 strobe_high_ns;
	u32 data_setup_ns;		/* to the edge that latches */
	u32 data_hold_ns;
	u32 dc_setup_ns;		/* to the edge that begins the strobe */
	u32 cs_hold_ns;			/* from the edge that latches; 8080 only */

	u32 supply_to_reset_us;
	u32 high_before_reset_us;
	u32 reset_pulse_us;
	u32 reset_to_command_us;
	u32 reset_to_vcc_us;		/* from the fall of RES# */
	u32 vdd_to_command_us;
	u32 vcc_to_display_us;		/* VCC is the pump's output, if that is in use */
	u32 regulator_to_display_us;	/* after a command had switched it off */
	u32 pump_to_vbat_off_us;
	u32 vbat_to_vdd_off_us;
	u32 vcc_to_vdd_off_us;
	bool vbat_before_reset;
	bool clear_before_vbat;
	bool clear_before_vcc;
};

/* The times that all Solomon chips share on the parallel buses */
#define SIM_SOLOMON_STROBE	\
	.strobe_low_ns = 60,	\
	.strobe_high_ns = 60,	\
	.data_setup_ns = 40,	\
	.cs_hold_ns = 20

/* How the lines of a scan are dealt out to the COM pads. */
enum sim_com_wiring {
	SIM_COM_SEQUENTIAL = 0,
	SIM_COM_ALTERNATE = BIT(0),	/* odd lines go to the upper half of the pads */
	SIM_COM_SWAPPED = BIT(1),	/* the halves change places */
	SIM_COM_DUAL = BIT(2),		/* the upper half repeats the lower */
};

/* How the pixels of a row are dealt out to the SEG pads, on a chip that has a choice. */
#define SIM_SEG_APART	BIT(0)		/* the two halves of the row take turns */
#define SIM_SEG_SWAPPED	BIT(1)		/* odd and even pads change places */

/* How a reversed scan numbers the lines */
enum sim_reversal {
	SIM_REVERSE_MUX,		/* back from the last line in use */
	SIM_REVERSE_ALL,		/* back from the last line of the chip */
	SIM_REVERSE_HALF_OUT,		/* as the first, but half the lines further on */
};

enum sim_view {
	SIM_VIEW_NORMAL,
	SIM_VIEW_INVERSE,
	SIM_VIEW_ALL_ON,
	SIM_VIEW_ALL_OFF,
};

/* Registers that change the light but not the picture */
enum sim_analog {
	SIM_CLOCK_SETTING,
	SIM_PRECHARGE,
	SIM_VCOMH,
	SIM_MASTER_CURRENT,
	SIM_PRECHARGE_VOLTAGE,
	SIM_SECOND_PRECHARGE,
	SIM_PUMP_VOLTAGE,
	SIM_IREF,
	SIM_CONTRAST_A,
	SIM_CONTRAST_B,
	SIM_CONTRAST_C,
	SIM_PRECHARGE_SPEED_A,
	SIM_PRECHARGE_SPEED_B,
	SIM_PRECHARGE_SPEED_C,
	SIM_DIM_MODE,
	SIM_ANALOGS
};

/* The value of a register that the chip lacks */
#define SIM_ABSENT	(-1)

/* On every chip that has SIM_IREF */
#define SIM_IREF_INTERNAL	BIT(4)

/* What a chip can do that the glass does not show */
enum sim_effect {
	SIM_SCROLLING = BIT(0),
	SIM_FADING = BIT(1),
	SIM_ZOOMED = BIT(2),
	SIM_AREA_COLOR = BIT(3),
};

/* Settings that are each in range, but cannot light a display together */
struct sim_conflict {
	enum sim_kind kind;
	const char *text;
};

/* One direction of an address window, and the pointer in it */
struct sim_axis {
	u8 first;
	u8 last;
	u8 at;
};

/* A part of RAM, in rows and in SEG pads as get_row() counts them */
struct sim_area {
	u16 row;
	u16 rows;
	u16 seg;
	u16 segs;
};

/* All bytes, so that memcmp() meets no padding. */
struct sim_scan {
	u8 mux;
	u8 start_line;
	u8 offset;
	u8 reverse;
	u8 wiring;			/* enum sim_com_wiring */
	u8 seg_wiring;
	u8 view;			/* enum sim_view */
	u8 first_shown;			/* the rows of a partial display */
	u8 last_shown;
	u8 fixed_rows;			/* above those that the start line moves */
	u8 moving_rows;
};

/**
 * struct sim_chip_type - one controller
 * @size: of the state, which starts with a struct sim_chip
 * @rows: RAM rows, and as many COM pads
 * @min_mux: the fewest rows that it can scan
 * @reversal: of its COM scan
 * @levels: of a segment
 * @is_rgb: a pixel has SIM_COLORS segments, side by side
 * @has_pump: it can make its own VCC
 * @serial_reads: its manual allows reads over I2C
 * @rules: from its manual
 * @commands: its table, for sim_command_take()
 * @reset: give all state but RAM its reset value, and mark RAM as unwritten
 * @command: take one byte with D/C# low
 * @data: take a run of bytes with D/C# high
 * @read: answer one byte; optional
 * @get_row: copy the levels that a RAM row holds for a run of SEG pads
 * @conflict: the first that the registers hold, or NULL; optional
 * @frame_hz: the refresh rate that the registers give
 * @show: add lines to the state file
 */
struct sim_chip_type {
	size_t size;
	unsigned int rows;
	unsigned int min_mux;
	enum sim_reversal reversal;
	unsigned int levels;
	bool is_rgb;
	bool has_pump;
	bool serial_reads;
	struct sim_rules rules;
	const struct sim_command *commands;
	void (*reset)(struct sim_chip *chip);
	void (*command)(struct sim_chip *chip, u8 byte);
	void (*data)(struct sim_chip *chip, const u8 *bytes, size_t len);
	u8 (*read)(struct sim_chip *chip, bool data);
	void (*get_row)(const struct sim_chip *chip, unsigned int row,
			unsigned int seg, unsigned int count, u8 *levels);
	const struct sim_conflict *(*conflict)(const struct sim_chip *chip);
	unsigned int (*frame_hz)(const struct sim_chip *chip);
	void (*show)(const struct sim_chip *chip, struct seq_file *out);
};

struct sim_chip {
	const struct sim_chip_type *type;
	struct sim_log *log;
	u64 ram_bytes;
	u64 relights;			/* display on, while it was on */

	/* By its first row, each area written since a reader cleared @written_rows */
	DECLARE_BITMAP(written_rows, SIM_MAX_ROWS);
	struct sim_area written[SIM_MAX_ROWS];

	struct sim_scan scan;
	bool display_on;
	bool pump;
	bool pump_chosen;		/* @pump comes from a command, not from reset */
	bool regulator_off;		/* on a chip whose manual times its return */
	bool segment_remap;
	bool locked;
	u8 effects;			/* enum sim_effect */
	u8 contrast;
	s16 analog[SIM_ANALOGS];
	const struct sim_conflict *conflict;	/* already on record */

	/* The command in progress: the opcode, then the arguments so far. */
	u8 cmd[1 + SIM_MAX_ARGS];
	u8 cmd_len;
	u8 args_due;
};

extern const struct sim_chip_type sim_sh1106;
extern const struct sim_chip_type sim_sh1107;
extern const struct sim_chip_type sim_sh1122;
extern const struct sim_chip_type sim_ssd1305;
extern const struct sim_chip_type sim_ssd1306;
extern const struct sim_chip_type sim_ssd1306_with_iref;
extern const struct sim_chip_type sim_ssd1309;
extern const struct sim_chip_type sim_ssd1315;
extern const struct sim_chip_type sim_ssd1322;
extern const struct sim_chip_type sim_ssd1325;
extern const struct sim_chip_type sim_ssd1327;
extern const struct sim_chip_type sim_ssd1327_with_converter;
extern const struct sim_chip_type sim_ssd1331;
extern const struct sim_chip_type sim_ssd1351;
extern const struct sim_chip_type sim_ssd1362;

extern const struct sim_conflict sim_regulator_off;

/* Move a pointer on in its window, and say whether it went back to the start. */
static inline bool sim_axis_step(struct sim_axis *axis)
{
	bool wraps = axis->at == axis->last;

	axis->at = wraps ? axis->first : axis->at + 1;
	return wraps;
}

static inline void sim_chip_note_write(struct sim_chip *chip, struct sim_area area)
{
	struct sim_area *written = &chip->written[area.row];

	if (__test_and_set_bit(area.row, chip->written_rows)) {
		unsigned int end = max(area.seg + area.segs, written->seg + written->segs);

		area.seg = min(area.seg, written->seg);
		area.segs = end - area.seg;
	}
	*written = area;
}

void sim_chip_lose_power(struct sim_chip *chip);
void sim_chip_reset(struct sim_chip *chip);
void sim_chip_switch_display(struct sim_chip *chip, bool on);
void sim_chip_open_command(struct sim_chip *chip, u8 opcode, unsigned int args);
void sim_chip_add_argument(struct sim_chip *chip, u8 byte);
void sim_chip_reject(struct sim_chip *chip, enum sim_kind kind, const char *why);
bool sim_chip_in_range(struct sim_chip *chip, bool ok);
u8 sim_chip_field(struct sim_chip *chip, unsigned int index, u8 mask);
void sim_chip_set_window(struct sim_chip *chip, struct sim_axis *axis, u8 top);
void sim_chip_check_conflict(struct sim_chip *chip);
void sim_chip_show(const struct sim_chip *chip, struct seq_file *out);
void sim_chip_show_gray(const struct sim_chip *chip, const u8 *widths, struct seq_file *out);

#endif
