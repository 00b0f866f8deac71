//! Files as people save them, and output that is whole or absent.

mod common;

use common::Folder;

fn utf16(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
}

#[test]
fn values_in_every_dress() {
    let folder = Folder::with_keys();
    let check = |contents: &[u8], options: &str| {
        folder.write("values", contents);
        folder.ok(&format!("encrypt --public pk values {options} -o vector"));
        folder.ok("compress --public pk --max-nonzero 2 --failure-bits 30 --no-rerandomize vector -o digest");
        let entries = folder.ok("decompress --secret sk digest");
        assert_eq!(entries, "index,value\n1,1234\n3,-7\n", "{}", String::from_utf8_lossy(contents));
    };
    for list in [
        "0\n1234\n0\n-7",
        "\u{feff}0\r\n1234\r\n\r\n0\r\n-7\r\n\r\n",
        "0\r1234\r0\r-7\r",
        "Results, 2026\n\nvalue\n 0 \n\"1234\"\n+0.0\n−7,,\n",
    ] {
        check(list.as_bytes(), "");
    }
    check(&utf16("0\r\n1234\r\n0\r\n-7\r\n"), "");
    for table in [
        "3,-7\n1,1234\n",
        "sep=;\n2026 results;\nindex;value\n1;1234\n;\n3;-7\n",
        "\"index\"\t\"value\"\n\"1\"\t\"1234\"\n3\t-7\n",
        "value,index\n1234,1\n-7,3\n0,2\n",
        "1 1234\n3  -7\n",
    ] {
        check(table.as_bytes(), "--length 4");
    }
}

#[test]
fn doubtful_values_are_refused_by_line() {
    let folder = Folder::with_keys();
    for (contents, options, cause) in [
        ("0\n1,234\n", "", "line 2: \"1,234\" has 2 columns"),
        ("1.000\n", "", "line 1: \"1.000\" is not an integer"),
        ("1.2E+11\n5\n", "", "line 1: \"1.2E+11\" is not an integer"),
        ("12x\n5\n", "", "line 1: \"12x\" is not an integer"),
        ("NaN\n5\n", "", "line 1: \"NaN\" is not an integer"),
        ("5\n#N/A\n5\n", "", "line 2: \"#N/A\" is not an integer"),
        ("5\r\nsix\r\n", "", "line 2: \"six\" is not an integer"),
        ("1,5\n1,0\n", "--length 4", "line 2: the index 1 is listed twice"),
        ("4,5\n", "--length 4", "line 1: the index 4 must be"),
        ("1,5\n2,\n", "--length 4", "line 2: \"2,\" has 1 columns"),
        ("1\n2\n", "--length 4", "it lists 2 values, but --length is 4"),
        ("only words\n", "", "it holds text, and no integers"),
    ] {
        folder.write("values", contents);
        folder.fails(
            &format!("encrypt --public pk values {options} -o vector"),
            1,
            &format!("values: {cause}"),
        );
    }
}

#[test]
fn keys_in_every_dress() {
    let folder = Folder::with_keys();
    for key in ["sk", "pk"] {
        let value: serde_json::Value = serde_json::from_slice(&folder.read(key)).unwrap();
        for contents in
            [format!("\u{feff}{value:#}\r\n").into_bytes(), utf16(&format!("{value:#}"))]
        {
            folder.write("copy", contents);
            assert_eq!(folder.ok("inspect copy"), folder.ok(&format!("inspect {key}")));
        }
    }
}

#[test]
fn nothing_is_overwritten_by_mistake() {
    let folder = Folder::with_keys();
    folder.write("values", "1\n");
    folder.write("digest", "precious");
    let before = folder.names().iter().map(|name| folder.read(name)).collect::<Vec<_>>();
    folder.fails("keygen --secret sk --public new", 1, "never overwritten");
    folder.fails("keygen --secret new --public pk", 1, "never overwritten");
    folder.fails("keygen --secret new --public ./new", 2, "different files");
    folder.fails("encrypt --public pk values -o values", 1, "also an input");
    folder.fails("encrypt --public pk values -o sk", 1, "holds a secret key");
    folder.fails(
        "compress --public pk --max-nonzero 1 --length 1 values -o digest",
        1,
        "expected a ciphertext",
    );
    assert_eq!(folder.names().iter().map(|name| folder.read(name)).collect::<Vec<_>>(), before);
}

#[cfg(unix)]
#[test]
fn only_its_owner_reads_a_secret_key() {
    use std::os::unix::fs::PermissionsExt;
    let folder = Folder::with_keys();
    assert_eq!(folder.path("sk").metadata().unwrap().permissions().mode() & 0o777, 0o600);
}

#[cfg(unix)]
#[test]
fn an_interrupted_command_leaves_nothing() {
    let folder = Folder::with_keys();
    let mut child = folder.spawn("compress --public pk --max-nonzero 1 --length 9 - -o digest");
    let _stdin = child.stdin.take();
    while folder.names().len() == 2 {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::yield_now();
    }
    std::process::Command::new("sh")
        .args(["-c", &format!("kill -TERM {}", child.id())])
        .status()
        .unwrap();
    assert!(!child.wait().unwrap().success());
    assert_eq!(folder.names(), ["pk", "sk"]);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::with_keys();
    folder.write("values", "0\n".repeat(600));
    let mut child = folder.spawn("encrypt --public pk values -o -");
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}
