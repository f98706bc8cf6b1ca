/* SPDX-License-Identifier: MIT */
#pragma once

#include <linux/types.h>

#include <endian.h>
#include <string.h>

static inline void put_unaligned_le32(u32 value, void* to) {
    value = htole32(value);
    memcpy(to, &value, sizeof(value));
}

static inline void put_unaligned_le64(u64 value, void* to) {
    value = htole64(value);
    memcpy(to, &value, sizeof(value));
}
