//! The commands on files that SEAL saved. `tests/peer` runs them on larger ones, of the real library.

mod common;

use common::Folder;
use serde_json::{Value, json};
use std::cmp::min_by_key;

const DEGREE: usize = 128;

/// What SEAL itself says of the fixtures in `set`.
fn fixtures(set: &str) -> Value {
    serde_json::from_slice(&common::fixture(&format!("{set}/expected.json"))).unwrap()
}

/// What it made of the ciphertext `name`.
fn expected(set: &str, name: &str) -> Value {
    fixtures(set)["ciphertexts"][name].take()
}

/// The slots or coefficients of a ciphertext, each as the number nearest to zero that it stands for.
fn signed(set: &str, name: &str, reading: &str) -> Vec<i64> {
    let modulus = fixtures(set)["plaintext_modulus"].as_i64().unwrap();
    let nearest = |residue: i64| min_by_key(residue, residue - modulus, |value| value.abs());
    residues(set, name, reading).into_iter().map(nearest).collect()
}

fn residues(set: &str, name: &str, reading: &str) -> Vec<i64> {
    serde_json::from_value(expected(set, name)[reading].take()).unwrap()
}

fn slots(set: &str, names: &str) -> Vec<i64> {
    names.split(' ').flat_map(|name| signed(set, name, "slots")).collect()
}

/// What `decompress` prints for `values`, where the payload of a position is its number.
fn table(values: &[i64], has_payloads: bool) -> String {
    let mut text =
        String::from(if has_payloads { "index,value,payload\n" } else { "index,value\n" });
    for (index, value) in values.iter().enumerate().filter(|(_, value)| **value != 0) {
        let payload = if has_payloads { format!(",0x{index:04x}") } else { String::new() };
        text += &format!("{index},{value}{payload}\n");
    }
    text
}

fn payloads(positions: std::ops::Range<u16>) -> Vec<u8> {
    positions.flat_map(u16::to_be_bytes).collect()
}

fn record_table(set: &str, names: &str, reading: &str) -> String {
    let mut text = String::from("index,value\n");
    for (index, name) in names.split(' ').enumerate() {
        let words: Vec<_> = signed(set, name, reading).iter().map(i64::to_string).collect();
        text += &format!("{index},{}\n", words.join(" "));
    }
    text
}

fn decompress(folder: &Folder) -> String {
    folder.ok("decompress --secret secret digest")
}

/// The fixtures are full, so the bound is their length.
#[test]
fn every_form_comes_back_as_seal_decrypts_it() {
    let bfv = ["fresh ntt product rotated", "seeded zlib version-3.6 ntt-seeded-shake", "level-1"];
    let bgv = ["fresh product", "square seeded version-4.0-coefficients"];
    for (set, lists) in [("bfv", &bfv[..]), ("bgv", &bgv)] {
        let folder = Folder::with_seal(set);
        for names in lists {
            folder.ok(&format!("compress --public key --max-nonzero 512 {names} -o digest"));
            assert_eq!(decompress(&folder), table(&slots(set, names), false), "{names}");
            folder
                .ok(&format!("compress --public key --records --max-nonzero 4 {names} -o digest"));
            assert_eq!(decompress(&folder), record_table(set, names, "slots"), "{names}");
            let coefficients = folder.ok("decompress --secret secret --coefficients digest");
            assert_eq!(coefficients, record_table(set, names, "coefficients"), "{names}");
        }
    }
}

#[test]
fn raw_gives_residues() {
    let folder = Folder::with_seal("bfv");
    let values = residues("bfv", "fresh", "slots");
    assert_ne!(values, slots("bfv", "fresh"));
    let raw = "decompress --secret secret --raw digest";
    folder.ok("compress --public key --max-nonzero 128 fresh -o digest");
    assert_eq!(folder.ok(raw), table(&values, false));

    folder.ok("compress --public key --records --max-nonzero 1 fresh -o digest");
    let words: Vec<_> = values.iter().map(i64::to_string).collect();
    assert_eq!(folder.ok(raw), format!("index,value\n0,{}\n", words.join(" ")));
}

