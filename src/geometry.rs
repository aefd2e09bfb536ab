//! Directions, frames and polarisation matrices (TR 38.901 clause 7.1).

use nalgebra::{Matrix3, Rotation3};
use num_complex::Complex64;

use crate::kernel::{cis_turns, exp10, map};

pub type Vector = nalgebra::Vector3<f64>;

/// The theta and phi components of a field.
pub type Jones = [Complex64; 2];

/// A matrix from one [`Jones`] vector to another, indexed `[outgoing][incoming]`.
pub type Transfer = [Jones; 2];

pub const NO_TRANSFER: Transfer = [[Complex64::ZERO; 2]; 2];

/// A direction away from a node. The azimuth is kept even at a pole, where it fixes the theta and phi axes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Direction {
    pub sin_zenith: f64,
    pub cos_zenith: f64,
    pub sin_azimuth: f64,
    pub cos_azimuth: f64,
}

impl Direction {
    /// A zenith outside 0 to 180 degrees is folded back, as after equation 7.5-18.
    #[inline(always)]
    pub fn from_degrees(zenith_deg: f64, azimuth_deg: f64) -> Self {
        let zenith: Complex64 = cis_turns(zenith_deg * (1.0 / 360.0));
        let azimuth: Complex64 = cis_turns(azimuth_deg * (1.0 / 360.0));
        Self { sin_zenith: zenith.im.abs(), cos_zenith: zenith.re, sin_azimuth: azimuth.im, cos_azimuth: azimuth.re }
    }

    #[inline(always)]
    pub fn from_unit([x, y, z]: [f64; 3]) -> Self {
        let sin_zenith = (x * x + y * y).sqrt();
        // Within rounding of a pole, the azimuth would be noise.
        let at_pole = sin_zenith < 1e-14;
        let scale = 1.0 / if at_pole { 1.0 } else { sin_zenith };
        Self { sin_zenith, cos_zenith: z, sin_azimuth: y * scale, cos_azimuth: if at_pole { 1.0 } else { x * scale } }
    }

    /// The direction of a vector that is not zero.
    #[inline(always)]
    pub fn along(vector: Vector) -> Self {
        let scale = 1.0 / (vector.x * vector.x + vector.y * vector.y + vector.z * vector.z).sqrt();
        Self::from_unit([vector.x * scale, vector.y * scale, vector.z * scale])
    }

    pub fn opposite(self) -> Self {
        Self { cos_zenith: -self.cos_zenith, sin_azimuth: -self.sin_azimuth, cos_azimuth: -self.cos_azimuth, ..self }
    }

    pub fn zenith_deg(self) -> f64 {
        self.sin_zenith.atan2(self.cos_zenith).to_degrees()
    }

    pub fn azimuth_deg(self) -> f64 {
        self.sin_azimuth.atan2(self.cos_azimuth).to_degrees()
    }

    /// Equation 7.1-6.
    #[inline(always)]
    pub fn unit(self) -> [f64; 3] {
        [self.sin_zenith * self.cos_azimuth, self.sin_zenith * self.sin_azimuth, self.cos_zenith]
    }

    /// The theta and phi unit vectors, equations 7.1-13 and 7.1-14.
    #[inline(always)]
    pub fn axes(self) -> [[f64; 3]; 2] {
        [
            [self.cos_zenith * self.cos_azimuth, self.cos_zenith * self.sin_azimuth, -self.sin_zenith],
            [-self.sin_azimuth, self.cos_azimuth, 0.0],
        ]
    }

    /// A field of these theta and phi components, as a vector.
    #[inline(always)]
    pub fn field_vector(self, [theta, phi]: Jones) -> [Complex64; 3] {
        let [a, b] = self.axes();
        [theta * a[0] + phi * b[0], theta * a[1] + phi * b[1], theta * a[2]]
    }

    /// The cosine of the angle off local +x.
    #[inline(always)]
    pub fn cos_off_boresight(self) -> f64 {
        self.sin_zenith * self.cos_azimuth
    }
}

#[inline(always)]
pub fn dot(a: [f64; 3], b: [f64; 3]) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// A global direction as a node sees it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Seen {
    pub local: Direction,
    cos_psi: f64,
    sin_psi: f64,
}

impl Seen {
    /// For fields that are first turned about the direction by the angle of `by`, and scaled by its magnitude.
    #[inline(always)]
    pub fn turned(&self, by: Complex64) -> Self {
        let psi = Complex64::new(self.cos_psi, self.sin_psi) * by;
        Self { local: self.local, cos_psi: psi.re, sin_psi: psi.im }
    }

    /// The local theta axis in global components.
    #[inline(always)]
    pub fn theta_axis(&self) -> Jones {
        [self.cos_psi.into(), self.sin_psi.into()]
    }

    /// Local theta and phi components as global ones, equation 7.1-11.
    #[inline(always)]
    pub fn to_global(self, [theta, phi]: Jones) -> Jones {
        [theta * self.cos_psi - phi * self.sin_psi, theta * self.sin_psi + phi * self.cos_psi]
    }
}

/// A node's own axes: boresight, or a surface's normal, is local +x.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame {
    /// The local x, y and z axes in global coordinates.
    axes: [[f64; 3]; 3],
}

