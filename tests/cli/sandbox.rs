//! A folder to run lrx in, and files to run it on.

use std::collections::BTreeMap;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

use lrx::packed::{self, Compression};

pub use crate::demo::formats::{bitmap, made, text_table};

pub const LRX: &str = env!("CARGO_BIN_EXE_lrx");
pub const PROJECT: &str = env!("CARGO_MANIFEST_DIR");

pub struct Sandbox(tempfile::TempDir);

pub struct Run {
    pub code: Option<i32>,
    pub out: Vec<u8>,
    pub err: String,
}

impl Sandbox {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// With the demo game in `game`.
    pub fn with_demo() -> Self {
        let sandbox = Self::new();
        sandbox.copy_in(&Path::new(PROJECT).join("assets/demo"), "game");
        sandbox
    }

    pub fn copy_in(&self, folder: &Path, name: &str) {
        tree(folder).into_iter().for_each(|(file, data)| self.write(&format!("{name}/{file}"), data));
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, data: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), data).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub fn read_json(&self, name: &str) -> serde_json::Value {
        serde_json::from_slice(&self.read(name)).unwrap()
    }

    pub fn tree(&self, name: &str) -> BTreeMap<String, Vec<u8>> {
        tree(&self.path(name))
    }

    pub fn names(&self, name: &str) -> Vec<String> {
        self.tree(name).into_keys().collect()
    }

    /// The arguments are split at spaces.
    pub fn lrx(&self, arguments: &str) -> Run {
        self.pipe(b"", arguments)
    }

    /// As [`Self::lrx`], with another program.
    pub fn program(&self, path: &str, arguments: &str) -> Run {
        self.run(assert_cmd::Command::new(path).args(arguments.split(' ')).write_stdin(""))
    }

    pub fn pipe(&self, input: impl AsRef<[u8]>, arguments: &str) -> Run {
        self.run(assert_cmd::Command::new(LRX).args(arguments.split(' ')).write_stdin(input.as_ref()))
    }

    #[cfg(unix)]
    pub fn shell(&self, script: &str) -> Run {
        let path = format!("{}:{}", Path::new(LRX).parent().unwrap().display(), std::env::var("PATH").unwrap());
        self.run(assert_cmd::Command::new("bash").args(["-ec", script]).env("PATH", path).env("HOME", self.path("")))
    }

    /// Like [`Self::shell`], but `lrx` obeys the modes of files even for root.
    #[cfg(target_os = "linux")]
    pub fn unprivileged_shell(&self, script: &str) -> Run {
        let wrapper = r#"if [ "$(id -u)" = 0 ]; then
            lrx() { setpriv --bounding-set=-dac_override,-dac_read_search --inh-caps=-all lrx "$@"; }
        fi"#;
        self.shell(&format!("{wrapper}\n{script}"))
    }

    /// The timeout only turns a hang into a failure.
    fn run(&self, command: &mut assert_cmd::Command) -> Run {
        let command = command.current_dir(self.path("")).env_remove("CLICOLOR_FORCE").timeout(Duration::from_secs(300));
        // Now and then Wine fails to start a process, with this "internal error".
        const NOT_STARTED: i32 = 1359;
        let output = match command.output() {
            Err(error) if cfg!(windows) && error.raw_os_error() == Some(NOT_STARTED) => command.output().unwrap(),
            output => output.unwrap(),
        };
        let err = String::from_utf8(output.stderr).unwrap();
        let err = if cfg!(windows) { err.replace("\\x", "\0").replace('\\', "/").replace('\0', "\\x") } else { err };
        Run { code: output.status.code(), out: output.stdout, err }
    }
}

fn tree(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let files = walkdir::WalkDir::new(folder).into_iter().flatten().filter(|entry| entry.file_type().is_file());
    let name = |path: &Path| path.strip_prefix(folder).unwrap().to_string_lossy().replace('\\', "/");
    files.map(|file| (name(file.path()), fs::read(file.path()).unwrap())).collect()
}

impl Run {
    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "{}", self.err);
        self
    }

    /// Succeeds with no warning.
    #[track_caller]
    pub fn ok(self) -> Self {
        assert!(!self.err.contains("warning:"), "{}", self.err);
        self.exits(0)
    }

    #[track_caller]
    pub fn warns(self, text: &str) -> Self {
        self.exits(0).says("warning:").says(text)
    }

    #[track_caller]
    pub fn fails(self, text: &str) -> Self {
        self.exits(1).says(text)
    }

    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(self.err.contains(text), "{text:?} is not in:\n{}", self.err);
        self
    }

    pub fn text(&self) -> &str {
        str::from_utf8(&self.out).unwrap()
    }

    pub fn lines(&self) -> Vec<&str> {
        self.text().lines().collect()
    }

    pub fn json(&self) -> Vec<serde_json::Value> {
        self.text().lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

pub fn archive(entries: &[(&str, &[u8])]) -> Vec<u8> {
    let latin = |name: &str| name.chars().map(|character| character as u8).collect::<Vec<u8>>();
    crate::demo::formats::archive(&entries.iter().map(|&(name, data)| (latin(name), data)).collect::<Vec<_>>())
}

/// Each of these entries holds the same `data`.
pub fn archive_of_copies(names: &[String], data: &[u8]) -> Vec<u8> {
    archive(&Vec::from_iter(names.iter().map(|name| (name.as_str(), data))))
}

pub fn pack(data: &[u8]) -> Vec<u8> {
    packed::encode(data, Compression::new(1).unwrap()).unwrap()
}

pub fn gzip(data: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    encoder.write_all(data).and_then(|()| encoder.finish()).unwrap()
}

pub fn zlib(data: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), Default::default());
    encoder.write_all(data).and_then(|()| encoder.finish()).unwrap()
}

pub fn hex(text: &str) -> Vec<u8> {
    let digits: Vec<u8> = text.chars().filter_map(|digit| digit.to_digit(16)).map(|digit| digit as u8).collect();
    digits.chunks(2).map(|pair| pair[0] << 4 | pair[1]).collect()
}

pub fn noise(size: usize) -> Vec<u8> {
    let states =
        std::iter::successors(Some(1u64), |state| Some(state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1)));
    states.map(|state| (state >> 56) as u8).take(size).collect()
}

/// Pixels that cannot be seen are all zero.
pub fn rgba(png: &[u8]) -> Vec<[u8; 4]> {
    let mut decoder = png::Decoder::new(std::io::Cursor::new(png));
    decoder.set_transformations(png::Transformations::ALPHA);
    let mut reader = decoder.read_info().unwrap();
    let mut data = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut data).unwrap();
    data.as_chunks::<4>().0.iter().map(|&pixel| if pixel[3] == 0 { [0; 4] } else { pixel }).collect()
}

pub fn png(width: u32, pixels: &[[u8; 4]]) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, width, pixels.len() as u32 / width);
    encoder.set_color(png::ColorType::Rgba);
    encoder.set_compression(png::Compression::Fastest);
    encoder.write_header().unwrap().write_image_data(pixels.as_flattened()).unwrap();
    file
}

/// Each chunk is its type and its data.
pub fn png_of_chunks(chunks: &[&[u8]]) -> Vec<u8> {
    let framed =
        |body: &&[u8]| [&(body.len() as u32 - 4).to_be_bytes(), *body, &crc32fast::hash(body).to_be_bytes()].concat();
    [hex("89504E470D0A1A0A"), chunks.iter().flat_map(framed).collect()].concat()
}
