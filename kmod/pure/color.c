// SPDX-License-Identifier: GPL-2.0-only
/*
 * Gamma, brightness, balance, white extraction and dithering, rounded once.
 */
#include <linux/bitrev.h>
#include <linux/kernel.h>
#include <linux/math64.h>

#include "color.h"
#include "gain.h"

#define SCALE_SHIFT	16
#define HALF_STEP	BIT(SCALE_SHIFT - 1)
/* Odd, so that neighbours differ in the phase's lowest bit, and far from a power of two. */
#define DITHER_STRIDE	157

void ledstrip_color_init(struct ledstrip_color *color, const struct ledstrip_chip *chip,
			 const struct ledstrip_color_settings *settings,
			 const struct ledstrip_curves *curves)
{
	unsigned int c;

	color->format = ledstrip_format_get(settings->format);
	color->curves = curves;
	color->channels = ledstrip_chip_channels(chip);
	color->extract_white = settings->extract_white && color->channels > color->format->channels;
	color->dither = settings->dither;
	color->fine_gain = settings->fine_gain && chip->gain;
	color->max = (BIT(chip->depth) - 1) * (color->fine_gain ? LEDSTRIP_GAIN_MAX : 1);

	for (c = 0; c < LEDSTRIP_MAX_CHANNELS; c++) {
		u64 scale = (u64)color->max * settings->brightness * settings->white_balance[c];

		color->scale[c] = div_u64((scale << SCALE_SHIFT) + 255 * 255 / 2, 255 * 255);
	}
}

static u16 level_round(u32 light, u32 scale, u32 threshold)
{
	u32 fine = mul_u32_u32(light, scale) >> LEDSTRIP_CURVE_SHIFT;

	return (fine + threshold) >> SCALE_SHIFT;
}

/* The level for one value, where ledstrip_color_is_table() holds. */
u16 ledstrip_color_level(const struct ledstrip_color *color, unsigned int channel, u32 value)
{
	return level_round(color->curves->channel[channel][value], color->scale[channel],
			   HALF_STEP);
}

/*
 * Any 256 phases in a row bring each of 256 thresholds once, so the average is
 * exact. Reversing the bits spreads the lit frames as evenly as can be.
 */
static u32 dither_threshold(u8 phase)
{
	return bitrev8(phase) << 8 | 0x80;
}

static __always_inline u32 light_load(const u32 *curve, const u8 *value, const bool wide)
{
	return curve[ledstrip_format_load(value, wide)];
}

/* @channels and @wide are constants. */
static __always_inline void color_apply(const struct ledstrip_color *color, u16 *levels,
					const u8 *frame, u32 pixels, u8 phase,
					const unsigned int channels, const bool wide)
{
	const struct ledstrip_format_info format = *color->format;
	const struct ledstrip_curves curves = *color->curves;
	const struct ledstrip_color k = *color;

	for (; pixels; pixels--, frame += format.pixel_bytes, levels += channels) {
		u32 threshold = k.dither ? dither_threshold(phase) : HALF_STEP;
		u32 red, green, blue, white = 0;

		red = light_load(curves.channel[0], frame + format.offset[0], wide);
		green = light_load(curves.channel[1], frame + format.offset[1], wide);
		blue = light_load(curves.channel[2], frame + format.offset[2], wide);

		if (channels == 4 && k.extract_white) {
			white = min(red, green);
			white = min(white, blue);
			red -= white;
			green -= white;
			blue -= white;
		} else if (channels == 4 && format.channels == 4) {
			white = light_load(curves.channel[3], frame + format.offset[3], wide);
		}

		levels[LEDSTRIP_RED] = level_round(red, k.scale[LEDSTRIP_RED], threshold);
		levels[LEDSTRIP_GREEN] = level_round(green, k.scale[LEDSTRIP_GREEN], threshold);
		levels[LEDSTRIP_BLUE] = level_round(blue, k.scale[LEDSTRIP_BLUE], threshold);
		if (channels == 4)
			levels[LEDSTRIP_WHITE] = level_round(white, k.scale[LEDSTRIP_WHITE],
							     threshold);
		else if (k.fine_gain)
			ledstrip_gain_snap(levels, true);

		phase += DITHER_STRIDE;
	}
}

/* @phase goes up by one for each frame that is sent. */
void ledstrip_color_apply(const struct ledstrip_color *color, u16 *levels, const u8 *frame,
			  u32 pixels, u8 phase)
{
	if (color->channels == 3 && !color->format->wide)
		color_apply(color, levels, frame, pixels, phase, 3, false);
	else if (color->channels == 3)
		color_apply(color, levels, frame, pixels, phase, 3, true);
	else if (!color->format->wide)
		color_apply(color, levels, frame, pixels, phase, 4, false);
	else
		color_apply(color, levels, frame, pixels, phase, 4, true);
}
