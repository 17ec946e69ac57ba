//! Finds the entitlements in a file: each one's payload, and the paths that it declares beside it.

use std::collections::BTreeSet;
use std::io::Read;
use std::ops::RangeInclusive;
use std::time::SystemTime;

use serde::Deserialize;

use super::pem::{self, Pem};
use super::x509;
use crate::app::{limits, text};
use crate::codec::deflate::Wrapper;
use crate::codec::pathtree::{self, Builder, PathTree};

/// 1.3.6.1.4.1.2312.9, under which all of Candlepin's extensions lie.
const CANDLEPIN: &[u8] = &[0x2B, 0x06, 0x01, 0x04, 0x01, 0x92, 0x08, 0x09];
const PRODUCT: u8 = 1;
const CONTENT: u8 = 2;
const PAYLOAD: u8 = 7;
const ENTITLEMENT_TYPE: u8 = 8;
/// After a content's id: the path of a yum, a file or a kickstart repository.
const CONTENT_PATHS: [&[u8]; 3] = [&[1, 6], &[2, 6], &[3, 6]];
const SEQUENCE: u8 = 0x30;
const INTEGER: u8 = 0x02;
const CERTIFICATE: &str = "CERTIFICATE";
const DATA: &str = "ENTITLEMENT DATA";
const MAX_JSON_MIB: usize = limits::CERTIFICATE_JSON.max / limits::MIB;

/// A file, or a certificate, that is valid and simply something else.
#[derive(Clone, Copy, Debug, thiserror::Error)]
pub enum Other {
    #[error("it is a key, and has no CERTIFICATE block; the certificate is usually the file without -key in its name")]
    Key,
    #[error("the PEM file has no CERTIFICATE block")]
    NoCertificate,
    #[error("it is a product certificate, which names a product and grants no paths")]
    Product,
    #[error("it is an identity certificate, or an authority's, which grants no paths")]
    Identity,
    #[error("the certificate has no path tree (extension 1.3.6.1.4.1.2312.9.7), and no paths of version 1")]
    NoPaths,
    #[error("it is no path tree, certificate or manifest")]
    Unknown,
}

