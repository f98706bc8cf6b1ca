/* SPDX-License-Identifier: MIT */
#pragma once

#define swab64(x) __builtin_bswap64(x)
