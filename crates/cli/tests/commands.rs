//! The commands on files, as a user runs them.

mod common;

use common::{Folder, key};

const ENTRIES: &str = "index,value\n0,-1\n17,123456789012345678901234567890\n59,5\n";

fn with_vector() -> Folder {
    let folder = Folder::with_keys();
    folder.write("values", ENTRIES);
    folder.ok("encrypt --public pk values --length 60 -o vector");
    folder
}

#[test]
fn from_values_to_entries() {
    let folder = with_vector();
    folder.ok("encrypt --public pk values --length 60 --binary -o binary");
    for (vector, options) in [
        ("vector", ""),
        ("binary", "--prefer size --failure-bits 20"),
        ("vector", "--scheme paper --failure-bits 8 --paper-c 9"),
    ] {
        folder.ok(&format!(
            "compress --public pk --max-nonzero 3 {options} --threads 1 {vector} -o digest"
        ));
        assert_eq!(folder.ok("decompress --secret sk digest"), ENTRIES);
        let plan =
            folder.json(&format!("plan --length 60 --max-nonzero 3 --modulus-bits 1024 {options}"));
        assert_eq!(plan["digest_bytes"], folder.read("digest").len());
        assert_eq!(plan["shrinks"], false);
        assert_eq!(folder.json("inspect digest")["rows"], plan["rows"]);
    }
    let kinds = ["sk", "pk", "vector", "binary", "digest"]
        .map(|f| folder.json(&format!("inspect {f}"))["kind"].clone());
    assert_eq!(kinds, ["secret key", "public key", "vector", "vector", "digest"]);
}

#[test]
fn through_pipes() {
    let folder = Folder::with_keys();
    let vector = folder.pipe("encrypt --public pk - -o -", b"0\n0\n-9\n").stdout;
    let digest = folder
        .pipe("compress --public pk --max-nonzero 1 --kernel portable - -o -", &vector)
        .stdout;
    assert_eq!(folder.pipe("decompress --secret sk -", &digest).stdout, b"index,value\n2,-9\n");
    let empty = folder.pipe("compress --public pk --max-nonzero 5 - -o -", b"").stdout;
    assert_eq!(folder.pipe("decompress --secret sk -", &empty).stdout, b"index,value\n");
}

#[test]
fn standard_input_is_read_once() {
    let folder = Folder::new();
    for line in [
        "reconcile - -",
        "reconcile - /dev/stdin",
        "encrypt --public - - -o out",
        "compress --public pk --plan - - -o out",
        "merge - a - -o out",
        "decompress --secret sk --positions - -",
    ] {
        folder.fails(line, 2, "can be read only once");
    }
}

#[test]
fn shards() {
    let folder = with_vector();
    let vector = String::from_utf8(folder.read("vector")).unwrap();
    let lines: Vec<_> = vector.lines().collect();
    for plan in ["plan", "other"] {
        folder.ok(&format!("plan --public pk --length 60 --max-nonzero 3 -o {plan}"));
    }
    for (name, plan, start, end) in [
        ("a", "plan", 0, 20),
        ("b", "plan", 20, 45),
        ("c", "plan", 45, 60),
        ("wide", "plan", 10, 45),
        ("odd", "other", 20, 60),
    ] {
        folder.write("part", lines[start..end].join("\n"));
        folder.ok(&format!("compress --public pk --plan {plan} --start {start} part -o {name}"));
    }
    assert!(folder.pipe("merge c - a -o piped", &folder.read("b")).status.success());
    assert_eq!(folder.ok("decompress --secret sk piped"), ENTRIES);
    folder.ok("merge c b -o bc");
    folder.ok("merge bc a -o digest");
    assert_eq!(folder.ok("decompress --secret sk --plan plan digest"), ENTRIES);
    folder.fails("decompress --secret sk --plan other digest", 1, "differ in their seed");
    folder.fails("decompress --secret sk bc", 1, "positions 0 to 19 are in no shard");
    folder.fails("merge a c -o out", 1, "positions 20 to 44 are in no shard");
    folder.fails("merge a wide c -o out", 1, "positions 10 to 19 are in two shards");
    folder.fails("merge a odd -o out", 1, "a and odd: the plans or their seeds differ");
    folder.fails("compress --public pk --plan plan --start 1 vector -o out", 1, "plan is for 60");
    folder.fails(
        "compress --public pk --plan plan --prefer size vector -o out",
        2,
        "cannot be used with",
    );
    folder.fails("compress --public pk --max-nonzero 3 --start 9 vector -o out", 2, "--start");
    assert!(!folder.path("out").exists());
}

