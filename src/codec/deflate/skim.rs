//! Counts a block's ordinary literals and copies by table, for a trace that is only summed up.
//! Whatever else it meets, from a long code to a fault, it leaves to the plain reader.

use super::alphabet::{DISTANCE_SYMBOLS, END_OF_BLOCK, LITERAL_SYMBOLS, distance_range, length_range};
use super::error::Step;
use super::history::History;
use crate::codec::canonical::Code;
use crate::codec::cursor::Cursor;
use crate::codec::trace::{Fact, Tally};

const TABLE_BITS: u8 = 11;
const TABLE_SIZE: usize = 1 << TABLE_BITS;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Meaning {
    Other,
    Literal,
    /// A length or a distance.
    Number,
}

#[derive(Clone, Copy)]
struct Entry {
    meaning: Meaning,
    code_bits: u8,
    /// With the extra bits.
    all_bits: u8,
    least: u16,
}

impl Entry {
    /// `bits` start with the code.
    #[inline]
    fn number(self, bits: u64) -> usize {
        usize::from(self.least) + ((bits & ((1 << self.all_bits) - 1)) >> self.code_bits) as usize
    }
}

/// By the next bits of the input.
type Table = Box<[Entry; TABLE_SIZE]>;

/// `describe` gives a symbol's meaning, its least value and its extra bits.
fn table(code: &Code, describe: impl Fn(usize) -> (Meaning, usize, u32)) -> Table {
    let mut table = Box::new([Entry { meaning: Meaning::Other, code_bits: 0, all_bits: 0, least: 0 }; TABLE_SIZE]);
    for word in code.codewords().iter().filter(|word| word.length <= TABLE_BITS) {
        let (meaning, least, extra) = describe(word.symbol);
        let entry = Entry { meaning, code_bits: word.length, all_bits: word.length + extra as u8, least: least as u16 };
        for index in (word.low_first() as usize..TABLE_SIZE).step_by(1 << word.length) {
            table[index] = entry;
        }
    }
    table
}

/// The look-up tables of one block.
pub struct Skimmer {
    literals: Table,
    distances: Table,
}

impl Skimmer {
    pub fn new([literal_code, distance_code]: &[Code; 2]) -> Self {
        let number = |(least, extra): (usize, u32)| (Meaning::Number, least, extra);
        let literals = table(literal_code, |symbol| match symbol {
            ..END_OF_BLOCK => (Meaning::Literal, symbol, 0),
            END_OF_BLOCK | LITERAL_SYMBOLS.. => (Meaning::Other, 0, 0),
            _ => number(length_range(symbol)),
        });
        let distances = table(distance_code, |symbol| match symbol {
            DISTANCE_SYMBOLS.. => (Meaning::Other, 0, 0),
            _ => number(distance_range(symbol)),
        });
        Self { literals, distances }
    }

    /// Goes as far as it can, and reports all of that as one event.
    pub fn run(&self, cursor: &mut Cursor<'_, '_>, history: &mut History<'_>) -> Step<()> {
        let mut tally = Tally::default();
        cursor.skim(|bits| -> Step<Option<u32>> {
            let first = self.literals[bits as usize % TABLE_SIZE];
            if first.meaning == Meaning::Literal {
                history.push(first.least as u8)?;
                tally.literals += 1;
                tally.literal_bits += u64::from(first.all_bits);
                return Ok(Some(first.all_bits.into()));
            }
            let later_bits = bits >> first.all_bits;
            let second = self.distances[later_bits as usize % TABLE_SIZE];
            let (length, distance) = (first.number(bits), second.number(later_bits));
            if first.meaning == Meaning::Other || second.meaning == Meaning::Other || !history.reaches(distance) {
                return Ok(None);
            }
            history.copy(length, distance)?;
            tally.copies += 1;
            tally.copied += length as u64;
            tally.length_bits += u64::from(first.all_bits);
            Ok(Some((first.all_bits + second.all_bits).into()))
        })?;
        Ok(cursor.emit(Fact::Tally(&tally))?)
    }
}
