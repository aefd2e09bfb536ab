//! The fast fading parameters of TR 38.901: Tables 7.5-2 to 7.5-12, 7.6.3.1-2 and 7.6.9-1.
//!
//! A column holds V17.0.0. Where V19.1.0 revised it, a second column holds the revised cells. SMa is V19 only.

use crate::choice::{Environment, Tables};

/// The column of Table 7.5-6 that a link uses.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum State {
    Los,
    Nlos,
    OutdoorToIndoor,
}

/// `(a, b)` stands for `a + b lg(offset + max(fc, floor))`, with the column's offset and floor, and fc in GHz.
pub type Fit = (f64, f64);

/// The mean of lg ZSD gains these per kilometre of distance and per metre of height, and is at least `least`.
#[derive(Clone, Copy, Debug)]
pub struct ZsdTerms {
    pub per_km: f64,
    pub per_m: f64,
    pub least: f64,
}

/// Pairs are a mean and a deviation. Lists follow step 4's order: SF, K, DS, ASD, ASA, ZSD, ZSA.
#[derive(Clone, Copy, Debug)]
pub struct Column {
    pub carrier_offset_ghz: f64,
    pub carrier_floor_ghz: f64,
    /// Of seconds.
    pub lg_ds: [Fit; 2],
    /// In a factory the mean of lg DS gains `lg(a V / S + b)`, from the hall's volume and surface.
    pub ds_hall_terms: Option<[f64; 2]>,
    /// Of degrees, like the three below.
    pub lg_asd: [Fit; 2],
    pub lg_asa: [Fit; 2],
    pub lg_zsa: [Fit; 2],
    pub lg_zsd: [Fit; 2],
    pub zsd_terms: Option<ZsdTerms>,
    pub k_factor_db: [f64; 2],
    /// Replaces the deviation of Table 7.4.1-1.
    pub indoor_shadow_sigma_db: Option<f64>,
    /// Below the diagonal, row after row.
    pub cross_correlations: [f64; 21],
    /// That of K is a placeholder in columns without one.
    pub correlation_distances_m: [f64; 7],
    pub cluster_correlation_m: f64,
    pub delay_scaling: f64,
    pub xpr_db: [f64; 2],
    pub clusters: usize,
    /// At least [`LEAST_CLUSTER_DS_NS`].
    pub cluster_ds_ns: Fit,
    pub cluster_asd_deg: f64,
    pub cluster_asa_deg: f64,
    pub cluster_zsa_deg: f64,
    pub cluster_shadowing_db: f64,
}

pub const LEAST_CLUSTER_DS_NS: f64 = 0.25;
pub const RAYS_PER_CLUSTER: usize = 20;

/// Table 7.5-3, in the order of the sub-clusters of Table 7.5-5: rays 1-8, 19, 20; rays 9-12, 17, 18; rays 13-16.
#[rustfmt::skip]
pub const RAY_OFFSETS: [f64; RAYS_PER_CLUSTER] = [
    0.0447, -0.0447, 0.1413, -0.1413, 0.2492, -0.2492, 0.3715, -0.3715, 2.1551, -2.1551,
    0.5129, -0.5129, 0.6797, -0.6797, 1.5195, -1.5195,
    0.8844, -0.8844, 1.1481, -1.1481,
];

/// Table 7.5-5: each sub-cluster's rays in [`RAY_OFFSETS`], and its delay in cluster delay spreads.
pub const SUB_CLUSTERS: [(std::ops::Range<usize>, f64); 3] = [(0..10, 0.0), (10..16, 1.28), (16..20, 2.56)];

