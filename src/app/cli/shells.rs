//! What Windows's shells do to arguments, and how to tell.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::Command;
use clap::builder::{PathBufValueParser, TypedValueParser, ValueParser};

use crate::app::platform;

pub const SINGLE_QUOTES: &str = "cmd does not remove single quotes; use double quotes, as in \"*.bmp\"";
const SWALLOWED: &str = "an argument holds a \" and perhaps what followed it: in cmd, a backslash before the closing \
    quote swallows the rest of the line, so write \"My Game\" and not \"My Game\\\"";

/// For a command that failed.
pub fn hint(arguments: &[OsString]) -> Option<&'static str> {
    let has_stray_quote =
        |argument: &OsString| argument.as_encoded_bytes().contains(&b'"') && !PathBuf::from(argument).exists();
    arguments.iter().any(has_stray_quote).then_some(SWALLOWED)
}

/// Makes every path argument use the system's separator, so that no message mixes two.
pub fn with_native_paths(command: Command) -> Command {
    let native = |argument: clap::Arg| {
        if argument.get_value_parser().type_id() != ValueParser::path_buf().type_id() {
            return argument;
        }
        argument.value_parser(PathBufValueParser::new().map(platform::with_own_separators))
    };
    command.mut_args(native).mut_subcommands(with_native_paths)
}
