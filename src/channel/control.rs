//! Setting a surface's weights from geometry or from a codebook, and reading what the panel then does.

use num_complex::Complex64;

use super::Channel;
use crate::choice::Beams;
use crate::error::{Result, check_all, ensure, output};
use crate::geometry::Vector;
use crate::limits::{MAX_COORDINATE_M, MIN_SEPARATION_M};
use crate::scenario::directions_from_degrees;
use crate::surface::pathloss::rcs_m2;
use crate::surface::{Codebook, Reflection, Target};

impl Channel {
    /// A surface's weights as commanded: one for each cell, or all vertical and then all horizontal ones.
    pub fn weights(&self, surface: &str) -> Result<&[Complex64]> {
        Ok(&self.panels[self.find_panel(surface)?].weights)
    }

    /// Commands these weights as they are, without rounding them to the cells' bits.
    pub fn set_weights(&mut self, surface: &str, weights: &[Complex64]) -> Result<()> {
        let panel = self.find_panel(surface)?;
        self.panel(panel).check_weights(weights)?;
        weights.clone_into(&mut self.panels[panel].weights);
        Ok(())
    }

    /// The weights that the cells can take. Empty for continuous phases.
    pub fn states(&self, surface: &str) -> Result<Vec<Complex64>> {
        Ok(self.panel(self.find_panel(surface)?).hardware.states.weights())
    }

    /// Rounds the weights to the cells' states.
    pub fn quantize(&mut self, surface: &str) -> Result<()> {
        let panel = self.find_panel(surface)?;
        let states = &self.panel(panel).hardware.states;
        self.panels[panel].weights = self.panels[panel].weights.iter().map(|&weight| states.quantize(weight)).collect();
        Ok(())
    }

    /// Sets every weight to 1: a mirror.
    pub fn make_specular(&mut self, surface: &str) -> Result<()> {
        let panel = self.find_panel(surface)?;
        self.panels[panel].weights = vec![Complex64::ONE; self.panel(panel).lattice.cells()];
        Ok(())
    }

    /// Sets random states, from the seed and the surface's name.
    pub fn randomize(&mut self, surface: &str, seed: u64) -> Result<()> {
        let panel = self.find_panel(surface)?;
        self.panels[panel].weights =
            self.panel(panel).random_weights(self.scene.node_key(self.panels[panel].node, seed));
        Ok(())
    }

    /// Steers the wave of one node to one or more others. On a hop with spherical wavefronts this focuses.
    pub fn steer(&mut self, surface: &str, from: &str, to: &[&str], beams: Beams) -> Result<()> {
        let panel = self.find_panel(surface)?;
        let to = to.iter().map(|name| self.scene.find("to", name)).collect::<Result<Vec<_>>>()?;
        self.panels[panel].weights =
            self.steered_weights(self.panels[panel].node, self.scene.find("from", from)?, &to, beams)?;
        Ok(())
    }

    /// Steers between directions, each a zenith and an azimuth in the panel's frame, where the normal is 90, 0.
    pub fn steer_angles(&mut self, surface: &str, from_deg: [f64; 2], to_deg: &[[f64; 2]], beams: Beams) -> Result<()> {
        let panel = self.find_panel(surface)?;
        let (from, to) = (far_targets("from_deg", &[from_deg])?[0], far_targets("to_deg", to_deg)?);
        self.panels[panel].weights = self.panel(panel).steer(from, &to, beams, self.scene.wavelength_m())?;
        Ok(())
    }

    /// Focuses the wave from one global point on one or more others, whatever the wavefronts.
    pub fn focus(&mut self, surface: &str, from_m: [f64; 3], to_m: &[[f64; 3]], beams: Beams) -> Result<()> {
        let panel = self.find_panel(surface)?;
        let node = self.surface_node(panel);
        let target = |name: &str, point_m: &[f64; 3]| {
            check_all(name, point_m, -MAX_COORDINATE_M, MAX_COORDINATE_M)?;
            let offset_m = Vector::from(*point_m) - node.motion.at(self.epoch_s).0;
            ensure!(offset_m.norm() >= MIN_SEPARATION_M, Invalid, "{name} is at the centre of \"{surface}\"");
            Ok(node.target(offset_m, true))
        };
        let to = to_m.iter().map(|point_m| target("to_m", point_m)).collect::<Result<Vec<_>>>()?;
        self.panels[panel].weights =
            self.panel(panel).steer(target("from_m", &from_m)?, &to, beams, self.scene.wavelength_m())?;
        Ok(())
    }

