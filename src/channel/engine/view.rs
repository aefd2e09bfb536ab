//! A hop as a surface sees it.

use std::ops::Range;

use super::beam::Beam;
use crate::antenna::Wavefronts;
use crate::geometry::{Direction, Jones, Seen};
use crate::scenario::Node;
use crate::surface::{Band, Optics};

/// The waves of a hop at a surface. A straight ray from nearby is one wave for each cell; these come before the rays.
pub struct View {
    /// How many waves belong to single cells: all cells or none.
    pub cells: usize,
    /// Each tap's place among the combinations of the route's taps, and its waves.
    pub taps: Vec<(usize, Range<usize>)>,
    /// Each wave's global direction.
    pub directions: Vec<Direction>,
    pub seen: Vec<Seen>,
    /// For each mode of the cell, its field toward each wave.
    pub mode_fields: Vec<Vec<Jones>>,
    /// The rays' phases across the panel.
    pub fronts: Wavefronts,
}

impl View {
    /// `node` is at the hop's end `end`.
    pub fn new(beam: &Beam, end: usize, node: &Node, optics: &Optics, band: Band) -> Self {
        let lattice = &node.surface().panel.lattice;
        let mut directions = beam.near.map_or(Vec::new(), |near| near.directions_from(end, node, &lattice.offsets_m()));
        let cells = directions.len();
        directions.extend_from_slice(&beam.directions[end]);
        let seen = node.frame.see_all(&directions);
        let waves = |(index, (place, rays)): (usize, &(usize, Range<usize>))| {
            (*place, if index == 0 { 0 } else { cells + rays.start }..cells + rays.end)
        };
        Self {
            cells,
            taps: beam.taps.iter().enumerate().map(waves).collect(),
            mode_fields: optics.mode_fields(&seen),
            fronts: beam.wavefronts(end, &seen[cells..], band.wavelength_m),
            directions,
            seen,
        }
    }

    pub fn wave_count(&self) -> usize {
        self.seen.len()
    }

    /// The rays among some waves, counted from the first ray.
    pub fn rays_of(&self, waves: &Range<usize>) -> Range<usize> {
        waves.start.max(self.cells) - self.cells..waves.end - self.cells
    }

    /// The rays' directions in the panel's frame.
    pub fn local_rays(&self) -> Vec<Direction> {
        self.seen[self.cells..].iter().map(|seen| seen.local).collect()
    }

    pub fn is_plane(&self) -> bool {
        self.cells == 0 && self.fronts.are_plane()
    }
}

impl Beam<'_> {
    /// `seen` are the rays at the hop's end `end`.
    pub(super) fn wavefronts(&self, end: usize, seen: &[Seen], wavelength_m: f64) -> Wavefronts {
        Wavefronts::new(seen, &self.curvatures_per_m[end], &self.regions[end], wavelength_m)
    }
}
