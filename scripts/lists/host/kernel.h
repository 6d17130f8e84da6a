/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Stands in for the kernel's headers, so that the chips and their models compile
 * into a host program. That program reads their data and runs none of their code,
 * so a kernel function only has to compile.
 */
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

typedef uint8_t u8;
typedef uint16_t u16;
typedef uint32_t u32;
typedef uint64_t u64;
typedef int16_t s16;
struct seq_file;
struct rnd_state { u32 state; };

#define BITS_PER_BYTE			8
#define BITS_PER_LONG			__LONG_WIDTH__
#define BIT(n)				(1UL << (n))
#define GENMASK(high, low)		(BIT(high) - BIT(low) + BIT(high))
#define ARRAY_SIZE(array)		(sizeof(array) / sizeof((array)[0]))
#define DIV_ROUND_UP(n, d)		(((n) + (d) - 1) / (d))
#define DECLARE_BITMAP(name, bits)	unsigned long name[DIV_ROUND_UP(bits, BITS_PER_LONG)]
#define container_of(p, type, member)	((type *)((char *)(p) - offsetof(type, member)))
#define min_t(type, a, b)		min(a, b)
#define __packed			__attribute__((packed))
#define __printf(format, first)
