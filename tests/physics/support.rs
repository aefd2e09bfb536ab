//! What the tests share.

use std::f64::consts::TAU;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
pub use rischan::*;

pub const LIGHT_MPS: f64 = 299_792_458.0;

pub fn parse(text: &str) -> Scenario {
    Scenario::parse(text).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

pub fn cis(radians: f64) -> Complex64 {
    Complex64::cis(radians)
}

pub fn db(power: f64) -> f64 {
    10.0 * power.log10()
}

pub fn generator(seed: u64) -> Xoshiro256PlusPlus {
    Xoshiro256PlusPlus::seed_from_u64(seed)
}

pub fn random_weights(len: usize, seed: u64) -> Vec<Complex64> {
    let mut generator = generator(seed);
    (0..len).map(|_| cis(generator.random_range(0.0..TAU)) * generator.random_range(0.3..1.0)).collect()
}

fn widened<T: Real + Into<f64>>(values: Vec<Complex<T>>) -> Vec<Complex64> {
    values.into_iter().map(|value| Complex64::new(value.re.into(), value.im.into())).collect()
}

/// The delays and the coefficients. The buffer starts as NaN, so that a value left unwritten shows.
pub fn taps_in<T: Real + Into<f64>>(channel: &Channel, part: Part, times_s: &[f64]) -> (Vec<f64>, Vec<Complex64>) {
    let shape = channel.shape(part).unwrap();
    let mut delays_s = vec![f64::NAN; shape.taps];
    let mut out = vec![Complex::from(T::nan()); shape.rx_ports * shape.tx_ports * shape.taps * times_s.len()];
    channel.taps(part, times_s, &mut delays_s, &mut out).unwrap();
    (delays_s, widened(out))
}

pub fn taps(channel: &Channel, part: Part, time_s: f64) -> (Vec<f64>, Vec<Complex64>) {
    taps_in::<f64>(channel, part, &[time_s])
}

pub fn response_in<T: Real + Into<f64>>(
    channel: &Channel,
    part: Part,
    offsets_hz: &[f64],
    times_s: &[f64],
) -> Vec<Complex64> {
    let shape = channel.shape(part).unwrap();
    let mut out = vec![Complex::from(T::nan()); shape.rx_ports * shape.tx_ports * offsets_hz.len() * times_s.len()];
    channel.response(part, offsets_hz, times_s, &mut out).unwrap();
    widened(out)
}

pub fn response(channel: &Channel, part: Part, offsets_hz: &[f64], time_s: f64) -> Vec<Complex64> {
    response_in::<f64>(channel, part, offsets_hz, &[time_s])
}

pub fn power(values: &[Complex64]) -> f64 {
    values.iter().map(Complex64::norm_sqr).sum::<f64>() / values.len() as f64
}

/// The largest difference, over the root mean square of what is expected.
pub fn error(found: &[Complex64], expected: &[Complex64]) -> f64 {
    assert_eq!(found.len(), expected.len());
    assert!(power(expected) > 0.0 && power(found).is_finite(), "nothing to compare");
    found.iter().zip(expected).map(|(a, b)| (a - b).norm()).fold(0.0, f64::max) / power(expected).sqrt()
}

#[track_caller]
pub fn assert_same(found: &[Complex64], expected: &[Complex64], tolerance: f64) {
    let error = error(found, expected);
    assert!(error < tolerance, "off by {error:e} of the RMS");
}

/// Each matrix of `rows` by `columns`, transposed.
pub fn transposed(values: &[Complex64], rows: usize, columns: usize) -> Vec<Complex64> {
    let each = values.chunks(rows * columns);
    each.flat_map(|matrix| (0..rows * columns).map(move |index| matrix[index / columns + rows * (index % columns)]))
        .collect()
}

/// The definition of a frequency response.
pub fn spectrum(delays_s: &[f64], taps: &[Complex64], offsets_hz: &[f64]) -> Vec<Complex64> {
    let links = taps.len() / delays_s.len();
    let mut out = vec![Complex64::ZERO; links * offsets_hz.len()];
    for (out, offset_hz) in out.chunks_mut(links).zip(offsets_hz) {
        for (tap, delay_s) in taps.chunks(links).zip(delays_s) {
            let phasor = cis(-TAU * (offset_hz * delay_s).fract());
            out.iter_mut().zip(tap).for_each(|(sum, value)| *sum += value * phasor);
        }
    }
    out
}
