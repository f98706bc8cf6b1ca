/* SPDX-License-Identifier: MIT */
#pragma once

static inline void cond_resched(void) {}