impl Column {
    /// Free space has no column, and must not ask for one.
    pub fn of(environment: Environment, tables: Tables, state: State) -> &'static Self {
        let [los, nlos, indoor] = match (environment, tables) {
            (Environment::Umi, Tables::V17) => [&UMI_LOS, &UMI_NLOS, &UMI_O2I],
            (Environment::Umi, Tables::V19) => [&UMI_LOS_V19, &UMI_NLOS_V19, &UMI_O2I],
            (Environment::Uma, Tables::V17) => [&UMA_LOS, &UMA_NLOS, &UMA_O2I],
            (Environment::Uma, Tables::V19) => [&UMA_LOS_V19, &UMA_NLOS_V19, &UMA_O2I_V19],
            (Environment::Rma, _) => [&RMA_LOS, &RMA_NLOS, &RMA_O2I],
            (Environment::Sma, _) => [&SMA_LOS, &SMA_NLOS, &SMA_O2I],
            (Environment::InhOpen | Environment::InhMixed, _) => [&INH_LOS, &INH_NLOS, &INH_NLOS],
            _ => [&INF_LOS, &INF_NLOS, &INF_NLOS],
        };
        match state {
            State::Los => los,
            State::Nlos => nlos,
            State::OutdoorToIndoor => indoor,
        }
    }

    /// The term that each [`Fit`] multiplies by its slope.
    pub fn lg_carrier(&self, carrier_hz: f64) -> f64 {
        (self.carrier_offset_ghz + (carrier_hz / 1e9).max(self.carrier_floor_ghz)).log10()
    }

    /// The scaling factors for azimuth and zenith, Tables 7.5-2 and 7.5-4.
    pub fn angle_scaling(&self) -> [f64; 2] {
        match self.clusters {
            10 => [1.090, 0.957],
            11 => [1.123, 1.031],
            12 => [1.146, 1.104],
            14 => [1.190, 1.1072],
            15 => [1.211, 1.1088],
            19 => [1.273, 1.184],
            20 => [1.289, 1.178],
            25 => [1.358, 1.282],
            _ => unreachable!("every column has one of these counts"),
        }
    }
}

/// Table 7.6.9-1 of V19.1.0: the mean and deviation of lg of the NLOS excess delay, and its correlation distance.
pub fn excess_delay(environment: Environment) -> [f64; 3] {
    match environment {
        Environment::Umi => [-7.5, 0.5, 15.0],
        Environment::Uma => [-7.4, 0.2, 50.0],
        Environment::Rma => [-8.33, 0.26, 50.0],
        Environment::Sma => [-7.702, 0.4, 50.0],
        Environment::InhOpen | Environment::InhMixed => [-8.6, 0.1, 10.0],
        Environment::InfSl | Environment::InfDl => [-7.5, 0.4, 6.0],
        _ => [-7.5, 0.4, 11.0],
    }
}

/// What a column has where the table states nothing.
#[rustfmt::skip]
const UNSTATED: Column = Column {
    carrier_offset_ghz: 0.0, carrier_floor_ghz: 0.0,
    lg_ds: [(0.0, 0.0); 2], lg_asd: [(0.0, 0.0); 2], lg_asa: [(0.0, 0.0); 2], lg_zsa: [(0.0, 0.0); 2],
    lg_zsd: [(0.0, 0.0); 2], zsd_terms: None, ds_hall_terms: None, k_factor_db: [0.0; 2], indoor_shadow_sigma_db: None,
    cross_correlations: [0.0; 21], correlation_distances_m: [1.0; 7], cluster_correlation_m: 1.0,
    delay_scaling: 1.0, xpr_db: [0.0; 2], clusters: 0, cluster_ds_ns: (3.91, 0.0),
    cluster_asd_deg: 0.0, cluster_asa_deg: 0.0, cluster_zsa_deg: 0.0, cluster_shadowing_db: 0.0,
};

#[rustfmt::skip]
const UMI_LOS: Column = Column {
    carrier_offset_ghz: 1.0, carrier_floor_ghz: 2.0,
    lg_ds: [(-7.14, -0.24), (0.38, 0.0)], lg_asd: [(1.21, -0.05), (0.41, 0.0)],
    lg_asa: [(1.73, -0.08), (0.28, 0.014)], lg_zsa: [(0.73, -0.1), (0.34, -0.04)],
    lg_zsd: [(0.83, 0.0), (0.35, 0.0)],
    zsd_terms: Some(ZsdTerms { per_km: -14.8, per_m: 0.01, least: -0.21 }),
    k_factor_db: [9.0, 5.0],
    cross_correlations: [
        0.5,
        -0.4, -0.7,
        -0.5, -0.2, 0.5,
        -0.4, -0.3, 0.8, 0.4,
        0.0, 0.0, 0.0, 0.5, 0.0,
        0.0, 0.0, 0.2, 0.3, 0.0, 0.0,
    ],
    correlation_distances_m: [10.0, 15.0, 7.0, 8.0, 8.0, 12.0, 12.0], cluster_correlation_m: 12.0,
    delay_scaling: 3.0, xpr_db: [9.0, 3.0], clusters: 12, cluster_ds_ns: (5.0, 0.0),
    cluster_asd_deg: 3.0, cluster_asa_deg: 17.0, cluster_zsa_deg: 7.0, cluster_shadowing_db: 3.0,
    ..UNSTATED
};

