//! Reads the C header.

use std::collections::BTreeMap;

const HEADER: &str = include_str!("../../include/cipherpress.h");

/// The header without its comments and its preprocessor lines.
pub(crate) fn header_code() -> String {
    let mut code = String::new();
    let mut rest = HEADER;
    while let Some((before, comment)) = rest.split_once("/*") {
        code += before;
        rest = comment.split_once("*/").expect("the comment's end").1;
    }
    code += rest;
    Vec::from_iter(code.lines().filter(|line| !line.starts_with('#'))).join("\n")
}

/// The words and signs of a declaration, with one space between each two.
pub(crate) fn tokens(declaration: &str) -> String {
    let mut spaced = declaration.to_owned();
    for sign in ["*", "(", ")", ","] {
        spaced = spaced.replace(sign, &format!(" {sign} "));
    }
    Vec::from_iter(spaced.split_whitespace()).join(" ")
}

/// Each line of `code` that has the form `name = number`.
pub(crate) fn numbered(code: &str) -> BTreeMap<String, u64> {
    let mut numbers = BTreeMap::new();
    for (name, value) in code.lines().filter_map(|line| line.split_once(" = ")) {
        if let Ok(number) = value.trim().trim_end_matches(',').parse() {
            numbers.insert(name.trim().to_owned(), number);
        }
    }
    numbers
}
