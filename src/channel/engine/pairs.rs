//! The panel's response F_ris between every incoming and every outgoing ray. This route takes any cell.

use num_complex::Complex64;

use super::cell_sum::{BLOCK, Blocks, Profile};
use super::view::View;
use crate::error::Result;
use crate::geometry::{Direction, NO_TRANSFER, Transfer, transposed};
use crate::kernel::{ArrayFactor, Matrix, Real, Store, narrow, vectorized, widen};
use crate::surface::{Lattice, Optics, Reflection};

/// The array factor of one layer's weights for every pair of rays.
enum Sums<T> {
    Gridded(Box<ArrayFactor<T>>),
    Summed { blocks: Blocks, profiles: Box<[Profile<T>; 2]>, lit: Matrix<T> },
}

/// Matrices of incoming by outgoing rays, in the signal's own direction.
pub struct Pairs<T> {
    factors: Sums<T>,
    /// For a cell that factorises, one for each layer. For any other, entry `2 outgoing + incoming` of F_ris.
    matrices: Vec<Matrix<T>>,
    /// For the latter: one layer's array factors, and one column of its responses.
    scratch: Option<(Matrix<T>, Vec<Transfer>)>,
    directions: [Vec<Direction>; 2],
}

impl<T: Real> Pairs<T> {
    /// `views` are the incoming and the outgoing one. `gridded` needs plane waves and weights that ignore the angle.
    pub fn new(
        lattice: Lattice,
        optics: &Optics,
        reflection: &Reflection,
        views: [&View; 2],
        gridded: bool,
    ) -> Result<Self> {
        let fronts = views.map(|view| &view.fronts);
        let [incoming, outgoing] = fronts.map(|fronts| fronts.count());
        let factors = if gridded {
            let points = fronts.map(|fronts| fronts.turns_per_step(lattice.spacing_m));
            Sums::Gridded(Box::new(ArrayFactor::new(lattice.rows, lattice.columns, points)?))
        } else {
            Sums::Summed {
                blocks: Blocks { cells: lattice.cells(), folded: fronts.iter().all(|fronts| fronts.are_plane()) },
                profiles: Box::new([Profile::new(fronts[0], lattice)?, Profile::new(fronts[1], lattice)?]),
                lit: Matrix::zeros(incoming, 2 * BLOCK)?,
            }
        };
        let scratch = || Ok((Matrix::zeros(incoming, outgoing)?, vec![NO_TRANSFER; incoming]));
        Ok(Self {
            factors,
            matrices: Matrix::several(
                if optics.factorises() { reflection.layers.len() } else { 4 },
                incoming,
                outgoing,
            )?,
            scratch: (!optics.factorises()).then(scratch).transpose()?,
            directions: views.map(View::local_rays),
        })
    }

    pub fn compute(&mut self, optics: &Optics, reflection: &Reflection) {
        let [incoming, outgoing] = &self.directions;
        let Some((factors, responses)) = &mut self.scratch else {
            return self
                .matrices
                .iter_mut()
                .enumerate()
                .for_each(|(layer, out)| self.factors.fill(reflection, layer, incoming, out));
        };
        self.matrices.iter_mut().for_each(Matrix::clear);
        for (index, &layer) in reflection.layers.iter().enumerate() {
            self.factors.fill(reflection, index, incoming, factors);
            vectorized(
                #[inline(always)]
                || {
                    for (column, &direction) in outgoing.iter().enumerate() {
                        optics.responses(layer, incoming, direction, responses);
                        for (entry, matrix) in self.matrices.iter_mut().enumerate() {
                            for ((sum, &factor), response) in
                                matrix.column_mut(column).iter_mut().zip(factors.column(column)).zip(&*responses)
                            {
                                *sum += factor * narrow::<T>(response.as_flattened()[entry & 3]);
                            }
                        }
                    }
                },
            );
        }
    }

    /// The matrix from an incoming mode to an outgoing one, unless it is zero.
    pub fn between(&self, incoming_mode: usize, outgoing_mode: usize) -> Option<&Matrix<T>> {
        match self.scratch {
            Some(_) => Some(&self.matrices[2 * outgoing_mode + incoming_mode]),
            None => {
                (incoming_mode == outgoing_mode).then(|| &self.matrices[incoming_mode.min(self.matrices.len() - 1)])
            }
        }
    }