#[rustfmt::skip]
const UMI_LOS_V19: Column = Column {
    lg_ds: [(-7.28, -0.18), (0.39, 0.0)], lg_asd: [(1.21, -0.05), (0.29, 0.08)],
    lg_asa: [(1.66, -0.07), (0.26, 0.021)], lg_zsa: [(0.81, -0.11), (0.29, -0.03)],
    ..UMI_LOS
};

#[rustfmt::skip]
const UMI_NLOS: Column = Column {
    carrier_offset_ghz: 1.0, carrier_floor_ghz: 2.0,
    lg_ds: [(-6.83, -0.24), (0.28, 0.16)], lg_asd: [(1.53, -0.23), (0.33, 0.11)],
    lg_asa: [(1.81, -0.08), (0.3, 0.05)], lg_zsa: [(0.92, -0.04), (0.41, -0.07)],
    lg_zsd: [(0.2, 0.0), (0.35, 0.0)],
    zsd_terms: Some(ZsdTerms { per_km: -3.1, per_m: 0.01, least: -0.5 }),
    cross_correlations: [
        0.0,
        -0.7, 0.0,
        0.0, 0.0, 0.0,
        -0.4, 0.0, 0.4, 0.0,
        0.0, 0.0, -0.5, 0.5, 0.0,
        0.0, 0.0, 0.0, 0.5, 0.2, 0.0,
    ],
    correlation_distances_m: [13.0, 1.0, 10.0, 10.0, 9.0, 10.0, 10.0], cluster_correlation_m: 15.0,
    delay_scaling: 2.1, xpr_db: [8.0, 3.0], clusters: 19, cluster_ds_ns: (11.0, 0.0),
    cluster_asd_deg: 10.0, cluster_asa_deg: 22.0, cluster_zsa_deg: 7.0, cluster_shadowing_db: 3.0,
    ..UNSTATED
};

#[rustfmt::skip]
const UMI_NLOS_V19: Column = Column {
    lg_ds: [(-6.87, -0.22), (0.22, 0.19)], lg_asd: [(1.54, -0.24), (0.33, 0.1)],
    lg_asa: [(1.76, -0.07), (0.27, 0.05)], lg_zsa: [(0.92, -0.03), (0.35, -0.05)],
    ..UMI_NLOS
};

#[rustfmt::skip]
const UMI_O2I: Column = Column {
    lg_ds: [(-6.62, 0.0), (0.32, 0.0)], lg_asd: [(1.25, 0.0), (0.42, 0.0)],
    lg_asa: [(1.76, 0.0), (0.16, 0.0)], lg_zsa: [(1.01, 0.0), (0.43, 0.0)], indoor_shadow_sigma_db: Some(7.0),
    cross_correlations: [
        0.0,
        -0.5, 0.0,
        0.2, 0.0, 0.4,
        0.0, 0.0, 0.4, 0.0,
        0.0, 0.0, -0.6, -0.2, 0.0,
        0.0, 0.0, -0.2, 0.0, 0.5, 0.5,
    ],
    correlation_distances_m: [7.0, 1.0, 10.0, 11.0, 17.0, 25.0, 25.0], cluster_correlation_m: 15.0,
    delay_scaling: 2.2, xpr_db: [9.0, 5.0], clusters: 12, cluster_ds_ns: (11.0, 0.0),
    cluster_asd_deg: 5.0, cluster_asa_deg: 8.0, cluster_zsa_deg: 3.0, cluster_shadowing_db: 4.0,
    ..UNSTATED
};

