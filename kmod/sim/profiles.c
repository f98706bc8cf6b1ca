// SPDX-License-Identifier: GPL-2.0-only
/* The controllers that the simulator imitates. docs/simulator.md says which figures are guesses. */
#include <linux/kernel.h>
#include <linux/sizes.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "compat.h"
#include "profiles.h"

#define MHZ(n) ((n) * 1000000U)

/* What three GPIO writes add to each bit of a bit-banged bus. */
#define SIM_GPIO_BIT_NS 1000

static const struct sim_profile sim_profiles[] = {
	{
		.name = "ideal",
		.parent_hz = MHZ(100),
		.divider = SIM_DIVIDER_EXACT,
		.top_divider = 1,
		.reports_rate = true,
		.dma_from = 1,
	}, {
		.name = "bcm2835",
		.parent_hz = MHZ(500),
		.divider = SIM_DIVIDER_EVEN,
		.max_divider = 65536,
		.top_divider = 2,
		.reports_rate = true,
		.dma_from = 96,
		.max_transfer = 65532,
		.limit_needs_dma = true,
		.hides_limit = SIM_BCM2835_HIDES_LIMIT,
		.pause_every = 1,
		.pause_clocks = 1,
	}, {
		.name = "bcm2835aux",
		.parent_hz = MHZ(500),
		.divider = SIM_DIVIDER_EVEN,
		.max_divider = 8192,
		.reports_rate = true,
		.pause_every = 1,
		.pause_clocks = 1,
	}, {
		.name = "dw",
		.parent_hz = MHZ(200),
		.divider = SIM_DIVIDER_EVEN,
		.max_divider = 65534,
		.top_divider = 1,
		.reports_rate = true,
		.dma_from = 65,
	}, {
		.name = "omap2-mcspi",
		.parent_hz = MHZ(48),
		.divider = SIM_DIVIDER_INTEGER,
		.max_divider = 32768,
		.top_divider = 1,
		.announces_floor = true,
		.dma_from = 160,
		.always_has_can_dma = true,
		.pause_every = 1,
		.pause_ns = 1000,
	}, {
		.name = "am67a-mcspi",
		.parent_hz = MHZ(50),
		.divider = SIM_DIVIDER_INTEGER,
		.max_divider = 32768,
		.top_divider = 1,
		.announces_floor = true,
		.dma_from = 160,
		.always_has_can_dma = true,
		.max_transfer = SZ_4K - 1,
		.limit_needs_dma = true,
		.pause_every = 1,
		.pause_ns = 1000,
	}, {
		.name = "rockchip",
		.parent_hz = MHZ(200),
		.divider = SIM_DIVIDER_EVEN,
		.max_divider = 65534,
		.top_divider = 2,
		.max_speed_hz = MHZ(50),
		.announces_floor = true,
		.dma_from = 64,
		.max_transfer = 65535,
	}, {
		.name = "sun6i",
		.parent_hz = MHZ(24),
		.divider = SIM_DIVIDER_EVEN_RAISING,
		.max_divider = 32768,
		.max_speed_hz = MHZ(100),
		.min_speed_hz = 3000,
		.reports_rate = true,
		.dma_from = 65,
		.max_transfer = SZ_16M - 2,
		.pause_every = 64,
		.pause_ns = 5000,
		.mosi_high = true,
	}, {
		.name = "gpio",
		.parent_hz = MHZ(1),
		.divider = SIM_DIVIDER_SOFTWARE,
	},
};

const struct sim_profile *sim_profile_find(const char *name)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(sim_profiles); i++)
		if (!strcmp(sim_profiles[i].name, name))
			return &sim_profiles[i];
	return NULL;
}

/* The rate that the controller believes it gives. Like the real ones, it rounds down. */
u32 sim_profile_rate(const struct sim_profile *profile, u32 requested_hz)
{
	u32 parent_hz = profile->parent_hz;
	u32 divider;

	requested_hz = max(requested_hz, 1U);

	if (profile->divider == SIM_DIVIDER_EXACT)
		return requested_hz;
	if (profile->divider == SIM_DIVIDER_SOFTWARE)
		return NSEC_PER_SEC / (NSEC_PER_SEC / requested_hz + SIM_GPIO_BIT_NS) ?: 1;
	if (profile->divider == SIM_DIVIDER_EVEN_RAISING)
		parent_hz = max(parent_hz, 2 * requested_hz);

	divider = min((parent_hz - 1) / requested_hz + 1, profile->max_divider);
	if (profile->divider != SIM_DIVIDER_INTEGER)
		divider = round_up(divider, 2);
	return max(parent_hz / divider, 1U);
}

u32 sim_profile_max_speed(const struct sim_profile *profile)
{
	u32 divided_hz = profile->top_divider ? profile->parent_hz / profile->top_divider : 0;

	return min_not_zero(divided_hz, profile->max_speed_hz);
}

u32 sim_profile_min_speed(const struct sim_profile *profile)
{
	if (profile->announces_floor)
		return profile->parent_hz / profile->max_divider;
	return profile->min_speed_hz;
}
