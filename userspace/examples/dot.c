// SPDX-License-Identifier: MIT
// Runs a green dot along a strip through mmap, with no library.
//
//     cc dot.c -o dot && ./dot [DEVICE]

#include <fcntl.h>
#include <linux/ledstrip.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

static int fail(const char* path) {
    perror(path);
    return 1;
}

int main(int argc, char* argv[]) {
    const char* path = argc > 1 ? argv[1] : "/dev/ledstrip0";
    struct ledstrip_info info;
    int fd = open(path, O_RDWR);
    if (fd < 0 || ioctl(fd, LEDSTRIP_IOC_GET_INFO, &info) < 0)
        return fail(path);
    unsigned char* frame = mmap(NULL, info.frame_bytes, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    if (frame == MAP_FAILED)
        return fail(path);

    // Green is the second channel in every format; a channel has one byte or two.
    size_t pixel_bytes = info.frame_bytes / info.pixels;
    size_t channel_bytes = pixel_bytes > 4 ? 2 : 1;
    for (size_t i = 0; i < info.pixels; i++) {
        memset(frame, 0, info.frame_bytes);
        memset(frame + i * pixel_bytes + channel_bytes, 0xff, channel_bytes);
        if (fsync(fd) < 0)
            return fail(path);
        usleep(20000);
    }
    return 0;
}
