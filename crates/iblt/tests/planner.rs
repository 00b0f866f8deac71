//! Planned layouts meet their bound and are small.

use cipherpress_iblt::{Layout, PaperConstants, Peeling, Planner, Prefer, bound};

#[test]
fn every_plan_meets_its_bound() {
    for t in [0, 1, 2, 3, 5, 16, 33, 100, 256, 257, 1024, 4096, 1 << 20, 1 << 40] {
        for (kappa, least) in [(1.0, 1), (40.0, 1), (40.0, 50), (128.0, 1)] {
            let planner = Planner::new(t, kappa).unwrap().least_width(least);
            let [size, balanced, speed] =
                [Prefer::Size, Prefer::Balanced, Prefer::Speed].map(|p| planner.plan(p));
            let classic = planner.equal_width();
            assert!(size.rows() >= balanced.rows() && balanced.rows() >= speed.rows());
            for layout in [size, balanced, speed, classic] {
                assert!(bound::stuck(&layout, t, Peeling::Full) <= (-kappa).exp2(), "{layout}");
                assert!(layout.widths().all(|width| width >= least));
            }
        }
    }
}

#[test]
fn the_papers_layout() {
    for (t, cells) in [(16, 5_286), (64, 7_548), (256, 15_900), (1_024, 49_304), (4_096, 182_914)] {
        let layout = Layout::paper(t, 40, PaperConstants::default()).unwrap();
        assert_eq!(layout.cells(), cells);
        assert!(bound::stuck(&layout, t, Peeling::OnePass) < (-40f64).exp2());
    }
    assert!(Layout::paper(0, 1, PaperConstants::default()).is_ok());
    assert!(PaperConstants::new(f64::NAN, 1.0).is_err());
}
