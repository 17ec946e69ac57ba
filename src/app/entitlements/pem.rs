//! PEM blocks, also from inside a JSON or YAML string, a URL-encoded header, or base64.

use base64::Engine;

use crate::app::text;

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

/// What follows one BEGIN line.
pub struct Block<'a> {
    /// Without its spaces.
    label: &'a str,
    rest: &'a str,
}

impl Pem {
    /// `None` if the file has no block.
    pub fn new(file: &[u8]) -> Option<Self> {
        let mut text = text::decode_leniently(file).into_owned();
        if !text.contains("BEGIN CERTIFICATE") {
            text += &in_base64(&text);
        }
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

/// The texts with PEM blocks that `text` holds as base64, as a Kubernetes Secret or a recorded HTTP reply does.
fn in_base64(text: &str) -> String {
    let text = text.replace("\\r", "").replace("\\n", "\n").replace("\\/", "/");
    let mut found = String::new();
    for run in base64_runs(&text) {
        let decoded = base64::engine::general_purpose::STANDARD_NO_PAD.decode(run.trim_end_matches('='));
        let decoded = String::from_utf8_lossy(decoded.as_deref().unwrap_or_default());
        if decoded.contains(BEGIN) {
            found += &decoded;
        }
    }
    found
}

/// Each stretch of base64 that is long enough to hold a block, with its lines joined.
fn base64_runs(text: &str) -> Vec<String> {
    /// Shorter than the lines of any tool that wraps base64.
    const SHORT: usize = 40;
    let is_base64 = |character: char| character.is_ascii_alphanumeric() || "+/=".contains(character);
    let mut runs: Vec<String> = Vec::new();
    let mut may_go_on = false;
    for line in text.lines().map(str::trim) {
        let (start, mut rest) = line.split_at(line.find(|character| !is_base64(character)).unwrap_or(line.len()));
        match runs.last_mut() {
            // A key of the next line is no part of it.
            Some(run) if may_go_on && (rest.is_empty() || rest.starts_with(['"', '\''])) => run.push_str(start),
            _ => rest = line,
        }
        // A run may follow `name=`.
        let words = rest.split(|character| character == '=' || !is_base64(character));
        runs.extend(words.filter(|word| word.len() >= SHORT).map(str::to_owned));
        may_go_on = line
            .rsplit(|character| !is_base64(character))
            .next()
            .is_some_and(|end| end.len() >= SHORT && !end.ends_with('='));
    }
    runs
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