#[rustfmt::skip]
const UMA_LOS: Column = Column {
    carrier_floor_ghz: 6.0,
    lg_ds: [(-6.955, -0.0963), (0.66, 0.0)], lg_asd: [(1.06, 0.1114), (0.28, 0.0)],
    lg_asa: [(1.81, 0.0), (0.2, 0.0)], lg_zsa: [(0.95, 0.0), (0.16, 0.0)],
    lg_zsd: [(0.75, 0.0), (0.4, 0.0)],
    zsd_terms: Some(ZsdTerms { per_km: -2.1, per_m: -0.01, least: -0.5 }),
    k_factor_db: [9.0, 3.5],
    cross_correlations: [
        0.0,
        -0.4, -0.4,
        -0.5, 0.0, 0.4,
        -0.5, -0.2, 0.8, 0.0,
        0.0, 0.0, -0.2, 0.5, -0.3,
        -0.8, 0.0, 0.0, 0.0, 0.4, 0.0,
    ],
    correlation_distances_m: [37.0, 12.0, 30.0, 18.0, 15.0, 15.0, 15.0], cluster_correlation_m: 40.0,
    delay_scaling: 2.5, xpr_db: [8.0, 4.0], clusters: 12, cluster_ds_ns: (6.5622, -3.4084),
    cluster_asd_deg: 5.0, cluster_asa_deg: 11.0, cluster_zsa_deg: 7.0, cluster_shadowing_db: 3.0,
    ..UNSTATED
};

#[rustfmt::skip]
const UMA_LOS_V19: Column = Column {
    lg_ds: [(-7.067, -0.0794), (0.57, 0.026)], lg_asd: [(0.92, 0.0), (0.31, 0.0)],
    lg_asa: [(1.76, 0.0), (0.19, 0.0)], lg_zsa: [(0.96, 0.0), (0.15, 0.0)],
    cluster_asd_deg: 3.58,
    ..UMA_LOS
};

#[rustfmt::skip]
#[expect(clippy::approx_constant, reason = "-6.28 is the table's value")]
const UMA_NLOS: Column = Column {
    carrier_floor_ghz: 6.0,
    lg_ds: [(-6.28, -0.204), (0.39, 0.0)], lg_asd: [(1.5, -0.1144), (0.28, 0.0)],
    lg_asa: [(2.08, -0.27), (0.11, 0.0)], lg_zsa: [(1.512, -0.3236), (0.16, 0.0)],
    lg_zsd: [(0.9, 0.0), (0.49, 0.0)],
    zsd_terms: Some(ZsdTerms { per_km: -2.1, per_m: -0.01, least: -0.5 }),
    cross_correlations: [
        0.0,
        -0.4, 0.0,
        -0.6, 0.0, 0.4,
        0.0, 0.0, 0.6, 0.4,
        0.0, 0.0, -0.5, 0.5, 0.0,
        -0.4, 0.0, 0.0, -0.1, 0.0, 0.0,
    ],
    correlation_distances_m: [50.0, 1.0, 40.0, 50.0, 50.0, 50.0, 50.0], cluster_correlation_m: 50.0,
    delay_scaling: 2.3, xpr_db: [7.0, 3.0], clusters: 20, cluster_ds_ns: (6.5622, -3.4084),
    cluster_asd_deg: 2.0, cluster_asa_deg: 15.0, cluster_zsa_deg: 7.0, cluster_shadowing_db: 3.0,
    ..UNSTATED
};

#[rustfmt::skip]
const UMA_NLOS_V19: Column = Column {
    lg_ds: [(-6.47, -0.134), (0.39, 0.0)], lg_asd: [(1.09, 0.0), (0.44, 0.0)],
    lg_asa: [(2.04, -0.25), (0.17, -0.03)], lg_zsa: [(1.445, -0.2856), (0.17, 0.0)],
    cluster_asd_deg: 1.8,
    ..UMA_NLOS
};

const UMA_O2I: Column = UMI_O2I;

