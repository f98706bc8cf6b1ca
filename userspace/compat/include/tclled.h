/* SPDX-License-Identifier: MIT */
/*
 * The interface of elinux-tcl, over /dev/ledstripN. pkg-config name: tclled.
 *
 * Open the strip where the program opened spidev; write-only will do. Any chip and any format
 * work. Calls that fail set errno. Threads may use different buffers and files at the same time,
 * but the gamma tables belong to the process: call set_gamma() before starting them.
 */
#ifndef LEDSTRIP_TCLLED_H
#define LEDSTRIP_TCLLED_H

#include <stdint.h>
#include <stdlib.h>

#ifdef __cplusplus
extern "C" {
#endif

/* flag is P9813's check byte. write_color() keeps it right, and send_buffer() does not need it. */
typedef struct tcl_color {
    uint8_t flag;
    uint8_t blue;
    uint8_t green;
    uint8_t red;
} tcl_color;

typedef struct tcl_buffer {
    int leds;
    size_t size;       /* bytes at buffer: 4 * leds + 12 */
    tcl_color* buffer; /* one zero word, the pixels, two zero words */
    tcl_color* pixels; /* buffer + 1 */
} tcl_buffer;

/* Allocates black pixels. Returns 0 or -1. */
int tcl_init(tcl_buffer* buf, int leds);
void tcl_free(tcl_buffer* buf);

/* Returns 0 if fd is a strip that is open for writing. Else says why on stderr and returns -1. */
int spi_init(int fd);

void write_color(tcl_color* pixel, uint8_t red, uint8_t green, uint8_t blue);

/* write_color() through the tables of set_gamma(), which start out as a gamma of 1. */
void write_gamma_color(tcl_color* pixel, uint8_t red, uint8_t green, uint8_t blue);

/* Each value v becomes floor(255 * (v / 255)^gamma + 0.5). */
void set_gamma(double red, double green, double blue);

/*
 * Sends one frame, and returns buf->size or -1. Pixels past the strip's end are left out, and
 * LEDs past the buffer's end keep their colours.
 */
int send_buffer(int fd, tcl_buffer* buf);

#ifdef __cplusplus
}
#endif

#endif
