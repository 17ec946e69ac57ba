pub mod archive;
pub mod bitmap;
pub mod code_page;
pub mod level;
pub mod level_list;
pub mod record;
pub mod sprite;
