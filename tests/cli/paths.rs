//! `paths`

use base64::Engine;
use lrx::pathtree::{Builder, PathTree};
use serde_json::json;

use crate::fixtures::*;
use crate::sandbox::*;

const EXAMPLE: &str = "78DA 53492C4ACE60B060B06448CD61C82CCE67C82F660000 36970532 05 DBF9C9354500";
const EXAMPLE_PATHS: &str = "/el/8/os\n/el/9/os\n/iso/$arch\n";

/// A payload of these words and records, whose edges are a word's number and a node's.
fn payload(words: &[&str], records: &[Vec<(usize, usize)>]) -> Vec<u8> {
    let (word_codes, node_codes) = (codes(words.len() + 1), codes(records.len() - 1));
    let mut bits = String::new();
    for record in records {
        bits.extend(record.iter().flat_map(|&(word, node)| [&*word_codes[word], &*node_codes[node - 1]]));
        bits += &word_codes[words.len()];
    }
    let bytes = bits
        .as_bytes()
        .chunks(8)
        .map(|byte| (0..8).fold(0, |value, bit| value << 1 | u8::from(byte.get(bit) == Some(&b'1'))));
    [
        zlib((words.join("\0") + "\0").as_bytes()),
        vec![0x84],
        (records.len() as u32).to_be_bytes().into(),
        bytes.collect(),
    ]
    .concat()
}

/// By the specification's rule, with a heap.
fn codes(count: usize) -> Vec<String> {
    use std::cmp::Reverse;
    let mut trees: std::collections::BinaryHeap<_> =
        (0..count).map(|symbol| Reverse((symbol + 1, symbol, vec![symbol]))).collect();
    let mut codes = vec![String::new(); count];
    for age in count..2 * count - 1 {
        let [zero, one] = ['0', '1'].map(|bit| {
            let Reverse(tree) = trees.pop().unwrap();
            tree.2.iter().for_each(|&symbol| codes[symbol].insert(0, bit));
            tree
        });
        trees.push(Reverse((zero.0 + one.0, age, [zero.2, one.2].concat())));
    }
    codes
}

/// Each node leads to the next by every word.
fn ladder(words: &[&str], depth: usize) -> Vec<u8> {
    let rung = |node: usize| (0..words.len()).filter(|_| node < depth).map(|word| (word, node + 1)).collect();
    payload(words, &(0..=depth).map(rung).collect::<Vec<_>>())
}

fn der(tag: u8, parts: &[&[u8]]) -> Vec<u8> {
    let body = parts.concat();
    let length = match body.len() {
        length @ ..128 => vec![length as u8],
        length @ ..256 => vec![0x81, length as u8],
        length => [&[0x82][..], &(length as u16).to_be_bytes()].concat(),
    };
    [vec![tag], length, body].concat()
}

/// Each extension is the last arc of its identifier, and its value.
fn certificate(extensions: &[(u8, Vec<u8>)]) -> Vec<u8> {
    with_arcs(&extensions.iter().map(|(arc, value)| (vec![*arc], value.clone())).collect::<Vec<_>>())
}

/// Each identifier is given by its bytes after 1.3.6.1.4.1.2312.9.
fn with_arcs(extensions: &[(Vec<u8>, Vec<u8>)]) -> Vec<u8> {
    valid_for(["000101000000Z", "491231000000Z"], extensions)
}

fn valid_for(times: [&str; 2], extensions: &[(Vec<u8>, Vec<u8>)]) -> Vec<u8> {
    let extension = |(arcs, value): &(Vec<u8>, Vec<u8>)| {
        der(0x30, &[&der(6, &[&hex("2B06010401920809"), arcs]), &der(4, &[value])])
    };
    let extensions = der(0xA3, &[&der(0x30, &[&extensions.iter().flat_map(extension).collect::<Vec<u8>>()])]);
    let [algorithm, name, key] = ["3005 06032B6570", "3000", "030100"].map(hex);
    let [from, until] = times.map(|time| der(if time.len() == 13 { 0x17 } else { 0x18 }, &[time.as_bytes()]));
    let validity = der(0x30, &[&from, &until]);
    let key_info = der(0x30, &[&algorithm, &key]);
    let signed = der(0x30, &[&hex("A003020102 020101"), &algorithm, &name, &validity, &name, &key_info, &extensions]);
    der(0x30, &[&signed, &algorithm, &key])
}

