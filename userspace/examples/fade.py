#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""Fades a strip up to white through mmap, with the standard library alone.

    fade.py [DEVICE]
"""

import mmap
import os
import sys
import time


def fade(path: str) -> None:
    with open(path, "r+b", buffering=0) as strip:
        size = strip.seek(0, os.SEEK_END)
        with mmap.mmap(strip.fileno(), size) as frame:
            for level in range(5, 256, 5):
                frame[:] = bytes([level]) * size
                frame.flush()
                time.sleep(0.02)


if __name__ == "__main__":
    try:
        fade(sys.argv[1] if len(sys.argv) > 1 else "/dev/ledstrip0")
    except OSError as error:
        sys.exit(str(error))
