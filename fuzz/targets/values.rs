//! The command line's files of values, positions and lines. Its modules are compiled in.
#![no_main]
#![allow(dead_code, reason = "the command line uses more of its modules than this does")]

#[path = "../../crates/cli/src/failure.rs"]
mod failure;
#[path = "../../crates/cli/src/io/input.rs"]
mod input;
#[path = "../../crates/cli/src/io/lines.rs"]
mod lines;
#[path = "../../crates/cli/src/io/values.rs"]
mod values;

use input::Place;
use values::Values;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let file = tempfile::NamedTempFile::new().expect("a temporary file");
    std::fs::write(&file, bytes).expect("room for it");
    let place = Place::from(file.path().as_os_str().to_owned());
    let _ = Values::read_list(&place, |_| Ok(()));
    for length in [None, Some(3), Some(1000)] {
        if let Ok(values) = Values::read(&place, length, |_| Ok(())) {
            assert!(length.is_none_or(|length| length == values.length));
            assert!(values.listed.keys().all(|&position| position < values.length));
        }
    }
});
