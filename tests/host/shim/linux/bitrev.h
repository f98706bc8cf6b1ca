/* SPDX-License-Identifier: MIT */
#pragma once

#include <linux/types.h>

static inline u8 bitrev8(u8 byte) {
    u8 reversed = 0;

    for (int i = 0; i < 8; i++)
        reversed |= (byte >> i & 1) << (7 - i);
    return reversed;
}
