//! Each wrong file or flag for SEAL has its own error, and leaves the output as it was.

mod common;

use common::{Folder, fixture};

/// Where a saved object's header has its compression and its length, and where it ends.
const MODE_AT: usize = 5;
const LENGTH_AT: usize = 8;
const HEADER_BYTES: usize = 16;
const ZSTD: u8 = 2;

/// `line` fails with `cause`, and changes no file. On Linux it has 200 MB for that.
fn refuses(folder: &Folder, line: &str, cause: &str) {
    folder.write("out", "as it was");
    let names = folder.names();
    let line = format!("{line} -o out --threads 2");
    let output = if cfg!(target_os = "linux") {
        folder.under("ulimit -v 200000", &line)
    } else {
        folder.pipe(&line, b"")
    };
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(1), "{line}: {message}");
    assert!(message.contains(cause), "{line}: {message}");
    assert_eq!(folder.read("out"), b"as it was");
    assert_eq!(folder.names(), names);
}

/// With and without the pass that counts, and in both shapes.
fn refuses_inputs(folder: &Folder, inputs: &str, cause: &str) {
    for flags in ["", "--length 256", "--records", "--records --length 2"] {
        refuses(folder, &format!("compress --public key --max-nonzero 2 {flags} {inputs}"), cause);
    }
}

fn with_length(mut saved: Vec<u8>, length: u64) -> Vec<u8> {
    saved[LENGTH_AT..HEADER_BYTES].copy_from_slice(&length.to_le_bytes());
    saved
}

/// A zstd object that starts as the uncompressed `plain` does, and goes on for 128 MiB of zeros.
fn bomb(plain: &[u8]) -> Vec<u8> {
    const FRAME_WITH_WINDOW_OF_128_KIB: [u8; 6] = [0x28, 0xb5, 0x2f, 0xfd, 0, 7 << 3];
    const RAW: u32 = 0;
    const REPEATED: u32 = 2;
    const LAST: u32 = 1;
    const HEAD_BYTES: usize = 100;
    let block = |size: usize, flags: u32| ((size as u32) << 3 | flags).to_le_bytes()[..3].to_vec();

    let mut saved = plain[..HEADER_BYTES].to_vec();
    saved[MODE_AT] = ZSTD;
    saved.extend(FRAME_WITH_WINDOW_OF_128_KIB);
    saved.extend(block(HEAD_BYTES, RAW));
    saved.extend(&plain[HEADER_BYTES..][..HEAD_BYTES]);
    for _ in 0..1024 {
        saved.extend(block(1 << 17, REPEATED));
        saved.push(0);
    }
    saved.extend(block(0, RAW | LAST));
    let length = saved.len() as u64;
    with_length(saved, length)
}

#[test]
fn ckks() {
    let folder = Folder::with_fixtures("tenseal");
    refuses(&folder, "packing-key --secret ckks-context", "ckks-context: this is for CKKS");
    folder.ok("packing-key --secret private-context --records -o key");
    let line = "compress --public key --records --max-nonzero 1";
    refuses(&folder, &format!("{line} ckks-vector"), "ckks-vector: this is for CKKS");
    refuses(&folder, &format!("{line} tensor"), "use bfv_vector");
    refuses(&folder, "packing-key --secret public-context", "save_secret_key=True");
}

#[test]
fn ciphertexts_that_do_not_go_together() {
    let folder = Folder::with_seal("bfv");
    folder.write("foreign", fixture("bgv/fresh.bin"));
    refuses_inputs(&folder, "fresh unrelinearized", "unrelinearized: the ciphertext is a product");
    refuses_inputs(&folder, "fresh level-2", "mixed levels: the first has 3 primes");
    refuses_inputs(&folder, "fresh foreign", "foreign: a SEAL ciphertext was made under other");
    refuses_inputs(&folder, "public", "found a SEAL public key");
    refuses_inputs(&folder, "secret", "found a SEAL secret key");
    refuses_inputs(&folder, "relin", "relinearisation or Galois keys");
}

#[test]
fn damaged_ciphertexts() {
    let folder = Folder::with_seal("bfv");
    let plain = folder.read("plain");
    let zstd = folder.read("fresh");
    let mut unreduced = plain.clone();
    *unreduced.last_mut().unwrap() = 0xff;
    for (bytes, cause) in [
        (unreduced, "word 767 is not below its prime"),
        (plain[..plain.len() - 1].to_vec(), "the bytes end in the middle"),
        (zstd[..zstd.len() / 2].to_vec(), "the bytes end in the middle"),
        (zstd[..7].to_vec(), "the bytes end in the middle"),
        (with_length(zstd.clone(), 1 << 60), "the object claims or inflates"),
        (bomb(&plain), "the object claims or inflates"),
        (b"{\"v\": \"12345678901234567890\"}".to_vec(), "this is nothing that SEAL"),
    ] {
        folder.write("bad", [&zstd[..], &bytes].concat());
        refuses_inputs(&folder, "bad", &format!("bad: ciphertext 2: {cause}"));
    }
    folder.write("empty", "");
    refuses_inputs(&folder, "fresh empty ntt", "empty: this is empty");
    refuses_inputs(&folder, "empty", "empty: this is empty");
}

