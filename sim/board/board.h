/* SPDX-License-Identifier: GPL-2.0 */
/* The board: modules, and the lines and buses that reach them. */
#ifndef OLEDSIM_BOARD_H
#define OLEDSIM_BOARD_H

#include <linux/hrtimer.h>
#include <linux/ktime.h>
#include <linux/list.h>
#include <linux/platform_device.h>
#include <linux/spinlock.h>

#include "../chips/glass.h"

struct sim_module;
struct sim_received;
struct sim_timeline;

enum sim_level { SIM_FLOATING, SIM_LOW, SIM_HIGH };

/* Pins that share a line rise in this order, and fall in the reverse. */
enum sim_pin_id {
	SIM_VDD, SIM_VBAT, SIM_VCC,
	SIM_RESET,			/* the first input */
	SIM_DC,				/* the first pin of a bus */
	SIM_CS, SIM_WR, SIM_RD, SIM_E, SIM_RW, SIM_D0, SIM_D7 = SIM_D0 + 7,
	SIM_PINS
};

struct sim_pin {
	struct list_head node;		/* among the pins that may be on its line */
	struct sim_module *module;
	const struct device_node *gpio;	/* NULL: tied */
	unsigned int line;
	enum sim_level level;
	ktime_t rose;
	ktime_t fell;
};

/* What power.c remembers from one event to the next. */
struct sim_power {
	bool external_vcc;
	bool vbat_switched;		/* on a line of its own */
	u32 reset_hold_us;		/* the chip stays deaf after RES# or VDD rises */

	bool pulsed;			/* RES# has been driven low since VDD rose */
	bool pulse_checked;
	ktime_t pulse_start;
	s64 high_before_pulse_us;

	/* The chip as last seen */
	bool regulator_off;
	ktime_t regulator_since;	/* 0 unless it has come back since reset */
	struct sim_scan scan;
	bool display_on;
	bool pump_started;
	ktime_t pump_since;

	bool charged;			/* high voltage that software can remove */
	bool was_charged;		/* at any time since VDD rose */
	ktime_t discharge_start;

	unsigned int power_ups;
	DECLARE_BITMAP(clean_rows, SIM_MAX_ROWS);
};

/* What lies between the host's GPIO and the chip's RES# */
struct sim_reset {
	u32 min_pulse_us;
	bool falling;			/* the line is low, and the chip has yet to notice */
	ktime_t fell;
	struct hrtimer timer;

	u32 good_writes;		/* before the first that fails */
	int bad_writes;			/* still to fail; negative: all */
};

/* The strobes of a parallel bus. Its times are by sim_clock_ns(). */
struct sim_parallel {
	enum sim_bus bus;		/* 0 on a serial bus */
	bool strobing;
	bool has_latched;		/* since VDD rose */
	u64 began;
	u64 latched;
	u64 data_changed;
	u64 dc_changed;

	bool in_transfer;		/* neither D/C# nor CS# has moved since the last byte */
	bool transfer_lost;
	bool refused;			/* a write that was to end this strobe has failed */
};

struct sim_faults {
	struct sim_module *damaged;	/* see fault.c */
	bool gpio_errors;		/* a cut on a parallel bus is reported */
	bool struck;			/* @damaged is in use */
	bool unplugged;
	bool cut_in_suspend;

	u32 after_bytes;
	int transfers;			/* still to fail; negative: all */
	u32 timeout_ms;
	bool nacks;			/* they fail because the chip does not acknowledge */
	bool begun;			/* one of them has failed */
	u64 began_ns;			/* when; until then, when they were ordered */

	bool losing;			/* one byte, in silence */
	bool lose_ram;			/* only bytes for RAM count, or get lost */
	u32 lose_after;
	bool deselected;		/* CS# has risen under the byte in hand */

	u32 arbitration_after;
	u32 arbitrations;		/* still to lose */
	bool repeated;			/* the I2C message in hand has come, or will come, again */

	bool cut_short;			/* the chip may be in mid-command, and software knows */
	bool unheard;			/* the last transfer failed */
	ktime_t unheard_since;
};

/* What decides the light, apart from RAM */
struct sim_looks {
	struct sim_scan scan;
	s16 analog[SIM_ANALOGS];
	u8 contrast;
	u8 effects;
	bool display_on;
	bool pump;
	bool lit;
};

