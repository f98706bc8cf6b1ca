/* SPDX-License-Identifier: MIT */
#pragma once

#define BIT(n) (1UL << (n))
