# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Making and applying manifests of many files: memory, and how time grows."""

import contextlib
import os
import shutil
import tempfile
from pathlib import Path
from typing import Iterator, NamedTuple

from harness import KGOST, Check, Command, Result, random_file, run

COUNTS = 25_000, 50_000, 100_000, 200_000
MEMORY_LIMIT = 128e6
# The limit on the cost of a file in the largest tree, over that in the least.
GROWTH_LIMIT = 1.3
OLD_MANIFESTS = 500
REPEATS = 3
XATTR = "user.ima" if os.geteuid() else "security.ima"


class Cost(NamedTuple):
    cpu: float
    wall: float
    memory: int


def cost(command: Command) -> Cost:
    times = run(["time", "--format=%M", "--output=peak", *command])
    return Cost(*times, int(Path("peak").read_text()) * 1024)


def path_of(number: int) -> str:
    """About as long as the paths of a real system, at 72 bytes."""
    return (f"tree/usr/lib/x86_64-linux-gnu/package-{number // 100:04}"
            f"/libexec/some-program-{number:06}")


def unsign(count: int) -> None:
    for path in map(path_of, range(count)):
        if XATTR in os.listxattr(path):
            os.removexattr(path, XATTR)


def grow(start: int, count: int) -> None:
    """Small files, so that hashing hides nothing."""
    for number in range(start, count):
        random_file(path_of(number), 100 + number % 900)
        os.chmod(path_of(number), 0o755)


def checks(name: str, costs: list[Cost]) -> Iterator[Check]:
    each = [found.cpu / count for found, count in zip(costs, COUNTS)]
    last = costs[-1]
    yield Check(f"`ima {name}` of {COUNTS[-1]:,} files, in under 128 MB",
                last.memory < MEMORY_LIMIT,
                f"{last.memory / 1e6:.0f} MB, in {last.wall:.1f} s "
                f"({last.cpu:.1f} s of CPU)")
    yield Check(f"`ima {name}` takes linear time",
                each[-1] < GROWTH_LIMIT * each[0],
                "CPU time a file: " + ", ".join(
                    f"{seconds * 1e6:.0f} µs at {count:,}"
                    for seconds, count in zip(each, COUNTS)))


def measure() -> Iterator[Result]:
    run([KGOST, "key", "gen", "-o", "key"])
    run([KGOST, "cert", "self", "--key", "key", "--subject", "CN=bench",
         "--profile", "ima", "-o", "cert"])
    ima = [str(KGOST), "ima"]
    make = [*ima, "manifest", "--key", "key", "--cert", "cert", "-r"]
    use = ["--trust", "cert", "--manifest", "new.manifest", "-r", "tree"]
    where = ["--xattr-user"] if os.geteuid() else []

    made, applied = [], []
    for start, count in zip((0, *COUNTS), COUNTS):
        grow(start, count)
        made.append(min(cost([*make, "tree", "-o", "new.manifest"])
                        for _ in range(REPEATS)))
        tries = []
        for _ in range(REPEATS):
            unsign(count)
            tries.append(cost([*ima, "apply", *where, *use]))
        applied.append(min(tries))
    yield from checks("manifest", made)
    yield from checks("apply", applied)

    # These have files of the same sizes, and are searched before the new one.
    for number in range(2000):
        random_file(f"old/{number}", 100 + number % 900)
    run([*make, "--all", "old", "-o", "old.manifest"])
    os.mkdir("pile")
    for number in range(OLD_MANIFESTS):
        os.link("old.manifest", f"pile/{number}.manifest")
    alone = cost([*ima, "check", *use])
    piled = cost([*ima, "check", *use, "--manifest", "pile"])
    yield Check(
        f"`ima check` of those files, with {OLD_MANIFESTS} more manifests of "
        "2,000 files each", piled.memory < MEMORY_LIMIT,
        f"{piled.memory / 1e6:.0f} MB and {piled.cpu:.1f} s of CPU, against "
        f"{alone.memory / 1e6:.0f} MB and {alone.cpu:.1f} s with one manifest")


def tmpfs_will_do() -> bool:
    try:
        with tempfile.TemporaryFile(dir="/dev/shm") as file:
            os.setxattr(file.fileno(), XATTR, b"\4")
    except OSError:
        return False
    return shutil.disk_usage("/dev/shm").free > 2 * 4096 * COUNTS[-1]


def results() -> Iterator[Result]:
    """The files are in memory if they can be, so that no disk is measured."""
    parent = "/dev/shm" if tmpfs_will_do() else Path.cwd()
    with tempfile.TemporaryDirectory(prefix="bench-", dir=parent) as scratch:
        with contextlib.chdir(scratch):
            yield from measure()
