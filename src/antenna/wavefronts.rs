//! The phase of each ray across an aperture.

use num_complex::Complex;

use crate::error::Result;
use crate::geometry::{Seen, Vector, VisibleRegion, dot, nearer_m};
use crate::kernel::{Matrix, Real, cis, multiply_parts, reduce_turns, vectorized};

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
    pub fn new(rays: &[Seen], curvatures_per_m: &[f64], regions: &[VisibleRegion], wavelength_m: f64) -> Self {
        let (len, padded) = (rays.len(), rays.len().next_multiple_of(PADDING));
        let [mut x, mut y, mut z] = [(); 3].map(|()| vec![0.0; padded]);
        for (((x, y), z), seen) in x.iter_mut().zip(&mut y).zip(&mut z).zip(rays) {
            [*x, *y, *z] = seen.local.unit();
        }
        let mut curvatures_per_m = curvatures_per_m.to_vec();
        if !curvatures_per_m.is_empty() {
            curvatures_per_m.resize(padded, 0.0);
        }
        Self { len, units: [x, y, z], curvatures_per_m, regions: regions.to_vec(), wavelength_m }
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

    /// Fills `parts` with the real parts of the rays' factors at an offset from the node, and then the imaginary parts.
    pub fn at<T: Real>(&self, offset_m: [f64; 3], parts: &mut [T]) {
        let (len, turns_per_m) = (self.padded_count(), 1.0 / self.wavelength_m);
        let (real, imaginary) = parts[..2 * len].split_at_mut(len);
        let ([x, y, z], curvatures_per_m) =
            (self.units.each_ref().map(|units| &units[..len]), &self.curvatures_per_m[..]);
        let regions = &self.regions[..];
        vectorized(
            #[inline(always)]
            move || {
                // The phases are a loop of their own: in one with f64, f32 would fill only half of each vector.
                let units = real.iter_mut().zip(x).zip(y).zip(z);
                if curvatures_per_m.is_empty() {
                    for (((turns, &x), &y), &z) in units {
                        *turns = T::of(reduce_turns(dot([x, y, z], offset_m) * turns_per_m));
                    }
                } else {
                    for ((((turns, &x), &y), &z), &curvature_per_m) in units.zip(curvatures_per_m) {
                        *turns = T::of(reduce_turns(nearer_m([x, y, z], curvature_per_m, offset_m) * turns_per_m));
                    }
                }
                for (real, imaginary) in real.iter_mut().zip(&mut *imaginary) {
                    Complex { re: *real, im: *imaginary } = cis(*real);
                }
                for ((real, imaginary), region) in real.iter_mut().zip(imaginary).zip(regions) {
                    let amplitude = T::of(region.amplitude(offset_m));
                    (*real, *imaginary) = (*real * amplitude, *imaginary * amplitude);
                }
            },
        );
    }

    /// The factors of the rays (rows) at several offsets (columns), which come in equal runs of `run`.
    pub fn phasors<T: Real>(self, offsets_m: &[[f64; 3]], run: usize) -> Result<Matrix<T>> {
        let len = self.padded_count();
        let (mut phasors, mut parts) = (Matrix::zeros(len, offsets_m.len())?, vec![T::zero(); 2 * len]);
        let factors = Factors::new(self, run, offsets_m.len(), |index| offsets_m[index])?;
        for (column, &offset_m) in offsets_m.iter().enumerate() {
            factors.write(column, offset_m, &mut parts);
            let parts = phasors.column_mut(column).iter_mut().zip(&parts[..len]).zip(&parts[len..]);
            vectorized(
                #[inline(always)]
                move || {
                    for ((phasor, &re), &im) in parts {
                        *phasor = Complex::new(re, im);
                    }
                },
            );
        }
        Ok(phasors)
    }
}

/// [`Wavefronts::at`] for offsets that come in runs of one shape, such as the columns of a grid.
///
/// A plane wave's factor is then that at the run's start times that along the run, which saves most sines.
pub struct Factors<T> {
    fronts: Wavefronts,
    run: usize,
    /// Parts for each place along a run, then for each run's start. Empty where that does not apply or pay.
    lines: Matrix<T>,
}

impl<T: Real> Factors<T> {
    pub fn new(fronts: Wavefronts, run: usize, count: usize, offset_m: impl Fn(usize) -> [f64; 3]) -> Result<Self> {
        let pays = fronts.are_plane() && 2 * (run + count / run) <= count;
        let mut lines = Matrix::<T>::zeros(fronts.padded_count(), if pays { run + count / run } else { 0 })?;
        for line in 0..lines.columns() {
            let along = || (Vector::from(offset_m(line)) - Vector::from(offset_m(0))).into();
            let offset_m = line.checked_sub(run).map_or_else(along, |start| offset_m(start * run));
            fronts.at::<T>(offset_m, bytemuck::cast_slice_mut(lines.column_mut(line)));
        }
        Ok(Self { fronts, run, lines })
    }

    /// For the offset of this index.
    pub fn write(&self, index: usize, offset_m: [f64; 3], parts: &mut [T]) {
        if self.lines.columns() == 0 {
            return self.fronts.at(offset_m, parts);
        }
        let line = |line: usize| bytemuck::cast_slice(self.lines.column(line));
        multiply_parts(parts, line(index % self.run), line(self.run + index / self.run));
    }
}
