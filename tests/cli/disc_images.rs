//! Builds small disc images for the tests.

use crate::sandbox::hex;

pub const SECTOR: usize = 2048;
pub const ROOT: u32 = 19;

pub fn both_ways(value: u32) -> Vec<u8> {
    [value.to_le_bytes(), value.to_be_bytes()].concat()
}

pub fn record(name: &[u8], sector: u32, size: usize, flags: u8) -> Vec<u8> {
    let mut record = [
        &[0, 0],
        &both_ways(sector)[..],
        &both_ways(size as u32),
        &[0; 7],
        &[flags, 0, 0, 1, 0, 0, 1, name.len() as u8],
        name,
    ]
    .concat();
    record.resize(record.len().next_multiple_of(2), 0);
    record[0] = record.len() as u8;
    record
}

/// An image with these files in its root, and `more` records after theirs.
pub fn iso(files: &[(&str, Vec<u8>)], more: &[u8]) -> Vec<u8> {
    let mut image = vec![0; (ROOT as usize + 1) * SECTOR];
    let mut root = [record(&[0], ROOT, SECTOR, 2), record(&[1], ROOT, SECTOR, 2)].concat();
    for (name, data) in files {
        root.extend(record(format!("{name};1").as_bytes(), (image.len() / SECTOR) as u32, data.len(), 0));
        image.extend(data);
        image.resize(image.len().next_multiple_of(SECTOR), 0);
    }
    let volume_size = both_ways((image.len() / SECTOR) as u32);
    for (sector, offset, bytes) in [
        (16, 0, &b"\x01CD001\x01"[..]),
        (16, 80, &volume_size),
        (16, 120, &hex("01000001 01000001 00080800 0A0000000000000A 12000000")),
        (16, 156, &root[..34]),
        (17, 0, b"\xFFCD001\x01"),
        (18, 0, &hex("01 00 13000000 0100")),
        (ROOT as usize, 0, &[&root, more].concat()),
    ] {
        image[sector * SECTOR + offset..][..bytes.len()].copy_from_slice(bytes);
    }
    image
}

pub fn raw(iso: &[u8], mode: u8) -> Vec<u8> {
    let header =
        [hex("00 FFFFFFFFFFFFFFFFFFFF 00 000000"), vec![mode], vec![0; if mode == 2 { 8 } else { 0 }]].concat();
    iso.chunks(SECTOR).flat_map(|data| [&header, data, &vec![0xEE; 304 - header.len()]].concat()).collect()
}