struct sim_flicker {
	struct sim_looks looks;
	u8 *watched;			/* the last picture, and room for the next; or NULL */
	u64 relights;			/* of the chip, as last seen */
	bool stale;			/* the glass may have changed since @watched */
};

struct sim_counters {
	u64 transfers;
	u64 bytes;
	u64 clocks;
	u64 wire_ns;
	u64 pin_writes;
	u64 dark_spells;
	u64 changes;
	u64 glass_changes;
	u64 lost_bytes;
	u64 lost_arbitrations;
	u64 refusals;
	u64 failed_reset_writes;
};

#define SIM_MAX_TAGS	65536

/* Which of the counted bytes went to RAM */
struct sim_tags {
	u64 first;			/* counters.bytes when the record began */
	DECLARE_BITMAP(ram, SIM_MAX_TAGS);
};

struct sim_module {
	struct list_head node;
	const struct sim_glass *glass;
	struct sim_rules rules;
	struct sim_chip *chip;
	struct sim_pin pins[SIM_PINS];
	struct sim_power power;
	struct sim_reset reset;
	struct sim_log log;

	const struct device_node *bus;	/* NULL on a parallel bus */
	unsigned int address;		/* or chip select */
	bool i2c_data;			/* D/C of the last control byte, for reads */
	u32 spi_word;			/* of 3-wire SPI, as far as it has come */
	unsigned int spi_bits;
	struct sim_parallel parallel;

	struct sim_faults faults;
	struct sim_flicker flicker;
	struct sim_counters counters;
	struct sim_tags tags;
	struct sim_received *received;	/* NULL until a test asks for it */
	struct sim_timeline *timeline;	/* likewise */
	ktime_t last_transfer;		/* when it ended */
	struct dentry *debugfs;
};

/* One I2C message or SPI transfer. The bus fills in the first eight fields. */
struct sim_wire {
	enum sim_bus bus;
	u32 hz;
	u32 bytes;			/* on 3-wire SPI, words */
	u32 clocks;
	u32 clocks_per_byte;
	u32 setup_ns;
	int nack_error;			/* what an I2C adapter calls a NACK after the address */
	int error;			/* it was cut short, to @bytes */

	u64 ns;				/* of the clocks alone */
	u64 byte_ns;
	u64 hang_ns;			/* after the clocks, until a timeout */
	ktime_t start;
	ktime_t now;			/* when the byte in hand arrived */
	u64 position;			/* of the next byte, as counters.bytes counts */
};

/* Guards every module. It spins because a GPIO may be set from any context. */
extern spinlock_t sim_lock;
extern struct list_head sim_modules;

extern struct platform_driver sim_module_driver;
extern struct platform_driver sim_gpio_driver;
extern struct platform_driver sim_i2c_driver;
extern struct platform_driver sim_spi_driver;

static inline bool sim_pin_high(const struct sim_module *module, enum sim_pin_id id)
{
	return module->pins[id].level == SIM_HIGH;
}

static inline bool sim_pin_wired(const struct sim_module *module, enum sim_pin_id id)
{
	return module->pins[id].gpio;
}

/* How long a transfer that has begun keeps its bus busy */
static inline u64 sim_wire_busy_ns(const struct sim_wire *wire)
{
	return wire->setup_ns + wire->ns + wire->hang_ns;
}

static inline size_t sim_pixel_count(const struct sim_module *module)
{
	return module->glass->width * module->glass->height;
}

/* The bytes of a picture */
static inline size_t sim_dot_count(const struct sim_module *module)
{
	return sim_pixel_count(module) * sim_glass_dots_a_pixel(module->glass);
}

/* The module that a viewer sees. */
static inline struct sim_module *sim_seen(struct sim_module *module)
{
	return module->faults.struck ? module->faults.damaged : module;
}

/* Each file below calls only those that come before it, and the chips. */

/* board.c; this takes sim_lock itself */
struct sim_module *sim_module_find(const struct device_node *bus, unsigned int address);

/* pins.c */
const char *sim_pin_name(enum sim_pin_id id);
const char *sim_pin_property(enum sim_pin_id id);

/* clock.c */
int sim_clock_start(void);
void sim_clock_stop(void);
u64 sim_clock_ns(void);

/* power.c; these need sim_lock */
void sim_power_init(struct sim_module *module, ktime_t now);
void sim_power_set_pin(struct sim_module *module, enum sim_pin_id id, enum sim_level level,
		       ktime_t now);
