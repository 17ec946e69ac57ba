//! `lrx paths`

mod list;
mod pack;
mod verdicts;

use std::path::{Path, PathBuf};

use super::console::Console;
use super::streams::{self, Input, Output};
use crate::codec::pathtree::certificate::Carrier;
use crate::codec::pathtree::{Builder, PathTree};
use crate::problem::Problem;
use crate::write::Inputs;

const MAX_INPUT_MIB: usize = 64;

/// List, pack, match and check the path trees of entitlement certificates
#[derive(clap::Subcommand)]
#[command(after_help = "\
Examples:
  lrx paths list entitlement.pem
  lrx paths match entitlement.pem /content/dist/rhel9/9/x86_64/baseos/os")]
pub enum Verb {
    /// Print the paths, sorted and each once
    #[command(after_help = "Example:\n  lrx paths list entitlement.pem --tree")]
    List {
        /// A payload, or a certificate in PEM or DER [default: standard input]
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
        /// A payload, or a certificate in PEM or DER; - is standard input
        file: PathBuf,
        /// URL paths, each starting with /
        #[arg(required = true, value_name = "REQUEST")]
        requests: Vec<String>,
    },
    /// Validate a tree, and compare it with the certificate's own list of paths
    #[command(after_help = "Example:\n  lrx paths check entitlement.pem")]
    Check {
        /// A payload, or a certificate in PEM or DER; - is standard input
        file: PathBuf,
    },
}

impl Verb {
    pub fn run(self, console: &Console) -> anyhow::Result<()> {
        match self {
            Self::List { file, tree, json, count } => {
                let opened = Opened::new(file.as_deref())?;
                let result = streams::print(|out| match (tree, count) {
                    (true, _) => list::draw(out, &opened.tree),
                    (_, true) => list::count(out, &opened.tree),
                    _ => list::lines(out, &opened.tree, json),
                })?;
                Ok(result.map_err(|error| opened.input.problem(error))?)
            }
            Self::Pack { file, output, raw_deflate, keep_covered } => {
                let (input, output) = (Input::open(file.as_deref())?, Output::for_binary(output.as_deref())?);
                output.check_spares(&Inputs::new(file.into_iter().collect()))?;
                pack::pack(Builder::new().raw_deflate(raw_deflate).keep_covered(keep_covered), input, &output, console)
            }
            Self::Match { file, requests } => Opened::new(Some(&file))?.judge(&requests, console),
            Self::Check { file } => Opened::new(Some(&file))?.check(console),
        }
    }
}

pub fn read_carrier(input: &mut Input) -> Result<Carrier, Problem> {
    Carrier::open(&input.read_whole(MAX_INPUT_MIB)?).map_err(|error| input.problem(error))
}

struct Opened {
    input: Input,
    carrier: Carrier,
    tree: PathTree,
}

impl Opened {
    fn new(file: Option<&Path>) -> Result<Self, Problem> {
        let mut input = Input::open(file)?;
        let carrier = read_carrier(&mut input)?;
        let hint = "FILE must be a payload or a certificate; `lrx explain --format pathtree` shows it up to the fault";
        let tree = PathTree::decode(&carrier.payload).map_err(|error| input.problem(error).hint(hint))?;
        Ok(Self { input, carrier, tree })
    }
}
