//! Sums over the cells of a panel, a block at a time, as products with real matrices.
//!
//! A ray's factor at a cell is `cos + j sin`, so a sum over rays or cells is a product with the real matrix of cosines
//! and sines. For plane waves the factor at the opposite cell is the conjugate, and half of the cells serve for all.

use std::ops::Range;

use num_complex::{Complex, Complex64};

use super::feed::Feed;
use crate::antenna::Wavefronts;
use crate::error::{Result, filled};
use crate::kernel::{Matrix, Real, Right, Store, narrow, vectorized};
use crate::surface::Lattice;

/// The cells of one block: with them, all that a product sweeps stays in the second-level cache.
pub const BLOCK: usize = 64;

/// The cosines and sines of a hop's rays at a block of cells.
pub struct Profile<T> {
    fronts: Wavefronts,
    lattice: Lattice,
    /// For plane waves: those at each row, then at each column. A cell's factor is the product of the two.
    lines: Vec<T>,
    /// For each cell, the rays' cosines and then their sines.
    parts: Vec<T>,
}

impl<T: Real> Profile<T> {
    pub fn new(fronts: &Wavefronts, lattice: Lattice) -> Result<Self> {
        let (len, line_count) = (fronts.padded_count(), lattice.rows + lattice.columns);
        let separable = fronts.are_plane() && len > 0 && 4 * line_count <= lattice.cells();
        let mut lines = filled(T::zero(), if separable { 2 * len * line_count } else { 0 })?;
        vectorized(
            #[inline(always)]
            || {
                for (line, parts) in lines.chunks_exact_mut(2 * len.max(1)).enumerate() {
                    let offset_m = match line.checked_sub(lattice.rows) {
                        None => [0.0, 0.0, lattice.row_z_m(line)],
                        Some(column) => [0.0, lattice.column_y_m(column), 0.0],
                    };
                    let (cosines, sines) = parts.split_at_mut(len);
                    fronts.at(offset_m, cosines, sines);
                }
            },
        );
        Ok(Self {
            fronts: fronts.clone(),
            lattice,
            lines,
            parts: filled(T::zero(), 2 * len * BLOCK.min(lattice.cells()))?,
        })
    }

    pub fn fill(&mut self, cells: Range<usize>) {
        let (len, rows) = (self.fronts.padded_count(), self.lattice.rows);
        let Self { fronts, lattice, lines, parts } = self;
        vectorized(
            #[inline(always)]
            || {
                for (cell, parts) in cells.zip(parts.chunks_exact_mut(2 * len.max(1))) {
                    let (cosines, sines) = parts.split_at_mut(len);
                    if lines.is_empty() {
                        fronts.at(lattice.offset_m(cell), cosines, sines);
                    } else {
                        let line = |line: usize| lines[2 * len * line..][..2 * len].split_at(len);
                        multiply(line(cell % rows), line(rows + cell / rows), cosines, sines);
                    }
                }
            },
        );
    }

    /// The cosines and the sines at the block's cell `index`.
    #[inline(always)]
    pub fn at(&self, index: usize) -> (&[T], &[T]) {
        let len = self.fronts.padded_count();
        self.parts[2 * len * index..][..2 * len].split_at(len)
    }

    /// Fills `lit` with what a feed brings to a block of cells in one mode. Its rows are the sources, tap after tap.
    /// Each cell has two columns, and receives the first plus j times the second.
    pub fn illuminate(&self, feed: &Feed<T>, mode: usize, cells: Range<usize>, lit: &mut Matrix<T>) {
        let (view, fields, stride) = (&feed.view, &feed.fields()[mode], lit.rows());
        for (tap, (_, waves)) in view.taps.iter().enumerate() {
            let rays = view.rays_of(waves);
            let parts = Right {
                values: &self.parts[rays.start..],
                depth_step: 1,
                column_step: self.fronts.padded_count(),
                columns: 2 * cells.len(),
            };
            let out = &mut lit.values_mut()[tap * fields.rows()..];
            fields.left(view.cells + rays.start..waves.end).times_real(parts, out, stride, Store::Replace);
        }
        for (index, cell) in cells.enumerate().filter(|_| view.cells > 0) {
            lit.column_mut(2 * index).iter_mut().zip(fields.column(cell)).for_each(|(sum, &value)| *sum += value);
        }
    }

    /// Sends the first `rows` rows of a [weighed](Blocks::weigh) block of `cells` cells into some rays.
    pub fn radiate(
        &self,
        lit: &Matrix<T>,
        rows: usize,
        cells: usize,
        rays: Range<usize>,
        out: &mut [Complex<T>],
        store: Store,
    ) {
        let parts = Right {
            values: &self.parts[rays.start..],
            depth_step: self.fronts.padded_count(),
            column_step: 1,
            columns: rays.len(),
        };
        lit.block(0..rows, 0..2 * cells).times_real(parts, out, lit.rows(), store);
    }
}

#[inline(always)]
fn multiply<T: Real>(row: (&[T], &[T]), column: (&[T], &[T]), cosines: &mut [T], sines: &mut [T]) {
    let len = cosines.len();
    let (row, column, sines) =
        ((&row.0[..len], &row.1[..len]), (&column.0[..len], &column.1[..len]), &mut sines[..len]);
    for ray in 0..len {
        let product = Complex::new(row.0[ray], row.1[ray]) * Complex::new(column.0[ray], column.1[ray]);
        (cosines[ray], sines[ray]) = (product.re, product.im);
    }
}

/// The cells that are visited.
#[derive(Clone, Copy)]
pub struct Blocks {
    pub cells: usize,
    /// Whether each visited cell also stands for the one opposite.
    pub folded: bool,
}

impl Blocks {
    pub fn iter(self) -> impl Iterator<Item = Range<usize>> {
        let end = if self.folded { self.cells.div_ceil(2) } else { self.cells };
        (0..end).step_by(BLOCK).map(move |first| first..end.min(first + BLOCK))
    }

    /// The sum and the difference of a visited cell's weight and that of the opposite cell it stands for.
    #[inline(always)]
    pub fn fold<T: Real>(self, cell: usize, weight: impl Fn(usize) -> Complex64) -> [Complex<T>; 2] {
        let (own, opposite) = (weight(cell), self.cells - 1 - cell);
        let other = if self.folded && opposite != cell { weight(opposite) } else { Complex64::ZERO };
        [narrow(own + other), narrow((own - other) * Complex64::I)]
    }

    /// Applies the weights to an illuminated block. A cell's two columns then multiply an outgoing ray's cosine and
    /// its sine. If the cell stands for no other, the first is what it sends out.
    pub fn weigh<T: Real>(self, cells: Range<usize>, weights: &[Complex64], lit: &mut Matrix<T>) {
        let rows = lit.rows();
        vectorized(
            #[inline(always)]
            || {
                for (cell, columns) in cells.zip(lit.values_mut().chunks_exact_mut(2 * rows.max(1))) {
                    let (even, odd) = columns.split_at_mut(rows);
                    let folded = self.fold::<T>(cell, |cell| weights[cell]);
                    for (even, odd) in even.iter_mut().zip(odd) {
                        [*even, *odd] = weighed(folded, [*even, *odd]);
                    }
                }
            },
        );
    }
}

/// From the sums over cosines and sines that reach a pair of cells, to those that leave it.
#[inline(always)]
pub fn weighed<T: Real>([sum, turned_difference]: [Complex<T>; 2], [even, odd]: [Complex<T>; 2]) -> [Complex<T>; 2] {
    [sum * even + turned_difference * odd, turned_difference * even - sum * odd]
}
