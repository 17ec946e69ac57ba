//! `lrx paths pack`

use crate::app::cli::console::Console;
use crate::app::cli::streams::Output;
use crate::app::input::Input;
use crate::app::{limits, text};
use crate::codec::pathtree::Builder;
use crate::observer::Observer;

/// The reference reader takes this word for its own end mark.
const TROUBLESOME_WORD: &str = "PATH END";

pub fn encode(builder: &mut Builder, mut input: Input, output: &Output, console: &Console) -> anyhow::Result<()> {
    let list = text::decode(&input.read_whole(limits::PATH_LIST)?).map_err(|error| input.problem(error))?;
    text::check_no_conflict(&list).map_err(|marker| input.problem(marker))?;
    for (path, line) in text::items(&list) {
        if let Err(error) = builder.add(path) {
            console.error(input.problem(format!("line {line}: {error}")));
        } else if path.split('/').any(|word| word == TROUBLESOME_WORD) {
            console.warn(input.problem(format!(
                "line {line}: subscription-manager takes the word {TROUBLESOME_WORD} as granting all beside it"
            )));
        }
    }
    console.result()?;
    let encoded = builder.encode().map_err(|error| input.problem(error))?;
    if encoded.payload.is_empty() {
        console.warn(input.problem("there are no paths, so the payload is empty and grants nothing"));
    }
    for (path, shorter) in &encoded.covered {
        console.warn(
            input
                .problem(format!("{path} is dropped, since {shorter} covers it"))
                .with_hint("--keep-covered keeps such paths"),
        );
    }
    Ok(output.write_bytes(&encoded.payload)?)
}
