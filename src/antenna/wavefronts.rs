//! The phase of each ray across an aperture.

use num_complex::Complex;

use crate::error::Result;
use crate::geometry::{Direction, VisibleRegion, dot, nearer_m};
use crate::kernel::{Matrix, Real, cis_turns, vectorized};

/// Rays are padded to a multiple of this, so that no loop over them ends on a part of a vector.
const PADDING: usize = 16;

/// Rays in a node's own frame.
#[derive(Clone, Debug)]
pub struct Wavefronts {
    len: usize,
    /// The x, y and z components of the unit vectors that point away from the node.
    units: [Vec<f64>; 3],
    /// One over the distance to each ray's source. Empty for plane waves.
    curvatures_per_m: Vec<f64>,
    /// Empty if every ray reaches the whole aperture.
    regions: Vec<VisibleRegion>,
    wavelength_m: f64,
}

impl Wavefronts {
    pub fn new(
        locals: impl ExactSizeIterator<Item = Direction> + Clone,
        mut curvatures_per_m: Vec<f64>,
        regions: Vec<VisibleRegion>,
        wavelength_m: f64,
    ) -> Self {
        let (len, padded) = (locals.len(), locals.len().next_multiple_of(PADDING));
        let units = std::array::from_fn(|axis| {
            let mut components = Vec::with_capacity(padded);
            components.extend(locals.clone().map(|local| local.unit()[axis]));
            components.resize(padded, 0.0);
            components
        });
        if !curvatures_per_m.is_empty() {
            curvatures_per_m.resize(padded, 0.0);
        }
        Self { len, units, curvatures_per_m, regions, wavelength_m }
    }

    pub fn count(&self) -> usize {
        self.len
    }

    pub fn padded_count(&self) -> usize {
        self.units[0].len()
    }

    /// Whether each ray is a plane wave of one amplitude across the aperture.
    pub fn are_plane(&self) -> bool {
        self.curvatures_per_m.is_empty() && self.regions.is_empty()
    }

    /// The phase that a plane wave along each ray gains over steps along local z and y, in turns.
    pub fn turns_per_step(&self, [z_m, y_m]: [f64; 2]) -> Vec<[f64; 2]> {
        let turns = |ray: usize| [self.units[2][ray] * z_m, self.units[1][ray] * y_m].map(|m| m / self.wavelength_m);
        (0..self.len).map(turns).collect()
    }

    /// The real and imaginary part of each ray's factor at an offset from the node.
    #[inline(always)]
    pub fn at<T: Real>(&self, offset_m: [f64; 3], real: &mut [T], imaginary: &mut [T]) {
        let len = self.padded_count();
        let (real, imaginary) = (&mut real[..len], &mut imaginary[..len]);
        let (x, y, z) = (&self.units[0][..len], &self.units[1][..len], &self.units[2][..len]);
        let turns_per_m = 1.0 / self.wavelength_m;
        if self.curvatures_per_m.is_empty() {
            for ray in 0..len {
                let phasor = cis_turns(dot([x[ray], y[ray], z[ray]], offset_m) * turns_per_m);
                (real[ray], imaginary[ray]) = (phasor.re, phasor.im);
            }
        } else {
            let curvatures_per_m = &self.curvatures_per_m[..len];
            for ray in 0..len {
                let phasor =
                    cis_turns(nearer_m([x[ray], y[ray], z[ray]], curvatures_per_m[ray], offset_m) * turns_per_m);
                (real[ray], imaginary[ray]) = (phasor.re, phasor.im);
            }
        }
        for ((real, imaginary), region) in real.iter_mut().zip(imaginary).zip(&self.regions) {
            let amplitude = T::of(region.amplitude(offset_m));
            (*real, *imaginary) = (*real * amplitude, *imaginary * amplitude);
        }
    }

    /// The factors of the rays (rows) at several offsets (columns).
    pub fn phasors<T: Real>(&self, offsets_m: &[[f64; 3]]) -> Result<Matrix<T>> {
        let mut phasors = Matrix::zeros(self.padded_count(), offsets_m.len())?;
        let mut parts = vec![T::zero(); 2 * self.padded_count()];
        let (real, imaginary) = parts.split_at_mut(self.padded_count());
        vectorized(
            #[inline(always)]
            || {
                for (column, &offset_m) in offsets_m.iter().enumerate() {
                    self.at(offset_m, real, imaginary);
                    for ((phasor, &re), &im) in phasors.column_mut(column).iter_mut().zip(&*real).zip(&*imaginary) {
                        *phasor = Complex::new(re, im);
                    }
                }
            },
        );
        Ok(phasors)
    }
}