fn pem(label: &str, data: &[u8]) -> String {
    format!(
        "-----BEGIN {label}-----\n{}\n-----END {label}-----\n",
        base64::engine::general_purpose::STANDARD.encode(data)
    )
}

fn entitlement(kind: &str, declared: &[&str]) -> String {
    let content: Vec<_> = declared.iter().map(|path| json!({ "path": path })).collect();
    let data = zlib(json!({ "products": [{ "content": content }, {}] }).to_string().as_bytes());
    pem("CERTIFICATE", &certificate(&[(7, der(4, &[&hex(EXAMPLE)])), (8, der(0x0C, &[kind.as_bytes()]))]))
        + &pem("ENTITLEMENT DATA", &data)
}

#[test]
fn the_worked_example_is_read_and_written() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.pipe(hex(EXAMPLE), "paths list").ok().text(), EXAMPLE_PATHS);
    assert_eq!(sandbox.pipe(hex(EXAMPLE), "paths list --count").ok().text(), "3\n");
    assert_eq!(sandbox.pipe(hex(EXAMPLE), "paths list --json").ok().json()[2], json!({ "path": "/iso/$arch" }));
    assert!(sandbox.pipe(EXAMPLE_PATHS, "paths pack").ok().out.ends_with(&hex("36970532 05 DBF9C9354500")));
    assert!(sandbox.pipe("/a", "paths pack").ok().out.ends_with(&hex("00C40062 03 38")));
    let raw = sandbox.pipe(EXAMPLE_PATHS, "paths pack --raw-deflate").ok().out;
    assert_eq!((raw.len(), sandbox.pipe(&raw, "paths list").ok().text()), (29, EXAMPLE_PATHS));
}

#[test]
fn requests_match_as_specified() {
    let tree = PathTree::decode(&hex(EXAMPLE)).unwrap();
    for request in [
        "/el/8/os",
        "/el/9/os/repodata/repomd.xml",
        "/iso/anything/x.iso",
        "/listing",
        "/el/8/listing",
        "//el/./x/../8/os/",
    ] {
        assert!(tree.matches(request).unwrap(), "{request}");
    }
    for request in ["/el/7/listing", "/el/listing/x", "/el/8", "/el/8/osx", "/iso/", "/", "/el/8/os/../../x"] {
        assert!(!tree.matches(request).unwrap(), "{request}");
    }
    assert!(!PathTree::decode(&[]).unwrap().matches("/listing").unwrap());
    let sandbox = Sandbox::new();
    sandbox.pipe(hex(EXAMPLE), "paths match - /el/8/os").ok();
    let run = sandbox.pipe(hex(EXAMPLE), "paths match - /el el /iso/x").fails("el: a request must start with /");
    assert_eq!(run.lines(), ["no match  /el", "match     /iso/x"]);
}

#[test]
fn node_counts_round_trip_at_their_edges() {
    for (nodes, spelled) in [(127, "7F"), (128, "8180"), (255, "81FF"), (256, "820100"), (512, "820200")] {
        let (path, mut builder) = ("/a".repeat(nodes - 1), Builder::new());
        builder.add(&path).unwrap();
        let payload = builder.encode().unwrap().payload;
        assert!(payload[10..].starts_with(&hex(spelled)));
        assert_eq!(PathTree::decode(&payload).unwrap().paths().map(Result::unwrap).collect::<Vec<_>>(), [path]);
    }
}

#[test]
fn lists_are_taken_as_people_save_them() {
    let sandbox = Sandbox::new();
    let clean = sandbox.pipe(EXAMPLE_PATHS, "paths pack").ok().out;
    let messy = "\u{feff}  /iso/$arch/ \r\n\r\n\tel//9/os\r\n/el/8/os\r\n/el/8/os";
    assert_eq!(sandbox.pipe(messy, "paths pack").ok().out, clean);
    assert_eq!(
        sandbox.pipe(messy.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(), "paths pack").ok().out,
        clean
    );
    assert!(
        sandbox
            .pipe("/a\n\n/\n/b\0", "paths pack")
            .fails("line 3: the path has no segment")
            .says("line 4: ")
            .out
            .is_empty()
    );
    sandbox.pipe(b"/a\n/\xE9", "paths pack").fails("line 2: not valid UTF-8");
    assert!(sandbox.pipe("\n", "paths pack").warns("there are no paths").out.is_empty());
    sandbox.pipe("/PATH END", "paths pack").warns("line 1");
}

