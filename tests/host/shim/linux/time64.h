/* SPDX-License-Identifier: MIT */
#pragma once

#define NSEC_PER_USEC 1000L
#define USEC_PER_SEC 1000000L
#define NSEC_PER_SEC 1000000000L
