//! The weights with which a panel serves a user.

use num_complex::Complex64;

use super::choice::{Combining, Weighting};
use super::world::{PANEL, Via, World};
use crate::channel::straight::{Aspect, Mirror, turns_per_step};
use crate::choice::{Beams, Objective, Resolution};
use crate::error::{Result, filled};
use crate::geometry::matched_gain;
use crate::propagation::Sight;
use crate::surface::{Codebook, States};

/// From a sector over one of its panels to a user.
#[derive(Clone, Copy)]
pub struct Route {
    pub sector: usize,
    pub panel: usize,
    pub user: usize,
    pub sights: [Sight; 2],
}

impl World<'_> {
    pub fn choose_weights(&self, route: &Route) -> Result<Vec<Complex64>> {
        let (node, links, wavelength_m) = (self.panel(route.panel), &self.plan.links, self.band.wavelength_m);
        let panel = &node.surface().panel;
        let [from, to] = self.aspects(route).map(|aspect| aspect.target);
        let steered = || panel.steer(from, &[to], Beams::Split, wavelength_m);
        let channel = |weights: &[Complex64], direct: bool| {
            self.channel(route.sector, Some(Via { panel: route.panel, weights }), route.user, direct)
        };
        let offsets_hz = &self.plan.sampling.offsets_hz;
        match links.weighting {
            Weighting::Steered if !matches!(panel.hardware.states, States::Table(_)) => {
                Ok(States::Continuous.at_phases(&panel.lattice.steering_turns(from, to, wavelength_m)))
            }
            // A table has no response between its states.
            Weighting::Steered | Weighting::Quantized => steered(),
            Weighting::Codebook => {
                let codebook = Codebook::dft(panel, links.oversampling)?;
                if !self.plan.is_fading() && from.is_far() && to.is_far() {
                    return self.nearest_entry(route, &codebook);
                }
                let mut gains_db = filled(0.0, codebook.entry_count())?;
                channel(&steered()?, false)?.sweep(PANEL, &codebook, offsets_hz, 0.0, &mut gains_db)?;
                codebook.entry((0..gains_db.len()).max_by(|&a, &b| gains_db[a].total_cmp(&gains_db[b])).unwrap_or(0))
            }
            Weighting::Optimized => {
                // One channel holds one image of the sector, so with wrap-around the direct link may not be its own.
                let direct = links.combining == Combining::Coherent && self.has_one_image(route);
                let mut channel = channel(&steered()?, direct)?;
                channel.optimize(PANEL, Resolution::Cell, Objective::Power, 0.0, offsets_hz, 0.0)?;
                Ok(channel.weights(PANEL)?.to_vec())
            }
        }
    }

    fn aspects(&self, route: &Route) -> [Aspect; 2] {
        let node = self.panel(route.panel);
        [Aspect::incoming(node, &route.sights[0]), Aspect::outgoing(node, &route.sights[1])]
    }

    fn has_one_image(&self, route: &Route) -> bool {
        let [sector_m, panel_m, user_m] =
            [self.sector(route.sector), self.panel(route.panel), self.user(route.user)].map(|node| node.position_m());
        let wrap_m = |from_m, to_m| self.plan.layout.wrap_m(from_m, to_m);
        (wrap_m(sector_m, panel_m) + wrap_m(panel_m, user_m) - wrap_m(sector_m, user_m)).norm() < 1.0
    }

    /// For one pair of plane waves, the best of the four beams that lie around them, which saves sweeping the rest.
    fn nearest_entry(&self, route: &Route, codebook: &Codebook) -> Result<Vec<Complex64>> {
        let node = self.panel(route.panel);
        let panel = &node.surface().panel;
        let [from, to] =
            self.aspects(route).map(|aspect| turns_per_step(panel, aspect.target.direction, self.band.wavelength_m));
        let sizes = [panel.lattice.rows, panel.lattice.columns].map(|len| len * self.plan.links.oversampling);
        let beam = |axis: usize, above: usize| {
            (((from[axis] + to[axis]).rem_euclid(1.0) * sizes[axis] as f64) as usize + above) % sizes[axis]
        };
        let mut best = (f64::NEG_INFINITY, Vec::new());
        for corner in 0..4 {
            let weights = codebook.entry(beam(0, corner % 2) + sizes[0] * beam(1, corner / 2))?;
            let mirror = Mirror::new(node, &weights, self.band, self.seed)?;
            let gain = matched_gain(&mirror.transfers(&route.sights[0], &route.sights[1..])?[0]);
            if gain > best.0 {
                best = (gain, weights);
            }
        }
        Ok(best.1)
    }

    /// Turns all weights by the possible phase that is nearest to `phase_rad`.
    pub fn turn_weights(&self, panel: usize, weights: &mut [Complex64], phase_rad: f64) {
        let (states, turn) = (&self.panel(panel).surface().panel.hardware.states, Complex64::cis(phase_rad));
        let free = self.plan.links.weighting == Weighting::Steered && !matches!(states, States::Table(_));
        weights
            .iter_mut()
            .for_each(|weight| *weight = if free { *weight * turn } else { states.quantize(*weight * turn) });
    }
}
