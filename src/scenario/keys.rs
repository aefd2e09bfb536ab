//! For each setting: its key in a file, what it belongs to, and the values that it takes.

use super::Setting;
use super::rule::Rule::{self, *};
use super::rule::{choice, counts, number, numbers};
use crate::choice::{
    Beams, CascadeLoss, CdlAngles, CellModel, Condition, Element, Environment, Fading, NodeKind, Penetration, Phases,
    Polarization, Pruning, SlantModel, Tables, Wavefront,
};
use crate::error::{Result, error, nearest};
use crate::limits::{MAX_CELLS, MAX_COORDINATE_M, MAX_PORTS, MAX_SPEED_MPS, MAX_TIME_S};

const MOST_WAYPOINTS: usize = 1 << 20;

/// What a setting can belong to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scope {
    Scenario,
    Node(NodeKind),
    Hop,
}

pub type Row = (Setting, &'static str, Rule);

impl Scope {
    pub fn rows(self) -> impl Iterator<Item = &'static Row> {
        let tables: &[&[Row]] = match self {
            Self::Scenario => &[SCENARIO],
            Self::Node(NodeKind::BaseStation) => &[NODE, ANTENNA],
            Self::Node(NodeKind::Terminal) => &[NODE, ENCLOSED, ANTENNA],
            Self::Node(NodeKind::Surface) => &[NODE, ENCLOSED, SURFACE],
            Self::Hop => &[HOP],
        };
        tables.iter().copied().flatten()
    }
}

fn all_rows() -> impl Iterator<Item = &'static Row> {
    [SCENARIO, NODE, ENCLOSED, ANTENNA, SURFACE, HOP].into_iter().flatten()
}

impl Setting {
    fn row(self) -> &'static Row {
        all_rows().find(|row| row.0 == self).expect("every setting has a row")
    }

    /// Its key in a scenario file, such as `array.rows`. That of a hop's setting starts with `hops.`.
    pub fn key(self) -> &'static str {
        self.row().1
    }

    pub(crate) fn rule(self) -> Rule {
        self.row().2
    }

    /// The setting with this key, in any letter case.
    pub fn from_key(key: &str) -> Result<Self> {
        all_rows().find(|row| row.1.eq_ignore_ascii_case(key)).map(|row| row.0).ok_or_else(|| {
            let meant = nearest(key, all_rows().map(|row| row.1)).unwrap_or_default();
            error!(UnknownName, "unknown key \"{key}\"; did you mean \"{meant}\"?")
        })
    }

    pub(crate) fn from_id(id: i32) -> Result<Self> {
        let found = all_rows().find(|row| row.0 as i32 == id);
        found.map(|row| row.0).ok_or_else(|| error!(Invalid, "setting is {id}, which is no RISCHAN_SETTING_ constant"))
    }
}

#[rustfmt::skip]
const SCENARIO: &[Row] = &[
    (Setting::Environment, "environment", choice::<Environment>()),
    (Setting::CarrierHz, "carrier_hz", Carrier),
    (Setting::UplinkCarrierHz, "uplink_carrier_hz", Carrier),
    (Setting::Tables, "tables", choice::<Tables>()),
    (Setting::Wavefront, "wavefront", choice::<Wavefront>()),
    (Setting::SpatialConsistency, "spatial_consistency", Flag),
    (Setting::NonStationarity, "non_stationarity", Flag),
    (Setting::BeamSquint, "beam_squint", Flag),
    (Setting::OxygenAbsorption, "oxygen_absorption", Flag),
    (Setting::Normalize, "normalize", Flag),
    (Setting::Routes, "routes", Routes),
    (Setting::PruningMethod, "pruning.method", choice::<Pruning>()),
    (Setting::PruningPowerShare, "pruning.power_share", number(1e-3, 1.0)),
    (Setting::PruningThresholdDb, "pruning.threshold_db", number(0.0, 300.0)),
    (Setting::PowerControlLos, "power_control.los", Spread(0.0, 1e3, 1e3)),
    (Setting::PowerControlNlos, "power_control.nlos", Spread(0.0, 1e3, 1e3)),
    (Setting::SurroundingsBuildingHeightM, "surroundings.building_height_m", number(1.0, 200.0)),
    (Setting::SurroundingsStreetWidthM, "surroundings.street_width_m", number(1.0, 200.0)),
    (Setting::SurroundingsVegetationDensity, "surroundings.vegetation_density", number(0.0, 0.99)),
    (Setting::SurroundingsHallSizeM, "surroundings.hall_size_m", numbers(3, 3, 1.0, 1e4)),
    (Setting::SurroundingsClutterDensity, "surroundings.clutter_density", number(0.0, 0.99)),
    (Setting::SurroundingsClutterSizeM, "surroundings.clutter_size_m", number(0.01, 1e3)),
    (Setting::SurroundingsClutterHeightM, "surroundings.clutter_height_m", number(0.0, 1e3)),
];

