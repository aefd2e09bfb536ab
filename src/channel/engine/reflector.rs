//! A surface: from what its feed brings to what it sends into each wave of the next hop.

use std::ops::Range;

use num_complex::Complex64;

use super::beam::{Context, Step};
use super::cell_sum::{BLOCK, Blocks, Profile};
use super::cost::{Method, Sizes};
use super::feed::Feed;
use super::pairs::{NearPairs, Pairs};
use super::view::View;
use crate::error::Result;
use crate::kernel::{Matrix, Real, Store, narrow};
use crate::surface::{Hardware, Lattice, Optics, Reflection};

enum Work<T> {
    Cells { blocks: Blocks, profiles: Box<[Profile<T>; 2]>, lit: Matrix<T> },
    Pairs { pairs: Box<Pairs<T>>, near: NearPairs },
}

pub struct Reflector<T> {
    pub feed: Feed<T>,
    node: usize,
    lattice: Lattice,
    optics: Optics,
    reflection: Reflection,
    backwards: bool,
    work: Work<T>,
    /// Runs of outgoing rays, and how many rows of each are wanted.
    wanted: Vec<(Range<usize>, usize)>,
    sent: Vec<Matrix<T>>,
    /// Whether the weights are newer than what was sent.
    stale: bool,
}

impl<T: Real> Reflector<T> {
    /// `step` ends at the surface. `wanted_rows` is for each tap of `exit`; without it, all rows are wanted.
    pub fn new(
        feed: Feed<T>,
        step: &Step,
        exit: &View,
        context: &Context,
        wanted_rows: Option<Vec<usize>>,
    ) -> Result<Self> {
        let (panel, state) = (&step.to.surface().panel, step.state.expect("the step ends at a surface"));
        let (lattice, optics) = (panel.lattice, panel.optics(context.band));
        let reflection = state.reflection(panel, context.band.frequency_hz)?;
        let rows = feed.sources() * feed.view.taps.len();
        let mut wanted: Vec<(Range<usize>, usize)> = Vec::new();
        for (tap, (_, waves)) in exit.taps.iter().enumerate() {
            let (rays, rows) = (exit.rays_of(waves), wanted_rows.as_ref().map_or(rows, |rows| rows[tap]));
            match wanted.last_mut() {
                Some((run, run_rows)) if *run_rows == rows => run.end = rays.end,
                _ => wanted.push((rays, rows)),
            }
        }

        let plane = feed.view.is_plane() && exit.is_plane();
        let sizes = Sizes {
            panel,
            optics: &optics,
            layers: reflection.layers.len(),
            sources: feed.sources(),
            rays: [feed.view.fronts.count(), exit.fronts.count()],
            sent: wanted.iter().map(|(rays, rows)| rays.len() * rows).sum(),
            plane: feed.view.fronts.are_plane() && exit.fronts.are_plane(),
            near: feed.view.cells + exit.cells > 0,
            updates: if feed.is_moving() { context.times } else { 1 },
        };
        let work = match sizes.cheapest::<T>().0 {
            Method::Cells => Work::Cells {
                blocks: Blocks { cells: lattice.cells(), folded: plane },
                profiles: Box::new([Profile::new(&feed.view.fronts, lattice)?, Profile::new(&exit.fronts, lattice)?]),
                lit: Matrix::zeros(rows, 2 * BLOCK.min(lattice.cells()))?,
            },
            method => {
                let views = if step.backwards { [exit, &feed.view] } else { [&feed.view, exit] };
                let pairs = Pairs::new(lattice, &optics, &reflection, views, method == Method::GriddedPairs)?;
                Work::Pairs { pairs: Box::new(pairs), near: NearPairs::new([&feed.view, exit]) }
            }
        };
        let sent = Matrix::several(optics.mode_count(), rows, exit.wave_count())?;
        Ok(Self {
            feed,
            node: state.node,
            lattice,
            optics,
            reflection,
            backwards: step.backwards,
            work,
            wanted,
            sent,
            stale: true,
        })
    }

