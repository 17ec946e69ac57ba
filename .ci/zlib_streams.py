"""Streams from zlib itself, at every level, strategy and window size, pass both inflaters. Needs lrx on the PATH."""

import itertools
import json
import random
import subprocess
import zlib
from pathlib import Path

STRATEGIES = [zlib.Z_DEFAULT_STRATEGY, zlib.Z_FILTERED, zlib.Z_HUFFMAN_ONLY, zlib.Z_RLE, zlib.Z_FIXED]
# lrx's format, and the sign and offset that make zlib's window bits select zlib, gzip or no wrapper.
WRAPPERS = [("auto", 1, 0), ("auto", 1, 16), ("deflate", -1, 0)]


def lrx(stream: bytes, *arguments: str) -> bytes:
    return subprocess.run(["lrx", *arguments], input=stream, stdout=subprocess.PIPE, check=True).stdout


def main() -> None:
    text = Path(__file__).read_bytes()
    data = text + random.Random(1).randbytes(30_000) + text + bytes(120_000) + text
    cases = list(itertools.product(range(10), STRATEGIES, range(9, 16)))
    for (level, strategy, bits), (form, sign, offset) in zip(cases, itertools.cycle(WRAPPERS)):
        packer = zlib.compressobj(level, zlib.DEFLATED, sign * bits + offset, 8, strategy)
        stream = packer.compress(data) + packer.flush()
        *blocks, total = map(json.loads, lrx(stream, "explain", "--format", form, "--summary", "--json").splitlines())
        found = (lrx(stream, "decode", "--format", form), sum(block["size"] for block in blocks), total["bits"])
        assert found == (data, len(data), 8 * len(stream)), (level, strategy, bits, form)
    print(f"ok: {len(cases)} streams")


if __name__ == "__main__":
    main()
