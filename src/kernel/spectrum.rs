//! From taps to a frequency response.

use num_complex::Complex;

use super::gridding::{WIDTH_F32, WIDTH_F64, Window, correction, width};
use super::{Matrix, Real, Right, Store, cis_turns, map, scale_columns, vectorized};
use crate::error::{Result, filled, reserved};

/// Frequencies whose phasors are held at once.
const RUN: usize = 96;

/// Evaluates `sum of h[tap] exp(-j 2 pi f delay[tap])` at fixed frequencies, for any number of sets of taps.
pub struct Spectrum<'a, T> {
    delays_s: &'a [f64],
    offsets_hz: &'a [f64],
    phasors: Matrix<T>,
    coarse: Option<Coarse<T>>,
}

/// Subcarriers are far denser than the delays' span requires, so the sum is taken on a coarse grid and interpolated.
struct Coarse<T> {
    /// The delays from their centre.
    delays_s: Vec<f64>,
    corrections: Vec<T>,
    offsets_hz: Vec<f64>,
    response: Matrix<T>,
    /// For each fine offset, the first coarse one under its window.
    starts: Vec<usize>,
    /// For each fine offset, the window's weights, and the phase of the centre delay.
    weights: Vec<T>,
    centre_phasors: Vec<Complex<T>>,
}

impl<'a, T: Real> Spectrum<'a, T> {
    /// For sets of taps with `rows` values each.
    pub fn new(rows: usize, delays_s: &'a [f64], offsets_hz: &'a [f64]) -> Result<Self> {
        let phasors = Matrix::zeros(delays_s.len(), RUN.min(offsets_hz.len()))?;
        Ok(Self { delays_s, offsets_hz, phasors, coarse: Coarse::if_cheaper(rows, delays_s, offsets_hz)? })
    }

    /// Fills `out`, of the rows of `taps` by the offsets.
    pub fn evaluate(&mut self, taps: &Matrix<T>, out: &mut [Complex<T>]) {
        let Some(coarse) = &mut self.coarse else {
            return sum_taps(taps, self.delays_s, None, self.offsets_hz, &mut self.phasors, out);
        };
        let corrections = Some(coarse.corrections.as_slice());
        sum_taps(
            taps,
            &coarse.delays_s,
            corrections,
            &coarse.offsets_hz,
            &mut self.phasors,
            coarse.response.values_mut(),
        );
        let (rows, mut done) = (taps.rows(), 0);
        for group in coarse.starts.chunk_by(usize::eq) {
            let (values, out) = (&coarse.weights[done * width::<T>()..], &mut out[done * rows..][..group.len() * rows]);
            let weights = Right { values, depth_step: 1, column_step: width::<T>(), columns: group.len() };
            coarse.response.left(group[0]..group[0] + width::<T>()).times_real(weights, out, rows, Store::Replace);
            scale_columns(out, None, rows, &coarse.centre_phasors[done..]);
            done += group.len();
        }
    }
}

fn sum_taps<T: Real>(
    taps: &Matrix<T>,
    delays_s: &[f64],
    corrections: Option<&[T]>,
    offsets_hz: &[f64],
    phasors: &mut Matrix<T>,
    out: &mut [Complex<T>],
) {
    for (offsets_hz, out) in offsets_hz.chunks(RUN).zip(out.chunks_mut(RUN * taps.rows())) {
        vectorized(
            #[inline(always)]
            || {
                for (column, offset_hz) in offsets_hz.iter().enumerate() {
                    let phasors = phasors.column_mut(column);
                    for (phasor, delay_s) in phasors.iter_mut().zip(delays_s) {
                        *phasor = cis_turns(-offset_hz * delay_s);
                    }
                    for (phasor, &correction) in phasors.iter_mut().zip(corrections.unwrap_or_default()) {
                        *phasor *= correction;
                    }
                }
            },
        );
        let phasors = Right { columns: offsets_hz.len(), ..phasors.right(0) };
        taps.left(0..delays_s.len()).times(phasors, out, taps.rows(), Store::Replace);
    }
}

fn extent(values: &[f64]) -> (f64, f64) {
    values.iter().fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), &value| (low.min(value), high.max(value)))
}

impl<T: Real> Coarse<T> {
    fn if_cheaper(rows: usize, delays_s: &[f64], offsets_hz: &[f64]) -> Result<Option<Self>> {
        let ((first_s, last_s), (low_hz, high_hz)) = (extent(delays_s), extent(offsets_hz));
        let step_hz = 0.5 / (last_s - first_s).max(1e-12);
        let coarse_len = ((high_hz - low_hz) / step_hz).floor() + width::<T>() as f64;
        // In complex products. A phasor costs about 8, and so does a window's weight.
        let (taps, fine_len) = (delays_s.len() as f64, offsets_hz.len() as f64);
        let per_offset = taps * (rows + 8) as f64;
        let per_interpolation = ((width::<T>() / 2 + 3) * (rows + 16)) as f64;
        if taps == 0.0
            || fine_len == 0.0
            || coarse_len * per_offset + fine_len * per_interpolation >= fine_len * per_offset
        {
            return Ok(None);
        }

        let centre_s = (first_s + last_s) / 2.0;
        let delays_s: Vec<f64> = delays_s.iter().map(|delay_s| delay_s - centre_s).collect();
        let lead = (width::<T>() / 2 - 1) as f64;
        let mut coarse = Self {
            corrections: delays_s.iter().map(|delay_s| T::of(correction::<T>(delay_s * step_hz))).collect(),
            delays_s,
            offsets_hz: (0..coarse_len as usize).map(|index| low_hz + (index as f64 - lead) * step_hz).collect(),
            response: Matrix::zeros(rows, coarse_len as usize)?,
            starts: reserved(offsets_hz.len())?,
            weights: filled(T::zero(), width::<T>() * offsets_hz.len())?,
            centre_phasors: map(
                offsets_hz.iter(),
                #[inline(always)]
                move |offset_hz| cis_turns(-offset_hz * centre_s),
            ),
        };
        let positions = offsets_hz.iter().map(|offset_hz| (offset_hz - low_hz) / step_hz);
        if T::DOUBLE {
            coarse.place_windows::<WIDTH_F64>(positions);
        } else {
            coarse.place_windows::<WIDTH_F32>(positions);
        }
        Ok(Some(coarse))
    }

    /// From each fine offset's position on the coarse grid.
    fn place_windows<const W: usize>(&mut self, positions: impl Iterator<Item = f64>) {
        let window = Window::<T, W>::new();
        vectorized(
            #[inline(always)]
            || {
                for (position, weights) in positions.zip(self.weights.as_chunks_mut::<W>().0) {
                    self.starts.push(position as usize);
                    let centred = T::of(2.0 * position.fract() - 1.0);
                    for (sample, weight) in weights.iter_mut().enumerate() {
                        *weight = window.weight(sample, centred);
                    }
                }
            },
        );
    }
}