#[test]
fn each_fault_is_named() {
    let folder = with_vector();
    folder.write_keys(&key(2), "2");
    folder.ok("compress --public pk --max-nonzero 1 vector -o digest");
    folder.fails("decompress --secret sk digest", 3, "raise the bound (--max-nonzero)");
    folder.fails("decompress --secret sk2 digest", 1, "use the matching key");
    folder.fails("decompress --secret pk digest", 1, "pk: this is a public key");
    folder.fails("decompress --secret sk vector", 1, "vector: this is not a cipherpress digest");
    folder.fails(
        "compress --public sk --max-nonzero 1 vector -o out",
        1,
        "sk: this is a secret key",
    );
    folder.fails(
        "compress --public pk --max-nonzero 1 values -o out",
        1,
        "line 1: expected a ciphertext",
    );
    folder.fails("compress --public pk --max-nonzero 1 missing -o out", 1, "missing: ");
    folder.fails(
        "compress --public pk --max-nonzero 1 --length 61 vector -o out",
        1,
        "60 were given",
    );
    folder.fails("compress --public pk vector -o out", 2, "--max-nonzero");
    folder.fails("plan --length 99 --max-nonzero 9 --scheme paper --paper-c 1", 1, "raise C or C0");
    folder.write("cut", &folder.read("digest")[..500]);
    folder.fails("decompress --secret sk cut", 1, "damaged or cut short");
    folder.write("huge", format!("\n{{\"v\": \"{}\", \"e\": 0}}\n", "9".repeat(700)));
    folder.fails(
        "compress --public pk --max-nonzero 1 huge -o out",
        1,
        "huge: line 2: the ciphertext is out of range",
    );
}

#[test]
fn residues_need_raw() {
    let folder = Folder::with_keys();
    let key =
        cipherpress::paillier::PublicKey::from_json(&String::from_utf8(folder.read("pk")).unwrap());
    let n = key.unwrap().modulus().clone();
    let top = &n - 1u8;
    let middle = &n / 2u8;
    folder.write("values", format!("{top}\n{middle}\n"));
    folder.fails("encrypt --public pk values -o vector", 1, "line 1: the value is too large");
    folder.ok("encrypt --public pk --raw values -o vector");
    folder.ok("compress --public pk --max-nonzero 2 vector -o digest");
    folder.fails("decompress --secret sk digest", 1, "index 1 is between N/3 and 2N/3");
    assert_eq!(
        folder.ok("decompress --secret sk --raw digest"),
        format!("index,value\n0,{top}\n1,{middle}\n")
    );
}

#[test]
fn the_demo_is_exact() {
    let report = Folder::new().json("demo --length 3000 --max-nonzero 5");
    assert_eq!(report["exact"], true);
    assert_eq!(report["matches"], 5);
    assert_eq!(report["input_bytes"], 3000 * 512);
}

/// `scripts/test` runs the same on `tfhe`, whose keys take long to make.
#[test]
fn the_demo_brings_back_payloads() {
    let mut backends = vec!["paillier"];
    if cfg!(feature = "bfv") {
        backends.extend(["bfv", "bfv-slots"]);
    }
    for backend in backends {
        let job = "--length 40 --max-nonzero 2 --payload-bytes 5";
        let report = Folder::new().json(&format!("demo --backend {backend} {job}"));
        assert_eq!(report["exact"], true, "{backend}");
        assert_eq!(report["matches"], 2, "{backend}");
        assert_eq!(report["payload_bytes"], 5, "{backend}");
    }
}

#[cfg(feature = "bfv")]
#[test]
fn plan_and_rates_take_payloads_in_slots() {
    let folder = Folder::new();
    let job = "--backend bfv-slots --length 9000 --max-nonzero 4 --failure-bits 40 --prefer size";
    let bytes = |plan: &serde_json::Value| plan["digest_bytes"].as_u64().unwrap();
    let flags = folder.json(&format!("plan {job}"));
    let plan = folder.json(&format!("plan {job} --payload-bytes 20"));
    assert_eq!(plan["scheme"], "syndrome");
    assert!(bytes(&plan) >= bytes(&flags) + 4 * 20);
    assert!(plan["noise_budget"].as_u64().unwrap() > flags["noise_budget"].as_u64().unwrap());
    // Rotation keys serve flags alone.
    assert!(flags["rotations"].is_object() && plan["rotations"].is_null());

    let points = folder.json(&format!("rates {job} --payload-bytes 20 --measure 10"));
    let point = |method: &str| {
        points.as_array().unwrap().iter().find(|point| point["method"] == method).unwrap()
    };
    assert_eq!(point("syndrome")["bytes"], bytes(&plan));
    assert!(point("syndrome")["measured_seconds"].is_f64());
    assert!(point("known-positions")["measured_seconds"].is_f64());
}