#[test]
fn pipes_lengths_spans_and_known_positions() {
    let folder = Folder::with_seal("bfv");
    let joined = [folder.read("fresh"), folder.read("seeded")].concat();
    let values = slots("bfv", "fresh seeded rotated");
    let spanned: Vec<_> = values.chunks(DEGREE).flat_map(|own| &own[..5]).copied().collect();
    for (flags, values) in
        [("", &values[..]), ("--length 300", &values[..300]), ("--span 5", &spanned)]
    {
        let line = format!("compress --public key --max-nonzero 384 {flags} - rotated -o -");
        let digest = folder.pipe(&line, &joined).stdout;
        let printed = folder.pipe("decompress --secret secret -", &digest).stdout;
        assert_eq!(String::from_utf8(printed).unwrap(), table(values, false), "{flags}");
    }

    folder.ok(
        "compress --public key --length 3 --max-nonzero 3 --scheme known-positions fresh -o digest",
    );
    folder.write("positions", "0\n1\n2\n");
    let printed = folder.ok("decompress --secret secret --positions positions digest");
    assert_eq!(printed, table(&values[..3], false));

    let compress = "compress --public key --max-nonzero 2 fresh seeded -o digest";
    folder.fails(&format!("{compress} --length 128"), 1, "is for 128 positions, but 256");
    folder.fails(&format!("{compress} --length 257"), 1, "is for 257 positions, but 256");
    folder.ok(compress);
    folder.fails("decompress --secret secret digest", 3, "raise the bound (--max-nonzero)");
}

#[test]
fn payloads_must_fit_their_positions() {
    let folder = Folder::with_seal("bfv");
    let values = slots("bfv", "fresh ntt");
    let line = "compress --public key --length 200 --max-nonzero 200 --payload-bytes 2 fresh ntt";
    folder.write("rows", payloads(0..200));
    folder.ok(&format!("{line} --payloads rows -o digest"));
    assert_eq!(decompress(&folder), table(&values[..200], true));

    let whole = line.replace("--length 200 ", "");
    folder.fails(&format!("{whole} --payloads rows -o out"), 1, "give its --length");

    for count in [0, 150, 199, 201, 256] {
        let cause = format!("has {} bytes, but 200 positions of 2 bytes take 400", 2 * count);
        folder.write("rows", payloads(0..count));
        folder.fails(&format!("{line} --payloads rows -o out"), 1, &cause);
        let piped = folder.pipe(&format!("{line} --payloads - -o out"), &payloads(0..count));
        assert_eq!(piped.status.code(), Some(1));
        assert!(String::from_utf8_lossy(&piped.stderr).contains(&cause), "{piped:?}");
    }
    assert!(!folder.path("out").exists());

    folder.write("rows", "abcd");
    let line =
        "compress --public key --records --max-nonzero 2 fresh ntt --payloads rows -o digest";
    folder.fails(line, 2, "needs --payload-bytes");
    folder.ok(&format!("{line} --payload-bytes 2"));
    let printed = decompress(&folder);
    let last_cells: Vec<_> = printed.lines().filter_map(|line| line.rsplit(',').next()).collect();
    assert_eq!(last_cells, ["payload", "0x6162", "0x6364"]);
}

#[test]
fn paillier_takes_payloads_too() {
    let folder = Folder::with_keys();
    folder.write("values", "0\n7\n0\n1\n");
    folder.write("rows", payloads(0..4));
    folder.ok("encrypt --public pk values -o vector");
    let line = "compress --public pk --max-nonzero 2 --payloads rows vector -o digest";
    folder.ok(&format!("{line} --payload-bytes 2"));
    assert_eq!(folder.ok("decompress --secret sk digest"), table(&[0, 7, 0, 1], true));
    folder.fails(
        &format!("{line} --payload-bytes 3"),
        1,
        "has 8 bytes, but 4 positions of 3 bytes take 12",
    );

    folder.ok("plan --public pk --length 4 --max-nonzero 2 --payload-bytes 2 -o plan");
    folder.ok("compress --public pk --plan plan --payloads rows vector -o digest");
    assert_eq!(folder.ok("decompress --secret sk digest"), table(&[0, 7, 0, 1], true));
}

