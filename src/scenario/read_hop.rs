//! From the settings of a kind of hop to its model. A setting is read only where it has an effect.

use super::Setting::{self, *};
use super::reader::Reader;
use crate::choice::{self, Condition, Fading, HopKind};
use crate::error::{Result, ensure};
use crate::propagation::{HopModel, Surroundings};

impl Setting {
    /// Each number of the surroundings: its setting, whether the environment uses it, and its value.
    pub(crate) fn of_surroundings(surroundings: &mut Surroundings) -> [(Self, bool, &mut f64); 6] {
        use choice::Environment::{InfDh, InfHh, InfSh, Rma, Sma};
        let environment = surroundings.environment;
        let (rural, cluttered) = (matches!(environment, Rma | Sma), environment.is_factory() && environment != InfHh);
        [
            (SurroundingsBuildingHeightM, rural, &mut surroundings.building_height_m),
            (SurroundingsStreetWidthM, rural, &mut surroundings.street_width_m),
            (SurroundingsVegetationDensity, environment == Sma, &mut surroundings.vegetation_density),
            (SurroundingsClutterDensity, cluttered, &mut surroundings.clutter_density),
            (SurroundingsClutterSizeM, cluttered, &mut surroundings.clutter_size_m),
            (SurroundingsClutterHeightM, matches!(environment, InfSh | InfDh), &mut surroundings.clutter_height_m),
        ]
    }
}

impl Reader<'_> {
    /// The parameters that an environment uses, from the scenario's settings.
    fn surroundings(&self, environment: choice::Environment) -> Result<Surroundings> {
        let tables = self.choice(Tables).unwrap_or(choice::Tables::V17);
        ensure!(
            environment != choice::Environment::Sma || tables == choice::Tables::V19,
            Invalid,
            "the environment SMa needs tables = \"V19\""
        );
        let mut surroundings = Surroundings::new(environment, tables);
        for (setting, _, value) in
            Setting::of_surroundings(&mut surroundings).into_iter().filter(|(_, is_used, _)| *is_used)
        {
            *value = self.number(setting).unwrap_or(*value);
        }
        if environment.is_factory() || environment.is_office() {
            surroundings.hall_size_m = self.array(SurroundingsHallSizeM).unwrap_or(surroundings.hall_size_m);
        }
        Ok(surroundings)
    }

    /// `scenario` holds the settings of the scenario as a whole.
    pub fn hop_model(&self, kind: HopKind, scenario: &Reader) -> Result<HopModel> {
        let environment =
            self.choice(HopsEnvironment).map_or_else(|| scenario.required(Environment, Reader::choice), Ok)?;
        let mut model = HopModel::new(scenario.surroundings(environment)?);
        model.oxygen_absorption = scenario.flag(OxygenAbsorption).unwrap_or(model.oxygen_absorption);
        model.condition = self.choice(HopsCondition).unwrap_or(model.condition);
        if model.condition == Condition::Blocked {
            return Ok(model);
        }
        model.fading = self.choice(HopsFading).unwrap_or(model.fading);
        ensure!(
            kind == HopKind::BsUe || !model.fading.is_tapped(),
            Invalid,
            "fading is {}, which has no angles for a surface: use a CDL",
            model.fading
        );

        let wanted_los = (model.condition != Condition::Random).then_some(model.condition == Condition::Los);
        if let (Some(wanted), Some(implied)) = (wanted_los, model.implied_los()) {
            let source =
                if model.fading == Fading::Tr38901 { environment.to_string() } else { model.fading.to_string() };
            let has = if implied { "always has" } else { "never has" };
            ensure!(wanted == implied, Invalid, "condition is {}, but {source} {has} a line of sight", model.condition);
        }
        let los = model.implied_los().or(wanted_los);
        if los.is_none() {
            (model.overrides.los_probability, model.soft_los) =
                (self.number(HopsLosProbability), self.flag(HopsSoftLos));
        }
        model.overrides.pathloss_exponent = self.number(HopsPathlossExponent);
        if los != Some(true) && model.surroundings.has_optional_nlos() {
            model.surroundings.optional_nlos = self.flag(HopsOptionalNlos).unwrap_or(false);
        }
        let empty = environment == choice::Environment::FreeSpace;
        if self.flag(HopsShadowing) == Some(false) {
            model.overrides.shadow_sigma_db = Some(0.0);
        } else if !empty {
            model.overrides.shadow_sigma_db = self.number(HopsShadowSigmaDb);
        }
        if !empty || model.fading != Fading::Tr38901 {
            self.read_fading(&mut model, los)?;
        }
        Ok(model)
    }

    fn read_fading(&self, model: &mut HopModel, los: Option<bool>) -> Result<()> {
        let (fading, overrides) = (model.fading, &mut model.overrides);
        let spread = |setting: Setting| -> Result<Option<[f64; 2]>> {
            let spread = self.array(setting);
            let drawn =
                fading == Fading::Tr38901 || setting == HopsXprDb || spread.is_none_or(|[_, sigma]| sigma == 0.0);
            ensure!(drawn, Invalid, "{} has a deviation, but {fading} takes a single value", setting.local_key());
            Ok(spread)
        };
        overrides.delay_spread_s = spread(HopsDelaySpreadS)?;
        if los != Some(false) {
            overrides.k_factor_db = spread(HopsKFactorDb)?;
        }
        if fading.is_tapped() {
            return Ok(());
        }
        overrides.angle_spreads_deg =
            [spread(HopsAsdDeg)?, spread(HopsAsaDeg)?, spread(HopsZsdDeg)?, spread(HopsZsaDeg)?];
        overrides.xpr_db = spread(HopsXprDb)?;
        if fading != Fading::Tr38901 {
            self.at_most_one(&[HopsCdlAngles, HopsCdlMeanAnglesDeg])?;
            model.cdl_angles = self.choice(HopsCdlAngles).unwrap_or(model.cdl_angles);
            model.cdl_mean_angles_deg = self.array(HopsCdlMeanAnglesDeg);
        }
        model.check()
    }
}
