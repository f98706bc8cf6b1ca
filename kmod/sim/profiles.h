/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDSTRIP_SIM_PROFILES_H
#define LEDSTRIP_SIM_PROFILES_H

#include <linux/types.h>

/**
 * enum sim_divider - how a controller gets from its parent clock to a rate
 * @SIM_DIVIDER_EXACT: any rate that is asked for
 * @SIM_DIVIDER_INTEGER: any whole divider
 * @SIM_DIVIDER_EVEN: even dividers
 * @SIM_DIVIDER_EVEN_RAISING: the same, but a parent too slow for the rate is sped up
 * @SIM_DIVIDER_SOFTWARE: a delay loop, to which toggling the pins adds its own time
 */
enum sim_divider {
	SIM_DIVIDER_EXACT,
	SIM_DIVIDER_INTEGER,
	SIM_DIVIDER_EVEN,
	SIM_DIVIDER_EVEN_RAISING,
	SIM_DIVIDER_SOFTWARE,
};

/**
 * struct sim_profile - the habits of one real controller and its driver
 * @name: what users call it
 * @parent_hz: the clock above the divider
 * @divider: how that is divided
 * @max_divider: the largest divider
 * @top_divider: max_speed_hz is announced as the parent over this; 0 if it is not
 * @max_speed_hz: a fixed ceiling on what is announced, or 0
 * @min_speed_hz: a fixed floor that is announced, or 0
 * @dma_from: the shortest transfer that goes by DMA; 0 for no DMA
 * @max_transfer: the longest transfer, or 0
 * @pause_every: without DMA the clock pauses after so many bytes; 0 for never
 * @pause_clocks: length of such a pause in clock cycles
 * @pause_ns: and in nanoseconds on top of that
 * @announces_floor: min_speed_hz is announced as the parent over @max_divider
 * @reports_rate: fills in effective_speed_hz
 * @always_has_can_dma: sets can_dma even without a channel, and then says no
 * @limit_needs_dma: @max_transfer holds only with a DMA channel
 * @hides_limit: does not announce @max_transfer, and splits transfers itself
 * @mosi_high: MOSI rests high
 */
struct sim_profile {
	const char *name;
	u32 parent_hz;
	enum sim_divider divider;
	u32 max_divider;
	u32 top_divider;
	u32 max_speed_hz;
	u32 min_speed_hz;
	u32 dma_from;
	u32 max_transfer;
	u32 pause_every;
	u32 pause_clocks;
	u32 pause_ns;
	bool announces_floor;
	bool reports_rate;
	bool always_has_can_dma;
	bool limit_needs_dma;
	bool hides_limit;
	bool mosi_high;
};

const struct sim_profile *sim_profile_find(const char *name);
u32 sim_profile_rate(const struct sim_profile *profile, u32 requested_hz);
u32 sim_profile_max_speed(const struct sim_profile *profile);
u32 sim_profile_min_speed(const struct sim_profile *profile);

#endif /* LEDSTRIP_SIM_PROFILES_H */