#[test]
fn wrong_keys() {
    let folder = Folder::with_seal("bfv");
    folder.write_keys(&common::key(1), "");
    folder.write("foreign", fixture("bgv/secret.bin"));
    folder.write("cut", &folder.read("secret")[..2000]);
    folder.write("huge", with_length(folder.read("secret"), 1 << 60));
    folder.write("bomb", bomb(&folder.read("secret-plain")));
    folder.ok("compress --public key --max-nonzero 128 fresh -o digest");
    for (secret, cause) in [
        ("public", "public: this is a public key"),
        ("key", "key: this is a packing key, which is public"),
        ("foreign", "other parameters"),
        ("cut", "cut: the bytes end in the middle"),
        ("huge", "huge: the object claims or inflates"),
        ("bomb", "bomb: the object claims or inflates"),
    ] {
        refuses(&folder, &format!("packing-key --parameters parameters --secret {secret}"), cause);
        refuses(&folder, &format!("decompress --secret {secret} digest"), cause);
    }
    refuses(&folder, "packing-key --secret secret", "needs --parameters");
    refuses(&folder, "decompress --secret other-secret digest", "use the matching key");
    refuses(&folder, "decompress --secret sk digest", "use the matching key");
    for public in ["public", "secret", "parameters"] {
        let line = format!("compress --public {public} --max-nonzero 1 fresh");
        refuses(&folder, &line, "expected a packing key");
    }
    refuses(&folder, "encrypt --public key fresh", "this is for SEAL");
    folder.write("cut", &folder.read("key")[..600_000]);
    refuses(&folder, "compress --public cut --max-nonzero 1 fresh", "damaged or cut short");

    // Nothing in a ciphertext names its secret, so only the client can tell.
    folder
        .ok("packing-key --parameters parameters --secret other-secret --no-shared-masks -o other");
    folder.ok("compress --public other --max-nonzero 128 fresh -o digest");
    folder.fails("decompress --secret other-secret digest", 3, "encrypted under another key");
}

#[test]
fn keys_are_not_overwritten() {
    let folder = Folder::with_seal("bfv");
    for (name, cause) in [
        ("secret", "also an input"),
        ("other-secret", "holds a SEAL secret key"),
        ("key", "holds a packing key"),
    ] {
        let line = format!("packing-key --parameters parameters --secret secret -o {name}");
        folder.fails(&line, 1, cause);
    }
}

#[test]
fn flags_for_another_kind_of_key() {
    let folder = Folder::with_seal("bfv");
    let compress = "compress --public key --max-nonzero 128 fresh -o digest";
    let job = "--length 9 --max-nonzero 1";
    folder.ok(compress);
    let decompress = "decompress --secret secret digest";
    for (line, flag) in [
        (compress, "--value-bits=8"),
        (compress, "--fraction-bits=8"),
        (compress, "--mixed-exponents"),
        (compress, "--kernel=portable"),
        (compress, "--no-rerandomize"),
        (decompress, "--shortest"),
        (&format!("plan {job} --public key"), "--value-bits=8"),
        (&format!("plan {job} --backend seal"), "--modulus-bits=2048"),
        (&format!("rates {job} --parameters key"), "--value-bits=8"),
    ] {
        let name = flag.split('=').next().unwrap();
        folder.fails(&format!("{line} {flag}"), 2, &format!("{name} does not apply to SEAL"));
    }
    folder.fails(&format!("{decompress} --coefficients"), 2, "only to a digest of records");
    folder.fails(&format!("plan {job} --backend seal --span 3"), 2, "only to slots");
    folder.fails(&format!("plan {job} --backend seal-slots --records"), 2, "contradicts");
    folder.fails(&format!("rates {job} --backend seal --measure 1"), 2, "only SEAL itself");
    folder.fails("demo --backend seal", 2, "only SEAL itself");

    folder.write_keys(&common::key(1), "");
    folder.write("values", "1\n");
    folder.ok("encrypt --public pk values -o vector");
    let compress = "compress --public pk --max-nonzero 1 -o digest vector";
    folder.ok(compress);
    for line in [
        format!("{compress} --records"),
        format!("{compress} --noise-budget 50"),
        format!("{compress} --span 5"),
        format!("plan {job} --records"),
        format!("plan {job} --public pk --noise-budget 50"),
        format!("rates {job} --backend paillier --parameters parameters"),
        "decompress --secret sk --coefficients digest".to_owned(),
    ] {
        folder.fails(&line, 2, "applies only to SEAL");
    }
    folder.fails(&format!("{compress} vector"), 2, "one file");
    folder.fails("decompress --secret secret digest", 1, "for the back end paillier");
    for public in ["", "--public pk"] {
        let line = format!("compress {public} --max-nonzero 1 fresh -o out");
        folder.fails(&line, 2, "this comes from SEAL");
    }
}
