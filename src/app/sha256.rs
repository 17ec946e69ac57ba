//! SHA-256, by which archives are known.

use sha2::{Digest, Sha256};
use std::io::{self, Read, Write};

const PIECE_SIZE: usize = 128 << 10;

/// In lower-case hexadecimal.
pub fn of(input: impl Read) -> io::Result<String> {
    let mut input = io::BufReader::with_capacity(PIECE_SIZE, input);
    of_written(&mut io::sink(), |out| io::copy(&mut input, out).map(drop))
}

/// The SHA-256 of what `produce` writes to `out`.
pub fn of_written<E>(out: &mut dyn Write, produce: impl FnOnce(&mut dyn Write) -> Result<(), E>) -> Result<String, E> {
    let mut hashing = Hashing { out, hasher: Sha256::new() };
    produce(&mut hashing)?;
    Ok(hashing.hasher.finalize().iter().map(|byte| format!("{byte:02x}")).collect())
}

struct Hashing<'a> {
    out: &'a mut dyn Write,
    hasher: Sha256,
}

impl Write for Hashing<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = self.out.write(bytes)?;
        self.hasher.update(&bytes[..count]);
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
