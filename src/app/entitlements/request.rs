//! A request as people paste it.

use std::borrow::Cow;

/// The path of a URL, without its query and its escapes. Anything else is a path already.
pub fn path_of(request: &str) -> Cow<'_, str> {
    let is_scheme =
        |scheme: &str| !scheme.is_empty() && scheme.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'+');
    let Some((_, rest)) = request.split_once("://").filter(|(scheme, _)| is_scheme(scheme)) else {
        return request.into();
    };
    let rest = rest.split(['?', '#']).next().unwrap_or(rest);
    percent_encoding::percent_decode_str(rest.find('/').map_or("/", |slash| &rest[slash..])).decode_utf8_lossy()
}
