/* SPDX-License-Identifier: MIT */
#pragma once

/* The kernel's classes are those of Latin-1, and take a char of either sign. */

static inline int kernel_isdigit(int c) {
    return c >= '0' && c <= '9';
}

static inline int kernel_isspace(unsigned char c) {
    return c == ' ' || (c >= '\t' && c <= '\r') || c == 0xa0;
}

static inline unsigned char kernel_tolower(unsigned char c) {
    return (c >= 'A' && c <= 'Z') || (c >= 0xc0 && c <= 0xde && c != 0xd7) ? c + 0x20 : c;
}

#define isdigit(c) kernel_isdigit(c)
#define isspace(c) kernel_isspace(c)
#define tolower(c) kernel_tolower(c)
