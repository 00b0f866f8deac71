//! Rates as SVG plots: one line for each method, on logarithmic axes.

use super::method::Method;
use super::points::{Point, Rates};
use plotters::coord::Shift;
use plotters::prelude::*;
use std::ops::Range;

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

const FONT: &str = "sans-serif";
/// In pixels. The legend takes what the chart leaves of the width.
const PICTURE_SIZE: (u32, u32) = (880, 470);
const HEADING_HEIGHT: u32 = 60;
const CHART_WIDTH: u32 = 590;
const LEGEND_TOP: i32 = 24;
const LEGEND_SPACING: usize = 42;
/// The vertical axis reaches this factor beyond the values.
const HEADROOM: f64 = 1.5;
/// Larger numbers on the horizontal axis are written as powers of two.
const LARGEST_PLAIN_LABEL: f64 = 5000.0;

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;

impl Axis {
    const ALL: [Self; 3] = [Self::Length, Self::MaxNonzero, Self::FailureBits];

    /// In words, that this is fixed at `value`.
    fn setting(self, value: u64) -> String {
        match self {
            Self::Length => format!("{value} positions"),
            Self::MaxNonzero => format!("at most {value} entries"),
            Self::FailureBits => format!("failure probability 2^-{value}"),
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Length => "length n",
            Self::MaxNonzero => "non-zero entries t",
            Self::FailureBits => "failure bits κ",
        }
    }

    fn of(self, point: &Point) -> u64 {
        match self {
            Self::Length => point.length,
            Self::MaxNonzero => point.max_nonzero,
            Self::FailureBits => point.requested_failure_bits.into(),
        }
    }
}

impl Quantity {
    fn subject(self) -> &'static str {
        match self {
            Self::Bytes => "Bytes to send",
            Self::Seconds => "Time to compress and decompress",
        }
    }

    fn on_line(self, point: &Point) -> Option<f64> {
        match self {
            Self::Bytes => Some(point.bytes? as f64),
            Self::Seconds => Some(point.plan.as_ref()?.predicted_seconds()),
        }
    }

    fn as_dot(self, point: &Point) -> Option<f64> {
        match self {
            Self::Bytes => None,
            Self::Seconds => point.measured_seconds,
        }
    }
}

/// What is drawn for one method, as pairs of x and y.
struct Series {
    method: Method,
    colour: RGBColor,
    line: Vec<(f64, f64)>,
    dots: Vec<(f64, f64)>,
}

struct Plot {
    title: String,
    /// The rest of the job, under the title.
    subtitle: String,
    axis: Axis,
    quantity: Quantity,
    series: Vec<Series>,
}

impl Rates {
    /// A log–log plot as SVG, or `None` if the grid has fewer than two values along `axis`.
    pub fn to_svg(&self, axis: Axis, quantity: Quantity) -> Option<String> {
        let plot = self.plot(axis, quantity)?;
        let mut svg = String::new();
        {
            let picture = SVGBackend::with_string(&mut svg, PICTURE_SIZE).into_drawing_area();
            picture.fill(&WHITE).ok()?;
            let (heading_area, body) = picture.split_vertically(HEADING_HEIGHT);
            let (chart_area, legend_area) = body.split_horizontally(CHART_WIDTH);
            plot.draw_heading(&heading_area)?;
            plot.draw(&chart_area, &legend_area)?;
            picture.present().ok()?;
        }
        Some(svg)
    }

    /// The slice of the grid along `axis`, through the middle of the other two.
    fn plot(&self, axis: Axis, quantity: Quantity) -> Option<Plot> {
        let mut points: Vec<_> = self.points.iter().collect();
        let mut title = format!("{}: {}", quantity.subject(), self.backend);
        for fixed in Axis::ALL.into_iter().filter(|&other| other != axis) {
            let middle = self.middle_value(fixed)?;
            points.retain(|point| fixed.of(point) == middle);
            title += &format!(", {}", fixed.setting(middle));
        }
        points.sort_by_key(|point| axis.of(point));

        let mut series = Vec::new();
        for (method, colour) in Method::ALL.into_iter().zip(COLOURS) {
            let own: Vec<_> =
                points.iter().copied().filter(|point| point.method == method).collect();
            let line = coordinates(&own, axis, |point| quantity.on_line(point));
            let dots = coordinates(&own, axis, |point| quantity.as_dot(point));
            if !line.is_empty() {
                series.push(Series { method, colour, line, dots });
            }
        }
        Some(Plot { title, subtitle: self.job.clone(), axis, quantity, series })
    }

