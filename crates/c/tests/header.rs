//! The header says just what the crate exports: every function with its arguments, and every constant.
//!
//! The crate's source is spelled as C and compared with the header. A Rust type that is not known here
//! fails the test, so nothing can be exported unseen.

mod common;

use common::{header_code, numbered, tokens};
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

fn source(file: impl AsRef<Path>) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(file)).unwrap()
}

fn argument_of<'a>(generic: &str, rust: &'a str) -> Option<&'a str> {
    rust.strip_prefix(generic)?.strip_prefix('<')?.strip_suffix('>')
}

fn object_in_c(rust: &str) -> String {
    if rust == "()" { "void".into() } else { format!("cipherpress_{}", rust.to_lowercase()) }
}

fn type_in_c(rust: &str) -> String {
    if let Some(item) = argument_of("Array", rust).or(rust.strip_prefix("*const ")) {
        let item = type_in_c(item);
        return if item.ends_with('*') { item + "const *" } else { format!("const {item} *") };
    }
    if let Some(item) = argument_of("Out", rust) {
        return match argument_of("Handle", item) {
            Some(object) => format!("{} **", object_in_c(object)),
            None => format!("{} *", type_in_c(item)),
        };
    }
    if let Some(object) = argument_of("Handle", rust) {
        return format!("const {} *", object_in_c(object));
    }
    if let Some(object) = argument_of("HandleMut", rust) {
        return format!("{} *", object_in_c(object));
    }
    let plain = match rust {
        "Status" => "cipherpress_status",
        "c_char" => "char",
        "i32" => "int32_t",
        "u8" => "uint8_t",
        "u64" => "uint64_t",
        "usize" => "size_t",
        _ => panic!("{rust} has no spelling in C"),
    };
    plain.into()
}

/// The declaration in C of the Rust function that `item` starts with.
fn function_in_c(item: &str) -> String {
    let (_, signature) = item.split_once(r#"extern "C" fn "#).expect("a C function");
    let (name, rest) = signature.split_once('(').unwrap();
    let (arguments, rest) = rest.split_once(") -> ").unwrap();
    let (result, _) = rest.split_once(" {").unwrap();

    let mut spelled = Vec::new();
    for (name, rust) in arguments.split(',').filter_map(|argument| argument.split_once(": ")) {
        spelled.push(format!("{} {name}", type_in_c(rust)));
    }
    if spelled.is_empty() {
        spelled.push("void".into());
    }
    tokens(&format!("{} {name}({})", type_in_c(result), spelled.join(", ")))
}

fn status_in_c(variant: &str) -> String {
    let mut name = String::from(if variant == "Ok" { "CIPHERPRESS" } else { "CIPHERPRESS_ERROR" });
    for letter in variant.chars() {
        if letter.is_uppercase() {
            name.push('_');
        }
        name.push(letter.to_ascii_uppercase());
    }
    name
}

#[test]
fn the_header_declares_the_functions_that_are_exported() {
    let mut exported = BTreeSet::new();
    for file in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("src")).unwrap() {
        let code = source(file.unwrap().file_name());
        exported.extend(code.split("#[unsafe(no_mangle)]").skip(1).map(function_in_c));
    }
    let code = header_code();
    let declared =
        BTreeSet::from_iter(code.split(';').filter(|item| item.contains('(')).map(tokens));

    assert!(exported.contains("const char * cipherpress_version ( void )"));
    let differences = Vec::from_iter(exported.symmetric_difference(&declared));
    assert!(differences.is_empty(), "only the header or only the crate has {differences:#?}");
}

#[test]
fn the_header_has_the_same_constants_and_none_twice() {
    let mut defined = BTreeMap::new();
    for (name, number) in numbered(&source("names.rs")) {
        defined.insert(format!("CIPHERPRESS_{name}"), number);
    }
    for (variant, number) in numbered(&source("failure.rs")) {
        defined.insert(status_in_c(&variant), number);
    }

    assert_eq!(defined.get("CIPHERPRESS_OK"), Some(&0));
    assert_eq!(numbered(&header_code()), defined);
    assert_eq!(BTreeSet::from_iter(defined.values()).len(), defined.len());
}
