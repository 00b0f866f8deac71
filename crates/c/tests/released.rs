//! The C and C++ interfaces keep working as they were first released.
//!
//! `released.txt` lists what their headers declared, and is never edited: if a line of it is missing
//! from the headers, some user's program no longer builds. Later releases may add to them.

mod common;

use common::{header_code, numbered, tokens};
use std::collections::BTreeSet;

const RELEASED: &str = include_str!("released.txt");
const RELEASED_ITEMS: usize = 160;
const CPP_HEADER: &str = include_str!("../include/cipherpress.hpp");

/// A member of a class stands this far in, and its body and further lines stand deeper.
const INDENT: &str = "    ";

fn is_in_name(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || letter == '_'
}

/// A C function without the names of its parameters, which are free to change.
fn prototype(declaration: &str) -> String {
    let (head, parameters) = declaration.trim_end_matches(')').split_once('(').unwrap();
    let mut types = Vec::new();
    for parameter in parameters.split(',').map(str::trim) {
        let is_named = parameter != "void";
        types.push(if is_named { parameter.trim_end_matches(is_in_name) } else { parameter });
    }
    let types = Vec::from_iter(types.into_iter().map(tokens));
    format!("{}({})", tokens(head), types.join(", "))
}

/// Every type, function and constant of the C header.
fn c_declarations() -> BTreeSet<String> {
    let code = header_code().replace(r#"extern "C" {"#, "");
    let mut found = BTreeSet::new();
    for item in code.split(';').map(str::trim) {
        if item.starts_with("typedef") {
            found.insert(tokens(item));
        } else if item.contains('(') {
            found.insert(prototype(item));
        }
    }
    for (name, number) in numbered(&code) {
        found.insert(format!("{name} = {number}"));
    }
    found
}

/// The name of the alias, function or field that a line of C++ starts to declare.
fn declared_name(line: &str) -> Option<&str> {
    if !line.starts_with(is_in_name) || line.starts_with("template") {
        return None;
    }
    let head = &line[..line.find(['(', '=', ';'])?];
    head.trim_end().rsplit(|letter| !is_in_name(letter)).next()
}

/// The public members in the `body` of a class or a struct.
fn members(body: &str, is_struct: bool) -> Vec<&str> {
    let mut is_public = is_struct;
    let mut names = Vec::new();
    for line in body.lines() {
        if ["public:", "protected:", "private:"].contains(&line) {
            is_public = line == "public:";
        } else if is_public {
            names.extend(line.strip_prefix(INDENT).and_then(declared_name));
        }
    }
    names
}

/// What follows the `head` of a class in `code`, up to the end of that class.
fn body_after<'a>(head: &str, code: &'a str) -> &'a str {
    let (_, rest) = code.split_once(head).expect("the class");
    rest.split_once("\n};").expect("the end of the class").0
}

/// Every name that a C++ program can use. A constructor is a member with the name of its class.
fn cpp_names() -> BTreeSet<String> {
    let (_, code) = CPP_HEADER.split_once("namespace cipherpress {").unwrap();
    let (before, rest) = code.split_once("namespace detail {").unwrap();
    let (detail, after) = rest.split_once("} // namespace detail").unwrap();
    let public = format!("{before}{after}");
    let mut inherited = members(body_after("class Handle {", detail), false);
    inherited.retain(|&name| name != "Handle");

    let mut found = BTreeSet::new();
    for line in public.lines() {
        let Some((keyword @ ("class" | "struct"), rest)) = line.split_once(' ') else {
            found.extend(declared_name(line).map(|name| format!("cipherpress::{name}")));
            continue;
        };
        let (class, bases) = rest.split_once(' ').unwrap();
        let mut names = members(body_after(line, &public), keyword == "struct");
        if bases.contains("public detail::Handle") {
            names.extend(&inherited);
        }
        found.insert(format!("cipherpress::{class}"));
        found.extend(names.iter().map(|name| format!("cipherpress::{class}::{name}")));
    }
    found
}

/// The macros that the C++ header sets, or that a program can set for it.
fn cpp_macros() -> BTreeSet<String> {
    let directives = CPP_HEADER.lines().filter(|line| line.starts_with('#'));
    let words = directives.flat_map(|line| line.split(|letter| !is_in_name(letter)));
    words.filter(|word| word.starts_with("CIPHERPRESS_")).map(str::to_owned).collect()
}

#[test]
fn the_headers_keep_all_that_was_released() {
    let mut current = c_declarations();
    current.extend(cpp_names());
    current.extend(cpp_macros());

    let is_item = |line: &&str| !line.is_empty() && !line.starts_with('#');
    let released = Vec::from_iter(RELEASED.lines().filter(is_item));
    assert_eq!(released.len(), RELEASED_ITEMS);
    let lost = Vec::from_iter(released.into_iter().filter(|&item| !current.contains(item)));
    assert!(lost.is_empty(), "the headers have lost or changed {lost:#?}");
}