#[test]
fn covered_paths_are_dropped_or_kept() {
    let sandbox = Sandbox::new();
    let dropped = sandbox.pipe("/a/b\n/a-b\n/a", "paths pack").warns("/a/b is dropped, since /a covers it").out;
    assert_eq!(sandbox.pipe(dropped, "paths list").lines(), ["/a", "/a-b"]);
    let kept = sandbox.pipe("/a/b\n/a-b\n/a", "paths pack --keep-covered").ok().out;
    assert_eq!(sandbox.pipe(kept, "paths list").lines(), ["/a", "/a-b", "/a/b"]);
}

#[test]
fn repeated_words_and_edges_give_each_path_once() {
    let tree = payload(&["a", "b", "a"], &[vec![(2, 2), (0, 1), (0, 1)], vec![(1, 3)], vec![(1, 3), (0, 3)], vec![]]);
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.pipe(&tree, "paths list").ok().lines(), ["/a/a", "/a/b"]);
    assert_eq!(sandbox.pipe(&tree, "paths list --count").ok().text(), "2\n");
}

#[test]
fn bad_payloads_name_their_cause() {
    let leaf = || [vec![(0, 1)], vec![]];
    for (input, cause) in [
        (payload(&["a"], &[vec![(0, 1)], vec![(0, 2)], vec![(0, 1)]]), "cycle through node 1"),
        (payload(&["a"], &[vec![], vec![], vec![]]), "the root has no edges"),
        (payload(&["a", ""], &leaf()), "word 1 is empty"),
        (payload(&["a/b"], &leaf()), "word 0 contains a slash"),
        ([zlib(b"a\0"), hex("84FFFFFFFF 00")].concat(), "only 8 bits are left"),
        ([zlib(b"a\0"), hex("01 80")].concat(), "the node count is 1"),
        (zlib(b"a"), "does not end with a zero"),
        (zlib(b"{}"), "compressed JSON"),
        (zlib(&vec![b'a'; 17 << 20]), "past the limit of 16 MiB"),
        (certificate(&[(6, der(0x0C, &[b"1.0"]))]), "has no path tree"),
        (certificate(&[(7, der(4, &[]))])[..50].to_vec(), "truncated"),
    ] {
        assert!(Sandbox::new().pipe(input, "paths list").fails(cause).out.is_empty());
    }
}

#[test]
fn wide_and_deep_graphs_are_no_trouble() {
    let wide = PathTree::decode(&ladder(&["$a", "$b"], 60)).unwrap();
    assert_eq!(wide.count().unwrap(), 1 << 60);
    assert_eq!(wide.paths().nth(1).unwrap().unwrap(), "/$a".repeat(59) + "/$b");
    assert!(!wide.matches(&"/x".repeat(59)).unwrap());
    assert!(PathTree::decode(&ladder(&["a", "b"], 128)).unwrap().count().is_err());

    let (deep, path) = (PathTree::decode(&ladder(&["a"], 100_000)).unwrap(), "/a".repeat(100_000));
    assert!(deep.count().unwrap() == 1 && deep.matches(&path).unwrap());
    let sandbox = Sandbox::new();
    assert!(sandbox.pipe(sandbox.pipe(&path, "paths pack").ok().out, "paths list").ok().text() == path + "\n");
}

