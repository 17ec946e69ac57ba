#!/usr/bin/env python3
"""Times whole lrx processes beside cp, gzip and each other, on Linux: processes.py [GAME [SCRATCH]].

With no GAME, it builds lrx and draws a game of the retail size. Zip and 7z files are timed if 7z is installed.
SCRATCH should be a tmpfs with room for the extracted game six times (default /dev/shm).
ROUNDS sets the runs of each command. LRX names the program (default: the release build).
LRX_RIVAL may name another build of lrx, which then runs each command too.
"""

import gzip
import itertools
import json
import os
import random
import shutil
import statistics
import struct
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LRX = os.environ.get("LRX", ROOT / "target/release/lrx")
ROUNDS = int(os.environ.get("ROUNDS", 9))
RIVAL = os.environ.get("LRX_RIVAL")
CONVERSIONS = ("--convert", "--convert=all")
Command = list[str | Path]


def run(command: Command) -> None:
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)


def is_known(command: Command) -> bool:
    """Whether the rival lrx has the command's verb and flags."""
    return subprocess.run([str(RIVAL), *command[1:], "--help"], capture_output=True).returncode == 0


def for_rival(command: Command) -> Command:
    """The rival lrx works on the folders that it made itself, where it has any."""

    def own(argument: str | Path) -> str | Path:
        folder = Path(f"{argument}-rival")
        return folder if isinstance(argument, Path) and folder.is_dir() else argument

    return [str(RIVAL), *map(own, command[1:])]


def undo(command: Command, output: Path) -> None:
    """Lets the next run start afresh. Adding a mod a second time would reuse its packed bitmaps."""
    shutil.rmtree(output, ignore_errors=True)
    if command[1:3] == ["mod", "add"]:
        run([command[0], "mod", "remove", *command[3:]])


def race(commands: dict[str, Command], pairs: list[tuple[str, str]], output: Path) -> None:
    """Prints medians. The commands take turns, so that noise falls on all alike."""
    if RIVAL:
        own = {name: command for name, command in commands.items() if command[0] == LRX and is_known(command)}
        commands = commands | {f"rival {name}": for_rival(command) for name, command in own.items()}
        pairs = pairs + [(name, f"rival {name}") for name in own]
    laps: dict[str, list[float]] = {name: [] for name in commands}
    for _, (name, command) in itertools.product(range(ROUNDS), commands.items()):
        start = time.perf_counter()
        run(command)
        laps[name].append(1e3 * (time.perf_counter() - start))
        undo(command, output)
    for name, other in pairs:
        own, others = statistics.median(laps[name]), statistics.median(laps[other])
        print(f"{name:28}{own:8.1f} ms {own / others:7.3f} x {other} ({others:.1f} ms)", flush=True)


def report_heap(name: str, command: Command, output: Path) -> None:
    """The most anonymous memory seen. Mapped archives are not part of it."""
    peak = 0
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        while process.poll() is None:
            for line in Path(f"/proc/{process.pid}/status").read_text().splitlines():
                peak = max(peak, int(line.split()[1]) if line.startswith("RssAnon:") else 0)
    if process.returncode != 0:
        raise subprocess.CalledProcessError(process.returncode, command)
    undo(command, output)
    print(f"heap of {name:28}{peak * 1024 / 1e6:6.1f} MB", flush=True)


def own_copy(game: Path, folder: Path) -> Path:
    """A game to add mods to, and another for the rival."""
    shutil.copytree(game, folder)
    if RIVAL:
        shutil.copytree(game, f"{folder}-rival")
    return folder


def edit_one_picture(folder: Path) -> None:
    """Gives the largest picture that is no wall the pixels of another like it."""
    pictures = [path for path in folder.rglob("*.png") if path.name[0].isalpha() and "CYLINDER" not in path.parts]
    pictures.sort(key=lambda path: (-path.stat().st_size, path))
    edited = pictures[0].read_bytes()
    shutil.copyfile(next(path for path in pictures if path.read_bytes() != edited), pictures[0])


