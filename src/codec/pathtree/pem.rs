//! PEM blocks, also from inside a JSON or YAML string or a URL-encoded header.

use base64::Engine;

use crate::codec::text;

const BEGIN: &str = "-----BEGIN";
const END: &str = "-----END";
const DASHES: &str = "-----";

/// No message quotes the file, which may hold a private key.
#[derive(Clone, Debug, thiserror::Error)]
pub enum Error {
    #[error("truncated: the {0} block has no END line")]
    Unterminated(&'static str),
    #[error("invalid: the {0} block is not base64")]
    NotBase64(&'static str),
}

/// A text without its escapes and its white space, which is all that the wrappings differ in.
pub struct Pem(String);

pub struct Block<'a> {
    /// Without its spaces.
    label: &'a str,
    rest: &'a str,
}

impl Pem {
    /// `None` if the file has no block.
    pub fn new(file: &[u8]) -> Option<Self> {
        let mut text = text::decode_leniently(file).into_owned();
        // A form's encoding has + for a space; elsewhere + is base64.
        if text.contains("BEGIN+") {
            text = text.replace('+', " ");
        }
        let text = percent_encoding::percent_decode_str(&text).decode_utf8_lossy();
        Some(Self(unescaped(&text))).filter(|pem| pem.0.contains(BEGIN))
    }

    pub fn blocks(&self) -> impl Iterator<Item = Block<'_>> {
        self.0
            .split(BEGIN)
            .skip(1)
            .filter_map(|block| block.split_once(DASHES))
            .map(|(label, rest)| Block { label, rest })
    }
}

fn unescaped(text: &str) -> String {
    let mut pieces = text.split('\\');
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let code = piece.strip_prefix('u').and_then(|digits| u32::from_str_radix(digits.get(..4)?, 16).ok());
        match code.and_then(char::from_u32) {
            Some(character) => {
                plain.push(character);
                plain += &piece[5..];
            }
            None => plain += piece.strip_prefix(['n', 'r', 't']).unwrap_or(piece),
        }
    }
    plain.retain(|character| !character.is_whitespace());
    plain
}

impl Block<'_> {
    pub fn is(&self, label: &str) -> bool {
        self.label.chars().eq(label.chars().filter(|&character| character != ' '))
    }

    pub fn is_key(&self) -> bool {
        self.label.ends_with("KEY")
    }

    /// Only a block that is asked for by its `label` is ever decoded.
    pub fn decode(&self, label: &'static str) -> Result<Vec<u8>, Error> {
        let (body, _) = self.rest.split_once(END).ok_or(Error::Unterminated(label))?;
        base64::engine::general_purpose::STANDARD.decode(body).map_err(|_| Error::NotBase64(label))
    }
}
