//! What a drop gives for each user.

use std::ops::{Index, IndexMut};

use crate::choice::{Choice, choices};

/// A result for one user. Its name in lower case is its column in `users.csv`.
///
/// Flags are 0 or 1. What a user does not have is NaN, and no power is minus infinity in decibels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
#[non_exhaustive]
#[allow(non_camel_case_types, reason = "XM would lose the underscore before its unit in C")]
pub enum Metric {
    /// The user's x.
    X_M = 5000,
    /// The user's y.
    Y_M = 5001,
    /// The user's height.
    HeightM = 5002,
    /// Whether a building's wall encloses the user.
    Indoor = 5003,
    /// The index of the serving sector.
    Sector = 5004,
    /// Whether the direct link has a line of sight outdoors.
    Los = 5005,
    /// The index of the serving panel.
    Panel = 5006,
    /// The distance to the serving panel.
    RisDistanceM = 5007,
    /// Whether that is within the panel's Rayleigh distance.
    NearField = 5008,
    /// The mean gain over the sector's best panel, less that of the direct link. BUR counts users by this.
    RisAdvantageDb = 5009,
    /// The power received on one subcarrier, averaged over the user's ports.
    RsrpDbm = 5010,
    /// The same without surfaces.
    RsrpWithoutRisDbm = 5011,
    /// The mean signal over the mean interference and noise, at one of the user's ports.
    SinrDb = 5012,
    /// The same without surfaces.
    SinrWithoutRisDb = 5013,
    /// The throughput when the users of a sector take equal turns.
    RoundRobinBps = 5014,
    /// The same without surfaces.
    RoundRobinWithoutRisBps = 5015,
    /// The throughput under proportional-fair scheduling.
    ProportionalFairBps = 5016,
    /// The same without surfaces.
    ProportionalFairWithoutRisBps = 5017,
    /// The interference on one subcarrier that comes directly from other sectors.
    InterferenceDirectDbm = 5018,
    /// That from other sectors through their own panels.
    InterferenceNeighborPanelsDbm = 5019,
    /// That from other sectors through the serving panel.
    InterferenceServingPanelDbm = 5020,
}

choices! {
    Metric {
        X_M "x_m", Y_M "y_m", HeightM "height_m", Indoor "indoor", Sector "sector", Los "los", Panel "panel",
        RisDistanceM "ris_distance_m", NearField "near_field", RisAdvantageDb "ris_advantage_db",
        RsrpDbm "rsrp_dbm", RsrpWithoutRisDbm "rsrp_without_ris_dbm",
        SinrDb "sinr_db", SinrWithoutRisDb "sinr_without_ris_db",
        RoundRobinBps "round_robin_bps", RoundRobinWithoutRisBps "round_robin_without_ris_bps",
        ProportionalFairBps "proportional_fair_bps",
        ProportionalFairWithoutRisBps "proportional_fair_without_ris_bps",
        InterferenceDirectDbm "interference_direct_dbm",
        InterferenceNeighborPanelsDbm "interference_neighbor_panels_dbm",
        InterferenceServingPanelDbm "interference_serving_panel_dbm"
    }
}

impl Metric {
    /// Every metric, in the order of their numbers.
    pub fn all() -> &'static [Self] {
        Self::ALL
    }
}

/// One user's results in one drop, indexed by [`Metric`].
#[derive(Clone, Copy, Debug)]
pub struct UserRecord(pub(crate) [f64; Metric::ALL.len()]);

impl UserRecord {
    pub(crate) const EMPTY: Self = Self([f64::NAN; Metric::ALL.len()]);
}

impl Index<Metric> for UserRecord {
    type Output = f64;

    fn index(&self, metric: Metric) -> &f64 {
        &self.0[metric as usize - Metric::X_M as usize]
    }
}

impl IndexMut<Metric> for UserRecord {
    fn index_mut(&mut self, metric: Metric) -> &mut f64 {
        &mut self.0[metric as usize - Metric::X_M as usize]
    }
}