#[test]
fn other_schemes() {
    let folder = with_vector();
    folder.write("positions", "position\r\n59\r\n0\r\n17\r\n");
    for options in [
        "--scheme syndrome",
        "--scheme auto --prefer size --value-bits 100",
        "--scheme known-positions",
    ] {
        folder.ok(&format!("compress --public pk --max-nonzero 3 {options} vector -o digest"));
        assert_eq!(folder.ok("decompress --secret sk digest --positions positions"), ENTRIES);
        let plan = folder.json(&format!("plan --length 60 --max-nonzero 3 --public pk {options}"));
        assert_eq!(plan["digest_bytes"], folder.read("digest").len());
    }
    folder.fails("decompress --secret sk digest", 2, "--positions");
    folder.write("positions", "7,250\n");
    folder.fails(
        "decompress --secret sk digest --positions positions",
        1,
        "positions: line 1: \"7,250\" has 2 columns: give one integer a line with no digit grouping\n",
    );
    folder.write("positions", "0\n17\n");
    folder.fails("decompress --secret sk digest --positions positions", 3, "outside the positions");
    folder.ok("compress --public pk --max-nonzero 3 --value-bits 8 vector -o digest");
    folder.fails("decompress --secret sk digest", 3, "--value-bits");
    let auto = folder.json("plan --length 99999 --max-nonzero 9 --scheme auto --prefer size");
    assert!(auto["reason"].as_str().unwrap().starts_with("syndrome has the fewest bytes"));
    assert_eq!(auto["candidates"][1]["digest_bytes"], auto["digest_bytes"]);
}

#[test]
fn rates() {
    let folder = Folder::new();
    let grid = "rates --length 500 --max-nonzero 2,8 --failure-bits 30 --modulus-bits 1024 \
                --value-bits 16";
    let points = folder.json(&format!("{grid} --measure 0.2 --plots plots"));
    let point = |method: &str| {
        points.as_array().unwrap().iter().rfind(|point| point["method"] == method).unwrap()
    };
    assert_eq!(point("uncompressed")["bytes"], 128_000);
    assert_eq!(point("dense")["bytes"], 2048);
    // log₂ C(500, 8) = 56.3, and 8 values of at least 15 bits.
    assert_eq!(point("floor")["bytes"], 23);
    assert!(point("syndrome")["measured_seconds"].is_f64());
    assert!(point("paper")["measured_seconds"].is_null());
    assert!(folder.read("plots/paillier-seconds-by-max-nonzero.svg").starts_with(b"<svg"));
    assert_eq!(folder.ok(&format!("{grid} --csv")).lines().count(), 1 + 2 * 9);
}

#[test]
fn rates_of_some_methods() {
    let folder = Folder::new();
    let grid = "rates --length 500 --max-nonzero 2 --failure-bits 30";
    let all = folder.json(grid);
    for point in all.as_array().unwrap() {
        let name = point["method"].as_str().unwrap();
        let alone = folder.json(&format!("{grid} --methods {name},{name}"));
        assert_eq!(alone.as_array().unwrap(), std::slice::from_ref(point));
    }
}

#[test]
fn a_plot_names_its_job_and_only_what_it_shows() {
    let folder = Folder::new();
    let command = "rates --length 500 --max-nonzero 2,8 --failure-bits 30 --modulus-bits 1024 \
                   --value-bits 16 --payload-bytes 3 --methods syndrome --plots plots";
    let plot =
        || String::from_utf8(folder.read("plots/paillier-seconds-by-max-nonzero.svg")).unwrap();

    folder.ok(command);
    let predicted = plot();
    for words in ["500 positions", "2^-30", "256 bytes", "16 bits", "3 bytes", "algebraic code"] {
        assert!(predicted.contains(words), "{words}");
    }
    assert!(!predicted.contains("stacked"));
    assert!(!predicted.contains("dots") && !predicted.contains("<circle"));

    folder.ok(&format!("{command} --measure 5"));
    let measured = plot();
    assert!(measured.contains("dots") && measured.contains("<circle"));
}

#[test]
fn sketch_and_reconcile() {
    let folder = Folder::new();
    let shared: String = (0..3000).map(|i| format!("line {i}\n")).collect();
    folder.write(
        "ours",
        format!("\u{feff}only ours\n\n{shared}line 7\nzero\x01\n").replace('\n', "\r\n"),
    );
    folder.write("theirs", format!("{shared}zero\na line that is longer than all of ours"));
    folder.ok("sketch --max-difference 4 ours -o sketch");
    let differences =
        "< \n< only ours\n< zero\x01\n> a line that is longer than all of ours\n> zero\n";
    assert_eq!(folder.ok("reconcile sketch theirs"), differences);
    assert_eq!(folder.ok("reconcile sketch ours"), "");
    assert_eq!(folder.json("inspect sketch")["max_difference"], 4);
    folder.write("empty", "");
    folder.fails("reconcile sketch empty", 3, "raise --max-difference");
    folder.fails("reconcile ours sketch", 1, "not a cipherpress sketch");
    folder.ok("sketch --max-difference 0 empty -o sketch");
    assert_eq!(folder.ok("reconcile sketch empty"), "");
    let output = folder.pipe("sketch --max-difference 1 - -o odd", b"a\nb \n\xe9\n\nc \n");
    let notes = String::from_utf8(output.stderr).unwrap();
    let expected = ["line 2 ends in white space", "line 3 is not UTF-8", "line 4 is blank"];
    assert!(
        notes.lines().count() == 3 && expected.iter().all(|note| notes.contains(note)),
        "{notes}"
    );
}
