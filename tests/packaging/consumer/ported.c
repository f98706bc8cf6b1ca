// SPDX-License-Identifier: MIT
#include <ledscape.h>
#include <linux/ledstrip.h>
#include <tclled.h>

#include <stdio.h>

int main(void) {
    tcl_color color;
    ledscape_frame_t frame;
    write_color(&color, 255, 0, 0);
    ledscape_set_color(&frame, 3, 0, 7, 8, 9);
    printf("%02x %d\n", color.flag, frame.strip[3].r);
    return 0;
}
