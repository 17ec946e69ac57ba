//! Names the picture formats that people save under a wrong extension.

/// What a picture file really is, for one that has the wrong extension.
pub fn format_of(file: &[u8]) -> Option<&'static str> {
    Some(match file {
        [0x89, b'P', b'N', b'G', ..] => "a PNG",
        [0xFF, 0xD8, 0xFF, ..] => "a JPEG",
        [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'E', b'B', b'P', ..] => "a WebP picture",
        [b'G', b'I', b'F', b'8', ..] => "a GIF",
        [b'B', b'M', ..] => "a Windows bitmap",
        [b'I', b'I', 42, 0, ..] | [b'M', b'M', 0, 42, ..] => "a TIFF",
        [b'8', b'B', b'P', b'S', ..] => "a Photoshop file",
        [b'g', b'i', b'm', b'p', b' ', ..] => "a GIMP project",
        [_, _, _, _, b'f', b't', b'y', b'p', ..] => "an AVIF or HEIF picture",
        _ => return None,
    })
}
