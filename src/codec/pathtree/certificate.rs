//! Finds the payload in a certificate, and the paths that the certificate declares beside it.

use std::collections::BTreeSet;
use std::io::Read;

use base64::Engine;
use serde::Deserialize;
use x509_cert::certificate::{CertificateInner, Raw};
use x509_cert::der::asn1::{OctetStringRef, Utf8StringRef};
use x509_cert::der::oid::ObjectIdentifier;
use x509_cert::der::{self, Decode};

use super::PathTree;
use crate::codec::text;

const PAYLOAD: ObjectIdentifier = ObjectIdentifier::new_unwrap("1.3.6.1.4.1.2312.9.7");
const ENTITLEMENT_TYPE: ObjectIdentifier = ObjectIdentifier::new_unwrap("1.3.6.1.4.1.2312.9.8");
const DER_SEQUENCE: u8 = 0x30;
const PEM_BEGIN: &str = "-----BEGIN ";
const MAX_JSON_SIZE: u64 = 256 << 20;

/// No message quotes the file, which may hold a private key.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("the PEM file has no CERTIFICATE block")]
    NoCertificate,
    #[error("truncated: the {0} block has no END line")]
    Unterminated(&'static str),
    #[error("invalid: the {0} block is not base64")]
    NotBase64(&'static str),
    #[error("{class}: not an X.509 certificate: {0}", class = if is_cut(.0) { "truncated" } else { "invalid" })]
    Der(#[from] der::Error),
    #[error(
        "the certificate has no path tree (extension 1.3.6.1.4.1.2312.9.7); only version 3 entitlement certificates do"
    )]
    NoPayload,
    #[error("the file holds {0} entitlement certificates; give each a file of its own")]
    Several(usize),
    #[error("invalid: the ENTITLEMENT DATA block is not compressed JSON of at most 256 MiB: {0}")]
    Json(#[from] serde_json::Error),
}

fn is_cut(error: &der::Error) -> bool {
    matches!(error.kind(), der::ErrorKind::Incomplete { .. })
}

/// A payload with what stood around it.
#[derive(Default)]
pub struct Carrier {
    pub payload: Vec<u8>,
    /// Simple Content Access: the tree holds short paths, and the JSON the repositories.
    pub is_organisation_wide: bool,
    pem: String,
}

impl Carrier {
    /// Takes a bare payload, or a certificate in DER or PEM.
    pub fn open(input: &[u8]) -> Result<Self, Error> {
        let pem = text::decode_leniently(input);
        let is_pem = pem.contains(PEM_BEGIN);
        if (!is_pem && input.first() != Some(&DER_SEQUENCE)) || PathTree::decode(input).is_ok() {
            return Ok(Self { payload: input.to_vec(), ..Self::default() });
        }
        if !is_pem {
            return Self::from_der(input)?.ok_or(Error::NoPayload);
        }
        let certificates = blocks(&pem, "CERTIFICATE")?;
        let mut found: Vec<Self> =
            certificates.iter().filter_map(|der| Self::from_der(der).transpose()).collect::<Result<_, _>>()?;
        found.dedup_by(|a, b| a.payload == b.payload);
        match found.pop() {
            None if certificates.is_empty() => Err(Error::NoCertificate),
            None => Err(Error::NoPayload),
            Some(_) if !found.is_empty() => Err(Error::Several(found.len() + 1)),
            Some(carrier) => Ok(Self { pem: pem.into_owned(), ..carrier }),
        }
    }

    fn from_der(der: &[u8]) -> Result<Option<Self>, Error> {
        let certificate = CertificateInner::<Raw>::from_der(der)?;
        let extensions = certificate.tbs_certificate().extensions().map_or(&[][..], Vec::as_slice);
        let value = |id: ObjectIdentifier| {
            extensions.iter().find(|found| found.extn_id == id).map(|found| found.extn_value.as_bytes())
        };
        let Some(wrapped) = value(PAYLOAD) else { return Ok(None) };
        let kind = value(ENTITLEMENT_TYPE).and_then(|value| Utf8StringRef::from_der(value).ok());
        Ok(Some(Self {
            payload: <&OctetStringRef>::from_der(wrapped)?.as_bytes().to_vec(),
            is_organisation_wide: kind.is_some_and(|kind| kind.as_str() == "OrgLevel"),
            pem: String::new(),
        }))
    }

    /// The paths of the `ENTITLEMENT DATA` block, if there is one.
    pub fn declared_paths(&self) -> Result<Option<BTreeSet<String>>, Error> {
        #[derive(Deserialize)]
        struct Entitlement {
            products: Option<Vec<Product>>,
        }
        #[derive(Deserialize)]
        struct Product {
            content: Option<Vec<Content>>,
        }
        #[derive(Deserialize)]
        struct Content {
            path: Option<String>,
        }

        let Some(block) = blocks(&self.pem, "ENTITLEMENT DATA")?.into_iter().next() else { return Ok(None) };
        let json = flate2::bufread::ZlibDecoder::new(block.as_slice()).take(MAX_JSON_SIZE);
        let entitlement: Entitlement = serde_json::from_reader(std::io::BufReader::new(json))?;
        let contents = entitlement.products.into_iter().flatten().filter_map(|product| product.content).flatten();
        let paths = contents.filter_map(|content| content.path).map(|path| super::normalise(&path));
        Ok(Some(paths.filter(|path| !path.is_empty()).collect()))
    }
}

/// The contents of the blocks with this label. Others are not even decoded.
fn blocks(pem: &str, label: &'static str) -> Result<Vec<Vec<u8>>, Error> {
    let decode = |rest: &str| {
        let (body, _) = rest.split_once(&format!("-----END {label}-----")).ok_or(Error::Unterminated(label))?;
        let body: String = body.split_whitespace().collect();
        base64::engine::general_purpose::STANDARD.decode(body).map_err(|_| Error::NotBase64(label))
    };
    pem.split(&format!("{PEM_BEGIN}{label}-----")).skip(1).map(decode).collect()
}