#[rustfmt::skip]
const UMA_O2I_V19: Column = Column {
    lg_asd: [(0.58, 0.0), (0.7, 0.0)],
    cluster_asd_deg: 1.8,
    ..UMA_O2I
};

#[rustfmt::skip]
const RMA_LOS: Column = Column {
    lg_ds: [(-7.49, 0.0), (0.55, 0.0)], lg_asd: [(0.9, 0.0), (0.38, 0.0)],
    lg_asa: [(1.52, 0.0), (0.24, 0.0)], lg_zsa: [(0.47, 0.0), (0.4, 0.0)],
    lg_zsd: [(0.22, 0.0), (0.34, 0.0)],
    zsd_terms: Some(ZsdTerms { per_km: -0.17, per_m: -0.01, least: -1.0 }),
    k_factor_db: [7.0, 4.0],
    cross_correlations: [
        0.0,
        -0.5, 0.0,
        0.0, 0.0, 0.0,
        0.0, 0.0, 0.0, 0.0,
        0.01, 0.0, -0.05, 0.73, -0.2,
        -0.17, -0.02, 0.27, -0.14, 0.24, -0.07,
    ],
    correlation_distances_m: [37.0, 40.0, 50.0, 25.0, 35.0, 15.0, 15.0], cluster_correlation_m: 50.0,
    delay_scaling: 3.8, xpr_db: [12.0, 4.0], clusters: 11,
    cluster_asd_deg: 2.0, cluster_asa_deg: 3.0, cluster_zsa_deg: 3.0, cluster_shadowing_db: 3.0,
    ..UNSTATED
};

#[rustfmt::skip]
const RMA_NLOS: Column = Column {
    lg_ds: [(-7.43, 0.0), (0.48, 0.0)], lg_asd: [(0.95, 0.0), (0.45, 0.0)],
    lg_asa: [(1.52, 0.0), (0.13, 0.0)], lg_zsa: [(0.58, 0.0), (0.37, 0.0)],
    lg_zsd: [(0.28, 0.0), (0.3, 0.0)],
    zsd_terms: Some(ZsdTerms { per_km: -0.19, per_m: -0.01, least: -1.0 }),
    cross_correlations: [
        0.0,
        -0.5, 0.0,
        0.6, 0.0, -0.4,
        0.0, 0.0, 0.0, 0.0,
        -0.04, 0.0, -0.1, 0.42, -0.18,
        -0.25, 0.0, -0.4, -0.27, 0.26, -0.27,
    ],
    correlation_distances_m: [120.0, 1.0, 36.0, 30.0, 40.0, 50.0, 50.0], cluster_correlation_m: 60.0,
    delay_scaling: 1.7, xpr_db: [7.0, 3.0], clusters: 10,
    cluster_asd_deg: 2.0, cluster_asa_deg: 3.0, cluster_zsa_deg: 3.0, cluster_shadowing_db: 3.0,
    ..UNSTATED
};

#[rustfmt::skip]
const RMA_O2I: Column = Column {
    lg_ds: [(-7.47, 0.0), (0.24, 0.0)], lg_asd: [(0.67, 0.0), (0.18, 0.0)],
    lg_asa: [(1.66, 0.0), (0.21, 0.0)], lg_zsa: [(0.93, 0.0), (0.22, 0.0)],
    lg_zsd: [(0.28, 0.0), (0.3, 0.0)],
    zsd_terms: Some(ZsdTerms { per_km: -0.19, per_m: -0.01, least: -1.0 }), indoor_shadow_sigma_db: Some(8.0),
    cross_correlations: [
        0.0,
        0.0, 0.0,
        0.0, 0.0, 0.0,
        0.0, 0.0, 0.0, -0.7,
        0.0, 0.0, 0.0, 0.66, -0.55,
        0.0, 0.0, 0.0, 0.47, -0.22, 0.0,
    ],
    correlation_distances_m: [120.0, 1.0, 36.0, 30.0, 40.0, 50.0, 50.0], cluster_correlation_m: 15.0,
    delay_scaling: 1.7, xpr_db: [7.0, 3.0], clusters: 10,
    cluster_asd_deg: 2.0, cluster_asa_deg: 3.0, cluster_zsa_deg: 3.0, cluster_shadowing_db: 3.0,
    ..UNSTATED
};

