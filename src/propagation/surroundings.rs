//! An environment with its parameters, and the ranges in which TR 38.901 states its models.

use crate::choice::{Environment, Tables};
use crate::error::{Result, ensure, shown};

/// An environment with its parameters (TR 38.901 clause 7.2).
#[derive(Clone, Copy, Debug)]
pub struct Surroundings {
    pub environment: Environment,
    pub tables: Tables,
    /// Whether NLOS takes the optional single-slope formula of Table 7.4.1-1.
    pub optional_nlos: bool,
    pub building_height_m: f64,
    pub street_width_m: f64,
    pub vegetation_density: f64,
    pub hall_size_m: [f64; 3],
    pub clutter_density: f64,
    pub clutter_size_m: f64,
    pub clutter_height_m: f64,
}

/// The distances of Figure 7.4.1-1.
#[derive(Clone, Copy, Debug)]
pub struct Geometry {
    pub distance_2d_m: f64,
    pub bs_height_m: f64,
    pub ut_height_m: f64,
}

impl Geometry {
    pub fn distance_3d_m(&self) -> f64 {
        (self.distance_2d_m.powi(2) + (self.bs_height_m - self.ut_height_m).powi(2)).sqrt()
    }
}

impl Environment {
    pub(crate) fn is_outdoor(self) -> bool {
        matches!(self, Self::Uma | Self::Umi | Self::Rma | Self::Sma)
    }

    pub(crate) fn is_office(self) -> bool {
        matches!(self, Self::InhOpen | Self::InhMixed)
    }

    pub(crate) fn is_factory(self) -> bool {
        matches!(self, Self::InfSl | Self::InfDl | Self::InfSh | Self::InfDh | Self::InfHh)
    }
}

impl Surroundings {
    /// With the defaults of Tables 7.2-2, 7.4.1-1 and 7.8-7.
    pub fn new(environment: Environment, tables: Tables) -> Self {
        let suburban = environment == Environment::Sma;
        let dense = matches!(environment, Environment::InfDl | Environment::InfDh);
        Self {
            environment,
            tables,
            optional_nlos: false,
            building_height_m: if suburban { 10.0 } else { 5.0 },
            street_width_m: if suburban { 10.0 } else { 20.0 },
            vegetation_density: 0.0,
            hall_size_m: match environment {
                Environment::InhOpen | Environment::InhMixed => [120.0, 50.0, 3.0],
                Environment::InfDl | Environment::InfSh => [300.0, 150.0, 10.0],
                _ => [120.0, 60.0, 10.0],
            },
            clutter_density: if dense { 0.6 } else { 0.2 },
            clutter_size_m: if dense { 2.0 } else { 10.0 },
            clutter_height_m: if dense { 6.0 } else { 2.0 },
        }
    }

    pub fn has_optional_nlos(&self) -> bool {
        matches!(self.environment, Environment::Uma | Environment::Umi) || self.environment.is_office()
    }

    /// Whether the environment has a model without a line of sight.
    pub fn has_nlos(&self) -> bool {
        !matches!(self.environment, Environment::FreeSpace | Environment::InfHh)
    }

    /// Refuses a geometry for which the formulas have no value.
    pub fn check(&self, geometry: &Geometry) -> Result<()> {
        let lowest_m = geometry.bs_height_m.min(geometry.ut_height_m);
        ensure!(
            lowest_m > 0.0 || !self.environment.is_outdoor(),
            Invalid,
            "{} needs both ends above the ground, but one is at a height of {} m",
            self.environment,
            shown(lowest_m)
        );
        Ok(())
    }

    /// What lies outside the ranges of Table 7.4.1-1 and, with `fading`, of clause 7.5.
    pub fn range_warnings(&self, geometry: &Geometry, carrier_hz: f64, los: bool, fading: bool) -> Vec<String> {
        use Environment::*;
        let mut warnings = Vec::new();
        let mut expect = |what: &str, value: f64, unit: &str, low: f64, high: f64| {
            if !(low..=high).contains(&value) {
                let (environment, value) = (self.environment, shown((value * 1e3).round() / 1e3));
                warnings
                    .push(format!("{what} of {value} {unit} is outside {environment}'s range, {low} to {high} {unit}"));
            }
        };
        let highest_ghz = match self.environment {
            FreeSpace => return Vec::new(),
            Rma if fading => 7.0,
            Rma => 30.0,
            Sma if fading => 24.0,
            Sma => 37.0,
            _ => 100.0,
        };
        expect("a carrier", carrier_hz / 1e9, "GHz", 0.5, highest_ghz);
        if !self.environment.is_outdoor() {
            let longest_m = if self.environment.is_office() { 150.0 } else { 600.0 };
            expect("a distance", geometry.distance_3d_m(), "m", 1.0, longest_m);
            return warnings;
        }
        let aerial = self.is_aerial(geometry.ut_height_m);
        let longest_m = match self.environment {
            Rma if los || aerial => 10e3,
            _ if aerial => 4e3,
            _ => 5e3,
        };
        expect("a horizontal distance", geometry.distance_2d_m, "m", 10.0, longest_m);
        let (lowest_m, highest_m) = match self.environment {
            Sma => (1.0, 14.0),
            Rma => (1.0, 300.0),
            Uma if !los => (1.5, 100.0),
            _ => (1.5, 300.0),
        };
        expect("a user-side height", geometry.ut_height_m, "m", lowest_m, highest_m);
        if self.environment == Sma {
            expect("a base-side height", geometry.bs_height_m, "m", 25.0, 35.0);
        }
        if self.environment == Rma {
            expect("a base-side height", geometry.bs_height_m, "m", 10.0, 150.0);
            expect("a building height", self.building_height_m, "m", 5.0, 50.0);
            expect("a street width", self.street_width_m, "m", 5.0, 50.0);
        }
        warnings
    }
}