impl Frame {
    /// From bearing, downtilt and slant, equation 7.1-2.
    pub fn from_degrees([bearing_deg, downtilt_deg, slant_deg]: [f64; 3]) -> Self {
        let rotation =
            Rotation3::from_euler_angles(slant_deg.to_radians(), downtilt_deg.to_radians(), bearing_deg.to_radians());
        Self { axes: Matrix3::from(rotation).into() }
    }

    #[inline(always)]
    pub fn to_local(self, global: [f64; 3]) -> [f64; 3] {
        [dot(self.axes[0], global), dot(self.axes[1], global), dot(self.axes[2], global)]
    }

    #[inline(always)]
    pub fn to_global(self, [x, y, z]: [f64; 3]) -> [f64; 3] {
        let [a, b, c] = self.axes;
        [a[0] * x + b[0] * y + c[0] * z, a[1] * x + b[1] * y + c[1] * z, a[2] * x + b[2] * y + c[2] * z]
    }

    /// Equations 7.1-7, 7.1-8 and 7.1-12.
    #[inline(always)]
    pub fn see(&self, global: Direction) -> Seen {
        let local = Direction::from_unit(self.to_local(global.unit()));
        let theta = self.to_local(global.axes()[0]);
        let [local_theta, local_phi] = local.axes();
        Seen { local, cos_psi: dot(theta, local_theta), sin_psi: -dot(theta, local_phi) }
    }

    pub fn see_all(&self, globals: &[Direction]) -> Vec<Seen> {
        let frame = *self;
        map(
            globals.iter(),
            #[inline(always)]
            move |&global| frame.see(global),
        )
    }
}

/// `a^T b`: how well a receiver of field pattern `a` picks up the field `b`.
#[inline(always)]
pub fn couple<const N: usize>(a: [Complex64; N], b: [Complex64; N]) -> Complex64 {
    let mut sum = a[0] * b[0];
    for axis in 1..N {
        sum += a[axis] * b[axis];
    }
    sum
}

#[inline(always)]
pub fn apply(transfer: &Transfer, field: Jones) -> Jones {
    [couple(transfer[0], field), couple(transfer[1], field)]
}

#[inline(always)]
pub fn transposed([[a, b], [c, d]]: Transfer) -> Transfer {
    [[a, c], [b, d]]
}

/// The matrix product `a b`.
#[inline(always)]
pub fn compose(a: &Transfer, b: &Transfer) -> Transfer {
    let b = transposed(*b);
    [apply(&b, a[0]), apply(&b, a[1])]
}

#[inline(always)]
pub fn scaled([[a, b], [c, d]]: Transfer, factor: Complex64) -> Transfer {
    [[a * factor, b * factor], [c * factor, d * factor]]
}

#[inline(always)]
pub fn add_scaled(sum: &mut Transfer, term: &Transfer, factor: Complex64) {
    for (sum, term) in sum.as_flattened_mut().iter_mut().zip(term.as_flattened()) {
        *sum += term * factor;
    }
}

/// The power gain for the best matched pair of polarisations: the square of the largest singular value.
pub fn matched_gain([[a, b], [c, d]]: &Transfer) -> f64 {
    let (top, bottom) = (a.norm_sqr() + b.norm_sqr(), c.norm_sqr() + d.norm_sqr());
    (top + bottom) / 2.0 + ((top - bottom) / 2.0).hypot((a * c.conj() + b * d.conj()).norm())
}

/// The distance inside which the curvature of a wave across an aperture matters.
pub fn rayleigh_distance_m(diagonal_m: f64, wavelength_m: f64) -> f64 {
    2.0 * diagonal_m * diagonal_m / wavelength_m
}

/// How much nearer a source is to the point at `offset_m` than to the origin, given its direction and one over its
/// distance. This is `d - |d r - offset|` of equation 7.6-47, in a form that holds for a plane wave too.
#[inline(always)]
pub fn nearer_m(unit: [f64; 3], curvature_per_m: f64, offset_m: [f64; 3]) -> f64 {
    let lead_m = 2.0 * dot(unit, offset_m) - curvature_per_m * dot(offset_m, offset_m);
    lead_m / (1.0 + (1.0 - curvature_per_m * lead_m).abs().sqrt())
}

/// The amplitude at a point that is `nearer_m` to a source, over that at the origin.
#[inline(always)]
pub fn spreading(nearer_m: f64, curvature_per_m: f64) -> f64 {
    // A point on top of the source is held a thousandth of the distance away.
    1.0 / (1.0 - nearer_m * curvature_per_m).max(1e-3)
}

/// The part of an aperture that a cluster reaches (TR 38.901 clause 7.6.14.1.3).
#[derive(Clone, Copy, Debug, Default)]
pub struct VisibleRegion {
    /// Local y and z.
    pub centre_m: [f64; 2],
    pub half_size_m: [f64; 2],
    /// How fast the amplitude falls outside. The default, 0, leaves the whole aperture visible.
    pub decades_per_m: f64,
}

impl VisibleRegion {
    #[inline(always)]
    pub fn amplitude(&self, [_, y_m, z_m]: [f64; 3]) -> f64 {
        let outside_y_m = ((y_m - self.centre_m[0]).abs() - self.half_size_m[0]).max(0.0);
        let outside_z_m = ((z_m - self.centre_m[1]).abs() - self.half_size_m[1]).max(0.0);
        exp10(-self.decades_per_m * (outside_y_m * outside_y_m + outside_z_m * outside_z_m).sqrt())
    }
}
