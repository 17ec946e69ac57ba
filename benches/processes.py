#!/usr/bin/env python3
"""Times whole lrx processes beside cp and gzip, on Linux: processes.py GAME [SCRATCH].

SCRATCH should be a tmpfs with room for the extracted game three times (default /dev/shm).
"""

import gzip
import itertools
import shutil
import statistics
import struct
import subprocess
import sys
import tempfile
import time
from pathlib import Path

LRX = Path(__file__).resolve().parent.parent / "target/release/lrx"
ROUNDS = 9
Command = list[str | Path]


def race(commands: dict[str, Command], output: Path) -> dict[str, float]:
    """Median seconds. The commands take turns, so that noise falls on all alike."""
    laps: dict[str, list[float]] = {name: [] for name in commands}
    for _, (name, command) in itertools.product(range(ROUNDS), commands.items()):
        shutil.rmtree(output, ignore_errors=True)
        start = time.perf_counter()
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        laps[name].append(time.perf_counter() - start)
    shutil.rmtree(output, ignore_errors=True)
    return {name: statistics.median(times) for name, times in laps.items()}


def peak_heap(command: Command) -> float:
    """The most anonymous memory seen, in MB. Mapped archives are not part of it."""
    peak = 0
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
        while process.poll() is None:
            for line in Path(f"/proc/{process.pid}/status").read_text().splitlines():
                peak = max(peak, int(line.split()[1]) if line.startswith("RssAnon:") else 0)
    return peak * 1024 / 1e6


def small_entries(count: int) -> bytes:
    names = b"".join(struct.pack("<I", 12) + b"%04d\\%07d" % (number // 50, number) for number in range(count))
    start = 22 + len(names) + 8 * count
    tables = struct.pack(f"<{2 * count + 2}I", count, *range(start, start + 100 * count, 100), count, *[100] * count)
    return b"LEMBOX" + struct.pack("<II", count, len(names)) + names + tables + bytes(100 * count)


def measure(game: Path, scratch: Path) -> None:
    tree, out = scratch / "tree", scratch / "out"
    subprocess.run([LRX, "extract", game, "-o", tree], check=True)
    bitmaps = sorted(tree.rglob("*.BMP"))
    with gzip.open(scratch / "bitmaps.gz", "wb", compresslevel=6) as stream:
        stream.writelines(bitmap.read_bytes() for bitmap in bitmaps[:2000])
    for count in (10_000, 100_000):
        (scratch / f"{count}.box").write_bytes(small_entries(count))

    commands: dict[str, Command] = {
        "cp -r": ["cp", "-r", tree, out],
        "extract": [LRX, "extract", game, "-j2", "-o", out],
        "extract --convert": [LRX, "extract", game, "-j2", "-o", out, "--convert"],
        "test -j1": [LRX, "test", game, "-j1"],
        "test -j2": [LRX, "test", game, "-j2"],
        "list": [LRX, "list", game],
        "list --json": [LRX, "list", game, "--json"],
        "cat": [LRX, "cat", game, bitmaps[0].relative_to(tree)],
        "gzip -d": ["gzip", "-dc", scratch / "bitmaps.gz"],
        "decode": [LRX, "decode", scratch / "bitmaps.gz"],
        "10,000 entries": [LRX, "extract", scratch / "10000.box", "-j2", "-o", out],
        "100,000 entries": [LRX, "extract", scratch / "100000.box", "-j2", "-o", out],
    }
    seconds = race(commands, out)
    for name, other in [
        ("extract", "cp -r"),
        ("extract --convert", "extract"),
        ("test -j2", "test -j1"),
        ("list", "test -j1"),
        ("list --json", "test -j1"),
        ("cat", "test -j1"),
        ("decode", "gzip -d"),
        ("100,000 entries", "10,000 entries"),
    ]:
        ratio = seconds[name] / seconds[other]
        print(f"{name:18}{1e3 * seconds[name]:7.1f} ms {ratio:7.3f} x {other} ({1e3 * seconds[other]:.1f} ms)")
    print(f"test -j1 decodes {sum(bitmap.stat().st_size for bitmap in bitmaps) / seconds['test -j1'] / 1e6:.0f} MB/s")

    commands["pack"] = [LRX, "pack", tree, "-j2", "--level", "1", "-o", scratch / "packed.box"]
    for name in ("extract", "extract --convert", "10,000 entries", "100,000 entries", "pack"):
        print(f"heap of {name:18}{peak_heap(commands[name]):6.1f} MB")
        shutil.rmtree(out, ignore_errors=True)


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory(dir=sys.argv[2] if len(sys.argv) == 3 else "/dev/shm") as folder:
        measure(Path(sys.argv[1]), Path(folder))
