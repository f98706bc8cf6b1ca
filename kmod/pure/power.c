// SPDX-License-Identifier: GPL-2.0-only
/*
 * The power limit works on finished levels, so what it counts is what the LEDs
 * get. A "load" is the sum of level * mA over all LEDs: divided by the full
 * scale of a level, it is their current.
 */
#include <linux/kernel.h>
#include <linux/math64.h>

#include "gain.h"
#include "power.h"

#define FACTOR_SHIFT	16
#define FACTOR_ONE	BIT(FACTOR_SHIFT)

/* Rounds down, so that a scaled load never exceeds load * factor. @out may be @in. */
static __always_inline void pixel_scale(u16 *out, const u16 *in, u32 factor,
					unsigned int channels, bool fine_gain)
{
	out[0] = in[0] * factor >> FACTOR_SHIFT;
	out[1] = in[1] * factor >> FACTOR_SHIFT;
	out[2] = in[2] * factor >> FACTOR_SHIFT;
	if (channels == 4)
		out[3] = in[3] * factor >> FACTOR_SHIFT;
	else if (fine_gain)
		ledstrip_gain_snap(out, false);
}

static __always_inline u64 load_sum(const u32 *ma, const u16 *levels, u32 pixels, u32 factor,
				    unsigned int channels, bool fine_gain)
{
	/* LEDSTRIP_MAX_PIXELS levels of 16 bits just fit. */
	u32 red = 0, green = 0, blue = 0, white = 0;

	for (; pixels; pixels--, levels += channels) {
		u16 scaled[LEDSTRIP_MAX_CHANNELS] = {};

		pixel_scale(scaled, levels, factor, channels, fine_gain);
		red += scaled[LEDSTRIP_RED];
		green += scaled[LEDSTRIP_GREEN];
		blue += scaled[LEDSTRIP_BLUE];
		white += scaled[LEDSTRIP_WHITE];
	}

	return mul_u32_u32(red, ma[LEDSTRIP_RED]) + mul_u32_u32(green, ma[LEDSTRIP_GREEN]) +
	       mul_u32_u32(blue, ma[LEDSTRIP_BLUE]) + mul_u32_u32(white, ma[LEDSTRIP_WHITE]);
}

/* The load that @levels would have after scaling. The usual cases get loops of their own. */
static u64 load_at(const struct ledstrip_power_settings *power, const struct ledstrip_color *color,
		   const u16 *levels, u32 pixels, u32 factor)
{
	const u32 *ma = power->channel_current_ma;

	if (color->channels == 4)
		return load_sum(ma, levels, pixels, factor, 4, false);
	if (factor == FACTOR_ONE)
		return load_sum(ma, levels, pixels, FACTOR_ONE, 3, false);

	return load_sum(ma, levels, pixels, factor, 3, color->fine_gain);
}

u32 ledstrip_power_estimate_ma(const struct ledstrip_power_settings *power,
			       const struct ledstrip_color *color, const u16 *levels, u32 pixels)
{
	u64 ua = div_u64(load_at(power, color, levels, pixels, FACTOR_ONE) * 1000, color->max);

	return div_u64(ua + mul_u32_u32(power->idle_current_ua, pixels) + 500, 1000);
}

/* A factor that brings @load, which is above @budget, just within it. */
static u32 factor_find(const struct ledstrip_power_settings *power,
		       const struct ledstrip_color *color, const u16 *levels, u32 pixels,
		       u64 load, u64 budget)
{
	u32 fits = div64_u64(budget << FACTOR_SHIFT, load), too_much = FACTOR_ONE;
	u64 enough = budget - div_u64(budget, 20);

	/* With coarse steps, rounding down wastes much of the budget: then bisect upwards. */
	load = load_at(power, color, levels, pixels, fits);
	while (load < enough && too_much - fits > 1) {
		u32 factor = (fits + too_much) / 2;
		u64 trial = load_at(power, color, levels, pixels, factor);

		if (trial > budget) {
			too_much = factor;
		} else {
			fits = factor;
			load = trial;
		}
	}

	return fits;
}

/* Scales @levels into the budget. Returns whether they were above it. */
bool ledstrip_power_limit(const struct ledstrip_power_settings *power,
			  const struct ledstrip_color *color, u16 *levels, u32 pixels)
{
	u64 idle_ua = mul_u32_u32(power->idle_current_ua, pixels);
	u64 limit_ua = mul_u32_u32(power->power_limit_ma, 1000);
	unsigned int channels = color->channels;
	bool fine_gain = color->fine_gain;
	u64 budget, load;
	u32 factor;

	if (!limit_ua)
		return false;

	budget = limit_ua > idle_ua ? div_u64((limit_ua - idle_ua) * color->max, 1000) : 0;
	load = load_at(power, color, levels, pixels, FACTOR_ONE);
	if (load <= budget)
		return false;

	factor = factor_find(power, color, levels, pixels, load, budget);
	for (; pixels; pixels--, levels += channels)
		pixel_scale(levels, levels, factor, channels, fine_gain);

	return true;
}
