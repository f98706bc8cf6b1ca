# SPDX-License-Identifier: MIT
"""Throw-away Debian systems, and the guest that boots on what they installed."""

import os
import shutil
import subprocess
from pathlib import Path

HERE = Path(__file__).resolve().parent
TOP = HERE.parents[1]
RELEASE = os.environ["RELEASE"]
MODULES = [f"/usr/lib/modules/{RELEASE}/updates/dkms/{name}.ko"
           for name in ("ledstrip", "ledstrip-sim")]

# The mounts end with the namespace, and so does any process that a package starts. The system has
# no /sys and no /run of the host's, so nothing in it can reach the host's udev or modules.
ENTER = """
    mount -t proc proc "$0/proc"
    for node in null zero urandom; do
        [ -e "$0/dev/$node" ] || touch "$0/dev/$node"
        mount --bind /dev/$node "$0/dev/$node"
    done
    [ -L "$0/dev/fd" ] || ln -s /proc/self/fd "$0/dev/fd"
    exec chroot "$0" env -i PATH=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin HOME=/root \
        DEBIAN_FRONTEND=noninteractive JOBS="$JOBS" sh -ec "$1"
"""


def run(*command, status=0, **options):
    """Runs a command, checks how it ends, and returns all of its output."""
    result = subprocess.run(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                            stderr=subprocess.STDOUT, text=True, **options)
    assert result.returncode == status, result.stdout
    return result.stdout


def listing(folder):
    return sorted(str(path.relative_to(folder)) for path in folder.rglob("*"))


class System:
    def __init__(self, folder):
        self.root = folder / "root"
        run("cp", "-a", "--reflink=auto", os.environ["CLEAN_ROOT"], self.root)
        for name in ("hosts", "resolv.conf"):
            shutil.copy(f"/etc/{name}", self.root / "etc")
        self.write("/usr/sbin/policy-rc.d", "#!/bin/sh\nexit 101\n").chmod(0o755)
        shutil.copytree(HERE / "consumer", self.path("/srv/consumer"))

    def path(self, name):
        return self.root / name.lstrip("/")

    def write(self, name, text):
        self.path(name).parent.mkdir(parents=True, exist_ok=True)
        self.path(name).write_text(text)
        return self.path(name)

    def run(self, script, status=0):
        return run("unshare", "--mount", "--pid", "--kill-child", "sh", "-ec", ENTER, self.root,
                   script, status=status)

    def traces(self):
        """Whatever is named after the project, outside the folders that the tests fill."""
        return self.run("find / -xdev -path /srv -prune -o -name '*ledstrip*' -print "
                        "-o -name '*tclled*' -print -o -name '*ledscape*' -print").split()

    def build_consumer(self, how):
        """Builds a user's programs, checks that they run, and returns their folder."""
        commands = {
            "pkg-config": """
                g++ -std=c++20 -o paint ../consumer/paint.cpp $(pkg-config --cflags --libs ledstrip)
                gcc -o ported ../consumer/ported.c $(pkg-config --cflags --libs tclled ledscape)""",
            "cmake": "cmake ../consumer && make",
        }
        folder = f"/srv/by-{how}"
        self.run(f"mkdir -p {folder} && cd {folder}\n{commands[how]}")
        assert self.run(f"{folder}/ported") == "fc 7\n"
        assert "/dev/ledstrip0" in self.run(f"{folder}/paint", status=1)
        return folder

    def boot(self, files, script):
        """Runs a script in a guest that has nothing of the project's but these files."""
        tree = self.root.parent / "tree"
        for name in files:
            if self.path(name).is_symlink() or self.path(name).is_file():
                copy = tree / name.lstrip("/")
                copy.parent.mkdir(parents=True, exist_ok=True)
                shutil.copy(self.path(name), copy, follow_symlinks=False)
        return run(TOP / "tests/harness/run-guest", "--bare", "--no-load", "--no-strips",
                   "--kernel", os.environ["GUEST_KERNEL"], "--tree", tree, "--", "sh", "-ec", script,
                   env=os.environ | {"BUILD": str(self.root.parent / "guest")})


def check_lights_a_strip(system, files, libraries):
    """The installed tool and a user's program, as a mere member of the group, judged by the wire."""
    paint = system.build_consumer("pkg-config") + "/paint"
    output = system.boot([*files, *MODULES, paint], f"""
        export LD_LIBRARY_PATH={libraries}
        modprobe ledstrip-sim
        udevadm settle
        member="setpriv --reuid nobody --regid nogroup --groups ledstrip"
        $member ledstrip fill 255,136,0
        $member ledstrip view --once
        echo between
        $member {paint}
        sync /dev/ledstrip0
        $member ledstrip view --once""")
    by_tool, by_program = output.split("between")
    assert "38;2;255;136;0m" + "●" * 60 in by_tool
    assert "38;2;12;34;56m" + "●" * 60 in by_program
