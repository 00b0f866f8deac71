//! Draws `docs/plots/failure-rates.svg`: simulated failure rates against the bounds, at 64 entries.

use cipherpress::sketch::{Builder, Hashing, Rows, Table};
use cipherpress_iblt::{Layout, Peeling, Planner, Prefer, bound};
use plotters::prelude::*;
use rayon::prelude::*;

const ENTRIES: u64 = 64;
const TRIALS: u32 = 400_000;

fn stuck(layout: &Layout) -> f64 {
    bound::stuck(layout, ENTRIES, Peeling::Full)
}

/// The keys are 0 to 63, a pattern that weak hashing does not break up.
fn simulate(layout: &Layout, hashing: Hashing) -> f64 {
    let builder = Builder::new(ENTRIES).rows(Rows::Given(layout.clone())).hashing(hashing);
    let fails = |_: &u32| {
        let mut table: Table<u32> = builder.build(&mut rand::rng()).expect("a table");
        table.insert_all((0..ENTRIES as u32).map(|key| (key, ()))).expect("32 bits fit");
        table.list().is_err()
    };
    (0..TRIALS).into_par_iter().filter(fails).count() as f64 / f64::from(TRIALS)
}

/// The best equal-width table with no fewer cells.
fn classic(cells: u64) -> Layout {
    let layouts =
        (2..20).map(|rows| Layout::new(&[(rows, cells.div_ceil(rows.into()))]).expect("a layout"));
    layouts.min_by(|a, b| stuck(a).total_cmp(&stuck(b))).expect("a layout")
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let plan = |bits: u32| Ok(Planner::new(ENTRIES, bits.into())?.plan(Prefer::Size));
    let stacks = [1, 3, 6, 9, 12, 15, 20, 25, 30, 35, 40]
        .map(plan)
        .into_iter()
        .collect::<Result<Vec<_>, cipherpress::OutOfRange>>()?;
    let classics: Vec<_> = stacks.iter().map(|stack| classic(stack.cells())).collect();

    let root = SVGBackend::new(
        concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/plots/failure-rates.svg"),
        (760, 440),
    )
    .into_drawing_area();
    root.fill(&WHITE)?;
    let mut chart = (ChartBuilder::on(&root)
        .caption("64 entries: bounds (lines) and simulations (dots)", ("sans-serif", 19)))
    .margin(14)
    .x_label_area_size(42)
    .y_label_area_size(56)
    .build_cartesian_2d(90.0..220.0, -42.0..0.0)?;
    (chart.configure_mesh().light_line_style(TRANSPARENT).bold_line_style(BLACK.mix(0.1)))
        .x_desc("cells")
        .y_desc("log₂ of the failure probability")
        .x_label_formatter(&|x| format!("{x:.0}"))
        .y_label_formatter(&|y| format!("{y:.0}"))
        .label_style(("sans-serif", 15))
        .draw()?;
    for (name, layouts, hashing, colour, size) in [
        ("classic, PRF", &classics, Hashing::Prf, RGBColor(230, 159, 0), 6),
        ("stacked, PRF", &stacks, Hashing::Prf, RGBColor(0, 90, 181), 5),
        ("stacked, 2-wise (no bound)", &stacks, Hashing::Polynomial(2), RGBColor(204, 121, 167), 4),
        ("stacked, 4-wise (no bound)", &stacks, Hashing::Polynomial(4), RGBColor(0, 158, 115), 3),
    ] {
        let points = |y: &dyn Fn(&Layout) -> f64| {
            Vec::from_iter(layouts.iter().map(|layout| (layout.cells() as f64, y(layout).log2())))
        };
        if hashing == Hashing::Prf {
            chart.draw_series(LineSeries::new(points(&stuck), colour.stroke_width(2)))?;
        }
        let dots =
            points(&|layout| simulate(layout, hashing)).into_iter().filter(|dot| dot.1.is_finite());
        let series = chart.draw_series(dots.map(|dot| Circle::new(dot, size, colour.filled())))?;
        series.label(name).legend(move |(x, y)| Circle::new((x + 8, y), size, colour.filled()));
    }
    let mut legend = chart.configure_series_labels();
    legend
        .position(SeriesLabelPosition::LowerLeft)
        .label_font(("sans-serif", 15))
        .background_style(WHITE)
        .draw()?;
    Ok(root.present()?)
}
