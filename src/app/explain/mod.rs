//! Traces a compressed stream bit by bit, and shows the trace as text, JSON or a web page.

mod code;
pub mod hex_dump;
pub mod html;
pub mod json;
mod line_buffer;
pub mod png_order;
pub mod png_streams;
pub mod run;
mod sections;
pub mod subject;
pub mod summary;
pub mod text;
mod used_codes;
