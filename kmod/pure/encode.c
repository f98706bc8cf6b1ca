// SPDX-License-Identifier: GPL-2.0-only
/*
 * The two encoders that all chips share.
 *
 * A one-wire pixel is a row of symbols, one word of them a channel. A clocked
 * pixel is a single word, the exclusive or of one part a channel. Words are
 * stored whole and overlap, which is what LEDSTRIP_WIRE_SLACK is for.
 */
#include <linux/bits.h>
#include <linux/kernel.h>
#include <linux/string.h>
#include <linux/swab.h>
#include <asm/byteorder.h>

#include "encode.h"
#include "gain.h"

/* Where check bits and gain stand in a clocked pixel. */
#define CHECK_SHIFT	28
#define GAIN_SHIFT	24

/* Turns a big-endian number of @bytes into a word whose lowest byte goes first. */
static u64 wire_word(u64 value, unsigned int bytes)
{
	return swab64(value) >> (64 - 8 * bytes);
}

static u64 polarity_mask(const struct ledstrip_layout *layout)
{
	return layout->polarity ? ~0ULL : 0;
}

static u64 symbols_for(const struct ledstrip_layout *layout, u8 data)
{
	const struct ledstrip_symbols *symbols = &layout->symbols;
	u64 bits = 0;
	int i;

	for (i = 7; i >= 0; i--) {
		unsigned int high = symbols->high[data >> i & 1];

		bits = bits << symbols->bits | (BIT(high) - 1) << (symbols->bits - high);
	}

	return wire_word(bits ^ polarity_mask(layout), symbols->bits);
}

/* The order starts as R, G, B, W; the caller may then change it. */
void ledstrip_encoder_init(struct ledstrip_encoder *encoder, const struct ledstrip_layout *layout)
{
	unsigned int i;

	encoder->layout = *layout;
	encoder->channels = ledstrip_chip_channels(layout->wiring.chip);
	for (i = 0; i < LEDSTRIP_MAX_CHANNELS; i++)
		encoder->order[i] = i;

	if (ledstrip_chip_is_one_wire(layout->wiring.chip))
		for (i = 0; i < ARRAY_SIZE(encoder->symbols); i++)
			encoder->symbols[i] = symbols_for(layout, i);
}

/* How @level in @slot changes the word of a dark clocked pixel. */
static u64 clocked_part(const struct ledstrip_chip *chip, unsigned int slot, u32 level)
{
	u64 part = (u64)level << (2 - slot) * chip->field_bits;

	if (chip->check_bits)
		part |= level >> 6 << (CHECK_SHIFT - 2 * slot);

	return part;
}

static u64 clocked_black(const struct ledstrip_layout *layout)
{
	return layout->wiring.chip->black ^ polarity_mask(layout);
}

static u64 word_for(const struct ledstrip_encoder *encoder, unsigned int slot, u16 level)
{
	const struct ledstrip_layout *layout = &encoder->layout;
	const struct ledstrip_chip *chip = layout->wiring.chip;
	u64 word;

	if (ledstrip_chip_is_one_wire(chip)) {
		word = encoder->symbols[level & 0xff];

		return chip->depth == 8 ? word : encoder->symbols[level >> 8] | word << 32;
	}

	word = clocked_part(chip, slot, level);

	return wire_word(slot ? word : word ^ clocked_black(layout), layout->pixel);
}

/* Returns false if no table can do the work, so that frames must go by way of levels. */
bool ledstrip_words_init(struct ledstrip_words *words, const struct ledstrip_encoder *encoder,
			 const struct ledstrip_color *color)
{
	unsigned int slot, v;

	if (!ledstrip_color_is_table(color) ||
	    encoder->layout.pixel > encoder->channels * sizeof(u64))
		return false;

	for (slot = 0; slot < encoder->channels; slot++) {
		unsigned int channel = encoder->order[slot];
		bool present = channel < color->format->channels;

		for (v = 0; v < 256; v++) {
			u16 level = present ? ledstrip_color_level(color, channel, v) : 0;

			words->slot[slot][v] = word_for(encoder, slot, level);
		}
	}

	return true;
}

/* With constants for @bytes, only one of the stores is left. */
static __always_inline u8 *word_put(u8 *out, u64 word, unsigned int bytes)
{
	__le32 half = cpu_to_le32(word);
	__le64 full = cpu_to_le64(word);

	if (bytes <= sizeof(half))
		memcpy(out, &half, sizeof(half));
	else
		memcpy(out, &full, sizeof(full));

	return out + bytes;
}

/* Writes all that goes before the pixels, and returns where those start. */
static u8 *frame_open(const struct ledstrip_encoder *encoder, u8 *wire)
{
	const struct ledstrip_layout *layout = &encoder->layout;
	u8 current = layout->wiring.drive_current;
	u8 *out = wire + layout->resync + layout->lead;
	unsigned int i;

	memset(wire, layout->wiring.chip->start.fill ^ layout->polarity, out - wire);

	for (i = 0; layout->header && i < 2 * LEDSTRIP_MAX_CHANNELS; i++)
		out = word_put(out, encoder->symbols[i < LEDSTRIP_MAX_CHANNELS ? current :
						     0xff - current], layout->symbols.bits);

	return out;
}

/* Writes the tail at @out, and returns the length of the frame from its lead on. */
static u32 frame_close(const struct ledstrip_layout *layout, u8 *wire, u8 *out, u32 count)
{
	u32 bytes = ledstrip_layout_bytes(layout, count);

	memset(out, layout->wiring.chip->end.fill ^ layout->polarity,
	       wire + layout->resync + bytes - out);

	return bytes;
}

/* A walk over the pixels of a frame in wire order, as offsets from its start. */
struct walk {
	long at;
	long end;
	long step;
};