#[test]
fn a_tangled_graph_is_listed_and_matched_but_not_counted() {
    // Each `a` also starts a walk of 40 steps, so there are 2^40 sets of nodes to tell apart.
    let mut records: Vec<Vec<(usize, usize)>> = (0..80).map(|node| vec![(0, node + 1), (1, node + 1)]).collect();
    records[..40].iter_mut().for_each(|edges| edges.push((0, 40)));
    records.push(vec![]);
    let tree = PathTree::decode(&payload(&["a", "b"], &records)).unwrap();
    assert!(matches!(tree.count(), Err(lrx::pathtree::Error::Tangled)));
    assert_eq!(tree.paths().next().unwrap().unwrap(), "/a".repeat(41));
    assert!(tree.matches(&"/b".repeat(80)).unwrap() && !tree.matches(&"/b".repeat(79)).unwrap());
}

#[test]
fn certificates_are_found_among_other_blocks() {
    let sandbox = Sandbox::new();
    let authority = pem("CERTIFICATE", &certificate(&[(6, vec![])]));
    let file = format!("\u{feff}Notes\n{}{authority}{}", pem("PRIVATE KEY", b"secret"), entitlement("Basic", &[]))
        .replace('\n', "\r\n");
    assert_eq!(sandbox.pipe(file, "paths list").ok().text(), EXAMPLE_PATHS);
    assert_eq!(sandbox.pipe(certificate(&[(7, der(4, &[&hex(EXAMPLE)]))]), "paths list").ok().text(), EXAMPLE_PATHS);
    assert!(
        !sandbox.pipe(pem("PRIVATE KEY", b"secret"), "paths list").fails("no CERTIFICATE").err.contains("c2VjcmV0")
    );
}

#[test]
fn check_lists_what_was_lost_and_invented() {
    let check = |kind, declared| Sandbox::new().pipe(entitlement(kind, declared), "paths check -");
    check("Basic", &["el/8/os/", "/el/9//os", "/el/9/os/debug", "/iso/$arch"]).ok().says("agrees");
    check("OrgLevel", &["/other"]).ok().says("by design");
    let run = check("Basic", &["/el", "/iso/x86_64"]).fails("lost 2 paths and invented 1");
    assert_eq!(run.lines(), ["lost      /el", "lost      /iso/x86_64", "invented  /iso/$arch"]);
}

/// The arc 100000000000002.
const HUGE: &str = "96DEB183E98002";

fn version_1(paths: &[&str]) -> String {
    let content = |(id, path): (usize, &&str)| {
        let text = der(0x0C, &[path.as_bytes()]);
        [
            (hex(&format!("02 96DEB183E980{id:02X} 0106")), text),
            (hex(&format!("02 {id:02X} 0107")), der(0x0C, &[b"/gpg"])),
        ]
    };
    pem("CERTIFICATE", &with_arcs(&paths.iter().enumerate().flat_map(content).collect::<Vec<_>>()))
}

fn product() -> String {
    pem("CERTIFICATE", &with_arcs(&[(hex(&format!("01 {HUGE} 01")), der(0x0C, &[b"Awesome OS"]))]))
}

#[test]
fn version_1_and_huge_arcs_are_read_and_other_files_named() {
    let sandbox = Sandbox::new();
    sandbox.write("v1.pem", product() + &version_1(&["/b/$releasever/os", "a/"]));
    assert_eq!(sandbox.lrx("paths list v1.pem").ok().lines(), ["/a", "/b/$releasever/os"]);
    assert_eq!(sandbox.lrx("paths match v1.pem /b/9/os/x").ok().lines(), ["match     /b/9/os/x"]);
    sandbox.lrx("paths check v1.pem").ok().says("version 1");
    for (file, what) in [
        (product().into_bytes(), "a product certificate"),
        (pem("CERTIFICATE", &certificate(&[])).into(), "an identity certificate"),
        (pem("RSA PRIVATE KEY", b"secret").into(), "it is a key"),
        (hex("3082 0100 020100"), "it is a key"),
        (b"x^ looks like zlib".into(), "no path tree, certificate"),
        (noise(500), "no path tree, certificate"),
        (zlib(b"<html>"), "no path tree"),
    ] {
        assert!(!sandbox.pipe(file, "paths list").fails(what).err.contains("word list"));
    }
    assert_eq!(sandbox.pipe("", "paths list --count").warns("a download that failed").text(), "0\n");
}

