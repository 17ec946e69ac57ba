//! Writes tokens as a block with dynamic codes (RFC 1951, 3.2.7).

use super::bits::{Bits, Field};
use super::lengths;
use super::token::{self, FIRST_DISTANCE, FIRST_LENGTH, KINDS, MAX_LENGTH, MIN_LENGTH, Token};
use crate::codec::canonical;
use crate::codec::deflate::alphabet::{
    CODE_LENGTH_ORDER, DISTANCE_SYMBOLS, END_OF_BLOCK, LITERAL_SYMBOLS, distance_range,
};

const DYNAMIC_CODES: u8 = 2;
/// Two tokens then fit one field, even two distances with 13 extra bits each.
const MAX_CODE_BITS: u8 = 15;
const MAX_CODE_LENGTH_BITS: u8 = 7;
const FEW_ZEROS: usize = 17;
const MANY_ZEROS: usize = 18;

/// How one kind of token is written.
#[derive(Clone, Copy, Default)]
struct Entry {
    value: u32,
    /// Where the token's own extra bits go.
    shift: u8,
    count: u8,
}

#[inline(always)]
pub fn write(tokens: &[Token], is_last: bool, bits: &mut Bits) {
    let counts = count(tokens);
    let mut weights = [0; LITERAL_SYMBOLS];
    weights[..END_OF_BLOCK].copy_from_slice(&counts[..FIRST_LENGTH]);
    weights[END_OF_BLOCK] = 1;
    for length in MIN_LENGTH..=MAX_LENGTH {
        weights[token::spell_length(length).symbol] += counts[Token::length(length).kind()];
    }
    let literal_lengths = lengths::for_weights(&weights, MAX_CODE_BITS);
    let weights: [u32; DISTANCE_SYMBOLS] = std::array::from_fn(|symbol| counts[FIRST_DISTANCE + symbol]);
    let distance_lengths = lengths::for_weights(&weights, MAX_CODE_BITS);
    bits.put(&header(is_last, &literal_lengths, &distance_lengths));

    let literal_codes = codes(&literal_lengths);
    let entries = entries(&literal_codes, &codes(&distance_lengths));
    let total: usize = entries.iter().zip(counts).map(|(entry, count)| usize::from(entry.count) * count as usize).sum();
    let field = |token: Token| {
        let entry = entries[token.kind()];
        Field::new(entry.value | token.extra() << entry.shift, entry.count.into())
    };
    let (pairs, rest) = tokens.as_chunks();
    bits.put_all(pairs.iter().map(|&[first, second]| field(first).then(field(second))), total);
    let odd = rest.first().map_or(Field::default(), |&token| field(token));
    bits.put(&[odd, literal_codes[END_OF_BLOCK]]);
}

fn count(tokens: &[Token]) -> [u32; KINDS] {
    let mut counts = [0; KINDS];
    for token in tokens {
        counts[token.kind()] += 1;
    }
    counts
}

fn codes<const N: usize>(lengths: &[u8; N]) -> [Field; N] {
    let mut codes = [Field::default(); N];
    for word in canonical::codewords(lengths) {
        codes[word.symbol] = Field::new(word.low_first(), word.length.into());
    }
    codes
}

fn entries(literals: &[Field; LITERAL_SYMBOLS], distances: &[Field; DISTANCE_SYMBOLS]) -> [Entry; KINDS] {
    let entry = |code: Field, extra: Field| {
        let whole = code.then(extra);
        Entry { value: whole.value as u32, shift: code.count as u8, count: whole.count as u8 }
    };
    let mut entries = [Entry::default(); KINDS];
    for byte in 0..END_OF_BLOCK {
        entries[byte] = entry(literals[byte], Field::default());
    }
    for length in MIN_LENGTH..=MAX_LENGTH {
        let spelling = token::spell_length(length);
        entries[Token::length(length).kind()] =
            entry(literals[spelling.symbol], Field::new(spelling.extra, spelling.extra_bits));
    }
    for (symbol, &code) in distances.iter().enumerate() {
        entries[FIRST_DISTANCE + symbol] = entry(code, Field::new(0u8, distance_range(symbol).1));
    }
    entries
}

fn header(is_last: bool, literal_lengths: &[u8], distance_lengths: &[u8]) -> Vec<Field> {
    let steps = with_zeros_joined(&[literal_lengths, distance_lengths].concat());
    let mut weights = [0; CODE_LENGTH_ORDER.len()];
    for &(symbol, _) in &steps {
        weights[symbol] += 1;
    }
    let lengths = lengths::for_weights(&weights, MAX_CODE_LENGTH_BITS);
    let mut fields = vec![
        Field::new(is_last, 1),
        Field::new(DYNAMIC_CODES, 2),
        Field::new(LITERAL_SYMBOLS as u64 - 257, 5),
        Field::new(DISTANCE_SYMBOLS as u64 - 1, 5),
        Field::new(lengths.len() as u64 - 4, 4),
    ];
    fields.extend(CODE_LENGTH_ORDER.map(|symbol| Field::new(lengths[symbol], 3)));
    let codes = codes(&lengths);
    fields.extend(steps.into_iter().map(|(symbol, extra)| codes[symbol].then(extra)));
    fields
}

/// Symbols of the code-length code, each with its extra bits.
fn with_zeros_joined(mut lengths: &[u8]) -> Vec<(usize, Field)> {
    let mut steps = Vec::with_capacity(lengths.len());
    while let Some(&first) = lengths.first() {
        let zeros = lengths.iter().take(138).take_while(|&&length| length == 0).count();
        let (step, taken) = match zeros {
            0..3 => ((first.into(), Field::default()), 1),
            3..11 => ((FEW_ZEROS, Field::new(zeros as u64 - 3, 3)), zeros),
            _ => ((MANY_ZEROS, Field::new(zeros as u64 - 11, 7)), zeros),
        };
        steps.push(step);
        lengths = &lengths[taken..];
    }
    steps
}