#[rustfmt::skip]
const NODE: &[Row] = &[
    (Setting::PositionM, "position_m", numbers(3, 3, -MAX_COORDINATE_M, MAX_COORDINATE_M)),
    (Setting::OrientationDeg, "orientation_deg", numbers(3, 3, -3600.0, 3600.0)),
    (Setting::VelocityMps, "velocity_mps", numbers(3, 3, -MAX_SPEED_MPS, MAX_SPEED_MPS)),
    (Setting::TrackTimesS, "track.times_s", numbers(1, MOST_WAYPOINTS, 0.0, MAX_TIME_S)),
    (Setting::TrackPositionsM, "track.positions_m", Points(MOST_WAYPOINTS, MAX_COORDINATE_M)),
];

#[rustfmt::skip]
const ENCLOSED: &[Row] = &[
    (Setting::Penetration, "penetration", choice::<Penetration>()),
    (Setting::IndoorDistanceM, "indoor_distance_m", number(0.0, 1e3)),
    (Setting::IndoorProbability, "indoor_probability", number(0.0, 1.0)),
    (Setting::HighLossProbability, "high_loss_probability", number(0.0, 1.0)),
];

#[rustfmt::skip]
const ANTENNA: &[Row] = &[
    (Setting::ArrayRows, "array.rows", counts(1, 1, 1, MAX_PORTS)),
    (Setting::ArrayColumns, "array.columns", counts(1, 1, 1, MAX_PORTS)),
    (Setting::ArraySpacingWavelengths, "array.spacing_wavelengths", numbers(1, 2, 1e-3, 1e4)),
    (Setting::ArraySpacingM, "array.spacing_m", numbers(1, 2, 1e-7, 1e3)),
    (Setting::ArrayPanels, "array.panels", counts(2, 2, 1, MAX_PORTS)),
    (Setting::ArrayPanelSpacingWavelengths, "array.panel_spacing_wavelengths", numbers(1, 2, 1e-3, 1e5)),
    (Setting::ArrayPanelSpacingM, "array.panel_spacing_m", numbers(1, 2, 1e-7, 1e4)),
    (Setting::ArrayPositionsM, "array.positions_m", Points(MAX_PORTS, 1e4)),
    (Setting::ArrayPolarization, "array.polarization", choice::<Polarization>()),
    (Setting::ArraySlantsDeg, "array.slants_deg", numbers(1, 2, -180.0, 180.0)),
    (Setting::ArraySlantModel, "array.slant_model", choice::<SlantModel>()),
    (Setting::ArrayElement, "array.element", choice::<Element>()),
    (Setting::ArrayGainDbi, "array.gain_dbi", number(-100.0, 100.0)),
    (Setting::ArrayExponent, "array.exponent", number(0.0, 1e4)),
    (Setting::ArrayBeamwidthsDeg, "array.beamwidths_deg", numbers(1, 2, 0.01, 1e4)),
    (Setting::ArrayFloorsDb, "array.floors_db", numbers(1, 2, 0.0, 300.0)),
    (Setting::ArrayTable, "array.table", ElementTable),
    (Setting::ArraySubarray, "array.subarray", counts(2, 2, 1, MAX_PORTS)),
    (Setting::ArrayElectricalTiltDeg, "array.electrical_tilt_deg", number(-90.0, 90.0)),
    (Setting::ArrayPortWeights, "array.port_weights", Complex),
];

