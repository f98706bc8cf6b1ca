/* SPDX-License-Identifier: MIT */
#pragma once

#include <linux/bitops.h>
#include <linux/types.h>

#include <sys/cdefs.h> /* __always_inline */

#define U32_MAX 0xffffffffU

#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))
#define DIV_ROUND_UP(n, d) (((n) + (d)-1) / (d))
#define DIV_ROUND_CLOSEST(n, d) (((n) + (d) / 2) / (d)) /* Unsigned numbers only. */
#define round_up(n, power_of_two) ((((n)-1) | ((power_of_two)-1)) + 1)

/* Unlike the kernel's, these evaluate an argument twice. */
#define min(a, b) ((a) < (b) ? (a) : (b))
#define max(a, b) ((a) > (b) ? (a) : (b))
#define abs(n) ((n) < 0 ? -(n) : (n))
#define min_t(type, a, b) min((type)(a), (type)(b))
#define max_t(type, a, b) max((type)(a), (type)(b))
#define clamp_t(type, n, low, high) min_t(type, max_t(type, n, low), high)
