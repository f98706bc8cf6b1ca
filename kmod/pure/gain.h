/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Fine gain. A level is then gain * value, in steps 31 times smaller than the
 * chip's 8-bit value alone can give.
 */
#ifndef _LEDSTRIP_GAIN_H
#define _LEDSTRIP_GAIN_H

#include <linux/kernel.h>
#include <linux/types.h>

#define LEDSTRIP_GAIN_MAX	31

static inline u32 ledstrip_gain_top(const u16 *level)
{
	return max_t(u32, level[0], max_t(u32, level[1], level[2]));
}

/*
 * The gain for the three levels of a pixel. Using every gain from 1 to 31 would
 * let a rising level fall: 1785 is 7 * 255, but 1786 rounds to 8 * 223 = 1784.
 * With these steps the first level of a gain never rounds below the last of the
 * gain before it.
 */
static inline u32 ledstrip_gain_for(const u16 *level)
{
	u32 top = ledstrip_gain_top(level);
	u32 gain = 1;

	while (top > 255 * gain)
		gain *= 2;

	return min_t(u32, gain, LEDSTRIP_GAIN_MAX);
}

/* Moves the levels of a pixel to ones that the chip can show: the nearest, or the next below. */
static inline void ledstrip_gain_snap(u16 *level, bool nearest)
{
	u32 gain = ledstrip_gain_for(level);
	unsigned int c;

	/* Just above 16 * 255, the level below is the last of that gain. */
	if (!nearest && gain == LEDSTRIP_GAIN_MAX &&
	    ledstrip_gain_top(level) / gain * gain <= 16 * 255)
		gain = 16;

	for (c = 0; c < 3; c++)
		level[c] = (level[c] + (nearest ? gain / 2 : 0)) / gain * gain;
}

#endif /* _LEDSTRIP_GAIN_H */