    /// Between the modes of one pair of rays.
    pub fn transfer(&self, incoming: usize, outgoing: usize) -> Transfer {
        let entry = |from: usize, to: usize| {
            self.between(from, to).map_or(Complex64::ZERO, |matrix| widen(matrix[(incoming, outgoing)]))
        };
        [[entry(0, 0), entry(1, 0)], [entry(0, 1), entry(1, 1)]]
    }
}

impl<T: Real> Sums<T> {
    fn fill(&mut self, reflection: &Reflection, layer: usize, incoming: &[Direction], out: &mut Matrix<T>) {
        let (blocks, profiles, lit) = match self {
            Self::Gridded(array_factor) => return array_factor.evaluate(reflection.of_layer(layer), out),
            Self::Summed { blocks, profiles, lit } => (*blocks, profiles, lit),
        };
        let (rays, by_angle) = (incoming.len(), reflection.layers[layer].transverse_magnetic.is_some());
        for (block, cells) in blocks.iter().enumerate() {
            profiles.iter_mut().for_each(|profile| profile.fill(cells.clone()));
            // Each incoming ray is a source of its own.
            for (index, (cell, columns)) in
                cells.clone().zip(lit.values_mut().chunks_exact_mut(2 * rays.max(1))).enumerate()
            {
                let ((cosines, sines), (even, odd)) = (profiles[0].at(index), columns.split_at_mut(rays));
                let fold = |cosine: f64| blocks.fold::<T>(cell, |cell| reflection.at_angle(layer, cell, cosine));
                let mut folded = fold(1.0);
                for ray in 0..rays {
                    if by_angle {
                        folded = fold(incoming[ray].cos_off_boresight());
                    }
                    even[ray] = folded[0] * cosines[ray] + folded[1] * sines[ray];
                    odd[ray] = folded[1] * cosines[ray] - folded[0] * sines[ray];
                }
            }
            profiles[1].radiate(lit, rays, cells.len(), 0..out.columns(), out.values_mut(), Store::term(block));
        }
    }
}

/// The pairs of waves at a cell of which at least one belongs to that cell alone.
pub struct NearPairs {
    /// For each side, the rays' cosines and then their sines at the cell.
    parts: [Vec<f64>; 2],
}

/// One such pair, between the side that an evaluation comes from and the side that it goes to.
pub struct NearPair {
    pub cell: usize,
    pub waves: [usize; 2],
    /// That of the first wave.
    pub tap: usize,
    pub factor: Complex64,
}

impl NearPair {
    /// From the first side's modes to the second's. `response` takes the incoming and the outgoing direction.
    pub fn transfer(
        &self,
        views: [&View; 2],
        backwards: bool,
        response: impl Fn([Direction; 2]) -> Transfer,
    ) -> Transfer {
        let [first, second] = [0, 1].map(|side| views[side].seen[self.waves[side]].local);
        if backwards { transposed(response([second, first])) } else { response([first, second]) }
    }
}

impl NearPairs {
    pub fn new(views: [&View; 2]) -> Self {
        Self { parts: views.map(|view| vec![0.0; 2 * view.fronts.padded_count()]) }
    }

    pub fn for_each(&mut self, lattice: &Lattice, views: [&View; 2], mut visit: impl FnMut(NearPair)) {
        let [first, second] = views;
        for cell in 0..first.cells.max(second.cells) {
            for (view, parts) in views.iter().zip(&mut self.parts) {
                view.fronts.at(lattice.offset_m(cell), parts);
            }
            let factor = |side: usize, ray: usize| {
                Complex64::new(self.parts[side][ray], self.parts[side][self.parts[side].len() / 2 + ray])
            };
            if first.cells > 0 {
                for ray in 0..second.fronts.count() {
                    visit(NearPair { cell, waves: [cell, second.cells + ray], tap: 0, factor: factor(1, ray) });
                }
            }
            if second.cells > 0 {
                for (tap, (_, waves)) in first.taps.iter().enumerate() {
                    for ray in first.rays_of(waves) {
                        visit(NearPair { cell, waves: [first.cells + ray, cell], tap, factor: factor(0, ray) });
                    }
                }
            }
            if first.cells > 0 && second.cells > 0 {
                visit(NearPair { cell, waves: [cell, cell], tap: 0, factor: Complex64::ONE });
            }
        }
    }
}
