/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The layouts that a frame can have.
 */
#ifndef _LEDSTRIP_FORMAT_H
#define _LEDSTRIP_FORMAT_H

#include "chip.h"

/**
 * struct ledstrip_format_info - one value of enum ledstrip_format
 * @name: as in sysfs
 * @pixel_bytes: size of a pixel
 * @channels: 4 if it has white, else 3
 * @wide: a channel is 16 bits, little endian, not 8
 * @offset: where each &enum ledstrip_channel starts in a pixel
 */
struct ledstrip_format_info {
	const char *name;
	u8 pixel_bytes;
	u8 channels;
	bool wide;
	u8 offset[LEDSTRIP_MAX_CHANNELS];
};

const struct ledstrip_format_info *ledstrip_format_get(u32 format);
void ledstrip_format_convert(u8 *dst, u32 dst_format, const u8 *src, u32 src_format, u32 pixels);

/* The full scale of a channel. */
static inline u32 ledstrip_format_max(const struct ledstrip_format_info *info)
{
	return info->wide ? 0xffff : 0xff;
}

/* A channel that the format lacks reads as 0. */
static inline u32 ledstrip_format_load(const struct ledstrip_format_info *info, const u8 *pixel,
				       unsigned int channel)
{
	const u8 *value = pixel + info->offset[channel];

	if (channel >= info->channels)
		return 0;

	return info->wide ? value[0] | value[1] << 8 : value[0];
}

#endif /* _LEDSTRIP_FORMAT_H */
