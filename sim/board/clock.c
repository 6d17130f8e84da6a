// SPDX-License-Identifier: GPL-2.0
/*
 * The clock of an ideal host, whose instructions and GPIOs take no time. Only
 * ndelay() and udelay() move it, by what they were asked for. By a real clock,
 * one call into gpiolib outlasts any time that a parallel bus needs.
 *
 * kprobes report the delays. There is one such clock, so another task's delay can hide a time
 * that is too short, but never invents one. The debug kernel has no kprobes, and uses the real
 * clock, as does a 32-bit kernel.
 */

#include <linux/atomic.h>
#include <linux/kprobes.h>

#include "board.h"

/* The probes know arm64's registers and delay functions. Other kernels keep the real clock. */
#if defined(CONFIG_ARM64) && defined(CONFIG_KPROBES)

/* What a constant ndelay() multiplies by. A constant udelay() comes out 14% short. */
#define LOOPS_PER_NS	5

/* Under a constant udelay(1), as it is counted */
#define LONGEST_SKIPPED_NS	800

static atomic64_t asked_ns;
static bool started;

/* A pin's delay is only counted, and returns at once: to spin is slow under emulation. */
static int count(struct pt_regs *regs, u64 ns)
{
	atomic64_add(ns, &asked_ns);
	if (ns >= LONGEST_SKIPPED_NS)
		return 0;

	instruction_pointer_set(regs, procedure_link_pointer(regs));
	return 1;
}

static int count_loops(struct kprobe *probe, struct pt_regs *regs)
{
	return count(regs, regs_get_kernel_argument(regs, 0) / LOOPS_PER_NS);
}

static int count_ns(struct kprobe *probe, struct pt_regs *regs)
{
	return count(regs, regs_get_kernel_argument(regs, 0));
}

static int count_us(struct kprobe *probe, struct pt_regs *regs)
{
	return count(regs, regs_get_kernel_argument(regs, 0) * NSEC_PER_USEC);
}

static struct kprobe *probes[] = {
	&(struct kprobe) { .symbol_name = "__const_udelay", .pre_handler = count_loops },
	&(struct kprobe) { .symbol_name = "__ndelay", .pre_handler = count_ns },
	&(struct kprobe) { .symbol_name = "__udelay", .pre_handler = count_us },
};

int sim_clock_start(void)
{
	int err;

	if (started)
		return 0;
	err = register_kprobes(probes, ARRAY_SIZE(probes));
	started = !err;
	return err;
}

void sim_clock_stop(void)
{
	if (started)
		unregister_kprobes(probes, ARRAY_SIZE(probes));
}

u64 sim_clock_ns(void)
{
	return started ? atomic64_read(&asked_ns) : ktime_get_ns();
}

#else

int sim_clock_start(void)
{
	return 0;
}

void sim_clock_stop(void)
{
}

u64 sim_clock_ns(void)
{
	return ktime_get_ns();
}

#endif