    fn middle_value(&self, axis: Axis) -> Option<u64> {
        let mut values: Vec<_> = self.points.iter().map(|point| axis.of(point)).collect();
        values.sort_unstable();
        values.dedup();
        values.get(values.len() / 2).copied()
    }
}

/// The points that have a height, and a place on logarithmic axes.
fn coordinates(
    points: &[&Point],
    axis: Axis,
    height: impl Fn(&Point) -> Option<f64>,
) -> Vec<(f64, f64)> {
    let pairs = points.iter().filter_map(|point| Some((axis.of(point) as f64, height(point)?)));
    pairs.filter(|&(x, y)| x > 0.0 && y > 0.0).collect()
}

impl Plot {
    /// From the least to the greatest of one coordinate. It is empty unless there are two values.
    fn extent(&self, coordinate: fn((f64, f64)) -> f64) -> Range<f64> {
        let mut least = f64::MAX;
        let mut greatest = 0.0f64;
        for series in &self.series {
            for &pair in series.line.iter().chain(&series.dots) {
                least = least.min(coordinate(pair));
                greatest = greatest.max(coordinate(pair));
            }
        }
        least..greatest
    }

    fn vertical_name(&self) -> &'static str {
        let has_dots = self.series.iter().any(|series| !series.dots.is_empty());
        match self.quantity {
            Quantity::Bytes => "bytes",
            Quantity::Seconds if has_dots => "seconds: predicted (lines), measured (dots)",
            Quantity::Seconds => "predicted seconds on one core",
        }
    }

    fn draw_heading(&self, area: &Area<'_>) -> Option<()> {
        area.draw(&Text::new(self.title.as_str(), (14, 12), (FONT, 20))).ok()?;
        area.draw(&Text::new(self.subtitle.as_str(), (14, 38), (FONT, 16))).ok()
    }

    fn draw(&self, chart_area: &Area<'_>, legend_area: &Area<'_>) -> Option<()> {
        let across = self.extent(|(x, _)| x);
        if across.is_empty() {
            return None;
        }
        let heights = self.extent(|(_, y)| y);
        let upward = heights.start / HEADROOM..heights.end * HEADROOM;
        let mut chart = ChartBuilder::on(chart_area)
            .margin(14)
            .x_label_area_size(42)
            .y_label_area_size(62)
            .build_cartesian_2d(across.log_scale().base(2.0), upward.log_scale())
            .ok()?;
        chart
            .configure_mesh()
            .light_line_style(TRANSPARENT)
            .bold_line_style(BLACK.mix(0.1))
            .x_desc(self.axis.name())
            .y_desc(self.vertical_name())
            .label_style((FONT, 15))
            .x_label_formatter(&|&x| plain_or_power(x))
            .y_label_formatter(&|&y| with_suffix(y))
            .draw()
            .ok()?;
        for (series, height) in self.series.iter().zip((LEGEND_TOP..).step_by(LEGEND_SPACING)) {
            let line = LineSeries::new(series.line.clone(), series.colour.stroke_width(2));
            chart.draw_series(line).ok()?;
            let dots = series.dots.iter().map(|&dot| Circle::new(dot, 4, series.colour.filled()));
            chart.draw_series(dots).ok()?;
            draw_legend_entry(legend_area, series, height)?;
        }
        Some(())
    }
}

/// A short stroke in the colour of `series`, and beside that its name and what it is.
fn draw_legend_entry(area: &Area<'_>, series: &Series, height: i32) -> Option<()> {
    let stroke = PathElement::new([(0, height), (22, height)], series.colour.stroke_width(3));
    area.draw(&stroke).ok()?;
    area.draw(&Text::new(series.method.to_string(), (30, height - 6), (FONT, 17))).ok()?;
    area.draw(&Text::new(series.method.gloss(), (30, height + 11), (FONT, 14))).ok()
}

/// `4096` as it is, and `65536` as `2^16`.
fn plain_or_power(value: f64) -> String {
    if value > LARGEST_PLAIN_LABEL {
        format!("2^{:.0}", value.log2())
    } else {
        format!("{value:.0}")
    }
}

/// `1500` as `1.5k`.
fn with_suffix(value: f64) -> String {
    let units = [(1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k")];
    // A tick of a logarithmic axis may fall just short of its round number.
    let fitting = units.into_iter().find(|(unit, _)| value >= 0.999 * unit);
    let (unit, suffix) = fitting.unwrap_or((1.0, ""));
    let two_digits: f64 = format!("{:.1e}", value / unit).parse().unwrap_or(value);
    format!("{two_digits}{suffix}")
}