bool sim_power_held(const struct sim_module *module, ktime_t now);
bool sim_power_awake(const struct sim_module *module, ktime_t now);
bool sim_power_traffic(struct sim_module *module, ktime_t now);
void sim_power_follow_chip(struct sim_module *module, ktime_t now);
bool sim_power_lit(const struct sim_module *module);
void sim_power_assume_asleep(struct sim_module *module, ktime_t since);

/* timeline.c; the functions need sim_lock */
void sim_timeline_follow_ram(struct sim_module *module, ktime_t now);
void sim_timeline_follow_looks(struct sim_module *module, ktime_t now);
void sim_timeline_end_picture(struct sim_module *module);
extern const struct file_operations sim_timeline_fops;

/* received.c; the first needs sim_lock */
void sim_received_add(struct sim_module *module, bool data, const u8 *bytes, size_t len);
extern const struct file_operations sim_received_fops;

/* flicker.c; these need sim_lock */
void sim_flicker_draw(struct sim_module *module, u8 *pixels);
void sim_flicker_follow(struct sim_module *module, bool data, ktime_t now);
void sim_flicker_catch_up(struct sim_module *module);

/* fault.c; these need sim_lock */
void sim_fault_set_pin(struct sim_module *module, enum sim_pin_id id, enum sim_level level,
		       ktime_t now);
void sim_fault_feed(struct sim_module *module, bool data, const u8 *bytes, size_t len,
		    ktime_t now);
bool sim_fault_cuts(struct sim_module *module, u32 *bytes);
bool sim_fault_loses_arbitration(struct sim_module *module, u32 *bytes);
void sim_fault_outcome(struct sim_module *module, bool failed, ktime_t start);
void sim_fault_fail(struct sim_module *module, u32 after_bytes, int transfers, u32 timeout_ms);
void sim_fault_nack(struct sim_module *module, u32 after_bytes, int transfers);
void sim_fault_deselect(struct sim_module *module, bool deselected);
void sim_fault_lose(struct sim_module *module, u32 after_bytes, bool ram);
void sim_fault_lose_arbitration(struct sim_module *module, u32 after_bytes, u32 times);
void sim_fault_repeat(struct sim_module *module, bool repeated);
void sim_fault_mend(struct sim_module *module);
void sim_fault_plug(struct sim_module *module, bool in);
void sim_fault_brown_out(struct sim_module *module);
void sim_fault_cut_supply(struct sim_module *module);
void sim_fault_inject(struct sim_module *module, bool data, u8 byte, bool before_driver);

/* reset.c; all but the first need sim_lock */
void sim_reset_init(struct sim_module *module);
bool sim_reset_refuses(struct sim_module *module);
void sim_reset_write(struct sim_module *module, enum sim_level level, ktime_t now);
void sim_reset_before_vdd_falls(struct sim_module *module, ktime_t now);

/* wire.c; all but the first three need sim_lock */
void sim_wire_cut(struct sim_wire *wire, u32 bytes, int error);
void sim_wire_begin(struct sim_wire *wire, struct sim_module *module);
void sim_wire_wait(const struct sim_wire *wire);
bool sim_wire_arrive(struct sim_wire *wire, struct sim_module *module);
void sim_wire_pass(struct sim_wire *wire, size_t len);
void sim_wire_deliver(struct sim_wire *wire, struct sim_module *module, bool data,
		      const u8 *bytes, size_t len);
void sim_wire_check_buffer(struct sim_module *module, const void *buffer);
void sim_wire_check_bus(struct sim_module *module, enum sim_bus bus);

/* parallel.c; these need sim_lock */
bool sim_parallel_refuses(struct sim_module *module, enum sim_pin_id id);
void sim_parallel_pin_changed(struct sim_module *module, enum sim_pin_id id);

/* lines.c; connecting and disconnecting need sim_lock */
void sim_lines_init(void);
void sim_lines_connect(struct sim_module *module);
void sim_lines_disconnect(struct sim_module *module);
int sim_line_write(const struct device_node *gpio, unsigned int line, enum sim_level level,
		   bool strobe);

/* controls.c */
#define SIM_ORDER_SIZE	64
int sim_copy_order(char order[SIM_ORDER_SIZE], const char __user *from, size_t count);
void sim_controls_add(struct sim_module *module);

/* debugfs.c */
void sim_debugfs_init(void);
void sim_debugfs_exit(void);
struct dentry *sim_debugfs_folder(const char *name);
void sim_debugfs_add(struct sim_module *module, const char *label);

#endif
