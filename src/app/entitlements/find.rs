//! Finds the entitlements in a file, a folder or a manifest.

use std::error::Error as StdError;
use std::path::Path;
use std::time::SystemTime;

use super::certificate::{self, Carrier, Form};
use crate::app::limits;
use crate::codec::pathtree::PathTree;
use crate::error::Problem;
use crate::media::container::{self, Container, Want};
use crate::media::walk::{self, SkippedLinks};
use crate::media::{InputFile, Reached};
use crate::observer::{Note, Observer};
use crate::support::budget::OutputBudget;
use crate::support::name;

const MAX_FILE_SIZE: u64 = limits::CERTIFICATE_FILE.max as u64;
/// A manifest is a zip within a zip.
const MAX_DEPTH: usize = 2;
const MANIFEST_FOLDERS: [&str; 2] = ["entitlement_certificates/", "content_access_certificates/"];

/// A path tree, and where it came from.
pub struct Entitlement {
    /// Its file, with `#2` and so on if that has several.
    pub source: String,
    pub carrier: Carrier,
    pub tree: PathTree,
}

impl Entitlement {
    pub fn grants(&self, path: &str) -> Result<bool, crate::codec::pathtree::Error> {
        self.tree.matches_with(path, self.carrier.form != Form::Version1)
    }

    /// That it has expired or is not yet valid, if so.
    pub fn date_problem(&self, now: SystemTime) -> Option<Problem> {
        let validity = self.carrier.validity.as_ref().filter(|validity| !validity.contains(&now))?;
        let cause = if now < *validity.start() {
            format!("it is not yet valid, and will be from {}", humantime::format_rfc3339_seconds(*validity.start()))
        } else {
            format!("it expired on {}", humantime::format_rfc3339_seconds(*validity.end()))
        };
        Some(self.problem(cause).with_hint("a server refuses it now; lrx answers by its paths alone"))
    }

    /// For an organisation-wide certificate, the repositories that its `ENTITLEMENT DATA` declares.
    pub fn declared_repositories(&self) -> Option<PathTree> {
        if self.carrier.form != Form::OrganisationWide {
            return None;
        }
        let mut builder = crate::codec::pathtree::Builder::new();
        for path in self.carrier.declared_paths().ok()?? {
            builder.add(&path).ok()?;
        }
        PathTree::decode(&builder.encode().ok()?.payload).ok()
    }

    fn memory_size(&self) -> usize {
        size_of::<Self>() + self.source.len() + self.carrier.payload.len() + self.tree.memory_size()
    }

    pub fn problem(&self, cause: impl Into<Box<dyn StdError + Send + Sync>>) -> Problem {
        Problem::new(&self.source, cause)
    }
}

struct Finder<'a> {
    entitlements: Vec<Entitlement>,
    budget: OutputBudget,
    /// The memory that the run's trees take.
    held: usize,
    observer: &'a dyn Observer,
}

/// What is damaged is reported, and the rest is given.
pub fn in_file(file: &InputFile, observer: &dyn Observer) -> Vec<Entitlement> {
    let mut finder = Finder::new(observer);
    finder.file(file, Reached::ByName, 0);
    finder.entitlements
}

pub fn in_folder(folder: &Path, observer: &dyn Observer) -> Vec<Entitlement> {
    let mut finder = Finder::new(observer);
    finder.files(&walk::files(folder, |_| false, SkippedLinks::Harmless, observer), 0);
    finder.entitlements
}

/// Such a file is not even opened, since only root may.
fn is_key_file(file: &InputFile) -> bool {
    name::has_suffix(&file.name, "-key.pem")
        || name::has_suffix(&file.name, ".key")
        || name::file_name(&file.name) == "key.pem"
}

impl<'a> Finder<'a> {
    fn new(observer: &'a dyn Observer) -> Self {
        Self {
            entitlements: Vec::new(),
            budget: OutputBudget::new(limits::MANIFEST_CONTENT.max as u64),
            held: 0,
            observer,
        }
    }

    fn pass_over(&self, file: &InputFile, why: impl std::fmt::Display) {
        self.observer.detail(&|| Note::new(&file.label, format_args!("passed over: {why}")));
    }

