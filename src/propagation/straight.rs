//! A hop at the large scale alone: one ray along the straight line, which carries all of its power.

use num_complex::Complex64;

use super::rays::Tap;
use super::{Hop, HopModel, Rays, Span};
use crate::choice::Condition;
use crate::error::Result;
use crate::geometry::{Direction, Transfer};
use crate::kernel::cis_turns;
use crate::units::{LIGHT_MPS, db_from_power, power_from_db};

/// The straight line of a hop, from the end with the base station's role.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sight {
    /// The power gain, with all large-scale loss.
    pub gain: f64,
    /// As in [`super::HopInfo`].
    pub los: f64,
    pub departure: Direction,
    pub distance_m: f64,
    pub spherical: bool,
}

impl Sight {
    /// Its state and its loss are those of [`Hop::draw`].
    pub fn draw(model: &HopModel, span: &Span) -> Result<Self> {
        let gain = |los: bool| power_from_db(-model.draw_loss(span, los).total_db());
        let (gain, los) = if model.condition == Condition::Blocked {
            (0.0, 0.0)
        } else {
            model.surroundings.check(&span.geometry())?;
            match model.draw_soft_los(span) {
                Some(soft) => (soft * soft * gain(true) + (1.0 - soft * soft) * gain(false), soft),
                None => {
                    let los = model.draw_los(span);
                    (gain(los), f64::from(los))
                }
            }
        };
        Ok(Self {
            gain,
            los,
            departure: span.directions()[0],
            distance_m: span.distance_m(),
            spherical: span.spherical,
        })
    }

    /// From the first end's field to the second's (equation 7.5-29).
    pub fn transfer(&self, wavelength_m: f64) -> Transfer {
        let amplitude = cis_turns::<f64>(-self.distance_m / wavelength_m) * self.gain.sqrt();
        [[amplitude, Complex64::ZERO], [Complex64::ZERO, -amplitude]]
    }
}

impl Hop {
    /// The hop whose only ray is its [`Sight`].
    pub fn straight(model: &HopModel, span: &Span) -> Result<Self> {
        let (sight, mut hop) = (Sight::draw(model, span)?, Self::without_rays(span));
        if sight.gain == 0.0 {
            return Ok(hop);
        }
        let curvatures_per_m = Vec::from_iter(span.spherical.then_some(1.0 / sight.distance_m));
        hop.rays = Rays {
            taps: vec![Tap { delay_s: sight.distance_m / LIGHT_MPS, rays: 0..1, cluster: 0 }],
            powers: vec![sight.gain],
            directions: span.directions().map(|direction| vec![direction]),
            transfers: vec![Sight { gain: 1.0, ..sight }.transfer(span.wavelength_m())],
            dopplers_hz: vec![0.0],
            curvatures_per_m: [curvatures_per_m.clone(), curvatures_per_m],
            has_los: true,
            has_specular: true,
            ..Rays::default()
        };
        (hop.info.los, hop.info.pathloss_db) = (sight.los, -db_from_power(sight.gain));
        Ok(hop)
    }
}
