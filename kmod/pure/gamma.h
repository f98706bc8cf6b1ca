/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Gamma curves in fixed point.
 */
#ifndef _LEDSTRIP_GAMMA_H
#define _LEDSTRIP_GAMMA_H

#include "chip.h"

/* A gamma is counted in millionths. */
#define LEDSTRIP_GAMMA_DECIMALS	6
#define LEDSTRIP_GAMMA_ONE	1000000
#define LEDSTRIP_GAMMA_MIN	100000
#define LEDSTRIP_GAMMA_MAX	5000000

/* Fraction bits of a point on a curve. */
#define LEDSTRIP_CURVE_SHIFT	31

/*
 * channel[c][v] is (v / input_max)^gamma[c]. The points follow the structure in
 * memory, and channels of equal gamma share theirs.
 */
struct ledstrip_curves {
	const u32 *channel[LEDSTRIP_MAX_CHANNELS];
};

size_t ledstrip_curves_size(const u32 gamma[LEDSTRIP_MAX_CHANNELS], u32 input_max);
void ledstrip_curves_init(struct ledstrip_curves *curves, const u32 gamma[LEDSTRIP_MAX_CHANNELS],
			  u32 input_max);

#endif /* _LEDSTRIP_GAMMA_H */
