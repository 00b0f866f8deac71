//! Values as numpy, pandas and spreadsheets write them, and fractions from file to file.

mod common;

use cipherpress::paillier::files::VectorReader;
use common::{Folder, key};

/// Encrypts `contents`, and gives every value in its shortest form, and the notes.
fn encrypted(folder: &Folder, contents: &str, options: &str) -> (String, String) {
    static KEY: std::sync::LazyLock<cipherpress::paillier::SecretKey> =
        std::sync::LazyLock::new(|| key(1));
    folder.write("values", contents);
    let notes = folder.notes(&format!("encrypt --public pk values {options} -o vector"));
    let bytes = folder.read("vector");
    let ciphertexts = VectorReader::new(bytes.as_slice()).unwrap().read(KEY.public()).unwrap();
    let mut values = Vec::new();
    for ciphertext in &ciphertexts {
        assert_eq!(ciphertext.exponent(), ciphertexts[0].exponent());
        let number = KEY.decrypt(ciphertext).unwrap();
        values.push(number.to_shortest(cipherpress::paillier::Precision::Double));
    }
    (values.join(" "), notes)
}

#[test]
fn what_numpy_and_pandas_write() {
    let folder = Folder::with_keys();
    for (contents, options) in [
        ("0.000000000000000000e+00\n1.700000000000000000e+01\n-4.000000000000000000e+00\n", ""),
        ("1.000000e+00 1.700000e+01\n2.000000e+00 -4.000000e+00\n", "--length 3"),
        ("# value index\n17 1\n-4 2\n", "--length 3"),
        (",0\n0,0\n1,17\n2,-4\n", ""),
        (",0\r\r\n0,0.0\r\r\n1,17.0\r\r\n2,-4.0\r\r\n", ""),
        ("\t0\n0\t0\n1\t17\n2\t-4\n", ""),
        (",0,\n0,0,\n1,17,\n2,-4,\n", ""),
        (",0\n2,-4\n1,17\n", "--length 3"),
        (",amount\n0,0\n1,17\n2,-4\n", ""),
        (",value\n1,17\n2,-4\n", "--length 3"),
        ("idx,0\n1,17\n2,-4\n", "--length 3"),
        (",index,value\n0,1,17\n1,2,-4\n", "--length 3"),
        (",val,idx\n0,17,1\n1,-4,2\n", "--length 3"),
        // With an empty first column, this is no header.
        (",0\n,17\n,-4\n", ""),
    ] {
        assert_eq!(encrypted(&folder, contents, options).0, "0 17 -4", "{contents}");
    }
    assert_eq!(encrypted(&folder, ",0\n", "").0, "0");
    assert!(encrypted(&folder, "0\n0.0\n1.5\n", "").1.contains("header=False"));
}

#[test]
fn headings_give_the_order_or_a_note() {
    let folder = Folder::with_keys();
    for heading in ["val,idx", "count,id", "Amount (EUR),user_id", "weight,pos\nDraft, unchecked"] {
        let (values, notes) = encrypted(&folder, &format!("{heading}\n5,1\n"), "--length 6");
        assert_eq!(values, "0 5 0 0 0 0", "{heading}");
        assert!(!notes.contains("first column"), "{notes}");
    }
    for (heading, note) in [
        ("id,price index", "the first column, \"id\", is taken"),
        ("a,b", "the first column, \"a\", is taken"),
        ("Value report", "the first column is taken"),
    ] {
        let (values, notes) = encrypted(&folder, &format!("{heading}\n5,1\n"), "--length 6");
        assert_eq!(values, "0 0 0 0 0 1");
        assert!(notes.contains(note), "{notes}");
    }
}

#[test]
fn a_blank_line_in_a_list_gets_a_note() {
    let folder = Folder::with_keys();
    for (contents, line) in [("0\n17\n\n-4\n", 3), ("value\n\n0\n17\n-4\n", 2), ("\n0\n17\n-4", 1)]
    {
        let (values, notes) = encrypted(&folder, contents, "");
        assert_eq!(values, "0 17 -4");
        assert!(notes.contains(&format!("line {line} is blank")), "{notes}");
    }
    assert!(!encrypted(&folder, "Title\n\nvalue\n1\n\n", "").1.contains("blank"));
}

#[test]
fn decimals_in_every_dress() {
    let folder = Folder::with_keys();
    for (contents, options) in [
        ("0\n1.125\n-0.5\n", ""),
        ("0\n1.125e0\n-5E-01\n", "--fraction-bits 3"),
        ("0\n1.13\n−.49\n", "--fraction-bits 3"),
        ("index;value\n1;1,125\n2;-0,5\n", "--length 3"),
        ("1,\"1,125\"\n2,\"-0,5\"\n", "--length 3 --fraction-bits 3"),
    ] {
        assert_eq!(encrypted(&folder, contents, options).0, "0 1.125 -0.5", "{contents}");
    }
    let (values, notes) = encrypted(&folder, "1.125\n0.001\n", "--fraction-bits 3");
    assert_eq!(values, "1.125 0");
    assert!(notes.contains("line 2 rounds to zero"), "{notes}");
}