#[test]
fn a_pem_is_found_in_json_yaml_and_headers() {
    let pem = entitlement("Basic", &["/el/8/os", "/el/9/os", "/iso/$arch"]);
    let escaped = |space| {
        pem.replace('+', "%2B").replace(' ', space).replace('\n', "%0A").replace('/', "%2f").replace('=', "%3D")
    };
    for file in [
        json!({ "cert": pem }).to_string().replace('/', "\\/").replace('=', "\\u003d"),
        json!(json!([pem]).to_string()).to_string(),
        format!("cert: |\n  {}", pem.replace('\n', "\n  ")),
        format!("cert: \"{}\"", pem.replace('\n', "\\n\\\n  ").replace("END C", "END\n  C")),
        format!("X-Client-Cert: {}", escaped("%20")),
        escaped("+"),
    ] {
        assert_eq!(Sandbox::new().pipe(&file, "paths list").ok().text(), EXAMPLE_PATHS);
        Sandbox::new().pipe(&file, "paths check -").ok().says("agrees");
    }
}

#[test]
fn a_folder_a_bundle_and_a_manifest_give_the_union() {
    let sandbox = Sandbox::new();
    let (one, two, key) =
        (entitlement("Basic", &["/el/8/os"]), version_1(&["/el/8/os", "/a"]), pem("PRIVATE KEY", b"secret"));
    for (name, text) in
        [("1.pem", &one), ("1-key.pem", &key), ("2.pem", &two), ("69.pem", &product()), ("other.pem", &key)]
    {
        sandbox.write(&format!("pki/{name}"), text);
    }
    sandbox.write("all.pem", [&*one, &key, &two].concat());
    let inside = [
        ("export/entitlement_certificates/1.pem", one.as_bytes()),
        ("export/entitlement_certificates/2.pem", two.as_bytes()),
    ];
    let export = zip_of(zip::CompressionMethod::Deflated, &inside);
    sandbox.write(
        "m.zip",
        zip_of(zip::CompressionMethod::Deflated, &[("consumer_export.zip", &export), ("signature", b"\x01")]),
    );

    for (file, second) in [("pki", "2.pem"), ("all.pem", "all.pem#2"), ("m.zip", "2.pem")] {
        assert_eq!(sandbox.lrx(&format!("paths list {file}")).ok().text(), format!("/a\n{EXAMPLE_PATHS}"));
        assert_eq!(sandbox.lrx(&format!("paths list {file} --count")).ok().text(), "4\n");
        let rows = sandbox.lrx(&format!("paths list {file} --json")).ok().json();
        assert!(rows[0]["source"].as_str().unwrap().ends_with(second) && rows[1]["sources"][1] == rows[0]["source"]);
        let run = sandbox.lrx(&format!("paths match {file} /a/b")).ok();
        assert!(run.text().starts_with("match     /a/b  by ") && run.text().trim_end().ends_with(second));
        let run = sandbox.lrx(&format!("paths check {file} -v")).fails("invented 2").says("version 1");
        assert!(run.lines().len() == 2 && !run.err.contains("c2VjcmV0"));
    }
    sandbox.write("pki/3.pem", &two[..80]);
    assert_eq!(sandbox.lrx("paths list pki").fails("3.pem: truncated").lines().len(), 4);
}

#[test]
fn requests_may_be_urls_and_come_on_standard_input() {
    let sandbox = Sandbox::new();
    sandbox.write("tree", hex(EXAMPLE));
    let requests = "\u{feff}https://cdn.example:443/el/%38/os?token=/x#y\r\n\r\n https://cdn.example?/el/8/os \r\n";
    let expected = [
        json!({"request": "https://cdn.example:443/el/%38/os?token=/x#y", "match": true, "sources": ["tree"]}),
        json!({"request": "https://cdn.example?/el/8/os", "match": false, "sources": []}),
    ];
    assert_eq!(sandbox.pipe(requests, "paths match tree - --json").exits(1).json(), expected);
    sandbox.lrx("paths match tree -").fails("there are no requests");
    sandbox.lrx("paths match tree tree /el/8/os").fails("name their folder");
}