#[rustfmt::skip]
const SMA_LOS: Column = Column {
    lg_ds: [(-7.42, 0.0), (0.6, 0.0)], lg_asd: [(0.48, 0.0), (0.27, 0.0)],
    lg_asa: [(1.43, 0.0), (0.12, 0.0)], lg_zsa: [(1.18, 0.0), (0.05, 0.0)],
    lg_zsd: [(0.14, 0.0), (0.16, 0.0)],
    k_factor_db: [9.0, 7.0],
    cross_correlations: [
        0.0,
        -0.4, -0.4,
        -0.5, 0.0, 0.4,
        -0.5, -0.2, 0.8, 0.0,
        0.0, 0.0, -0.2, 0.5, -0.3,
        -0.8, 0.0, 0.0, 0.0, 0.4, 0.0,
    ],
    correlation_distances_m: [40.0, 10.0, 6.0, 15.0, 20.0, 15.0, 15.0], cluster_correlation_m: 40.0,
    delay_scaling: 2.4, xpr_db: [8.0, 4.0], clusters: 15, cluster_ds_ns: (6.5622, -3.4084),
    cluster_asd_deg: 2.08, cluster_asa_deg: 5.0, cluster_zsa_deg: 7.0, cluster_shadowing_db: 3.0,
    ..UNSTATED
};

#[rustfmt::skip]
const SMA_NLOS: Column = Column {
    lg_ds: [(-7.2, 0.0), (0.58, 0.0)], lg_asd: [(0.51, 0.0), (0.33, 0.0)],
    lg_asa: [(1.63, 0.0), (0.26, 0.0)], lg_zsa: [(1.16, 0.0), (0.14, 0.0)],
    lg_zsd: [(0.14, 0.0), (0.16, 0.0)],
    cross_correlations: [
        0.0,
        -0.13, 0.0,
        -0.4, 0.0, 0.0,
        0.0, 0.0, 0.7, 0.0,
        0.0, 0.0, -0.5, 0.5, 0.0,
        -0.47, 0.0, 0.0, -0.1, 0.36, 0.0,
    ],
    correlation_distances_m: [50.0, 1.0, 40.0, 30.0, 30.0, 50.0, 50.0], cluster_correlation_m: 50.0,
    delay_scaling: 1.5, xpr_db: [4.0, 3.0], clusters: 14, cluster_ds_ns: (6.5622, -3.4084),
    cluster_asd_deg: 1.33, cluster_asa_deg: 10.0, cluster_zsa_deg: 7.0, cluster_shadowing_db: 3.0,
    ..UNSTATED
};

#[rustfmt::skip]
const SMA_O2I: Column = Column {
    indoor_shadow_sigma_db: Some(8.0), cluster_correlation_m: 15.0,
    ..SMA_NLOS
};

#[rustfmt::skip]
const INH_LOS: Column = Column {
    carrier_offset_ghz: 1.0, carrier_floor_ghz: 6.0,
    lg_ds: [(-7.692, -0.01), (0.18, 0.0)], lg_asd: [(1.6, 0.0), (0.18, 0.0)],
    lg_asa: [(1.781, -0.19), (0.119, 0.12)], lg_zsa: [(1.44, -0.26), (0.264, -0.04)],
    lg_zsd: [(2.228, -1.43), (0.3, 0.13)],
    k_factor_db: [7.0, 4.0],
    cross_correlations: [
        0.5,
        -0.8, -0.5,
        -0.4, 0.0, 0.6,
        -0.5, 0.0, 0.8, 0.4,
        0.2, 0.0, 0.1, 0.5, 0.0,
        0.3, 0.1, 0.2, 0.0, 0.5, 0.0,
    ],
    correlation_distances_m: [10.0, 4.0, 8.0, 7.0, 5.0, 4.0, 4.0], cluster_correlation_m: 10.0,
    delay_scaling: 3.6, xpr_db: [11.0, 4.0], clusters: 15,
    cluster_asd_deg: 5.0, cluster_asa_deg: 8.0, cluster_zsa_deg: 9.0, cluster_shadowing_db: 6.0,
    ..UNSTATED
};

