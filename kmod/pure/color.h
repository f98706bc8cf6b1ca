/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * From the values in a frame to levels: what each LED is to show, in the chip's
 * own steps. Levels are u16, in R, G, B (W) order, first pixel first.
 */
#ifndef _LEDSTRIP_COLOR_H
#define _LEDSTRIP_COLOR_H

#include "format.h"
#include "gamma.h"

/* The settings of the same names; arrays are indexed by enum ledstrip_channel. */
struct ledstrip_color_settings {
	u32 format;
	u32 brightness;
	u32 gamma[LEDSTRIP_MAX_CHANNELS];
	u32 white_balance[LEDSTRIP_MAX_CHANNELS];
	u32 extract_white;
	u32 dither;
	u32 fine_gain;
};

/**
 * struct ledstrip_color - colour settings, prepared for one chip
 * @format: layout of a frame
 * @curves: the gamma curves, for that format
 * @channels: levels a pixel
 * @max: the full scale of a level
 * @scale: @max times brightness and balance, with 16 fraction bits
 * @extract_white: white is the common part of the other three
 * @dither: the rounding threshold varies from frame to frame
 * @fine_gain: levels are gain * value
 */
struct ledstrip_color {
	const struct ledstrip_format_info *format;
	const struct ledstrip_curves *curves;
	u32 channels;
	u32 max;
	u32 scale[LEDSTRIP_MAX_CHANNELS];
	bool extract_white;
	bool dither;
	bool fine_gain;
};

void ledstrip_color_init(struct ledstrip_color *color, const struct ledstrip_chip *chip,
			 const struct ledstrip_color_settings *settings,
			 const struct ledstrip_curves *curves);
u16 ledstrip_color_level(const struct ledstrip_color *color, unsigned int channel, u32 value);
void ledstrip_color_apply(const struct ledstrip_color *color, u16 *levels, const u8 *frame,
			  u32 pixels, u8 phase);

/* Whether each level follows from one byte of the frame alone, so that a table can hold it. */
static inline bool ledstrip_color_is_table(const struct ledstrip_color *color)
{
	return !color->format->wide && !color->extract_white && !color->dither &&
	       !color->fine_gain;
}

#endif /* _LEDSTRIP_COLOR_H */
