/* SPDX-License-Identifier: MIT */
#pragma once

#include <linux/ctype.h>

#include <string.h>
#include <strings.h>

static inline const char* skip_spaces(const char* text) {
    while (isspace(*text))
        text++;
    return text;
}