static struct walk walk_start(const struct ledstrip_wiring *wiring, long pixel_size, u32 count)
{
	long step = wiring->reverse ? -pixel_size : pixel_size;
	long at = wiring->reverse ? (long)(wiring->pixels - 1) * pixel_size : 0;

	return (struct walk){ .at = at, .end = at + (long)count * step, .step = step };
}

static u8 *one_wire_levels(const struct ledstrip_encoder *encoder, u8 *out, const u16 *levels,
			   struct walk walk)
{
	const unsigned int bytes = encoder->layout.symbols.bits, channels = encoder->channels;
	const bool wide = encoder->layout.wiring.chip->depth == 16;
	unsigned int slot;

	for (; walk.at != walk.end; walk.at += walk.step) {
		for (slot = 0; slot < channels; slot++) {
			u16 level = levels[walk.at + (long)encoder->order[slot]];

			if (wide)
				out = word_put(out, encoder->symbols[level >> 8], bytes);
			out = word_put(out, encoder->symbols[level & 0xff], bytes);
		}
	}

	return out;
}

static u8 *clocked_levels(const struct ledstrip_encoder *encoder, u8 *out, const u16 *levels,
			  struct walk walk, bool fine_gain)
{
	const struct ledstrip_chip *chip = encoder->layout.wiring.chip;
	const u64 black = clocked_black(&encoder->layout);
	unsigned int slot;

	for (; walk.at != walk.end; walk.at += walk.step) {
		const u16 *pixel = levels + walk.at;
		u64 word = black;
		u32 gain = 1;

		if (fine_gain) {
			gain = ledstrip_gain_for(pixel);
			word ^= (gain ^ LEDSTRIP_GAIN_MAX) << GAIN_SHIFT;
		}

		for (slot = 0; slot < 3; slot++) {
			u32 level = pixel[encoder->order[slot]];

			word ^= clocked_part(chip, slot, fine_gain ? level / gain : level);
		}

		out = word_put(out, wire_word(word, chip->pixel_bytes), chip->pixel_bytes);
	}

	return out;
}

/**
 * ledstrip_encode_levels() - encode the levels of a whole strip
 * @encoder: the strip
 * @wire: ledstrip_layout_max_bytes() + LEDSTRIP_WIRE_SLACK bytes
 * @levels: as ledstrip_color_apply() leaves them
 * @count: how many pixels to encode, from the controller's end; all on a clocked chip
 * @fine_gain: the levels are gain * value
 *
 * Return: the length of the frame, which starts after the resync bytes of @wire.
 */
u32 ledstrip_encode_levels(const struct ledstrip_encoder *encoder, u8 *wire, const u16 *levels,
			   u32 count, bool fine_gain)
{
	const struct ledstrip_layout *layout = &encoder->layout;
	struct walk walk = walk_start(&layout->wiring, encoder->channels, count);
	u8 *out = frame_open(encoder, wire);

	if (ledstrip_chip_is_one_wire(layout->wiring.chip))
		out = one_wire_levels(encoder, out, levels, walk);
	else
		out = clocked_levels(encoder, out, levels, walk, fine_gain);

	return frame_close(layout, wire, out, count);
}

/*
 * The hot loop. Each caller passes constants where it can, and gets a copy with
 * nothing in it but a load, a look-up and a store for each channel.
 */
static __always_inline u8 *words_copy(const struct ledstrip_words *words, u8 *out,
				      const u8 *const source[], struct walk walk,
				      const unsigned int channels, const bool merge,
				      const unsigned int bytes)
{
	const u64 *t0 = words->slot[0], *t1 = words->slot[1];
	const u64 *t2 = words->slot[2], *t3 = words->slot[3];
	const u8 *s0 = source[0], *s1 = source[1], *s2 = source[2], *s3 = source[3];

	for (; walk.at != walk.end; walk.at += walk.step) {
		u64 w0 = t0[s0[walk.at]], w1 = t1[s1[walk.at]], w2 = t2[s2[walk.at]];

		if (merge) {
			out = word_put(out, w0 ^ w1 ^ w2, bytes);
			continue;
		}

		out = word_put(out, w0, bytes);
		out = word_put(out, w1, bytes);
		out = word_put(out, w2, bytes);
		if (channels == 4)
			out = word_put(out, t3[s3[walk.at]], bytes);
	}

	return out;
}

/* As ledstrip_encode_levels(), but from a @frame in @format, through @words. */
u32 ledstrip_encode_frame(const struct ledstrip_encoder *encoder,
			  const struct ledstrip_words *words,
			  const struct ledstrip_format_info *format, u8 *wire, const u8 *frame,
			  u32 count)
{
	const struct ledstrip_layout *layout = &encoder->layout;
	struct walk walk = walk_start(&layout->wiring, format->pixel_bytes, count);
	unsigned int slot, channels = encoder->channels;
	const u8 *source[LEDSTRIP_MAX_CHANNELS] = {};
	u8 *out = frame_open(encoder, wire);

	for (slot = 0; slot < channels; slot++)
		source[slot] = frame + format->offset[encoder->order[slot]];

	if (!ledstrip_chip_is_one_wire(layout->wiring.chip)) {
		if (layout->pixel == 4)
			out = words_copy(words, out, source, walk, 3, true, 4);
		else
			out = words_copy(words, out, source, walk, 3, true, layout->pixel);
	} else if (layout->pixel != channels * 4) {
		out = words_copy(words, out, source, walk, channels, false,
				 layout->pixel / channels);
	} else if (channels == 3) {
		out = words_copy(words, out, source, walk, 3, false, 4);
	} else {
		out = words_copy(words, out, source, walk, 4, false, 4);
	}

	return frame_close(layout, wire, out, count);
}