#[test]
fn doubtful_numbers_are_refused_by_line() {
    let folder = Folder::with_keys();
    for (contents, options, cause) in [
        (
            "9.007199254740992000e+15\n",
            "",
            "line 1: \"9.007199254740992000e+15\" is not an integer",
        ),
        ("1.2E+11\n", "--fraction-bits 4", "line 1: \"1.2E+11\" is not an integer with all"),
        ("5\n1.234\n", "", "line 2: \"1.234\" is not an integer in plain digits"),
        ("\"1,234\"\n", "--fraction-bits 4", "line 1: \"1,234\" is not an integer in plain"),
        ("0;1.234\n1;2,5\n", "--length 2 --fraction-bits 4", "line 2: \"2,5\" has ','"),
        ("0,5\n1,25\n", "--length 2 --fraction-bits 4", "line 1: this is ambiguous"),
        ("0.5\n0.12345678901234567890123\n", "", "line 2: the value has more digits than a double"),
        ("1e-30\n", "", "line 1: the value has more digits than a double, or is too near zero"),
        ("0\n0.5\n", "--raw", "line 2: a residue is a whole number"),
        ("1\n", "--fraction-bits 2000", "line 1: the value is too large for this key with 2000"),
        ("Infinity\n0.5\n", "", "line 1: \"Infinity\" is not an integer"),
        ("0.5,1\n", "--length 2", "line 1: the index \"0.5\" is not a whole number"),
        ("hits,id\n5,1\n", "--length 6", "line 2: the header on line 1 does not say which"),
        (",0\n0,\n1,\n", "", "line 2: a cell is empty"),
        (",0\n0,1\n5,2\n", "", "line 3: \"5,2\" is row 1, but has another label"),
        (",0,1\n0,1,2\n", "--length 3", "line 2: \"0,1,2\" has 3 columns"),
        ("[0, 17]\n", "", "line 1: \"[0, 17]\" is JSON or a printed list"),
    ] {
        folder.write("values", contents);
        let line = format!("encrypt --public pk values {options} -o vector");
        folder.fails(&line, 1, &format!("values: {cause}"));
    }
}

#[test]
fn a_fixed_point_is_packed_and_printed_short() {
    let folder = Folder::with_keys();
    let table = "index,value\n3,8241.58\n17,-0.001\n";
    folder.write("values", table);
    let compress = "compress --public pk --max-nonzero 2 vector -o digest";

    folder.ok("encrypt --public pk values --length 40 -o vector");
    folder.ok(compress);
    assert_eq!(folder.ok("decompress --secret sk --shortest digest"), table);
    let exact = folder.ok("decompress --secret sk digest");
    assert!(exact.contains("\n3,8241.579999999999927240423858165740966796875\n"));
    let unpacked = folder.read("digest").len();

    folder.ok("encrypt --public pk values --length 40 --fraction-bits 18 -o vector");
    assert_eq!(folder.json("inspect vector")["least_exponent"], -5);
    folder.ok(compress);
    assert_eq!(folder.ok("decompress --secret sk --shortest --fraction-bits 18 digest"), table);

    let notes = folder.notes(&format!("{compress} --value-bits 32 --fraction-bits 18"));
    assert!(!notes.contains("after the point"), "{notes}");
    assert_eq!(folder.ok("decompress --secret sk --shortest digest"), table);
    assert_eq!(folder.json("inspect digest")["fraction_bits"], 18);
    assert!(folder.ok("inspect digest").contains("multiples of 2^-18, of magnitude below 2^14"));
    assert!(3 * folder.read("digest").len() < unpacked);

    let notes = folder.notes(&format!("{compress} --value-bits 32"));
    assert!(notes.contains("opens only if every value is a whole number"), "{notes}");
    folder.fails("decompress --secret sk digest", 3, "--fraction-bits");
    folder.fails(&format!("{compress} --fraction-bits 18"), 1, "declare both");
    assert_eq!(folder.json("demo --length 50 --max-nonzero 2 --fraction-bits 5")["exact"], true);
}

#[test]
fn raw_at_a_fixed_point_is_the_value_times_two_to_its_bits() {
    let folder = Folder::with_keys();
    let modulus = key(1).public().modulus().clone();
    folder.write("values", "1.5\n-1.5\n");
    let compress = "compress --public pk --max-nonzero 2 vector -o digest";
    let check = |mantissa: u32| {
        let table = format!("index,value\n0,{mantissa}\n1,{}\n", &modulus - mantissa);
        assert_eq!(folder.ok("decompress --secret sk --raw digest"), table);
    };
    folder.ok("encrypt --public pk values --fraction-bits 6 -o vector");
    for (bits, mantissa) in [(1, 3), (6, 96), (7, 192), (8, 384)] {
        folder.ok(&format!("{compress} --value-bits 16 --fraction-bits {bits}"));
        check(mantissa);
    }

    // A plan with no fixed point gives what was encrypted, which has two hexadecimal places.
    folder.ok(compress);
    check(384);
}
