"""Kills `lrx mod`, and fills its disk, at each system call that writes. Needs lrx on the PATH, and strace."""

import itertools
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

DEMO = Path(__file__).resolve().parent.parent / "assets/demo"
CALLS = ["openat", "write", "pwrite64", "fsync", "mkdir", "linkat", "renameat", "renameat2", "rename", "unlink", "rmdir"]
FAULTS = {"kill -9": "signal=KILL", "a full disk": "error=ENOSPC"}
EDITS = [("LANGUAGE/UK.LTX.txt", "Dig\nOptions\n\nSave them\nQuit\n"), ("COMPILED/MOLEHILL.LVL.toml", "seconds = 9\n")]
Tree = dict[Path, bytes | None]


def lrx(*arguments: str | Path) -> bytes:
    return subprocess.run(["lrx", "-q", *arguments], check=True, capture_output=True).stdout


def tree(folder: Path) -> Tree:
    return {path.relative_to(folder): path.read_bytes() if path.is_file() else None for path in folder.rglob("*")}


def interrupt(start: Path, command: list[str | Path], original: Tree, fault: str) -> int:
    """Tries the fault at each call in turn, and gives how often it struck."""
    game, log, count = start.with_name("game"), start.with_name("log"), 0
    listed = lrx("list", start)
    for call in CALLS:
        for nth in itertools.count(1):
            shutil.rmtree(game, ignore_errors=True)
            shutil.copytree(start, game)
            strace = ["strace", "-fo", log, "-e", f"trace=?{call}", "-e", f"inject=?{call}:{FAULTS[fault]}:when={nth}"]
            run = subprocess.run([*strace, "lrx", "-q", "-j1", "mod", command[0], game, *command[1:]], capture_output=True)
            if "INJECTED" not in log.read_text() and "SIGKILL" not in log.read_text():
                break
            count += 1
            where = f"{command[0]}, {fault} at {call} {nth}"
            if run.returncode == 1 and command != ["remove"] and tree(game) != tree(start):
                sys.exit(f"{where}: the run failed, and changed the folder")
            if lrx("list", game) != listed:
                sys.exit(f"{where}: the game has other entries")
            if lrx("mod", "status", game, "--json"):
                # The store must have every mod that the record names.
                patch = (game / "PATCH.BOX").read_bytes()
                lrx("mod", "add", game)
                if (game / "PATCH.BOX").read_bytes() != patch:
                    sys.exit(f"{where}: the stored mods give another patch")
            lrx("mod", "remove", game)
            if tree(game) != original:
                sys.exit(f"{where}: the original is not back")
    return count


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        start, mods = Path(scratch, "start"), [Path(scratch, name) for name in ("one", "two")]
        for mod, (path, text) in zip(mods, EDITS):
            (mod / path).parent.mkdir(parents=True)
            (mod / path).write_text(text)
        for archives, fault in itertools.product((["LEMMINGS.BOX", "PATCH.BOX"], ["LEMMINGS.BOX"]), FAULTS):
            shutil.rmtree(start, ignore_errors=True)
            start.mkdir()
            for archive in archives:
                shutil.copy(DEMO / archive, start)
            original = tree(start)
            counts = [interrupt(start, ["install", mods[0]], original, fault)]
            lrx("mod", "install", start, mods[0])
            for command in (["install", mods[1]], ["add", mods[1]], ["remove"]):
                counts.append(interrupt(start, command, original, fault))
            lrx("mod", "add", start, mods[1])
            counts.append(interrupt(start, ["remove", "one"], original, fault))
            if 0 in counts:
                sys.exit("strace interrupted nothing")
            print(f"ok: {fault} at each of {sum(counts)} calls, with {' and '.join(archives)}")


if __name__ == "__main__":
    main()
