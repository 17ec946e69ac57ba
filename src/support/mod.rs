//! Small things that all layers use. They import nothing else of lrx.

pub mod budget;
pub mod debug;
pub mod limits;
pub mod name;
pub mod own_files;
pub mod parallel;
pub mod text;
pub mod wording;
