//! Steps 2 and 3 of TR 38.901 clause 7.5: a hop's state and large-scale loss. These need no rays.

use std::f64::consts::PI;

use super::oxygen::oxygen_loss_db_per_m;
use super::pathloss::{GROUND_CLUTTER_M, draw_environment_height_m, friis_loss_db};
use super::statistics::{SHADOWING, independent_normal};
use super::tables::Column;
use super::{Geometry, HopModel, Span};
use crate::choice::{Condition, Environment};
use crate::random::{normal_cdf, normal_quantile, purpose};

/// The large-scale loss of a hop in one state.
#[derive(Clone, Copy, Debug, Default)]
pub struct Loss {
    pub los: bool,
    pub basic_db: f64,
    /// Positive means more power.
    pub shadowing_db: f64,
    pub penetration_db: f64,
    /// Along the straight line.
    pub oxygen_db: f64,
}

impl Loss {
    pub fn total_db(&self) -> f64 {
        self.basic_db - self.shadowing_db + self.penetration_db + self.oxygen_db
    }
}

impl HopModel {
    /// The state, where it is not drawn.
    fn given_los(&self) -> Option<bool> {
        self.implied_los().or((self.condition != Condition::Random).then_some(self.condition == Condition::Los))
    }

    /// The probability of a line of sight, and the normal variable that decides it.
    fn los_chance(&self, span: &Span) -> (f64, f64) {
        let geometry = span.geometry();
        let indoor_m = span.inside.map_or(0.0, |inside| inside.indoor_distance_m(self.surroundings.environment));
        let outdoors = Geometry { distance_2d_m: (geometry.distance_2d_m - indoor_m).max(0.0), ..geometry };
        let probability =
            self.overrides.los_probability.unwrap_or_else(|| self.surroundings.los_probability(&outdoors));
        (probability, span.dice.varying(purpose!("state"), self.surroundings.los_correlation_m()).normal())
    }

    /// Step 2.
    pub fn draw_los(&self, span: &Span) -> bool {
        self.given_los().unwrap_or_else(|| {
            let (probability, normal) = self.los_chance(&span.at_start());
            normal_cdf(-normal) < probability
        })
    }

    /// The soft state of equation 7.6-18, from 0 to 1, on a hop that has one.
    pub fn draw_soft_los(&self, span: &Span) -> Option<f64> {
        (self.given_los().is_none() && self.soft_los.unwrap_or(span.start_m.is_some())).then(|| {
            let (probability, normal) = self.los_chance(span);
            0.5 + ((20.0 / span.wavelength_m()).sqrt() * (normal + normal_quantile(probability))).atan() / PI
        })
    }

    /// Step 3, with the shadow fading of step 4.
    pub fn draw_loss(&self, span: &Span, los: bool) -> Loss {
        let (surroundings, geometry) = (&self.surroundings, span.geometry());
        let environment = surroundings.environment;
        let environment_height_m = if environment == Environment::Uma && geometry.ut_height_m > 13.0 {
            let start = span.at_start();
            let mut stream = start.dice.varying(purpose!("roofs"), surroundings.los_correlation_m());
            draw_environment_height_m(&start.geometry(), &mut stream)
        } else {
            GROUND_CLUTTER_M
        };
        let basic = surroundings.basic_loss(&geometry, span.carrier_hz, los, environment_height_m);
        let close_in_db =
            |exponent: f64| friis_loss_db(1.0, span.carrier_hz) + 10.0 * exponent * span.distance_m().log10();

        let shadowing_db = if environment == Environment::FreeSpace {
            0.0
        } else {
            let column = Column::of(environment, surroundings.tables, span.state(environment, los));
            let sigma_db = self.overrides.shadow_sigma_db.or(column.indoor_shadow_sigma_db).unwrap_or(basic.sigma_db);
            sigma_db * independent_normal(&span.dice.with(los.into()), column, SHADOWING)
        };
        Loss {
            los,
            basic_db: self.overrides.pathloss_exponent.map_or(basic.mean_db, close_in_db),
            shadowing_db,
            penetration_db: span.inside.map_or(0.0, |inside| inside.loss_db(surroundings, span.carrier_hz)),
            oxygen_db: self.oxygen_db_per_m(span) * span.distance_m(),
        }
    }

    pub(super) fn oxygen_db_per_m(&self, span: &Span) -> f64 {
        if self.oxygen_absorption { oxygen_loss_db_per_m(span.carrier_hz) } else { 0.0 }
    }
}
