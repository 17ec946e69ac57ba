//! `cargo bench [-- decode encode sizes paths]`: the codecs on one thread, each beside its peers.
//!
//! `LRX_GAME` names a game whose bitmaps replace the demo's. `LRX_BASELINE` names a C codec to
//! compare with; `benches/baseline.py` says what it must export.

mod baseline;
mod bitmaps;
mod data;
mod paths;
mod race;

fn main() {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let is_wanted = |part: &str| wanted.is_empty() || wanted.iter().any(|name| name == part);
    let game = data::game();
    let baseline = (is_wanted("decode") || is_wanted("encode")).then(|| baseline::measure(&game)).flatten();
    if is_wanted("decode") {
        bitmaps::decode(&game, baseline.as_ref());
        data::synthetic().iter().for_each(|set| bitmaps::decode(set, None));
    }
    if is_wanted("encode") {
        bitmaps::encode(&game, baseline.as_ref());
        data::synthetic().iter().for_each(|set| bitmaps::encode(set, None));
    }
    if is_wanted("sizes") {
        bitmaps::against_zlib(&game);
    }
    if is_wanted("paths") {
        paths::run();
    }
}
