// SPDX-License-Identifier: GPL-2.0-only
/*
 * x^gamma as 2^(gamma * log2(x)), without floating point. The relative error
 * stays below 10^-8, which is 0.001 of a step on a 16-bit chip.
 */
#include <linux/bitops.h>
#include <linux/math64.h>
#include <linux/sched.h>

#include "gamma.h"

#define ONE		BIT(LEDSTRIP_CURVE_SHIFT)
/* ln(2) with 32 fraction bits. */
#define LN2		0xb17217f8
/* The first term left out of the series is below 2^-35. */
#define EXP_TERMS	11

/* log2(@x) with 32 fraction bits: squaring the mantissa moves the next bit into view. */
static u64 log2_fixed(u32 x)
{
	unsigned int whole = fls(x) - 1, i;
	u32 mantissa = x << (31 - whole);
	u64 log = whole;

	for (i = 0; i < 32; i++) {
		u64 square = mul_u32_u32(mantissa, mantissa);
		unsigned int bit = square >> 63;

		log = log << 1 | bit;
		mantissa = square >> (31 + bit);
	}

	return log;
}

/* 2^-@x for @x with 32 fraction bits, by the series of e^-y. */
static u32 exp2_negative(u64 x)
{
	u32 y = mul_u32_u32((u32)x, LN2) >> 32;
	u32 whole = x >> 32;
	u32 sum = ONE;
	unsigned int k;

	if (whole > LEDSTRIP_CURVE_SHIFT)
		return 0;

	for (k = EXP_TERMS; k; k--)
		sum = ONE - (u32)(mul_u32_u32(sum, y) >> 32) / k;

	return sum >> whole;
}

static void curve_fill(u32 *curve, u32 gamma, u32 input_max)
{
	u64 log_max = log2_fixed(input_max);
	u32 v;

	curve[0] = 0;
	for (v = 1; v <= input_max; v++) {
		curve[v] = exp2_negative(div_u64((log_max - log2_fixed(v)) * gamma,
						 LEDSTRIP_GAMMA_ONE));
		/* A 16-bit curve takes a small board tens of milliseconds. */
		if (v % 1024 == 0)
			cond_resched();
	}
}

/* The first channel with the gamma of channel @c. */
static unsigned int first_alike(const u32 *gamma, unsigned int c)
{
	unsigned int first = 0;

	while (gamma[first] != gamma[c])
		first++;

	return first;
}

size_t ledstrip_curves_size(const u32 gamma[LEDSTRIP_MAX_CHANNELS], u32 input_max)
{
	size_t size = sizeof(struct ledstrip_curves);
	unsigned int c;

	for (c = 0; c < LEDSTRIP_MAX_CHANNELS; c++)
		if (first_alike(gamma, c) == c)
			size += (input_max + 1) * sizeof(u32);

	return size;
}

/* @curves points to ledstrip_curves_size() bytes. */
void ledstrip_curves_init(struct ledstrip_curves *curves, const u32 gamma[LEDSTRIP_MAX_CHANNELS],
			  u32 input_max)
{
	u32 *points = (u32 *)(curves + 1);
	unsigned int c;

	for (c = 0; c < LEDSTRIP_MAX_CHANNELS; c++) {
		unsigned int first = first_alike(gamma, c);

		if (first < c) {
			curves->channel[c] = curves->channel[first];
			continue;
		}

		curve_fill(points, gamma[c], input_max);
		curves->channel[c] = points;
		points += input_max + 1;
	}
}
