//! The vector kernels against the standard library and plain loops.

use rand::RngExt;
use rischan::internals::{Level, Matrix, Store, atan2_deg, cis_turns, exp10, with_level};

use crate::support::*;

#[test]
fn elementary_functions_are_right_to_the_last_bits() {
    let mut generator = generator(1);
    for index in 0..20_000 {
        // The first points lie on the boundaries of the reductions.
        let turns = if index < 64 { (index - 32) as f64 / 16.0 } else { generator.random_range(-1e6..1e6f64) };
        let expected = cis(std::f64::consts::TAU * (turns - turns.round()));
        let single = cis_turns::<f32>(turns);
        assert!((cis_turns::<f64>(turns) - expected).norm() < 1e-15);
        assert!((Complex64::new(single.re.into(), single.im.into()) - expected).norm() < 4e-7);
        assert_near(atan2_deg(3.0 * expected.im, 3.0 * expected.re), expected.arg().to_degrees(), 1e-13);
        let exponent = generator.random_range(-30.0..30.0);
        assert_near(exp10(exponent) / 10f64.powf(exponent), 1.0, 3e-14);
    }
    assert_eq!(atan2_deg(0.0, 0.0), 0.0);
}

#[test]
fn products_of_every_small_shape_are_right_and_touch_nothing_else() {
    let random = |rows: usize, columns: usize, seed: u64| {
        let mut matrix = Matrix::<f64>::zeros(rows, columns).unwrap();
        matrix.values_mut().copy_from_slice(&random_weights(rows * columns, seed));
        matrix
    };
    for level in [Level::Fallback, Level::Avx2, Level::Avx512] {
        for (rows, depth, columns) in
            (1..38).flat_map(|rows| (1..11).map(move |columns| (rows, (rows + columns) % 5, columns)))
        {
            let (left, right, before) =
                (random(rows, depth, 1), random(depth, columns, 2), random(rows + 1, columns, 3));
            for store in [Store::Replace, Store::Add] {
                let mut out = before.values().to_vec();
                with_level(level, || left.left(0..depth).times(right.right(0), &mut out, rows + 1, store));
                for (index, found) in out.iter().enumerate() {
                    let (row, column) = (index % (rows + 1), index / (rows + 1));
                    let kept = if row == rows || store == Store::Add { before[(row, column)] } else { Complex64::ZERO };
                    let product: Complex64 =
                        (0..depth).filter(|_| row < rows).map(|k| left[(row, k)] * right[(k, column)]).sum();
                    assert!((found - kept - product).norm() < 1e-14, "{level:?}: {rows} x {depth} x {columns}");
                }
            }
        }
    }
}
