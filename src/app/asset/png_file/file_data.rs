//! A picture on its way into a folder, where a PNG with the same pixels counts as the same file.

use std::fs::File;
use std::io::{Read, Write};

use super::stamp::Stamp;
use crate::app::asset::png_file;
use crate::app::limits;
use crate::app::output::file_data::{CompareError, FileData};
use crate::error::{CopyError, Problem};
use crate::format::bitmap::pixels::Picture;
use crate::game::entry::Content;
use crate::game::entry::content::Written;

/// A PNG that is ready to be written.
pub struct PngFile<'a> {
    pub path: &'a str,
    pub picture: &'a Picture,
    pub stamp: Option<Stamp>,
}

impl FileData for PngFile<'_> {
    fn write_to(&self, out: &mut dyn Write) -> Result<Written, CopyError> {
        let mut bytes =
            png_file::write(self.picture).map_err(|error| CopyError::Read(Problem::new(self.path, error)))?;
        if let Some(stamp) = self.stamp {
            stamp.put_on(&mut bytes);
        }
        Content::Bytes(&bytes).write_to(out)
    }

    fn is_in(&self, file: File) -> Result<bool, CompareError> {
        let size = file.metadata().map_err(CompareError::Other)?.len();
        if size > limits::CONVERTED_FILE.max as u64 {
            return Ok(false);
        }
        let mut bytes = Vec::with_capacity(size as usize);
        file.take(size).read_to_end(&mut bytes).map_err(CompareError::Other)?;
        // Reading stops at the last pixel, and would not notice a file that is cut after it.
        let is_worth_reading =
            bytes.ends_with(png_file::END_CHUNK) && png_file::size_of(&bytes) == Some(self.picture.size);
        Ok(is_worth_reading
            && png_file::read(&bytes).is_ok_and(|old| old.pixels.has_same_colours(&self.picture.pixels)))
    }
}