#[test]
fn shards_of_slots() {
    let folder = Folder::with_seal("bfv");
    let job = "plan --public key --length 300 --max-nonzero 300 --payload-bytes 2";
    assert_eq!(folder.json(&format!("{job} -o plan"))["max_shards"], 3);
    let shard = "compress --public key --plan plan";
    for (name, start, end) in [("fresh", 0, 128), ("ntt", 128, 256), ("seeded", 256, 300)] {
        folder.write("rows", payloads(start..end));
        folder.ok(&format!("{shard} --start {start} --payloads rows {name} -o at{start}"));
    }
    folder.ok("merge at256 at0 at128 -o digest");
    let printed = folder.ok("decompress --secret secret --plan plan digest");
    assert_eq!(printed, table(&slots("bfv", "fresh ntt seeded")[..300], true));

    let shard = format!("{shard} fresh -o out");
    folder.fails(&shard, 2, "give --payloads");
    let shard = format!("{shard} --payloads rows");
    folder.fails(
        &shard,
        1,
        "has 88 bytes, but the shard's first 128 positions of 2 bytes take 256",
    );
    folder.fails(&format!("{shard} --payload-bytes 3"), 2, "payloads of 2 bytes");
    folder.fails(&format!("{shard} --records"), 2, "other positions");
    folder.fails(&format!("{shard} --span 5"), 2, "other positions");
    folder.fails(&format!("{shard} --start 5"), 1, "a multiple of 128");
    folder.ok(&format!("{job} --max-shards 1 -o plan"));
    folder.fails(&format!("{shard} --start 256"), 1, "raise --max-shards");
}

#[test]
fn shards_of_records() {
    let folder = Folder::with_seal("bgv");
    folder.ok("plan --public key --records --length 2 --max-nonzero 2 -o plan");
    folder.ok("compress --public key --plan plan fresh -o a");
    folder.ok("compress --public key --plan plan --records --start 1 square -o b");
    folder.ok("merge b a -o digest");
    assert_eq!(decompress(&folder), record_table("bgv", "fresh square", "slots"));
}

#[test]
fn keys_for_records_alone() {
    let folder = Folder::with_seal("bfv");
    folder.ok("packing-key --parameters pyfhel-context --secret secret-3.6-zlib --records -o tiny");
    assert!(folder.read("tiny").len() < 128);
    let line = "compress --public tiny --max-nonzero 1 fresh -o digest";
    folder.fails(line, 1, "With --records");
    folder.ok(&format!("{line} --records"));
    assert_eq!(decompress(&folder), record_table("bfv", "fresh", "slots"));

    // This plaintext modulus has 60 bits.
    let folder = Folder::with_fixtures("wide-plaintexts");
    let make = "packing-key --parameters parameters --secret secret -o tiny";
    let notes = folder.notes(make);
    assert!(notes.contains("serves only `compress --records`"), "{notes}");
    folder.fails(line, 1, "With --records");
    folder.ok(&format!("{line} --records"));
    assert_eq!(decompress(&folder), record_table("wide-plaintexts", "fresh", "slots"));

    Folder::with_fixtures("no-slots").fails(make, 1, "use a degree that is a power of two from 64");
}

#[test]
fn a_tenseal_context_is_both_parameters_and_secret() {
    let folder = Folder::with_fixtures("tenseal");
    folder.ok("packing-key --secret private-context --records -o key");
    folder.ok("packing-key --parameters public-context --secret private-context --records -o same");
    let line = "packing-key --parameters - --secret - --records -o -";
    assert_eq!(folder.pipe(line, &folder.read("private-context")).stdout, folder.read("key"));
    assert_eq!(folder.read("same"), folder.read("key"));

    let vector = folder.json("inspect --parameters key long");
    assert_eq!([&vector["ciphertexts"], &vector["length"]], [3, 2 * 2048 + 5]);
    let context = folder.json("inspect private-context");
    assert_eq!(context["has_secret_key"], true);
    assert_eq!(context["key"], folder.json("inspect key")["key"]);
    assert_eq!(folder.json("inspect public-context")["has_secret_key"], false);
}

