//! Constants and conversions of units.

/// The speed of light for geometry, delays and Doppler shifts.
pub const LIGHT_MPS: f64 = 299_792_458.0;

pub fn power_from_db(db: f64) -> f64 {
    (db * (std::f64::consts::LN_10 / 10.0)).exp()
}

pub fn amplitude_from_db(db: f64) -> f64 {
    power_from_db(db / 2.0)
}

pub fn db_from_power(power: f64) -> f64 {
    10.0 * power.log10()
}
