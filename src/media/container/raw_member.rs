//! A zip member's compressed bytes, for `lrx explain`.

use zip::CompressionMethod;

use super::member::needs_password;
use super::zip::{ZipReader, method_name};
use crate::error::Problem;
use crate::media::file::InputFile;

const MAX_LISTED: usize = 10;

/// How a member that `explain` can trace is stored.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ZipMethod {
    Stored,
    Deflated,
}

/// A member's bytes as they lie in the zip file, and what the zip file says that they give.
pub struct RawMember {
    pub file: InputFile,
    pub method: ZipMethod,
    pub crc: u32,
    pub size: u64,
}

/// The member's `name` may be left out if it is the only one.
pub fn raw_member(file: &InputFile, name: Option<&str>) -> Result<RawMember, Problem> {
    let (ZipReader(mut archive), members) = ZipReader::open(file)?;
    let in_any_case =
        |name: &str| members.iter().find(|member| member.name.eq_ignore_ascii_case(&name.replace('\\', "/")));
    let chosen = match name {
        Some(name) => members.iter().find(|member| member.name == name).or_else(|| in_any_case(name)),
        None => members.first().filter(|_| members.len() == 1),
    };
    let Some(member) = chosen else {
        let names: Vec<&str> = members.iter().take(MAX_LISTED).map(|member| member.name.as_str()).collect();
        let cause = name
            .map_or(format!("the zip file has {} members", members.len()), |name| format!("it has no member {name}"));
        return Err(file
            .problem(cause)
            .with_hint(format!("give a member's name after the file's, such as: {}", names.join(", "))));
    };
    let fault = |cause: String| Problem::new(file.inner_label(&member.name), cause);
    let raw = archive.by_index_raw(member.number).map_err(|error| fault(error.to_string()))?;
    let method = match raw.compression() {
        _ if raw.encrypted() => return Err(fault(needs_password().to_string())),
        CompressionMethod::Stored => ZipMethod::Stored,
        CompressionMethod::Deflated => ZipMethod::Deflated,
        method => return Err(fault(format!("its method is {}, not DEFLATE", method_name(method)))),
    };
    let file = file.inner(member.name.clone(), file.region.part(raw.data_start().unwrap_or(0), raw.compressed_size()));
    if method == ZipMethod::Stored {
        super::check_crc(&file.region, raw.crc32()).map_err(|error| file.problem(error))?;
    }
    Ok(RawMember { file, method, crc: raw.crc32(), size: raw.size() })
}