    /// For each mode, the feed's sources, tap after tap, by the outgoing waves.
    pub fn sent(&self) -> &[Matrix<T>] {
        &self.sent
    }

    /// Gives a surface as many new weights as it had, if it is this one or an earlier one.
    pub fn command(&mut self, node: usize, hardware: &Hardware, weights: &[Complex64]) {
        self.feed.command(node, hardware, weights);
        if node == self.node {
            self.reflection.command(hardware, weights);
            self.stale = true;
        }
    }

    /// Brings what is sent to a time, and tells whether it changed.
    pub fn advance(&mut self, time_s: f64, exit: &View) -> bool {
        let changed = self.feed.advance(time_s) || self.stale;
        if changed && !self.sent[0].values().is_empty() {
            self.through_cells(exit);
            self.through_pairs(exit);
        }
        self.stale = false;
        changed
    }

    fn through_cells(&mut self, exit: &View) {
        let Work::Cells { blocks, profiles, lit } = &mut self.work else { return };
        let [inward, outward] = &mut **profiles;
        for (block, cells) in blocks.iter().enumerate() {
            inward.fill(cells.clone());
            outward.fill(cells.clone());
            for (mode, sent) in self.sent.iter_mut().enumerate() {
                inward.illuminate(&self.feed, mode, cells.clone(), lit);
                blocks.weigh(cells.clone(), self.reflection.of_mode(mode), lit);
                for (rays, rows) in &self.wanted {
                    let out = sent.span_mut(exit.cells + rays.start..exit.cells + rays.end);
                    outward.radiate(lit, *rows, cells.len(), rays.clone(), out, Store::term(block));
                }
                for (index, cell) in cells.clone().enumerate().filter(|_| exit.cells > 0) {
                    sent.column_mut(cell).copy_from_slice(lit.column(2 * index));
                }
            }
        }
    }

    fn through_pairs(&mut self, exit: &View) {
        let Work::Pairs { pairs, near } = &mut self.work else { return };
        if self.stale {
            pairs.compute(&self.optics, &self.reflection);
        }
        let (view, fields, sources) = (&self.feed.view, self.feed.fields(), self.feed.sources());
        for (to_mode, sent) in self.sent.iter_mut().enumerate() {
            sent.span_mut(0..exit.cells).fill(Default::default());
            let (stride, out) = (sent.rows(), sent.span_mut(exit.cells..exit.wave_count()));
            let matrix = |from_mode: usize| {
                if self.backwards { pairs.between(to_mode, from_mode) } else { pairs.between(from_mode, to_mode) }
            };
            let terms = fields.iter().enumerate().filter_map(|(from_mode, fields)| Some((fields, matrix(from_mode)?)));
            for (term, (fields, matrix)) in terms.enumerate().filter(|_| exit.fronts.count() > 0) {
                for (tap, (_, waves)) in view.taps.iter().enumerate() {
                    let rays = view.rays_of(waves);
                    let right =
                        if self.backwards { matrix.right_transposed(rays.start) } else { matrix.right(rays.start) };
                    fields.left(view.cells + rays.start..waves.end).times(
                        right,
                        &mut out[tap * sources..],
                        stride,
                        Store::term(term),
                    );
                }
            }
        }
        near.for_each(&self.lattice, [view, exit], |pair| {
            let response = |directions| self.optics.weighted(&self.reflection, pair.cell, directions);
            for (sent, row) in self.sent.iter_mut().zip(pair.transfer([view, exit], self.backwards, response)) {
                let sent = &mut sent.column_mut(pair.waves[1])[pair.tap * sources..];
                for (fields, entry) in fields.iter().zip(row) {
                    let gain = narrow::<T>(entry * pair.factor);
                    sent.iter_mut().zip(fields.column(pair.waves[0])).for_each(|(sum, &value)| *sum += value * gain);
                }
            }
        });
    }
}