#[test]
fn plans_and_rates_give_the_size_of_the_digest() {
    let folder = Folder::with_seal("bfv");
    for (shape, length, backend) in [("", 256, "seal-slots"), ("--records", 2, "seal")] {
        let job =
            format!("--length {length} --max-nonzero 2 --prefer size --scheme syndrome {shape}");
        folder.ok(&format!("compress --public key {job} fresh ntt -o digest"));
        let bytes = folder.read("digest").len();
        for source in ["--public key", "--parameters key", "--parameters parameters"] {
            let plan = folder.json(&format!("plan {source} {job}"));
            assert_eq!((&plan["backend"], &plan["digest_bytes"]), (&json!(backend), &json!(bytes)));
        }
        let job = format!("--length {length} --max-nonzero 2 --failure-bits 40 {shape}");
        let rates = folder.json(&format!("rates --parameters key {job}"));
        let syndrome = rates.as_array().unwrap().iter().find(|point| point["method"] == "syndrome");
        assert_eq!(syndrome.unwrap()["bytes"], bytes);
        let default = folder.json(&format!("plan --backend {backend} {job}"));
        assert_eq!(default["backend"], backend);
    }
    let compress = "compress --public key --max-nonzero 2 fresh -o digest --noise-budget";
    folder.fails(&format!("{compress} 1"), 1, "budget");
    folder.ok(&format!("{compress} {}", expected("bfv", "fresh")["budget"]));
}

#[test]
fn inspect_tells_each_kind_and_no_secret() {
    let folder = Folder::with_seal("bfv");
    for (name, kind) in [
        ("parameters", "parameters"),
        ("pyfhel-context", "context"),
        ("seeded", "ciphertexts"),
        ("public", "public key or ciphertexts"),
        ("public --parameters parameters", "public key"),
        ("galois", "evaluation keys"),
        ("plaintext", "plaintext"),
        ("key", "packing key"),
    ] {
        assert_eq!(folder.json(&format!("inspect {name}"))["kind"], kind);
    }
    assert_eq!(folder.json("inspect secret"), json!({"kind": "secret key", "format": "seal"}));

    // Two secrets are told apart by their fingerprints alone, which their digests have too.
    folder.ok("compress --public key --max-nonzero 1 fresh -o digest");
    let digest = folder.json("inspect digest");
    assert_eq!((&digest["degree"], &digest["encryption"]), (&json!(DEGREE), &json!("bfv")));
    let secret = folder.json("inspect --parameters parameters secret");
    let fields: Vec<_> = secret.as_object().unwrap().keys().collect();
    assert_eq!(fields, ["kind", "format", "key", "key_for_records"]);
    assert_eq!(secret["key"], digest["key"]);
    assert_ne!(folder.json("inspect --parameters parameters other-secret")["key"], digest["key"]);

    folder.write("both", [folder.read("fresh"), folder.read("level-2")].concat());
    let both = folder.json("inspect --parameters key --secret secret both");
    assert_eq!(both["levels"], json!([2, 3]));
    assert_eq!(both["least_noise_budget"], expected("bfv", "level-2")["budget"]);
    assert!(both.get("noise_budget").is_none());
}

#[test]
fn inspect_writes_moduli_as_text() {
    let report = Folder::with_fixtures("wide-plaintexts").json("inspect parameters");
    assert_eq!(report["plaintext_modulus"], "1152921504606844417");
    let report = Folder::with_fixtures("bfv").json("inspect parameters");
    let primes = ["1125899906840833", "1099511619841", "68719468801", "1152921504606844417"];
    assert_eq!(report["primes"], json!(primes));
}
