//! Chooses how each field's numbers are written, and writes a chunk's body.

use super::step::Parse;
use crate::codec::bit_writer::BitWriter;
use crate::codec::canonical::{self, MAX_LENGTH};
use crate::codec::packed::number::{self, Class, Lengths, SYMBOL_COUNT_BIAS, SYMBOLS, width};

/// The numbers of one field, counted.
#[derive(Default)]
pub struct Tally {
    pub widths: [u32; SYMBOLS],
    treeless_bits: usize,
}

impl Tally {
    #[inline]
    fn add(&mut self, number: u32) {
        self.widths[width(number)] += 1;
        self.treeless_bits += treeless_class(number).total_bits() as usize;
    }

    /// The tree, if one pays, and the bits that the field then takes, tree included.
    fn cheapest(&self) -> (Option<Lengths>, usize) {
        let mut weights = self.widths;
        // The game refuses an incomplete tree, so a lone symbol gets a partner.
        let missing = 2usize.saturating_sub(weights.iter().filter(|&&weight| weight > 0).count());
        weights.iter_mut().filter(|weight| **weight == 0).take(missing).for_each(|weight| *weight = 1);

        let lengths = canonical::optimal_lengths(&weights, MAX_LENGTH);
        let numbers: u32 =
            Class::of_tree(&lengths).map(|(symbol, class)| self.widths[symbol] * class.total_bits()).sum();
        let with_tree = 8 * (stored_symbols(&lengths) / 2 + 1) + numbers as usize;
        let without = 8 + self.treeless_bits;
        if with_tree < without { (Some(lengths), with_tree) } else { (None, without) }
    }
}

/// A parse with the best coding for it.
pub struct Coding {
    pub parse: Parse,
    pub tallies: [Tally; 3],
    pub trees: [Option<Lengths>; 3],
    /// The true size of the body, before padding.
    pub bits: usize,
}

impl Coding {
    pub fn choose(parse: Parse) -> Self {
        let mut tallies: [Tally; 3] = Default::default();
        let mut literals = usize::from(parse.last_run);
        for step in &parse.steps {
            literals += usize::from(step.run);
            for (tally, number) in tallies.iter_mut().zip(step.numbers()) {
                tally.add(number);
            }
        }
        if parse.last_run > 0 {
            tallies[0].add(parse.last_run.into());
        }
        let fields = tallies.each_ref().map(Tally::cheapest);
        let bits = 8 * literals + fields.iter().map(|field| field.1).sum::<usize>();
        Self { parse, tallies, trees: fields.map(|field| field.0), bits }
    }

    pub fn body_size(&self) -> usize {
        self.bits.div_ceil(8)
    }

    pub fn write_body(&self, data: &[u8], out: &mut Vec<u8>) {
        for tree in &self.trees {
            write_tree(tree.as_ref(), out);
        }
        let [runs, lengths, distances] = self.trees.each_ref().map(|tree| FieldWriter::new(tree.as_ref()));
        let mut writer = BitWriter::new(out);
        let mut at = 0;
        for step in &self.parse.steps {
            let [run, length, distance] = step.numbers();
            runs.put(run, &mut writer);
            writer.put_bytes(&data[at..at + run as usize]);
            lengths.put(length, &mut writer);
            distances.put(distance, &mut writer);
            at += usize::from(step.run) + usize::from(step.copy.length);
        }
        if self.parse.last_run > 0 {
            runs.put(self.parse.last_run.into(), &mut writer);
            writer.put_bytes(&data[at..]);
        }
        writer.finish();
    }
}

/// 65,535 has no class. Only a chunk that is one run holds it, and that chunk is stored.
#[inline]
fn treeless_class(number: u32) -> Class {
    Class::treeless((number + 1).ilog2().min(number::MAX_ONES))
}

fn stored_symbols(lengths: &Lengths) -> usize {
    let last = lengths.iter().rposition(|&length| length > 0).unwrap_or(0);
    last.max(SYMBOL_COUNT_BIAS) + 1
}

fn write_tree(tree: Option<&Lengths>, out: &mut Vec<u8>) {
    let Some(lengths) = tree else { return out.push(0) };
    let symbols = stored_symbols(lengths);
    out.push(lengths[0] << 4 | (symbols - SYMBOL_COUNT_BIAS) as u8);
    out.extend(lengths[1..].chunks(2).take(symbols / 2).map(|pair| pair[1] << 4 | pair[0]));
}

/// The class of each width, if the field has a tree.
struct FieldWriter(Option<[Class; SYMBOLS]>);

impl FieldWriter {
    fn new(tree: Option<&Lengths>) -> Self {
        Self(tree.map(|lengths| {
            let mut classes = [Class::default(); SYMBOLS];
            Class::of_tree(lengths).for_each(|(symbol, class)| classes[symbol] = class);
            classes
        }))
    }

    #[inline(always)]
    fn put(&self, number: u32, writer: &mut BitWriter<'_>) {
        let class = match &self.0 {
            Some(classes) => classes[width(number)],
            None => treeless_class(number),
        };
        writer.put(number.wrapping_add(class.number_to_bits()), class.total_bits());
    }
}
