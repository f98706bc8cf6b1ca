/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * AM67A pad settings, stated here so that the overlays build without kernel headers.
 * A pad is two cells: its offset and one of these. Both select mode 0 and pull down.
 */

#define PAD_OUTPUT	0x00000
/* McSPI times itself by reading its clock back from the pad. */
#define PAD_CLOCK	0x44000