#[rustfmt::skip]
const INH_NLOS: Column = Column {
    carrier_offset_ghz: 1.0, carrier_floor_ghz: 6.0,
    lg_ds: [(-7.173, -0.28), (0.055, 0.1)], lg_asd: [(1.62, 0.0), (0.25, 0.0)],
    lg_asa: [(1.863, -0.11), (0.059, 0.12)], lg_zsa: [(1.387, -0.15), (0.746, -0.09)],
    lg_zsd: [(1.08, 0.0), (0.36, 0.0)],
    cross_correlations: [
        0.0,
        -0.5, 0.0,
        0.0, 0.0, 0.4,
        -0.4, 0.0, 0.0, 0.0,
        0.0, 0.0, -0.27, 0.35, -0.08,
        0.0, 0.0, -0.06, 0.23, 0.43, 0.42,
    ],
    correlation_distances_m: [6.0, 1.0, 5.0, 3.0, 3.0, 4.0, 4.0], cluster_correlation_m: 10.0,
    delay_scaling: 3.0, xpr_db: [10.0, 4.0], clusters: 19,
    cluster_asd_deg: 5.0, cluster_asa_deg: 11.0, cluster_zsa_deg: 9.0, cluster_shadowing_db: 3.0,
    ..UNSTATED
};

#[rustfmt::skip]
const INF_LOS: Column = Column {
    carrier_offset_ghz: 1.0,
    lg_ds: [(-9.35, 0.0), (0.15, 0.0)], lg_asd: [(1.56, 0.0), (0.25, 0.0)],
    lg_asa: [(1.78, -0.18), (0.2, 0.12)], lg_zsa: [(1.5, -0.2), (0.35, 0.0)],
    lg_zsd: [(1.35, 0.0), (0.35, 0.0)], ds_hall_terms: Some([26.0, 14.0]),
    k_factor_db: [7.0, 8.0],
    cross_correlations: [
        0.0,
        0.0, -0.7,
        0.0, -0.5, 0.0,
        0.0, 0.0, 0.0, 0.0,
        0.0, 0.0, 0.0, 0.0, 0.0,
        0.0, 0.0, 0.0, 0.0, 0.0, 0.0,
    ],
    correlation_distances_m: [10.0, 10.0, 10.0, 10.0, 10.0, 10.0, 10.0], cluster_correlation_m: 10.0,
    delay_scaling: 2.7, xpr_db: [12.0, 6.0], clusters: 25,
    cluster_asd_deg: 5.0, cluster_asa_deg: 8.0, cluster_zsa_deg: 9.0, cluster_shadowing_db: 4.0,
    ..UNSTATED
};

#[rustfmt::skip]
const INF_NLOS: Column = Column {
    carrier_offset_ghz: 1.0,
    lg_ds: [(-9.44, 0.0), (0.19, 0.0)], lg_asd: [(1.57, 0.0), (0.2, 0.0)],
    lg_asa: [(1.72, 0.0), (0.3, 0.0)], lg_zsa: [(1.45, -0.13), (0.45, 0.0)],
    lg_zsd: [(1.2, 0.0), (0.55, 0.0)], ds_hall_terms: Some([30.0, 32.0]),
    cross_correlations: [
        0.0,
        0.0, 0.0,
        0.0, 0.0, 0.0,
        0.0, 0.0, 0.0, 0.0,
        0.0, 0.0, 0.0, 0.0, 0.0,
        0.0, 0.0, 0.0, 0.0, 0.0, 0.0,
    ],
    correlation_distances_m: [10.0, 1.0, 10.0, 10.0, 10.0, 10.0, 10.0], cluster_correlation_m: 10.0,
    delay_scaling: 3.0, xpr_db: [11.0, 6.0], clusters: 25,
    cluster_asd_deg: 5.0, cluster_asa_deg: 8.0, cluster_zsa_deg: 9.0, cluster_shadowing_db: 3.0,
    ..UNSTATED
};
