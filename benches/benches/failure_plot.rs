//! Draws `docs/plots/failure-rates.svg`: simulated failure rates against the bounds, at 64 entries.

use cipherpress::sketch::{Builder, Hashing, Rows, Table};
use cipherpress_iblt::{Layout, Peeling, Planner, Prefer, bound};
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;
use rayon::prelude::*;

const ENTRIES: u64 = 64;
/// The simulated tables behind each dot.
const TRIALS: u32 = 400_000;
/// Each line has one point for the layout that the planner gives for each of these.
const FAILURE_BITS: [u32; 11] = [1, 3, 6, 9, 12, 15, 20, 25, 30, 35, 40];

const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/plots/failure-rates.svg");
const PIXELS: (u32, u32) = (760, 440);
const TITLE_FONT: (&str, i32) = ("sans-serif", 19);
const FONT: (&str, i32) = ("sans-serif", 15);
const ORANGE: RGBColor = RGBColor(230, 159, 0);
const DARK_BLUE: RGBColor = RGBColor(0, 90, 181);
const PINK: RGBColor = RGBColor(204, 121, 167);
const TEAL: RGBColor = RGBColor(0, 158, 115);

type Outcome = Result<(), Box<dyn std::error::Error>>;
type Chart<'a> = ChartContext<'a, SVGBackend<'static>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;

/// One kind of table, at each size.
struct Series<'a> {
    name: &'static str,
    layouts: &'a [Layout],
    hashing: Hashing,
    colour: RGBColor,
    /// Later series have smaller dots, so that none hides another.
    radius: i32,
}

fn main() -> Outcome {
    let mut stacks = Vec::new();
    for bits in FAILURE_BITS {
        stacks.push(Planner::new(ENTRIES, bits.into())?.plan(Prefer::Size));
    }
    let classics: Vec<_> = stacks.iter().map(|stack| classic(stack.cells())).collect();

    let root = SVGBackend::new(PATH, PIXELS).into_drawing_area();
    root.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&root)
        .caption("Peeling 64 entries: bounds (lines), 400,000 trials (dots)", TITLE_FONT)
        .margin(14)
        .x_label_area_size(42)
        .y_label_area_size(56)
        .build_cartesian_2d(90.0..220.0, -42.0..0.0)?;
    chart
        .configure_mesh()
        .light_line_style(TRANSPARENT)
        .bold_line_style(BLACK.mix(0.1))
        .x_desc("cells")
        .y_desc("log₂ of the failure probability")
        .x_label_formatter(&|x| format!("{x:.0}"))
        .y_label_formatter(&|y| format!("{y:.0}"))
        .label_style(FONT)
        .draw()?;
    for (name, layouts, hashing, colour, radius) in [
        ("classic, PRF", &classics, Hashing::Prf, ORANGE, 6),
        ("stacked, PRF", &stacks, Hashing::Prf, DARK_BLUE, 5),
        ("stacked, 2-wise (no bound)", &stacks, Hashing::Polynomial(2), PINK, 4),
        ("stacked, 4-wise (no bound)", &stacks, Hashing::Polynomial(4), TEAL, 3),
    ] {
        draw(&mut chart, &Series { name, layouts, hashing, colour, radius })?;
    }
    chart
        .configure_series_labels()
        .position(SeriesLabelPosition::LowerLeft)
        .label_font(FONT)
        .background_style(WHITE)
        .draw()?;
    Ok(root.present()?)
}

/// Draws the bound as a line, where there is one, and the simulations as dots.
fn draw(chart: &mut Chart<'_>, series: &Series<'_>) -> Outcome {
    let &Series { name, layouts, hashing, colour, radius } = series;
    if hashing == Hashing::Prf {
        let bounds = layouts.iter().map(|layout| point(layout, stuck(layout)));
        chart.draw_series(LineSeries::new(bounds, colour.stroke_width(2)))?;
    }

    let mut dots = Vec::new();
    for layout in layouts {
        let rate = simulate(layout, hashing);
        // Zero has no place on a logarithmic axis.
        if rate > 0.0 {
            dots.push(Circle::new(point(layout, rate), radius, colour.filled()));
        }
    }
    chart
        .draw_series(dots)?
        .label(name)
        .legend(move |(x, y)| Circle::new((x + 8, y), radius, colour.filled()));
    Ok(())
}

fn point(layout: &Layout, probability: f64) -> (f64, f64) {
    (layout.cells() as f64, probability.log2())
}

fn stuck(layout: &Layout) -> f64 {
    bound::stuck(layout, ENTRIES, Peeling::Full)
}

/// The share of tables that fail. The keys are 0 to 63, a pattern that weak hashing does not break up.
fn simulate(layout: &Layout, hashing: Hashing) -> f64 {
    let builder = Builder::new(ENTRIES).rows(Rows::Given(layout.clone())).hashing(hashing);
    let failures = (0..TRIALS).into_par_iter().filter(|_| fresh_table_fails(&builder)).count();
    failures as f64 / f64::from(TRIALS)
}

fn fresh_table_fails(builder: &Builder) -> bool {
    let mut table: Table<u32> = builder.build(&mut rand::rng()).expect("a table");
    table.insert_all((0..ENTRIES as u32).map(|key| (key, ()))).expect("32 bits fit");
    table.list().is_err()
}

/// The best equal-width table with no fewer cells.
fn classic(cells: u64) -> Layout {
    let with_rows = |rows| Layout::new(&[(rows, cells.div_ceil(rows.into()))]).expect("a layout");
    (2..20).map(with_rows).min_by(|a, b| stuck(a).total_cmp(&stuck(b))).expect("a layout")
}