#[rustfmt::skip]
const SURFACE: &[Row] = &[
    (Setting::Rows, "rows", counts(1, 1, 1, MAX_CELLS)),
    (Setting::Columns, "columns", counts(1, 1, 1, MAX_CELLS)),
    (Setting::SpacingWavelengths, "spacing_wavelengths", numbers(1, 2, 1e-3, 1e4)),
    (Setting::SpacingM, "spacing_m", numbers(1, 2, 1e-7, 1e3)),
    (Setting::PhaseBits, "phase_bits", counts(1, 1, 1, 12)),
    (Setting::Phases, "phases", choice::<Phases>()),
    (Setting::Weights, "weights", Complex),
    (Setting::SteerFrom, "steer.from", Names(1)),
    (Setting::SteerTo, "steer.to", Names(256)),
    (Setting::SteerBeams, "steer.beams", choice::<Beams>()),
    (Setting::CellModel, "cell.model", choice::<CellModel>()),
    (Setting::CellPolarization, "cell.polarization", choice::<Polarization>()),
    (Setting::CellGainDbi, "cell.gain_dbi", number(-100.0, 100.0)),
    (Setting::CellExponent, "cell.exponent", number(0.0, 1e4)),
    (Setting::CellBeamwidthsDeg, "cell.beamwidths_deg", numbers(1, 2, 0.01, 1e4)),
    (Setting::CellFloorsDb, "cell.floors_db", numbers(1, 2, 0.0, 300.0)),
    (Setting::CellTable, "cell.table", CellTable),
    (Setting::ImperfectionsAmplitudeCoupling, "imperfections.amplitude_coupling", Flag),
    (Setting::ImperfectionsLeastAmplitude, "imperfections.least_amplitude", number(0.0, 1.0)),
    (Setting::ImperfectionsAmplitudeExponent, "imperfections.amplitude_exponent", number(0.0, 100.0)),
    (Setting::ImperfectionsAmplitudePhaseDeg, "imperfections.amplitude_phase_deg", number(-360.0, 360.0)),
    (Setting::ImperfectionsIncidenceAngle, "imperfections.incidence_angle", Flag),
    (Setting::ImperfectionsQualityFactor, "imperfections.quality_factor", number(0.0, 1e4)),
    (Setting::ImperfectionsDesignHz, "imperfections.design_hz", Carrier),
    (Setting::ImperfectionsPhaseErrorDeg, "imperfections.phase_error_deg", number(0.0, 360.0)),
    (Setting::ImperfectionsFailedShare, "imperfections.failed_share", number(0.0, 1.0)),
    (Setting::ImperfectionsFailedCells, "imperfections.failed_cells", counts(1, MAX_CELLS, 0, MAX_CELLS)),
    (Setting::PathlossModel, "pathloss.model", choice::<CascadeLoss>()),
    (Setting::PathlossRcsDbsm, "pathloss.rcs_dbsm", number(-200.0, 200.0)),
    (Setting::PathlossInterceptDb, "pathloss.intercept_db", number(-500.0, 500.0)),
    (Setting::PathlossDistanceExponents, "pathloss.distance_exponents", numbers(1, 2, -20.0, 20.0)),
    (Setting::PathlossAngleExponents, "pathloss.angle_exponents", numbers(1, 2, -20.0, 20.0)),
    (Setting::PathlossReferenceDistancesM, "pathloss.reference_distances_m", numbers(1, 2, 1e-3, 1e5)),
    (Setting::PathlossReferenceAnglesDeg, "pathloss.reference_angles_deg", numbers(1, 2, 0.0, 89.0)),
    (Setting::PathlossShadowSigmaDb, "pathloss.shadow_sigma_db", number(0.0, 50.0)),
];

#[rustfmt::skip]
const HOP: &[Row] = &[
    (Setting::HopsEnvironment, "hops.environment", choice::<Environment>()),
    (Setting::HopsCondition, "hops.condition", choice::<Condition>()),
    (Setting::HopsFading, "hops.fading", choice::<Fading>()),
    (Setting::HopsShadowing, "hops.shadowing", Flag),
    (Setting::HopsShadowSigmaDb, "hops.shadow_sigma_db", number(0.0, 50.0)),
    (Setting::HopsPathlossExponent, "hops.pathloss_exponent", number(0.0, 20.0)),
    (Setting::HopsOptionalNlos, "hops.optional_nlos", Flag),
    (Setting::HopsLosProbability, "hops.los_probability", number(0.0, 1.0)),
    (Setting::HopsSoftLos, "hops.soft_los", Flag),
    (Setting::HopsKFactorDb, "hops.k_factor_db", Spread(-40.0, 80.0, 20.0)),
    (Setting::HopsDelaySpreadS, "hops.delay_spread_s", DelaySpread),
    (Setting::HopsAsdDeg, "hops.asd_deg", Spread(1e-3, 360.0, 3.0)),
    (Setting::HopsAsaDeg, "hops.asa_deg", Spread(1e-3, 360.0, 3.0)),
    (Setting::HopsZsdDeg, "hops.zsd_deg", Spread(1e-3, 360.0, 3.0)),
    (Setting::HopsZsaDeg, "hops.zsa_deg", Spread(1e-3, 360.0, 3.0)),
    (Setting::HopsXprDb, "hops.xpr_db", Spread(-50.0, 300.0, 20.0)),
    (Setting::HopsCdlAngles, "hops.cdl_angles", choice::<CdlAngles>()),
    (Setting::HopsCdlMeanAnglesDeg, "hops.cdl_mean_angles_deg", numbers(4, 4, -360.0, 360.0)),
];
