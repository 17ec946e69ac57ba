"""Times a C codec for `cargo bench`: baseline.py CODEC.c < packed files, each after its u32 size.

The codec exports these two, which return the size that they wrote:
  long unpack(const uint8_t *in, size_t n, uint8_t *out);
  long pack(const uint8_t *in, size_t n, uint8_t *out, size_t chunk_size, int tree_mask);
"""

import ctypes
import json
import subprocess
import sys
import tempfile
import timeit

CHUNK_SIZE = 65_000
ALL_TREES = 7


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["cc", "-O2", "-shared", "-fPIC", sys.argv[1], "-o", f"{folder}/codec.so"], check=True)
        codec = ctypes.CDLL(f"{folder}/codec.so")
    out = ctypes.create_string_buffer(1 << 24)

    def unpack(data: bytes) -> int:
        return codec.unpack(data, ctypes.c_size_t(len(data)), out)

    def pack(data: bytes) -> int:
        return codec.pack(data, ctypes.c_size_t(len(data)), out, ctypes.c_size_t(CHUNK_SIZE), ALL_TREES)

    packed: list[bytes] = []
    while size := sys.stdin.buffer.read(4):
        packed.append(sys.stdin.buffer.read(int.from_bytes(size, "little")))
    plain = [ctypes.string_at(out, unpack(file)) for file in packed]
    figures = {
        "size": sum(map(pack, plain)),
        "encode_seconds": min(timeit.repeat(lambda: sum(map(pack, plain)), number=1, repeat=2)),
        "decode_seconds": min(timeit.repeat(lambda: sum(map(unpack, packed)), number=1, repeat=10)),
    }
    print(json.dumps(figures))


if __name__ == "__main__":
    main()
