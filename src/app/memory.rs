//! Refuses work whose tables would not fit in memory. Rust aborts when an allocation fails, so
//! the room is asked for beforehand.

use crate::error::Problem;

/// Less is not worth asking for.
const SMALL: usize = 32 << 20;

/// What a table takes for an entry beside its name: the struct, and the hash table's spare room.
const ROW_OVERHEAD: usize = 128;
/// A character that is escaped in a path becomes `%XX`.
const ESCAPE_GROWTH: usize = 2;

/// Each of `names` is held in `tables` tables, with room for its path and for growth.
pub fn ensure_room<'a>(names: impl Iterator<Item = &'a str>, tables: usize) -> Result<(), Problem> {
    let row_size = |name: &str| {
        ROW_OVERHEAD + name.len() + ESCAPE_GROWTH * name.bytes().filter(|byte| !byte.is_ascii_alphanumeric()).count()
    };
    let (count, size) = names.fold((0usize, 0), |(count, size), name| (count + 1, size + row_size(name)));
    let needed = size.saturating_mul(tables);
    let mut room: Vec<u8> = Vec::new();
    if needed < SMALL || std::hint::black_box(&mut room).try_reserve_exact(needed).is_ok() {
        return Ok(());
    }
    let cause = format!("{count} entries need about {} MiB more than they take already", needed >> 20);
    Err(Problem::new("out of memory", cause).with_hint("work on fewer entries at a time, or allow lrx more memory"))
}
