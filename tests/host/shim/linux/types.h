/* SPDX-License-Identifier: MIT */
#pragma once

/* The system's header has the types of the uAPI; the kernel's own come on top. */
#include_next <linux/types.h>

#include <stdbool.h>
#include <stddef.h>

typedef __u8 u8;
typedef __u16 u16;
typedef __u32 u32;
typedef __u64 u64;
typedef __s32 s32;
typedef __s64 s64;
