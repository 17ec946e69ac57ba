//! `lrx paths`

mod check;
mod encode;
mod list;
mod matching;

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use anyhow::ensure;

use super::console::Console;
use super::streams::{self, Output};
use crate::app::entitlements::{self, Entitlement};
use crate::app::input::Input;
use crate::app::limits;
use crate::app::output::Inputs;
use crate::codec::pathtree::Builder;
use crate::error::Problem;
use crate::media::{self, InputFile, Region};
use crate::observer::Observer;
use list::Style;

/// List, pack, match and check the path trees of entitlement certificates
#[derive(clap::Subcommand)]
#[command(after_help = "\
Examples:
  lrx paths list entitlement.pem
  lrx paths match /etc/pki/entitlement /content/dist/rhel9/9/x86_64/baseos/os")]
pub enum Verb {
    /// Print the paths, sorted and each once
    #[command(after_help = "Example:\n  lrx paths list entitlement.pem --tree")]
    List {
        /// Certificates, a folder of them, a manifest or a payload [default: standard input]
        file: Option<PathBuf>,
        /// Draw the paths as a tree
        #[arg(long, group = "style")]
        tree: bool,
        /// Print one JSON object a line
        #[arg(long, group = "style")]
        json: bool,
        /// Print only how many paths there are
        #[arg(long, group = "style")]
        count: bool,
    },
    /// Make a payload of a list of paths
    #[command(after_help = "Example:\n  lrx paths pack paths.txt -o payload.bin")]
    Pack {
        /// One path a line [default: standard input]
        file: Option<PathBuf>,
        /// The file to write [default: standard output]
        #[arg(short, long, value_name = "FILE")]
        output: Option<PathBuf>,
        /// Write the word list as raw DEFLATE, which other readers refuse, instead of zlib
        #[arg(long)]
        raw_deflate: bool,
        /// Keep paths that a shorter one covers
        #[arg(long)]
        keep_covered: bool,
    },
    /// Say whether each request is granted; exit 0 only if all are
    #[command(after_help = "Example:\n  lrx paths match entitlement.pem /el/9/os/repodata/repomd.xml /el/listing")]
    Match {
        /// Certificates, a folder of them, a manifest or a payload; - is standard input
        file: PathBuf,
        /// URLs, or paths that start with /; - reads one a line from standard input
        #[arg(required = true, value_name = "REQUEST")]
        requests: Vec<String>,
        /// Print one JSON object a line
        #[arg(long)]
        json: bool,
    },
    /// Validate a tree, and compare it with the certificate's own list of paths
    #[command(after_help = "Example:\n  lrx paths check entitlement.pem")]
    Check {
        /// Certificates, a folder of them, a manifest or a payload; - is standard input
        file: PathBuf,
    },
}

impl Verb {
    pub fn run(self, console: &Console) -> anyhow::Result<()> {
        match self {
            Self::List { file, tree, json, count } => {
                let chosen = [(tree, Style::Tree), (json, Style::Json), (count, Style::Count)]
                    .into_iter()
                    .find(|&(is_set, _)| is_set);
                Opened::new(file.as_deref(), console)?.list(chosen.map_or(Style::Lines, |(_, style)| style))?;
            }
            Self::Pack { file, output, raw_deflate, keep_covered } => {
                let input = Input::open(file.as_deref())?;
                let output = Output::for_binary(output.as_deref())?;
                output.ensure_not_input(&Inputs::new(file.into_iter().collect()))?;
                encode::encode(
                    Builder::new().raw_deflate(raw_deflate).keep_covered(keep_covered),
                    input,
                    &output,
                    console,
                )?;
            }
            Self::Match { file, requests, json } => {
                let is_twice = file == Path::new("-") && requests.iter().any(|request| request == "-");
                ensure!(!is_twice, "standard input: it cannot give both FILE and the requests");
                let opened = Opened::new(Some(&file), console)?;
                let requests = matching::requests(requests)?;
                opened.warn_of_dates(console);
                let answers = opened.judge(&requests, console);
                streams::print(|out| {
                    for answer in &answers {
                        if json { matching::answer_json(out, answer) } else { opened.answer_line(out, answer) }?;
                    }
                    Ok(())
                })?;
            }
            Self::Check { file } => {
                let opened = Opened::new(Some(&file), console)?;
                opened.warn_of_dates(console);
                opened.check(console)?;
            }
        }
        console.result()
    }
}

struct Opened {
    label: String,
    /// Never empty.
    entitlements: Vec<Entitlement>,
}

impl Opened {
    fn new(path: Option<&Path>, console: &Console) -> anyhow::Result<Self> {
        let (label, entitlements) = match path {
            Some(folder) if folder != Path::new("-") && folder.is_dir() => {
                (folder.display().to_string(), entitlements::in_folder(folder, console))
            }
            _ => {
                let mut input = Input::open(path)?;
                let region = Region::memory(input.read_whole(limits::CERTIFICATE_FILE)?);
                let name = path.map(media::own_name).unwrap_or_default();
                let file = InputFile { name, label: input.label, region, path: None };
                let entitlements = entitlements::in_file(&file, console);
                (file.label, entitlements)
            }
        };
        if entitlements.is_empty() {
            console.result()?;
            return Err(Problem::new(label, "it holds no entitlement certificate")
                .with_hint("-v shows what was passed over")
                .into());
        }
        Ok(Self { label, entitlements })
    }

    fn warn_of_dates(&self, console: &Console) {
        let now = SystemTime::now();
        for problem in self.entitlements.iter().filter_map(|entitlement| entitlement.date_problem(now)) {
            console.warn(problem);
        }
    }

    /// Whether FILE itself is the one entitlement, so that naming it again would say nothing.
    fn is_single(&self) -> bool {
        matches!(&self.entitlements[..], [only] if only.source == self.label)
    }
}