#[test]
fn explain_finds_the_tree_and_shows_its_words() {
    let sandbox = Sandbox::new();
    let bare = sandbox.pipe(hex(EXAMPLE), "explain").ok();
    assert_eq!(sandbox.pipe(entitlement("Basic", &[]), "explain").ok().text(), bare.text());
    let table: Vec<_> =
        bare.text().lines().skip_while(|line| !line.contains("word code")).skip(1).take(8).map(str::trim).collect();
    insta::assert_snapshot!(table.join("\n"));
    sandbox.pipe(version_1(&["/a"]), "explain").fails("version 1");
}

#[test]
fn a_certificate_out_of_its_time_is_named_and_still_answers() {
    let sandbox = Sandbox::new();
    for (times, text) in [
        (["100101000000Z", "110203000000Z"], "expired on 2011-02-03"),
        (["29990101000000Z", "30000101000000Z"], "not yet valid, and will be from 2999-01-01"),
    ] {
        sandbox.write("a.der", valid_for(times, &[(vec![7], der(4, &[&hex(EXAMPLE)]))]));
        sandbox.lrx("paths match a.der /el/8/os").warns(text);
        sandbox.lrx("paths check a.der").warns(text);
        sandbox.lrx("paths list a.der").ok();
    }
}

#[test]
fn a_declared_repository_that_does_not_match_is_explained() {
    let sandbox = Sandbox::new();
    sandbox.write("a.pem", entitlement("OrgLevel", &["/dist/$releasever/os"]));
    sandbox.lrx("paths match a.pem /dist/9/os/a.rpm").exits(1).says("organisation-wide");
    assert_eq!(sandbox.lrx("paths match a.pem /other").exits(1).err, "");
}

#[test]
fn an_exports_content_access_counts() {
    let sandbox = Sandbox::new();
    let own = version_1(&["/one"]);
    let access = entitlement("OrgLevel", &[]);
    sandbox.write_zip(
        "m.zip",
        &[
            ("export/entitlement_certificates/1.pem", own.as_bytes()),
            ("export/content_access_certificates/2.pem", access.as_bytes()),
        ],
    );
    sandbox.lrx("paths match m.zip /one /el/8/os").ok();
}

#[test]
fn version_1_has_more_kinds_of_repository_and_no_listing() {
    let sandbox = Sandbox::new();
    let repository = |kind: u8, path: &str| (vec![2, 10, kind, 6], der(0x0C, &[path.as_bytes()]));
    sandbox
        .write("a.der", with_arcs(&[repository(1, "/d/yum"), repository(2, "/d/file"), repository(3, "/d/kickstart")]));
    assert_eq!(sandbox.lrx("paths list a.der").ok().lines(), ["/d/file", "/d/kickstart", "/d/yum"]);
    let run = sandbox.lrx("paths match a.der /d/listing /d/yummy /d/yum/listing").exits(1);
    assert_eq!(run.lines(), ["no match  /d/listing", "no match  /d/yummy", "match     /d/yum/listing"]);
}

#[test]
fn a_pem_is_found_in_base64() {
    let encode = |text: String| base64::engine::general_purpose::STANDARD.encode(text);
    let whole = encode(entitlement("Basic", &[]));
    let reply = encode(json!([{ "cert": entitlement("Basic", &[]) }]).to_string());
    let lines: Vec<&str> = reply.as_bytes().chunks(60).map(|line| str::from_utf8(line).unwrap()).collect();
    for text in [
        whole.clone(),
        format!("CERT={whole}\n"),
        format!("data:\n  key.pem: {}\n  a.pem: {whole}\nkind: Secret\n", encode(pem("PRIVATE KEY", &[7; 50]))),
        format!("body:\n  string: !binary |-\n    {}\n  status: 200\n", lines.join("\n    ")),
        json!({ "base64_string": lines.join("\n") }).to_string(),
    ] {
        assert_eq!(Sandbox::new().pipe(&text, "paths list").ok().text(), EXAMPLE_PATHS, "{text}");
    }
}

#[test]
fn many_large_trees_are_refused_before_they_fill_memory() {
    let sandbox = Sandbox::new();
    let payload = payload(&[&"a".repeat(15 << 20)], &[vec![(0, 1)], vec![], vec![]]);
    (0..20).for_each(|number| sandbox.write(&format!("all/{number}.pem"), &payload));
    sandbox.lrx("paths match all /x").fails("the limit of 256 MiB");
}
