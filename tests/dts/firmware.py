# SPDX-License-Identifier: MIT
"""What the Raspberry Pi's firmware does with an overlay's parameters.

The firmware is not available here. This follows its documented rules, for the kinds of parameter
that our overlays use, and refuses any other kind.
"""

import re
import struct

import libfdt

TARGET = re.compile(r"(?P<name>[a-z0-9,-]+)(?P<kind>|:0|\?|\{(?P<table>.*)\})")
ENTRY = re.compile(r"([^=,']+)='([^']*)'")


def parse_table(text):
    """Gives a look-up table, and whether other values pass through it."""
    entries = ENTRY.findall(text)
    rewritten = ",".join(f"{key}='{value}'" for key, value in entries)
    assert text in (rewritten, "," + rewritten)
    return dict(entries), text.startswith(",")


def target_of(fdt, parameter):
    declaration = bytes(fdt.getprop(fdt.path_offset("/__overrides__"), parameter))
    phandle, = struct.unpack(">I", declaration[:4])
    target = TARGET.fullmatch(declaration[4:-1].decode())
    assert target, declaration
    return fdt.node_offset_by_phandle(phandle), target


def apply_parameters(overlay, parameters):
    """Changes the file as `dtoverlay=NAME,PARAMETERS` would change the overlay."""
    fdt = libfdt.Fdt(overlay.read_bytes())
    fdt.resize(fdt.totalsize() + 1024)
    for assignment in parameters.split(","):
        parameter, equals, value = assignment.partition("=")
        node, target = target_of(fdt, parameter)
        if target["kind"] == ":0":
            fdt.setprop_u32(node, target["name"], int(value, 0))
        elif target["kind"] == "?":
            assert not equals or value == "on"
            fdt.setprop(node, target["name"], b"")
        else:
            if target["table"]:
                table, passes = parse_table(target["table"])
                value = table.get(value, value) if passes else table[value]
            fdt.setprop_str(node, target["name"], value)
    overlay.write_bytes(fdt.as_bytearray())
    return overlay
