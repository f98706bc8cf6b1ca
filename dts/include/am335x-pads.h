/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * AM335x pad settings, stated here so that the overlays build without kernel headers.
 * A pad is three cells: its offset, one of these, and the mode. Both pull down.
 */

#define PAD_OUTPUT	0x00
/* McSPI times itself by reading its clock back from the pad. */
#define PAD_CLOCK	0x20
