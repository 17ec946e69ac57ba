//! Listing and packing path trees, and how both grow with the number of paths.

use std::hint::black_box;
use std::path::Path;

use lrx::pathtree::{Builder, PathTree};

use crate::data::random;
use crate::race::race;

fn list(payload: &[u8]) -> Vec<String> {
    PathTree::decode(payload).and_then(|tree| tree.paths().collect()).expect("a sound payload")
}

fn pack(paths: &[String]) -> Vec<u8> {
    let mut builder = Builder::new();
    paths.iter().try_for_each(|path| builder.add(path)).and_then(|()| builder.encode()).expect("sound paths").payload
}

/// Shaped like a real certificate's: long, and alike at both ends.
fn repositories(count: usize) -> Vec<u8> {
    let mut random = random();
    let path = |number: usize| {
        let (arch, kind) = (["x86_64", "aarch64", "s390x"][random() % 3], ["os", "debug", "source/SRPMS"][number % 3]);
        format!(
            "/content/dist/rhel{}/$releasever/{arch}/product-{}/{}/{kind}",
            6 + random() % 4,
            number / 24,
            number / 3 % 8
        )
    };
    pack(&(0..count).map(path).collect::<Vec<_>>())
}

pub fn run() {
    let real = std::env::var_os("LRX_CORPUS").map(|corpus| Path::new(&corpus).join("pathtree/csb-9972-largest.bin"));
    let real = real.map(|path| ("real", std::fs::read(path).expect("the corpus has its largest tree")));
    println!("\nPath trees");
    for (name, payload) in real.into_iter().chain([10_000, 100_000].map(|count| ("made up", repositories(count)))) {
        let paths = list(&payload);
        let [listing, packing] = race([&mut || _ = black_box(list(&payload)), &mut || _ = black_box(pack(&paths))]);
        println!("  {name:8}{:7} paths   list{:8.2} ms   pack{:8.2} ms", paths.len(), 1e3 * listing, 1e3 * packing);
    }
}
