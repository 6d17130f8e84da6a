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

typedef unsigned char u8;
typedef unsigned short u16;
typedef unsigned int u32;
typedef unsigned long long u64;
typedef short s16;
struct seq_file;
struct rnd_state { u32 state; };

#define BITS_PER_BYTE			8
#define BITS_PER_LONG			__LONG_WIDTH__
#define BIT(n)				(1UL << (n))
#define GENMASK(high, low)		((2UL << (high)) - BIT(low))
#define ARRAY_SIZE(array)		(sizeof(array) / sizeof((array)[0]))
#define DIV_ROUND_UP(n, d)		(((n) - 1) / (d) + 1)
#define DECLARE_BITMAP(name, bits)	unsigned long name[DIV_ROUND_UP(bits, BITS_PER_LONG)]
#define container_of(p, type, member)	((type *)((char *)(p) - offsetof(type, member)))
#define min_t(type, a, b)		min(a, b)
#define __packed			__attribute((packed))
#define __printf(...)
