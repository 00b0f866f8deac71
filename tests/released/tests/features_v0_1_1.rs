//! The Cargo feature that release 0.1.1 added. It is never edited.
//!
//! Cargo is asked about the library alone, for the reason that `features.rs` gives.

use std::process::Command;

#[test]
fn seal_stays_a_default_feature() {
    let output = Command::new(env!("CARGO"))
        .args(["tree", "--locked", "--edges=normal", "--depth=0", "--format={f}"])
        .args(["--package", "cipherpress"])
        .output()
        .expect("Cargo runs");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let list = String::from_utf8_lossy(&output.stdout);
    assert!(list.trim().split(',').any(|name| name == "seal"), "the defaults are {list}");
}
