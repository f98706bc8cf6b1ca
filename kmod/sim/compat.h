/* SPDX-License-Identifier: GPL-2.0-only */
/* Differences between kernel versions that only the simulator meets. */
#ifndef LEDSTRIP_SIM_COMPAT_H
#define LEDSTRIP_SIM_COMPAT_H

#include <linux/spi/spi.h>
#include <linux/version.h>

static inline unsigned int sim_chip_select(struct spi_device *spi)
{
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 3, 0)
	return spi->chip_select;
#else
	return spi_get_chipselect(spi, 0);
#endif
}

/* Before 6.9 spi-bcm2835 kept its limit to itself, and split transfers unasked. */
#define SIM_BCM2835_HIDES_LIMIT (LINUX_VERSION_CODE < KERNEL_VERSION(6, 9, 0))

static inline int sim_split_transfers(struct spi_controller *ctlr, struct spi_message *msg,
				      size_t limit)
{
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 9, 0)
	return spi_split_transfers_maxsize(ctlr, msg, limit, GFP_KERNEL);
#else
	return spi_split_transfers_maxsize(ctlr, msg, limit);
#endif
}

#endif /* LEDSTRIP_SIM_COMPAT_H */
