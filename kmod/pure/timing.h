/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Chooses the bus clock and the bit patterns for a one-wire chip.
 */
#ifndef _LEDSTRIP_TIMING_H
#define _LEDSTRIP_TIMING_H

#include "chip.h"

#define LEDSTRIP_MIN_SYMBOL_BITS	4
#define LEDSTRIP_MAX_SYMBOL_BITS	8

/* A data bit of value v is @bits bus bits, of which the first @high[v] are the pulse. */
struct ledstrip_symbols {
	u8 bits;
	u8 high[2];
};

/**
 * struct ledstrip_clock - what a controller can do
 * @rate: the rate that a request really gives, or 0 if it is refused
 * @context: passed to @rate
 * @max_hz: never run above this
 * @pauses: the controller may pause between bytes
 */
struct ledstrip_clock {
	u32 (*rate)(void *context, u32 request_hz);
	void *context;
	u32 max_hz;
	bool pauses;
};

/* How well the rests fit their windows, worst first. The pulses always fit. */
enum ledstrip_fit {
	LEDSTRIP_FIT_SHORT_RESTS,
	LEDSTRIP_FIT_LONG_RESTS,
	LEDSTRIP_FIT_ALL,
};

/**
 * struct ledstrip_timing - a solution
 * @symbols: the bit patterns
 * @request_hz: what to ask of the controller
 * @clock_hz: what it then gives
 * @fit: one of &enum ledstrip_fit
 */
struct ledstrip_timing {
	struct ledstrip_symbols symbols;
	u32 request_hz;
	u32 clock_hz;
	u32 fit;
};

int ledstrip_timing_solve(const struct ledstrip_pulses *pulses, const struct ledstrip_clock *clock,
			  unsigned int max_bits, struct ledstrip_timing *timing);
struct ledstrip_window ledstrip_timing_slowest(const struct ledstrip_pulses *pulses);
u64 ledstrip_bits_to_ns(u32 bits, u32 hz);

#endif /* _LEDSTRIP_TIMING_H */
