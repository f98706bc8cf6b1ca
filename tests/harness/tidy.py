#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Run clang-tidy on source files, with the flags of the host's build or else the guest's."""

import argparse
import json
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

# Clang cannot read GCC's precompiled header, and each file includes what it uses anyway.
GCC_ONLY = re.compile(r" (-Winvalid-pch|-fpch-preprocess|-include \S*cmake_pch\S*)")

# In test code the analyser spends its time on the paths through GoogleTest's macros.
ANALYSER = "clang-analyzer-core.*,clang-analyzer-cplusplus.*,clang-analyzer-unix.*"


def merge_commands(build: Path, folder: Path) -> None:
    """Write a database with one command a file. clang-tidy infers those that are missing."""
    commands: dict[str, dict[str, str]] = {}
    for side in ("host", "guest"):
        for entry in json.loads((build / side / "compile_commands.json").read_text()):
            if "cmake_pch" not in entry["file"] and "/kmod/" not in entry["file"]:
                entry["command"] = GCC_ONLY.sub("", entry["command"])
                commands.setdefault(entry["file"], entry)
    (folder / "compile_commands.json").write_text(json.dumps(list(commands.values())))


def is_clean(source: Path, database: Path) -> bool:
    command = ["clang-tidy-16", "--quiet", "-p", str(database), str(source)]
    command += ["--extra-arg=-Wno-unknown-warning-option", f"--extra-arg=-I{Path.cwd()}/kmod/uapi"]
    if source.parts[0] == "userspace":
        command += [f"--checks={ANALYSER}", "--extra-arg=-Xclang", "--extra-arg=-analyzer-config"]
        command += ["--extra-arg=-Xclang", "--extra-arg=mode=shallow"]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    if result.returncode != 0:
        print(result.stdout + result.stderr, end="", flush=True)
    return result.returncode == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, required=True)
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("sources", type=Path, nargs="+", help="relative to the checkout")
    arguments = parser.parse_args()

    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(arguments.jobs) as pool:
        merge_commands(arguments.build, Path(folder))
        results = list(pool.map(lambda source: is_clean(source, Path(folder)), arguments.sources))
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
