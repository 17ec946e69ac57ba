//! A Huffman code as a table, and as a drawn tree.

use crate::codec::codeword::Codeword;
use crate::codec::packed;

pub fn table(codes: &[Codeword]) -> impl Iterator<Item = String> + '_ {
    let rows = codes.iter().map(|code| format!("{:>6}  {:>6}  {code}", code.symbol, code.length));
    std::iter::once("symbol  length  code".to_owned()).chain(rows)
}

/// The tree of a packed chunk's field, with the numbers that each leaf stands for.
pub fn tree(field: &str, codes: &[Codeword]) -> Vec<String> {
    branch(field, codes, 0, 0)
}

/// The lines of the subtree that the `length` bits of `prefix` lead to.
fn branch(field: &str, codes: &[Codeword], prefix: u64, length: u8) -> Vec<String> {
    match codes.iter().find(|code| code.length >= length && code.bits >> (code.length - length) == prefix) {
        None => vec![" unassigned".into()],
        Some(code) if code.length == length => vec![match packed::numbers_of(field, code.symbol) {
            (first, last) if first == last => format!(" {} = {field} {first}", code.symbol),
            (first, last) => format!(" {} = {field} {first} to {last}", code.symbol),
        }],
        Some(_) => {
            let side = |(bit, first, further): (u64, &'static str, &'static str)| {
                let lines = branch(field, codes, prefix << 1 | bit, length + 1).into_iter().enumerate();
                lines.map(move |(index, line)| [if index == 0 { first } else { further }, &line].concat())
            };
            [(0, "┬0─", "│  "), (1, "└1─", "   ")].into_iter().flat_map(side).collect()
        }
    }
}
