//! Weights from geometry: steered, focused, in several beams, or random.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::{Lattice, Panel};
use crate::choice::Beams;
use crate::error::{Result, ensure};
use crate::geometry::{Direction, Vector, nearer_m};
use crate::kernel::{cis_turns, map};
use crate::random::{Key, purpose};

/// A point or a direction in the panel's frame.
#[derive(Clone, Copy, Debug)]
pub struct Target {
    pub direction: Direction,
    /// One over the distance: zero for a plane wave.
    pub curvature_per_m: f64,
}

impl Target {
    pub fn far(direction: Direction) -> Self {
        Self { direction, curvature_per_m: 0.0 }
    }

    pub fn is_far(&self) -> bool {
        self.curvature_per_m == 0.0
    }

    pub fn is_in_front(&self) -> bool {
        self.direction.cos_off_boresight() > 0.0
    }

    #[inline(always)]
    pub(super) fn nearer_m(&self, offset_m: [f64; 3]) -> f64 {
        nearer_m(self.direction.unit(), self.curvature_per_m, offset_m)
    }

    pub(super) fn direction_from(&self, offset_m: [f64; 3]) -> Direction {
        let toward = Vector::from(self.direction.unit()) - Vector::from(offset_m) * self.curvature_per_m;
        if self.is_far() || !self.is_in_front() { self.direction } else { Direction::along(toward) }
    }
}

impl Lattice {
    /// Each cell's phase that joins two targets. For plane waves, equation 3-1 of the white paper's section 3.1.1.4.
    pub fn steering_turns(&self, from: Target, to: Target, wavelength_m: f64) -> Vec<f64> {
        let turns_per_m = -1.0 / wavelength_m;
        map(
            self.offsets_m().iter(),
            #[inline(always)]
            move |&offset_m| (from.nearer_m(offset_m) + to.nearer_m(offset_m)) * turns_per_m,
        )
    }
}

impl Panel {
    /// The cells' states that send a wave from `from` to each of `to`.
    pub fn steer(&self, from: Target, to: &[Target], beams: Beams, wavelength_m: f64) -> Result<Vec<Complex64>> {
        let (cells, count) = (self.lattice.cells(), to.len());
        ensure!(
            (1..=cells.min(256)).contains(&count),
            Length,
            "there are {count} targets, but this panel takes 1 to {}",
            cells.min(256)
        );
        let each = to.iter().map(|&to| self.lattice.steering_turns(from, to, wavelength_m));
        let mut turns = vec![0.0; cells];
        if beams == Beams::Split || count == 1 {
            for (beam, steered) in each.enumerate() {
                let share = beam * cells / count..(beam + 1) * cells / count;
                turns[share.clone()].copy_from_slice(&steered[share]);
            }
        } else {
            let mut sums = vec![Complex64::ZERO; cells];
            for steered in each {
                sums.iter_mut().zip(steered).for_each(|(sum, turns)| *sum += cis_turns::<f64>(turns));
            }
            turns = sums.iter().map(|sum| sum.arg() / TAU).collect();
        }
        Ok(self.hardware.states.at_phases(&turns))
    }

    /// Independent uniform phases, as the cells' states. `key` belongs to the surface.
    pub fn random_weights(&self, key: Key) -> Vec<Complex64> {
        let mut stream = key.joined(purpose!("random weights")).stream();
        self.hardware.states.at_phases(&(0..self.lattice.cells()).map(|_| stream.uniform()).collect::<Vec<_>>())
    }
}
