/* SPDX-License-Identifier: MIT */
/*
 * The interface of LEDscape as of 2013, over /dev/ledstripN. pkg-config name: ledscape.
 *
 * Strip k is /dev/ledstripk, of any chip, length and format. One thread at a time may use a handle.
 */
#ifndef LEDSTRIP_LEDSCAPE_H
#define LEDSTRIP_LEDSCAPE_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define LEDSCAPE_NUM_STRIPS 32

/* a is padding, and reaches no LED. */
typedef struct __attribute__((__packed__)) {
    uint8_t b;
    uint8_t r;
    uint8_t g;
    uint8_t a;
} ledscape_pixel_t;

/* A frame is an array of these: frame[pixel].strip[k]. */
typedef struct __attribute__((__packed__)) {
    ledscape_pixel_t strip[LEDSCAPE_NUM_STRIPS];
} ledscape_frame_t;

typedef struct ledscape ledscape_t;

/*
 * Opens the strips that exist and allocates two black frames. If there is no strip, or one cannot
 * be used, says why on stderr, sets errno and returns NULL.
 *
 * LEDscape never returned NULL, so its programs do not check. Passing NULL on to
 * ledscape_frame(), ledscape_draw() or ledscape_wait() ends the program with status 1.
 */
ledscape_t* ledscape_init(unsigned num_pixels);

/* Frame 0 or 1; NULL for any other number. */
ledscape_frame_t* ledscape_frame(ledscape_t* leds, unsigned n);

/*
 * Starts frame n on all strips and returns; the frame may be drawn in again at once. A strip that
 * has gone is reported on stderr and passed over from then on.
 */
void ledscape_draw(ledscape_t* leds, unsigned n);

/* Returns non-zero when the last draw is done, and at once before the first. */
uint32_t ledscape_wait(ledscape_t* leds);

/* Reaches the first 256 pixels; index the frame for the others. */
void ledscape_set_color(ledscape_frame_t* frame, uint8_t strip, uint8_t pixel, uint8_t r, uint8_t g,
                        uint8_t b);

/* Leaves the strips lit. */
void ledscape_close(ledscape_t* leds);

#ifdef __cplusplus
}
#endif

#endif
