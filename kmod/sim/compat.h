/* SPDX-License-Identifier: GPL-2.0-only */
/* Differences between kernel versions that only the simulator meets, on top of ../compat.h. */
#ifndef LEDSTRIP_SIM_COMPAT_H
#define LEDSTRIP_SIM_COMPAT_H

#include <linux/of.h>
#include <linux/spi/spi.h>

#include "../compat.h"

static inline unsigned int sim_chip_select(struct spi_device *spi)
{
#if LEDSTRIP_KERNEL_BEFORE(6, 3)
	return spi->chip_select;
#else
	return spi_get_chipselect(spi, 0);
#endif
}

/* Before 6.9 spi-bcm2835 kept its limit to itself, and split transfers unasked. */
#define SIM_BCM2835_HIDES_LIMIT LEDSTRIP_KERNEL_BEFORE(6, 9)

/* Since 6.8. Before, the bit means nothing to the SPI core. */
#ifndef SPI_TRANS_FAIL_IO
#define SPI_TRANS_FAIL_IO BIT(1)
#endif

static inline int sim_split_transfers(struct spi_controller *ctlr, struct spi_message *msg,
				      size_t limit)
{
#if LEDSTRIP_KERNEL_BEFORE(6, 9)
	return spi_split_transfers_maxsize(ctlr, msg, limit, GFP_KERNEL);
#else
	return spi_split_transfers_maxsize(ctlr, msg, limit);
#endif
}

#ifdef CONFIG_OF_OVERLAY
static inline int sim_overlay_apply(const void *blob, u32 size, int *id)
{
#if LEDSTRIP_KERNEL_BEFORE(6, 6)
	return of_overlay_fdt_apply(blob, size, id);
#else
	return of_overlay_fdt_apply(blob, size, id, NULL);
#endif
}
#endif

#endif /* LEDSTRIP_SIM_COMPAT_H */
