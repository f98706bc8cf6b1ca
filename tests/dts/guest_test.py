# SPDX-License-Identifier: MIT
"""The Raspberry Pi's line, all the way to a device in a real kernel."""

from devicetree import HERE, TOP, build_overlay, run
from firmware import apply_parameters

# The first command shows that udev would load the driver for such a node.
SCRIPT = """
    modprobe --resolve-alias \
        'of:Nled-controllerT(null)Cledstrip,sk6812-rgbw'
    modprobe ledstrip-sim && udevadm settle
    cd /sys/class/ledstrip && ls && cd ledstrip0 && cat chip pixels color_order label
    ls /sys/bus/spi/devices | wc -l
    test -c /dev/ledstrip/by-label/desk
"""


def test_pi_line_makes_a_strip_with_the_chips_own_order(tmp_path):
    overlay = apply_parameters(build_overlay("ledstrip", tmp_path),
                               "chip=sk6812-rgbw,length=30,label=desk")
    output = run(TOP / "tests/harness/run-guest", "--no-strips", "--no-load",
                 "--overlay", HERE / "trees/simulated-pi.dts", "--overlay", overlay,
                 "--log", tmp_path / "kernel.log", "--", "sh", "-ec", SCRIPT).stdout
    assert output.split() == ["ledstrip", "ledstrip0", "sk6812-rgbw", "30", "grbw", "desk", "1"]
