//! The straight ray in the near field: every pair of points on the two apertures has its own distance.

use num_complex::Complex;

use crate::geometry::{Direction, Transfer, Vector, VisibleRegion, dot, nearer_m, spreading};
use crate::kernel::{Real, cis_turns, map, vectorized};
use crate::propagation::Hop;
use crate::scenario::Node;

/// Pairs are by the hop's ends. Offsets are from an end's centre.
#[derive(Clone, Copy)]
pub struct NearLos {
    /// With the amplitude and the phase between the two centres.
    pub transfer: Transfer,
    pub doppler_hz: f64,
    ends_m: [Vector; 2],
    velocities_mps: [Vector; 2],
    regions: [VisibleRegion; 2],
}

/// Points on one aperture: their global offsets, and how strongly the ray reaches each.
pub struct Points {
    offsets_m: [Vec<f64>; 3],
    amplitudes: Vec<f64>,
}

impl NearLos {
    pub fn new(hop: &Hop, transfer: Transfer) -> Self {
        let regions = [0, 1].map(|end| hop.rays.regions[end].first().copied().unwrap_or_default());
        Self {
            transfer,
            doppler_hz: hop.rays.dopplers_hz[0],
            ends_m: hop.ends_m,
            velocities_mps: hop.velocities_mps,
            regions,
        }
    }

    /// From the centre of an end to the other's.
    fn span_m(&self, end: usize) -> Vector {
        self.ends_m[1 - end] - self.ends_m[end]
    }

    /// From each end's centre toward the other's.
    pub fn central_directions(&self) -> [Direction; 2] {
        let departure = Direction::along(self.span_m(0));
        [departure, departure.opposite()]
    }

    /// From local offsets at one end toward the other end's centre.
    pub fn directions_from(&self, end: usize, node: &Node, offsets_m: &[[f64; 3]]) -> Vec<Direction> {
        let (span_m, frame) = (self.span_m(end), node.frame);
        map(
            offsets_m.iter(),
            #[inline(always)]
            move |&offset_m| {
                let [x, y, z] = frame.to_global(offset_m);
                Direction::along(Vector::new(span_m.x - x, span_m.y - y, span_m.z - z))
            },
        )
    }

    /// The Doppler shift along each of [`Self::directions_from`].
    pub fn dopplers_hz(&self, end: usize, directions: &[Direction], wavelength_m: f64) -> Vec<f64> {
        let closing = ((self.velocities_mps[end] - self.velocities_mps[1 - end]) / wavelength_m).into();
        let central = dot(self.central_directions()[end].unit(), closing);
        directions.iter().map(|direction| self.doppler_hz + (dot(direction.unit(), closing) - central)).collect()
    }

    pub fn points(&self, end: usize, node: &Node, offsets_m: &[[f64; 3]]) -> Points {
        let region = self.regions[end];
        Points {
            offsets_m: [0, 1, 2]
                .map(|axis| offsets_m.iter().map(|&offset_m| node.frame.to_global(offset_m)[axis]).collect()),
            amplitudes: offsets_m
                .iter()
                .map(|&offset_m| if region.decades_per_m > 0.0 { region.amplitude(offset_m) } else { 1.0 })
                .collect(),
        }
    }

    /// Fills `out` with the factor, against that between the centres, from each of `points` at the end `end` to one
    /// of `others` at the other end. Without `spreads` the amplitude does not change, as in equation 7.6-50.
    pub fn factors<T: Real>(
        &self,
        end: usize,
        points: &Points,
        (others, other): (&Points, usize),
        wavelength_m: f64,
        spreads: bool,
        out: &mut [Complex<T>],
    ) {
        let (unit, curvature_per_m) = (self.span_m(end).normalize().into(), 1.0 / self.span_m(end).norm());
        let (shift_m, amplitude) = ([0, 1, 2].map(|axis| others.offsets_m[axis][other]), others.amplitudes[other]);
        let (len, turns_per_m) = (points.amplitudes.len(), 1.0 / wavelength_m);
        let ([x, y, z], amplitudes, out) =
            ([0, 1, 2].map(|axis| &points.offsets_m[axis][..len]), &points.amplitudes[..len], &mut out[..len]);
        let spreading_per_m = if spreads { curvature_per_m } else { 0.0 };
        vectorized(
            #[inline(always)]
            move || {
                for point in 0..len {
                    let nearer_m = nearer_m(
                        unit,
                        curvature_per_m,
                        [x[point] - shift_m[0], y[point] - shift_m[1], z[point] - shift_m[2]],
                    );
                    out[point] = cis_turns::<T>(nearer_m * turns_per_m)
                        * T::of(amplitude * amplitudes[point] * spreading(nearer_m, spreading_per_m));
                }
            },
        );
    }
}
