//! Rates as text.

use super::{Point, Rates};
use serde_json::{Value, json};
use std::fmt;

const COLUMNS: [&str; 11] = [
    "backend",
    "length",
    "max_nonzero",
    "requested_failure_bits",
    "method",
    "bytes",
    "cells",
    "failure_bits",
    "predicted_seconds",
    "measured_seconds",
    "refusal",
];

/// Three significant digits.
fn rounded(value: f64) -> f64 {
    format!("{value:.2e}").parse().unwrap_or(value)
}

impl Rates {
    fn row(&self, point: &Point) -> [Value; 11] {
        let plan = point.plan.as_ref();
        [
            json!(self.backend),
            json!(point.length),
            json!(point.max_nonzero),
            json!(point.requested_failure_bits),
            json!(point.method.to_string()),
            json!(point.bytes),
            json!(plan.map(|plan| plan.cells())),
            json!(plan.map(|plan| (plan.failure_bits().abs() * 10.0).floor() / 10.0)),
            json!(plan.map(|plan| rounded(plan.predicted_seconds()))),
            json!(point.measured_seconds.map(rounded)),
            json!(point.refusal),
        ]
    }

    fn cells(&self) -> impl Iterator<Item = [String; 11]> {
        let text = |value| match value {
            Value::Null => String::new(),
            Value::String(text) => text,
            number => number.to_string(),
        };
        [COLUMNS.map(str::to_owned)]
            .into_iter()
            .chain(self.points.iter().map(move |point| self.row(point).map(text)))
    }

    /// A JSON array with one object for each point. What does not apply is `null`.
    pub fn to_json(&self) -> String {
        // Written field by field, since a `Value` would sort them.
        let object = |point| {
            let fields = COLUMNS.iter().zip(self.row(point));
            let fields: Vec<_> =
                fields.map(|(name, value)| format!("\"{name}\":{value}")).collect();
            format!("{{{}}}", fields.join(","))
        };
        format!("[{}]", self.points.iter().map(object).collect::<Vec<_>>().join(","))
    }

    /// The same fields as CSV, with a header.
    pub fn to_csv(&self) -> String {
        let cell = |text: String| {
            // A back end's name or message must not become a spreadsheet formula.
            let text = if text.starts_with(['=', '+', '-', '@', '\t', '\r']) {
                format!("'{text}")
            } else {
                text
            };
            if text.contains([',', '"', '\n', '\r', ';']) {
                format!("\"{}\"", text.replace('"', "\"\""))
            } else {
                text
            }
        };
        self.cells().map(|row| row.map(cell).join(",") + "\n").collect()
    }
}

/// An aligned table for people.
impl fmt::Display for Rates {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rows: Vec<_> = self.cells().collect();
        let widths: [usize; 10] =
            std::array::from_fn(|i| rows.iter().map(|row| row[i].len()).max().unwrap_or(0));
        for [cells @ .., refusal] in &rows {
            let aligned: String =
                cells.iter().zip(widths).map(|(cell, width)| format!("{cell:>width$}  ")).collect();
            writeln!(
                f,
                "{}",
                (aligned + refusal.split(':').next().unwrap_or_default()).trim_end()
            )?;
        }
        Ok(())
    }
}