    fn files(&mut self, files: &[InputFile], depth: usize) {
        for file in files {
            if is_key_file(file) {
                self.pass_over(file, "a key");
            } else if file.region.declared_len > MAX_FILE_SIZE {
                self.observer.warn(file.problem(format!("passed over: it is past {}", limits::CERTIFICATE_FILE)));
            } else if file.region.is_not_unpacked() {
                self.pass_over(file, "no certificate");
            } else {
                self.file(file, Reached::ByWalk, depth);
            }
        }
    }

    fn file(&mut self, file: &InputFile, reached: Reached, depth: usize) {
        let mut buffer = Vec::new();
        let bytes = match file.region.head(MAX_FILE_SIZE as usize, &mut buffer) {
            Ok(bytes) => bytes,
            Err(error) => return self.observer.error(file.problem(error)),
        };
        if let Some(format) = container::ContainerKind::of(bytes) {
            if depth == MAX_DEPTH {
                self.pass_over(file, "a zip file that lies too deep");
            } else if let Err(problem) = self.container(file, format, depth) {
                self.observer.error(problem);
            }
            return;
        }
        if bytes.is_empty() {
            if reached == Reached::ByWalk && !name::has_suffix(&file.name, ".pem") {
                return self.pass_over(file, "empty");
            }
            let problem = file.problem("the file is empty, which is the empty set and grants nothing");
            self.observer.warn(problem.with_hint("a download that failed looks the same"));
        }
        let carriers = certificate::read(bytes);
        let is_one = carriers.len() == 1;
        for (carrier, number) in carriers.into_iter().zip(1..) {
            let source = if is_one { file.label.clone() } else { format!("{}#{number}", file.label) };
            match carrier {
                Err(certificate::Error::Other(what)) if reached == Reached::ByWalk => self.pass_over(file, what),
                Err(error) => self.observer.error(Problem::new(source, error)),
                Ok(carrier) => self.add(source, carrier, reached),
            }
        }
    }

    fn add(&mut self, source: String, carrier: Carrier, reached: Reached) {
        if self.held > limits::PATH_TREES.max {
            return;
        }
        match PathTree::decode(&carrier.payload) {
            Ok(tree) => {
                let entitlement = Entitlement { source, carrier, tree };
                self.held += entitlement.memory_size();
                if self.held > limits::PATH_TREES.max {
                    let problem =
                        entitlement.problem(format!("with the trees before it, it is past {}", limits::PATH_TREES));
                    return self
                        .observer
                        .error(problem.with_hint("it and the rest are left out; give fewer at a time"));
                }
                self.entitlements.push(entitlement);
            }
            Err(error) if reached == Reached::ByWalk && carrier.form == Form::BarePayload => {
                self.observer.warn(Problem::new(source, format!("passed over: as a path tree, {error}")));
            }
            Err(error) => {
                let hint = "`lrx explain --format pathtree` shows it up to the fault";
                self.observer.error(Problem::new(source, error).with_hint(hint));
            }
        }
    }

    fn container(&mut self, file: &InputFile, format: container::ContainerKind, depth: usize) -> Result<(), Problem> {
        let mut container = Container::open(file, format)?;
        // A manifest has its entitlements in these folders, and repeats some of them elsewhere.
        let is_listed =
            |member: &InputFile| MANIFEST_FOLDERS.iter().any(|folder| name::folder(&member.name).ends_with(folder));
        let is_export = container.files.iter().any(is_listed);
        let is_wanted = |member: &InputFile| !is_export || is_listed(member);
        let is_readable = |member: &InputFile| member.region.declared_len <= MAX_FILE_SIZE && !is_key_file(member);
        let want = |member: &InputFile| if is_wanted(member) && is_readable(member) { Want::Yes } else { Want::No };
        container.make_damaged_unreadable(MAX_FILE_SIZE);
        container.unpack(want, &mut |_| true, &self.budget, self.observer)?;
        container.files.retain(is_wanted);
        self.files(&container.files, depth + 1);
        Ok(())
    }
}
