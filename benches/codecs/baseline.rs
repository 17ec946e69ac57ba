//! The plain C codec that `LRX_BASELINE` names, measured by `benches/baseline.py`.

use std::io::Write;
use std::process::{Command, Stdio};

use crate::data::Set;

#[derive(serde::Deserialize)]
pub struct Baseline {
    pub size: usize,
    pub encode_seconds: f64,
    pub decode_seconds: f64,
}

pub fn measure(set: &Set) -> Option<Baseline> {
    let source = std::env::var_os("LRX_BASELINE")?;
    let mut script = Command::new("python3");
    script.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/benches/baseline.py")).arg(source);
    let mut child = script.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().expect("python3 starts");
    let framed: Vec<u8> =
        set.packed.iter().flat_map(|file| [&(file.len() as u32).to_le_bytes(), &file[..]].concat()).collect();
    child.stdin.take().expect("a pipe").write_all(&framed).expect("the script reads its input");
    Some(
        serde_json::from_slice(&child.wait_with_output().expect("the script ends").stdout)
            .expect("the script's figures"),
    )
}