/// No message quotes the file, which may hold a private key.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Other(#[from] Other),
    #[error(transparent)]
    Pem(#[from] pem::Error),
    #[error(transparent)]
    Conflict(#[from] text::ConflictMarker),
    #[error("{class}: not an X.509 certificate: {0}", class = if is_truncated(.0) { "truncated" } else { "invalid" })]
    Der(#[from] der::Error),
    #[error("a path of the certificate cannot be taken: {0}")]
    Path(#[from] pathtree::Error),
    #[error("invalid: the ENTITLEMENT DATA block is not compressed JSON of at most {max} MiB: {0}", max = MAX_JSON_MIB)]
    Json(#[from] serde_json::Error),
}

fn is_truncated(error: &der::Error) -> bool {
    matches!(error.kind(), der::ErrorKind::Incomplete { .. })
}

/// What a payload came in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    BarePayload,
    /// It lists its paths, and the payload was made of those.
    Version1,
    Version3,
    /// Simple Content Access: the tree holds short paths, and the JSON the repositories.
    OrganisationWide,
}

/// A payload with what stood around it.
pub struct Carrier {
    pub payload: Vec<u8>,
    pub form: Form,
    pub validity: Option<RangeInclusive<SystemTime>>,
    data: Option<Result<Vec<u8>, pem::Error>>,
}

/// Takes a bare payload, a certificate in DER, or any text with PEM blocks. Gives each entitlement
/// and each damaged certificate, or else what the file is.
pub fn read(file: &[u8]) -> Vec<Result<Carrier, Error>> {
    let bare = || vec![Ok(Carrier { payload: file.to_vec(), form: Form::BarePayload, validity: None, data: None })];
    if PathTree::decode(file).is_ok() {
        return bare();
    }
    if let Some(pem) = Pem::new(file) {
        return match text::check_no_conflict(&text::decode_leniently(file)) {
            Ok(()) => from_pem(&pem),
            Err(marker) => vec![Err(marker.into())],
        };
    }
    match first_in_sequence(file) {
        _ if text::is_plain(file) => vec![Err(Other::Unknown.into())],
        Some(SEQUENCE) => vec![Carrier::from_der(file)],
        Some(INTEGER) => vec![Err(Other::Key.into())],
        // A payload that is damaged, which its reader will say.
        _ if Wrapper::of(file) == Some(Wrapper::Zlib) => bare(),
        _ => vec![Err(Other::Unknown.into())],
    }
}

/// The tag of the first item, if the file starts as a DER sequence.
fn first_in_sequence(file: &[u8]) -> Option<u8> {
    match *file {
        [SEQUENCE, 0..=0x7F, tag, ..] => Some(tag),
        [SEQUENCE, length @ 0x81..=0x84, ..] => file.get(2 + usize::from(length & 7)).copied(),
        _ => None,
    }
}

fn from_pem(pem: &Pem) -> Vec<Result<Carrier, Error>> {
    let mut found: Vec<Result<Carrier, Error>> = Vec::new();
    let mut other = None;
    let mut early_data = None;
    for block in pem.blocks() {
        if block.is(CERTIFICATE) {
            match block.decode(CERTIFICATE).map_err(Error::from).and_then(|der| Carrier::from_der(&der)) {
                Err(Error::Other(what)) => other = other.or(Some(what)),
                Ok(carrier) => found.push(Ok(Carrier { data: early_data.take(), ..carrier })),
                Err(error) => found.push(Err(error)),
            }
        } else if block.is(DATA) {
            match found.last_mut() {
                Some(Ok(Carrier { data: data @ None, .. })) => *data = Some(block.decode(DATA)),
                Some(Err(_)) => {}
                _ => early_data = Some(block.decode(DATA)),
            }
        }
    }
    if found.is_empty() {
        let without_certificate =
            if pem.blocks().any(|block| block.is_key()) { Other::Key } else { Other::NoCertificate };
        return vec![Err(other.unwrap_or(without_certificate).into())];
    }
    found.dedup_by(|later, first| matches!((later, first), (Ok(later), Ok(first)) if later.repeats(first)));
    found
}

/// Whether the arcs are a content's id, of any size, and then those of its path.
fn is_content_path(arcs: &[u8]) -> bool {
    let id_size = arcs.iter().position(|byte| byte & 0x80 == 0).map_or(0, |last| last + 1);
    CONTENT_PATHS.contains(&&arcs[id_size..])
}

impl Carrier {
    fn from_der(der: &[u8]) -> Result<Self, Error> {
        let mut payload = None;
        let mut form = Form::Version3;
        let mut listed = None;
        let mut other = Other::Identity;
        for extension in x509::extensions(der)? {
            let Some(arcs) = extension.id.strip_prefix(CANDLEPIN) else { continue };
            match arcs {
                [PAYLOAD] => payload = Some(x509::string(extension.value)?.to_vec()),
                [ENTITLEMENT_TYPE] if x509::string(extension.value) == Ok(b"OrgLevel") => form = Form::OrganisationWide,
                [CONTENT, rest @ ..] if is_content_path(rest) => {
                    let path = String::from_utf8_lossy(x509::string(extension.value)?);
                    listed.get_or_insert_with(Vec::new).push(pathtree::normalise(&path));
                }
                [PRODUCT, ..] if matches!(other, Other::Identity) => other = Other::Product,
                [PRODUCT, ..] => {}
                _ => other = Other::NoPaths,
            }
        }
        if let Some(payload) = payload {
            return Ok(Self { payload, form, validity: x509::validity(der), data: None });
        }
        let mut builder = Builder::new();
        for path in listed.ok_or(other)?.iter().filter(|path| !path.is_empty()) {
            builder.add(path)?;
        }
        Ok(Self {
            payload: builder.keep_covered(true).encode()?.payload,
            form: Form::Version1,
            validity: x509::validity(der),
            data: None,
        })
    }

    fn repeats(&self, first: &Self) -> bool {
        let same_data = match (&self.data, &first.data) {
            (Some(Ok(own)), Some(Ok(other))) => own == other,
            (own, _) => own.is_none(),
        };
        self.payload == first.payload && same_data && self.validity == first.validity
    }

    /// The paths of the `ENTITLEMENT DATA` block, if there is one.
    pub fn declared_paths(&self) -> Result<Option<BTreeSet<String>>, Error> {
        #[derive(Deserialize)]
        struct Entitlement {
            products: Option<Vec<Product>>,
        }
        #[derive(Deserialize)]
        struct Product {
            content: Option<Vec<Repository>>,
        }
        #[derive(Deserialize)]
        struct Repository {
            path: Option<String>,
        }

        let Some(block) = &self.data else { return Ok(None) };
        let block = block.as_ref().map_err(Clone::clone)?;
        let json = flate2::bufread::ZlibDecoder::new(block.as_slice()).take(limits::CERTIFICATE_JSON.max as u64);
        let entitlement: Entitlement = serde_json::from_reader(std::io::BufReader::new(json))?;
        let contents = entitlement.products.into_iter().flatten().filter_map(|product| product.content).flatten();
        let paths = contents.filter_map(|content| content.path).map(|path| pathtree::normalise(&path));
        Ok(Some(paths.filter(|path| !path.is_empty()).collect()))
    }
}
