//! Large-scale loss and mean gain of a channel's parts (white paper, section 2.3).

use num_complex::Complex64;

use super::engine::{Step, mean_power, mean_surface_gain};
use super::route::Route;
use super::{Channel, Part};
use crate::error::Result;
use crate::geometry::{Direction, Transfer, compose, matched_gain, transposed};
use crate::random::purpose;
use crate::scenario::RouteLoss;
use crate::surface::Target;
use crate::surface::pathloss::{RouteGeometry, cascaded_loss_db};
use crate::units::{amplitude_from_db, db_from_power, power_from_db};

/// An empirical model states no correlation distance. This is that of UMa's NLOS shadow fading.
const EMPIRICAL_CORRELATION_M: f64 = 50.0;

impl Channel {
    /// The large-scale loss with shadowing, penetration and the surfaces' gain, without the end antennas' gains.
    ///
    /// Parts add as powers. The loss is infinite where there is no path.
    pub fn pathloss_db(&self, part: Part) -> Result<f64> {
        let gains = self.routes_of(part)?.iter().map(|route| self.large_scale_gain(route));
        Ok(-db_from_power(gains.sum::<Result<f64>>()?.abs()))
    }

    /// The power gain between two ports with all rays added in power, averaged over all pairs of ports.
    pub fn mean_gain_db(&self, part: Part) -> Result<f64> {
        let routes = self.routes_of(part)?.iter().filter(|route| route.tap_count > 0);
        Ok(db_from_power(
            routes.map(|route| mean_power(&self.walks(route)[0], self.band())).sum::<Result<f64>>()?.abs(),
        ))
    }

    /// Another node as a surface sees it now.
    pub(super) fn target(&self, surface: usize, other: usize) -> Target {
        let [own_m, other_m] = [surface, other].map(|node| self.scene.nodes[node].motion.at(self.epoch_s).0);
        self.scene.nodes[surface].target(other_m - own_m, self.scene.is_spherical([surface, other]))
    }

    fn hop_losses_db(&self, route: &Route) -> f64 {
        route.legs.iter().map(|leg| self.hop_of(leg).info.pathloss_db).sum()
    }

    /// Equation 3-1, in which the hops' losses meet `|F_ris|^2`.
    fn large_scale_gain(&self, route: &Route) -> Result<f64> {
        let hops_gain = power_from_db(-self.hop_losses_db(route)) * route.amplitude.powi(2);
        let [steps, _] = self.walks(route);
        let surface_gain = match &steps[..] {
            _ if hops_gain == 0.0 => 0.0,
            [_] => 1.0,
            [first, _] if first.to.surface().loss == RouteLoss::RayAveraged => mean_surface_gain(&steps, self.band())?,
            _ => matched_gain(&self.straight_response(&steps)?),
        };
        Ok(hops_gain * surface_gain)
    }

    /// F_ris of each surface in turn, along the straight lines, in global theta and phi components.
    fn straight_response(&self, steps: &[Step]) -> Result<Transfer> {
        let (band, one, zero) = (self.band(), Complex64::ONE, Complex64::ZERO);
        let mut response = [[one, zero], [zero, one]];
        for pair in steps.windows(2) {
            let (node, state) = (pair[0].to, pair[0].state.expect("the step ends at a surface"));
            let panel = &node.surface().panel;
            let toward =
                |step: &Step, end: usize| (step.hop.ends_m[1 - end] - step.hop.ends_m[end], step.hop.info.spherical);
            let sides = [toward(&pair[0], 1 - pair[0].origin), toward(&pair[1], pair[1].origin)];
            let reflection = state.reflection(panel, band.frequency_hz)?;
            let local =
                panel.response(band, &reflection, sides.map(|(offset_m, spherical)| node.target(offset_m, spherical)));
            // Each local component as a row of global ones. An arrival is its departure reversed, even at a pole.
            let directions = [Direction::along(-sides[0].0).opposite(), Direction::along(sides[1].0)];
            let [incoming, outgoing] = directions
                .map(|direction| [[one, zero], [zero, one]].map(|axis| node.frame.see(direction).to_global(axis)));
            let along_hop = compose(&[[one, zero], [zero, -one]], &response);
            response = compose(&transposed(outgoing), &compose(&local, &compose(&incoming, &along_hop)));
        }
        Ok(response)
    }

    /// What scales a route so that, ideally steered, it has the loss of its surface's model.
    pub(super) fn modelled_amplitude(&self, route: &Route) -> Result<f64> {
        let &[station, node, terminal] = &route.nodes[..] else { return Ok(1.0) };
        let (surface, band, hops_db) = (self.scene.nodes[node].surface(), self.band(), self.hop_losses_db(route));
        let targets = || [station, terminal].map(|end| self.target(node, end));
        let modelled_db = match surface.loss {
            RouteLoss::Geometric | RouteLoss::RayAveraged => return Ok(1.0),
            RouteLoss::GivenRcs { rcs_dbsm } => cascaded_loss_db(hops_db, rcs_dbsm, band.wavelength_m),
            RouteLoss::Empirical(model) => {
                let infos = [0, 1].map(|leg| self.hop_of(&route.legs[leg]).info);
                let angles_deg =
                    targets().map(|target| target.direction.cos_off_boresight().clamp(-1.0, 1.0).acos().to_degrees());
                let last = &self.hops[route.legs[1].hop];
                let dice = self
                    .scene
                    .span(
                        last.kind,
                        last.nodes,
                        self.seed,
                        band.carrier_hz,
                        last.odometer.as_ref().map(|_| self.epoch_s),
                    )?
                    .dice;
                let shadowing = dice
                    .varying(purpose!("route").joined(self.scene.nodes[station].key), EMPIRICAL_CORRELATION_M)
                    .normal();
                // The model knows no walls.
                model.mean_db(&RouteGeometry { distances_m: infos.map(|info| info.distance_m), angles_deg })
                    + model.shadow_sigma_db * shadowing
                    + infos.iter().map(|info| info.penetration_db).sum::<f64>()
            }
        };
        let [from, to] = targets();
        let ideal_db = hops_db
            - db_from_power(surface.panel.ideal_gain(band, if self.downlink { [from, to] } else { [to, from] }));
        Ok(if ideal_db.is_finite() { amplitude_from_db(ideal_db - modelled_db) } else { 0.0 })
    }
}
