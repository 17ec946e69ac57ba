//! The extensions of an X.509 certificate. Identifiers stay bytes, so an arc may be of any size.
//!
//! They are read with the der crate, since x509-cert refuses the large OID arcs of entitlements.

use der::asn1::AnyRef;
use der::{Decode, Reader, SliceReader, Tag, TagNumber, Tagged};
use std::ops::RangeInclusive;
use std::time::SystemTime;

const EXTENSIONS: Tag = Tag::ContextSpecific { constructed: true, number: TagNumber(3) };

/// One extension of a certificate, with its value still encoded.
pub struct Extension<'a> {
    pub id: &'a [u8],
    pub value: &'a [u8],
}

/// The items of a sequence, none of them looked into.
fn items(sequence: AnyRef<'_>) -> der::Result<Vec<AnyRef<'_>>> {
    sequence.tag().assert_eq(Tag::Sequence)?;
    let mut reader = SliceReader::new(sequence.value())?;
    let mut items = Vec::new();
    while !reader.is_finished() {
        items.push(AnyRef::decode(&mut reader)?);
    }
    Ok(items)
}

fn malformed() -> der::Error {
    Tag::Sequence.value_error().into()
}

/// The fields that the signature covers.
fn fields(certificate: &[u8]) -> der::Result<Vec<AnyRef<'_>>> {
    let [signed, _algorithm, _signature] = items(AnyRef::from_der(certificate)?)?[..] else { return Err(malformed()) };
    items(signed)
}

/// From when until when it is valid, if that can be read. It is the only field that holds two times.
pub fn validity(certificate: &[u8]) -> Option<RangeInclusive<SystemTime>> {
    fields(certificate).ok()?.into_iter().find_map(|field| {
        let [from, until] = items(field).ok()?[..] else { return None };
        Some(time(from)?..=time(until)?)
    })
}

fn time(item: AnyRef<'_>) -> Option<SystemTime> {
    match item.tag() {
        Tag::UtcTime => Some(item.decode_as::<der::asn1::UtcTime>().ok()?.to_system_time()),
        _ => Some(item.decode_as::<der::asn1::GeneralizedTime>().ok()?.to_system_time()),
    }
}

pub fn extensions(certificate: &[u8]) -> der::Result<Vec<Extension<'_>>> {
    let Some(list) = fields(certificate)?.into_iter().find(|field| field.tag() == EXTENSIONS) else {
        return Ok(Vec::new());
    };
    let mut extensions = Vec::new();
    for extension in items(AnyRef::from_der(list.value())?)? {
        // Between the two may stand whether it is critical.
        let [id, .., value] = items(extension)?[..] else { return Err(malformed()) };
        extensions.push(Extension { id: id.value(), value: value.value() });
    }
    Ok(extensions)
}

/// The content of a string of any type.
pub fn string(value: &[u8]) -> der::Result<&[u8]> {
    Ok(AnyRef::from_der(value)?.value())
}