def modders_loop(game: Path, tree: Path, scratch: Path) -> None:
    out = scratch / "out"
    programs = {"": LRX} | ({"-rival": RIVAL} if RIVAL else {})
    extract: Command = [LRX, "extract", game, "-j2"]
    to_patch: Command = ["-o", scratch / "patch.box", "--overwrite"]
    commands: dict[str, Command] = {"cp -r": ["cp", "-r", tree, out], "extract": [*extract, "-o", out]}
    for flag in CONVERSIONS:
        untouched, edited = scratch / f"untouched{flag}", scratch / f"edited{flag}"
        for suffix, program in programs.items():
            for folder in (untouched, edited):
                run([program, "extract", game, flag, "-o", f"{folder}{suffix}"])
            edit_one_picture(Path(f"{edited}{suffix}"))
        commands[f"extract {flag}"] = [*extract, flag, "-o", out]
        commands[f"again {flag}"] = [*extract, flag, "-o", untouched]
        commands[f"pack {flag}"] = [LRX, "pack", edited, "-j2", "--changed-from", game, *to_patch]
        commands[f"mod add {flag}"] = [LRX, "mod", "add", own_copy(game, scratch / f"game{flag}"), edited, "-j2"]
    commands["export"] = [LRX, "export", game, "-j2", "-o", out]
    pairs = [(name, "extract") for name in commands if "--convert" in name]
    race(commands, [("extract", "cp -r"), *pairs, ("export", "extract --convert")], out)
    commands["pack --level 1"] = [LRX, "pack", tree, "-j2", "--level", "1", "-o", scratch / "packed.box"]
    for name in list(commands)[1:]:
        report_heap(name, commands[name], out)


def many_mods(game: Path, _: Path, scratch: Path) -> None:
    """Each of 50 mods gives one wall the picture of the next."""
    work, small = scratch / "work", scratch / "small"
    run([LRX, "extract", game, "--convert=all", "-o", work])
    walls = sorted(work.rglob("OUT.png"))[:51]
    mods: list[Path] = []
    for wall, other in zip(walls, walls[1:]):
        mods.append(scratch / wall.parent.name)
        repainted = mods[-1] / wall.relative_to(work)
        repainted.parent.mkdir(parents=True)
        shutil.copyfile(other, repainted)
    (small / "LANGUAGE").mkdir(parents=True)
    (small / "LANGUAGE/UK.LTX.txt").write_text("Dig\n")
    bare, full = own_copy(game, scratch / "bare"), own_copy(game, scratch / "full")
    fill: Command = [LRX, "mod", "add", full, *mods]
    run(fill)
    if RIVAL:
        run(for_rival(fill))
    few, many = f"{len(mods[:5])} walls", f"{len(mods)} walls"
    commands: dict[str, Command] = {
        f"add {few}": [LRX, "mod", "add", bare, *mods[:5], "-j2"],
        f"add {many}": [LRX, "mod", "add", bare, *mods, "-j2"],
        "add a text": [LRX, "mod", "add", bare, small, "-j2"],
        f"add it beside {many}": [LRX, "mod", "add", full, small, "-j2"],
    }
    race(commands, [(f"add {many}", f"add {few}"), (f"add it beside {many}", "add a text")], scratch / "out")
    for name in (f"add {many}", f"add it beside {many}"):
        report_heap(name, commands[name], scratch / "out")


def draw_new_level(path: Path, paint_wall: bool) -> None:
    """Replaces all the terrain of a Tiled map with floors of earth and of steel, and keeps only the ways in and out."""
    level = json.loads(path.read_text())
    layers = {layer["name"]: layer for layer in level["layers"]}
    empty, earth, steel = 0, 2, 3
    rows = [empty] * 12 + [earth] * 8 + [steel] * 4
    layers["terrain"]["data"] = [rows[y % len(rows)] for y in range(level["height"]) for _ in range(level["width"])]
    entities = layers["entities"]
    entities["objects"] = [one for one in entities["objects"] if one["type"] in ("entrance", "exit")]
    next(rule for rule in level["properties"] if rule["name"] == "paint_wall")["value"] = paint_wall
    path.write_text(json.dumps(level))


def new_level(game: Path, _: Path, scratch: Path) -> None:
    """The mod is the whole extracted game, with one map redrawn."""
    commands: dict[str, Command] = {}
    for name, paint_wall in (("new level", False), ("with paint_wall", True)):
        work = scratch / name
        run([LRX, "extract", game, "--convert=tiled", "-o", work])
        draw_new_level(min(work.rglob("*.tmj")), paint_wall)
        commands[name] = [LRX, "mod", "add", own_copy(game, scratch / f"game {name}"), work, "-j2"]
    race(commands, [("with paint_wall", "new level")], scratch / "out")
    report_heap("with paint_wall", commands["with paint_wall"], scratch / "out")