    /// The panel keeps its states on the uplink, so they are those for the downlink's wavelength.
    pub(super) fn steered_weights(
        &self,
        surface: usize,
        from: usize,
        to: &[usize],
        beams: Beams,
    ) -> Result<Vec<Complex64>> {
        let to = to.iter().map(|&node| self.checked_target(surface, node)).collect::<Result<Vec<_>>>()?;
        self.scene.nodes[surface].surface().panel.steer(
            self.checked_target(surface, from)?,
            &to,
            beams,
            self.scene.wavelength_m(),
        )
    }

    fn checked_target(&self, surface: usize, other: usize) -> Result<Target> {
        let [own, far] = [surface, other].map(|node| &self.scene.nodes[node]);
        let apart = (own.motion.at(self.epoch_s).0 - far.motion.at(self.epoch_s).0).norm() >= MIN_SEPARATION_M;
        ensure!(
            apart,
            Invalid,
            "\"{}\" cannot be steered toward \"{}\", which is on the same spot",
            own.name,
            far.name
        );
        Ok(self.target(surface, other))
    }

    /// The two-dimensional DFT codebook of a surface, with `oversampling` beams to each of the DFT's on either axis.
    pub fn dft_codebook(&self, surface: &str, oversampling: usize) -> Result<Codebook> {
        Codebook::dft(self.panel(self.find_panel(surface)?), oversampling)
    }

    /// A codebook that focuses the wave of `from` on a grid of directions, at each of the distances in turn.
    pub fn focus_codebook(
        &self,
        surface: &str,
        from: &str,
        oversampling: usize,
        distances_m: &[f64],
    ) -> Result<Codebook> {
        let panel = self.find_panel(surface)?;
        let from = self.checked_target(self.panels[panel].node, self.scene.find("from", from)?)?;
        Codebook::foci(self.panel(panel), from, oversampling, distances_m, self.scene.wavelength_m())
    }

    /// The weights as the cells realise them at an offset from the carrier.
    pub(super) fn reflection_at(&self, panel: usize, offset_hz: f64) -> Result<Reflection> {
        self.check_offset(offset_hz)?;
        self.panels[panel].reflection(self.panel(panel), self.carrier_hz() + offset_hz)
    }

    /// Writes the panel's far-field response F_ris between pairs of zenith and azimuth in its own frame.
    ///
    /// `out` is the outgoing by the incoming theta and phi component, by outgoing by incoming directions.
    pub fn pattern(
        &self,
        surface: &str,
        offset_hz: f64,
        in_deg: &[[f64; 2]],
        out_deg: &[[f64; 2]],
        out: &mut [Complex64],
    ) -> Result<()> {
        self.over_directions(surface, offset_hz, [in_deg, out_deg], out, |entry| entry)
    }

    /// Writes the polarised radar cross-section in square metres, laid out as [`Self::pattern`].
    pub fn rcs_m2(
        &self,
        surface: &str,
        offset_hz: f64,
        in_deg: &[[f64; 2]],
        out_deg: &[[f64; 2]],
        out: &mut [f64],
    ) -> Result<()> {
        self.over_directions(surface, offset_hz, [in_deg, out_deg], out, |entry| {
            rcs_m2(entry.norm_sqr(), self.band().wavelength_m)
        })
    }

    fn over_directions<V>(
        &self,
        surface: &str,
        offset_hz: f64,
        angles_deg: [&[[f64; 2]]; 2],
        out: &mut [V],
        value: impl Fn(Complex64) -> V,
    ) -> Result<()> {
        let panel = self.find_panel(surface)?;
        let mut out = output(out, &[4, angles_deg[0].len(), angles_deg[1].len()])?.chunks_exact_mut(4);
        let (incoming, outgoing) = (far_targets("in_deg", angles_deg[0])?, far_targets("out_deg", angles_deg[1])?);
        let (reflection, band) = (self.reflection_at(panel, offset_hz)?, self.context_at(offset_hz, 1).band);
        for &from in &incoming {
            for (&to, out) in outgoing.iter().zip(&mut out) {
                let response = self.panel(panel).response(band, &reflection, [from, to]);
                out.iter_mut().enumerate().for_each(|(index, out)| *out = value(response[index % 2][index / 2]));
            }
        }
        Ok(())
    }
}

fn far_targets(name: &str, angles_deg: &[[f64; 2]]) -> Result<Vec<Target>> {
    Ok(directions_from_degrees(name, angles_deg)?.into_iter().map(Target::far).collect())
}
