//! Rates as SVG plots.

use super::{Method, Point, Rates};
use plotters::prelude::*;

/// What a plot varies. The other two stay at the middle of their values in the grid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Axis {
    /// The number of positions.
    Length,
    /// The bound on non-zero positions.
    MaxNonzero,
    /// The failure bits.
    FailureBits,
}

/// What a plot shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Quantity {
    /// The size.
    Bytes,
    /// Predicted times as lines, and any measured ones as dots.
    Seconds,
}

const AXES: [(Axis, &str, &str); 3] = [
    (Axis::Length, "n", "length n"),
    (Axis::MaxNonzero, "t", "non-zero entries t"),
    (Axis::FailureBits, "κ", "failure bits κ"),
];

/// One for each method. They stay apart under the common kinds of colour blindness.
const COLOURS: [RGBColor; 9] = [
    RGBColor(0, 0, 0),
    RGBColor(120, 120, 120),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 90, 181),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(190, 190, 190),
];

fn coordinate(point: &Point, axis: Axis) -> u64 {
    match axis {
        Axis::Length => point.length,
        Axis::MaxNonzero => point.max_nonzero,
        Axis::FailureBits => point.requested_failure_bits.into(),
    }
}

/// `1500` as `1.5k`.
fn short(value: f64) -> String {
    let units = [(1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k")];
    let (unit, suffix) =
        units.into_iter().find(|unit| value >= 0.999 * unit.0).unwrap_or((1.0, ""));
    format!("{}{suffix}", format!("{:.1e}", value / unit).parse().unwrap_or(value))
}

impl Rates {
    /// A log–log plot as SVG, or `None` if the grid has fewer than two values along `axis`.
    pub fn to_svg(&self, axis: Axis, quantity: Quantity) -> Option<String> {
        let (mut points, mut title) =
            (self.points.iter().collect::<Vec<_>>(), self.backend.clone());
        for (fixed, symbol, _) in AXES.into_iter().filter(|other| other.0 != axis) {
            let mut values: Vec<_> =
                self.points.iter().map(|point| coordinate(point, fixed)).collect();
            values.sort_unstable();
            values.dedup();
            let middle = *values.get(values.len() / 2)?;
            points.retain(|point| coordinate(point, fixed) == middle);
            title += &format!(", {symbol} = {middle}");
        }
        points.sort_by_key(|point| coordinate(point, axis));
        let series = |method: Method, y: &dyn Fn(&Point) -> Option<f64>| {
            let own = points.iter().filter(|point| point.method == method);
            let pairs = own.filter_map(|point| Some((coordinate(point, axis) as f64, y(point)?)));
            pairs.filter(|&(x, y)| x > 0.0 && y > 0.0).collect::<Vec<_>>()
        };
        let (lines, dots) = match quantity {
            Quantity::Bytes => {
                (Method::ALL.map(|m| series(m, &|p| Some(p.bytes? as f64))), Default::default())
            }
            Quantity::Seconds => (
                Method::ALL.map(|m| series(m, &|p| Some(p.plan.as_ref()?.predicted_seconds()))),
                Method::ALL.map(|m| series(m, &|p| p.measured_seconds)),
            ),
        };
        let range = |pick: fn(&(f64, f64)) -> f64| {
            let values = lines.iter().chain(&dots).flatten().map(pick);
            values.fold(f64::MAX..0.0, |range, value| range.start.min(value)..range.end.max(value))
        };
        let (x, y) = (range(|pair| pair.0), range(|pair| pair.1));
        if x.is_empty() {
            return None;
        }

        let mut svg = String::new();
        let root = SVGBackend::with_string(&mut svg, (760, 420)).into_drawing_area();
        root.fill(&WHITE).ok()?;
        let (plot, legend) = root.split_horizontally(600);
        let mut chart = (ChartBuilder::on(&plot).caption(title, ("sans-serif", 19)).margin(14))
            .x_label_area_size(42)
            .y_label_area_size(62)
            .build_cartesian_2d(x.log_scale().base(2.0), (y.start / 1.5..y.end * 1.5).log_scale())
            .ok()?;
        let y_name = if quantity == Quantity::Bytes {
            "bytes"
        } else {
            "seconds: predicted (lines), measured (dots)"
        };
        (chart.configure_mesh().light_line_style(TRANSPARENT).bold_line_style(BLACK.mix(0.1)))
            .x_desc(AXES.into_iter().find(|own| own.0 == axis)?.2)
            .y_desc(y_name)
            .label_style(("sans-serif", 15))
            .x_label_formatter(&|&x| {
                if x > 5000.0 { format!("2^{:.0}", x.log2()) } else { format!("{x:.0}") }
            })
            .y_label_formatter(&|&y| short(y))
            .draw()
            .ok()?;
        let drawn = Method::ALL.into_iter().zip(COLOURS).zip(lines.into_iter().zip(dots));
        for (height, ((method, colour), (line, dots))) in
            (60..).step_by(24).zip(drawn.filter(|all| !all.1.0.is_empty()))
        {
            chart.draw_series(LineSeries::new(line, colour.stroke_width(2))).ok()?;
            chart
                .draw_series(dots.into_iter().map(|dot| Circle::new(dot, 4, colour.filled())))
                .ok()?;
            legend
                .draw(&PathElement::new([(0, height), (22, height)], colour.stroke_width(3)))
                .ok()?;
            legend
                .draw(&Text::new(method.to_string(), (30, height - 6), ("sans-serif", 16)))
                .ok()?;
        }
        root.present().ok()?;
        drop((chart, legend));
        drop((plot, root));
        Some(svg)
    }
}