def small_entries(count: int) -> bytes:
    names = b"".join(struct.pack("<I", 12) + b"%04d\\%07d" % (number // 50, number) for number in range(count))
    start = 22 + len(names) + 8 * count
    tables = struct.pack(f"<{2 * count + 2}I", count, *range(start, start + 100 * count, 100), count, *[100] * count)
    return b"LEMBOX" + struct.pack("<II", count, len(names)) + names + tables + bytes(100 * count)


def reading_and_packing(game: Path, tree: Path, scratch: Path) -> None:
    out, bitmaps = scratch / "out", sorted(tree.rglob("*.BMP"))
    pixels = b"".join(bitmap.read_bytes() for bitmap in bitmaps[:2000])
    (scratch / "bitmaps.gz").write_bytes(gzip.compress(pixels, compresslevel=6))
    (scratch / "chunks").write_bytes(pixels[: 8 << 20])
    for count in (10_000, 100_000):
        (scratch / f"{count}.box").write_bytes(small_entries(count))
    commands: dict[str, Command] = {
        "test -j1": [LRX, "test", game, "-j1"],
        "test -j2": [LRX, "test", game, "-j2"],
        "test --deep": [LRX, "test", game, "-j2", "--deep"],
        "list": [LRX, "list", game],
        "list --json": [LRX, "list", game, "--json"],
        "cat": [LRX, "cat", game, bitmaps[0].relative_to(tree)],
        "encode -j1": [LRX, "encode", scratch / "chunks", "-j1"],
        "encode -j2": [LRX, "encode", scratch / "chunks", "-j2"],
        "gzip -d": ["gzip", "-dc", scratch / "bitmaps.gz"],
        "decode": [LRX, "decode", scratch / "bitmaps.gz"],
        "10,000 entries": [LRX, "extract", scratch / "10000.box", "-j2", "-o", out],
        "100,000 entries": [LRX, "extract", scratch / "100000.box", "-j2", "-o", out],
    }
    pairs = [("test -j1", "test -j2"), ("list", "test -j1"), ("list --json", "test -j1"), ("cat", "test -j1")]
    pairs += [("test --deep", "test -j2")]
    pairs += [("encode -j1", "encode -j2"), ("decode", "gzip -d"), ("100,000 entries", "10,000 entries")]
    race(commands, pairs, out)
    for name in ("10,000 entries", "100,000 entries"):
        report_heap(name, commands[name], out)


def explaining(scratch: Path) -> None:
    """The text is the words of the Apache licence in a seeded order, enough for a gzip of about 10 MB."""
    words = (ROOT / "LICENSE-APACHE").read_text().split()
    stream = scratch / "text.gz"
    stream.write_bytes(gzip.compress(" ".join(random.Random(1).choices(words, k=5_500_000)).encode(), compresslevel=6))
    commands: dict[str, Command] = {"gzip -d": ["gzip", "-dc", stream]}
    pairs: list[tuple[str, str]] = []
    for flags in (["--summary"], ["--json"], []):
        name = " ".join(["explain", *flags])
        commands[name] = [LRX, "explain", stream, *flags]
        pairs.append((name, "gzip -d"))
    print(f"a gzip of {stream.stat().st_size:,} bytes")
    race(commands, pairs, scratch / "out")
    report_heap("explain", commands["explain"], scratch / "out")


def downloads(game: Path, scratch: Path) -> None:
    """7z only unpacks the archives, and lrx also extracts them."""
    if not shutil.which("7z"):
        print("7z is not installed, so zip and 7z files are not timed")
        return
    out = scratch / "out"
    for kind in ("zip", "7z"):
        download = scratch / f"game.{kind}"
        run(["7z", "a", "-mx=1", download, *game.resolve().iterdir()])
        commands: dict[str, Command] = {
            f"extract of a {kind}": ["env", f"TMPDIR={scratch}", LRX, "extract", download, "-j2", "-o", out],
            "7z x": ["7z", "x", download, f"-o{out}"],
        }
        race(commands, [(f"extract of a {kind}", "7z x")], out)


def drawn_game(scratch: Path) -> Path:
    if "LRX" not in os.environ:
        subprocess.run(["cargo", "build", "--release"], cwd=ROOT, check=True)
    draw: Command = ["cargo", "run", "--release", "--no-default-features", "--example", "demo", "--"]
    subprocess.run([*draw, scratch / "drawn", "--retail-size"], cwd=ROOT, check=True)
    return scratch / "drawn"


def measure(game: Path, scratch: Path) -> None:
    tree = scratch / "tree"
    run([LRX, "extract", game, "-o", tree])
    for part in (modders_loop, many_mods, new_level, reading_and_packing):
        with tempfile.TemporaryDirectory(dir=scratch) as own:
            part(game, tree, Path(own))
    explaining(scratch)
    downloads(game, scratch)


if __name__ == "__main__":
    if len(sys.argv) > 3 or "--help" in sys.argv:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory(dir=sys.argv[2] if len(sys.argv) == 3 else "/dev/shm") as folder:
        measure(Path(sys.argv[1]) if sys.argv[1:] else drawn_game(Path(folder)), Path(folder))
