//! The taps of the direct link (TR 38.901 clause 7.5, step 11).

use std::ops::Range;

use num_complex::Complex;

use super::beam::{Beam, Step};
use super::feed::Rotating;
use super::near::NearLos;
use super::ports::Aperture;
use crate::error::Result;
use crate::kernel::{Matrix, Real, Store, cis_turns, narrow};
use crate::random::Key;

/// A tap is, for each slant of the wide array, the product of two matrices over the tap's rays.
pub struct Direct<T> {
    taps: Vec<(usize, Range<usize>)>,
    /// For each slant of the wide array, the thin array's ports by rays.
    thin: Rotating<T>,
    /// Rays by the wide array's positions; or, where it has port weights, by its ports for each slant.
    wide: Vec<Matrix<T>>,
    /// The first tap's straight ray, thin by wide ports, and its Doppler shift.
    near: Option<(Matrix<T>, f64)>,
    /// One tap, where it has to be transposed because the transmitter is the thin array.
    turned: Option<Matrix<T>>,
    links: usize,
}

impl<T: Real> Direct<T> {
    /// `step` starts at the array with fewer ports.
    pub fn new(step: &Step, wavelength_m: f64, merged_at_hz: Option<f64>) -> Result<Self> {
        let beam = Beam::new(step, merged_at_hz, true);
        let (ports, rays) = ([step.from, step.to].map(|node| node.array().port_count()), beam.transfers.len());
        let links = ports[0] * ports[1];
        if let Some(key) = step.hop.rays.port_phases {
            return Self::tapped(step, beam, key, ports);
        }
        let near_end = Aperture::<T>::of_rays(step.from, &beam, step.origin, wavelength_m)?;
        let far_end = Aperture::<T>::of_rays(step.to, &beam, 1 - step.origin, wavelength_m)?;
        let mut thin = Matrix::several(far_end.fields.len(), ports[0], rays)?;
        for (thin, fields) in thin.iter_mut().zip(&far_end.fields) {
            near_end.couple(step.origin, &beam.transfers, fields, thin.values_mut());
        }
        let wide = if far_end.array.ports.is_none() {
            vec![far_end.phasors]
        } else {
            let mut wide = Matrix::several(thin.len(), rays, ports[1])?;
            far_end.array.for_each_member(|port, position, slant, weight| {
                let terms = wide[slant].column_mut(port).iter_mut().zip(far_end.phasors.column(position));
                terms.for_each(|(sum, &phasor)| *sum += phasor * narrow::<T>(weight));
            });
            wide
        };
        Ok(Self {
            near: beam.near.map(|near| Ok((straight_tap(step, &near, wavelength_m)?, near.doppler_hz))).transpose()?,
            taps: beam.taps,
            thin: Rotating::new(thin, beam.dopplers_hz.into_owned())?,
            wide,
            turned: (!step.backwards).then(|| Matrix::zeros(ports[0], ports[1])).transpose()?,
            links,
        })
    }

    /// A tapped delay line: one column of all pairs of ports, which fade independently (clause 7.7.5.2).
    fn tapped(step: &Step, beam: Beam, key: Key, ports: [usize; 2]) -> Result<Self> {
        let (links, rays) = (ports[0] * ports[1], beam.transfers.len());
        // Ports are keyed by the hop's ends, so that the uplink is the transposed downlink.
        let (receiver_end, rx_ports) =
            if step.backwards { (step.origin, ports[0]) } else { (1 - step.origin, ports[1]) };
        let mut thin = Matrix::zeros(links, rays)?;
        for link in 0..links {
            let (rx, tx) = ((link % rx_ports) as u64, (link / rx_ports) as u64);
            let mut stream = if receiver_end == 0 { key.with(rx).with(tx) } else { key.with(tx).with(rx) }.stream();
            for (ray, transfer) in beam.transfers.iter().enumerate() {
                let turns = if ray == 0 && step.hop.rays.has_specular { 0.0 } else { stream.uniform() };
                thin[(link, ray)] = narrow(transfer[0][0] * cis_turns::<f64>(turns));
            }
        }
        let mut ones = Matrix::zeros(rays, 1)?;
        ones.values_mut().fill(T::one().into());
        Ok(Self {
            taps: beam.taps,
            thin: Rotating::new(vec![thin], beam.dopplers_hz.into_owned())?,
            wide: vec![ones],
            near: None,
            turned: None,
            links,
        })
    }

    /// Fills `out`, of receive ports by transmit ports by taps.
    pub fn evaluate(&mut self, time_s: f64, out: &mut [Complex<T>]) {
        self.thin.advance(time_s);
        if self.taps.len() * self.links < out.len() {
            out.fill(Complex::default());
        }
        for (index, (place, rays)) in self.taps.iter().enumerate() {
            let out = &mut out[place * self.links..][..self.links];
            let tap = self.turned.as_mut().map_or(&mut *out, Matrix::values_mut);
            for (slant, thin) in self.thin.now().iter().enumerate() {
                let (wide, first, store) = match &self.wide[..] {
                    [shared] => (shared, slant * shared.columns() * thin.rows(), Store::Replace),
                    by_slant => (&by_slant[slant], 0, Store::term(slant)),
                };
                thin.left(rays.clone()).times(wide.right(rays.start), &mut tap[first..], thin.rows(), store);
            }
            if let (0, Some((straight, doppler_hz))) = (index, &self.near) {
                let phasor = cis_turns::<T>(doppler_hz * time_s);
                tap.iter_mut().zip(straight.values()).for_each(|(sum, &value)| *sum += value * phasor);
            }
            if let Some(turned) = &self.turned {
                turned.transpose_into(out);
            }
        }
    }
}

/// Equation 7.6-50: the straight ray between each pair of elements, of `step.from`'s ports by `step.to`'s.
fn straight_tap<T: Real>(step: &Step, near: &NearLos, wavelength_m: f64) -> Result<Matrix<T>> {
    let (own, other) = (step.origin, 1 - step.origin);
    let (far_array, directions) = (step.to.array(), near.central_directions());
    let positions = far_array.positions_m.len();
    // Each position of the far array is one wave.
    let mut aperture = Aperture::<T>::toward(step.from, &vec![directions[own]; positions])?;
    let (far_points, points) =
        (near.points(other, step.to, &far_array.positions_m), near.points(own, step.from, &aperture.array.positions_m));
    for position in 0..aperture.phasors.columns() {
        near.factors(
            other,
            &far_points,
            (&points, position),
            wavelength_m,
            false,
            aperture.phasors.column_mut(position),
        );
    }
    let ports = aperture.array.port_count();
    let mut by_slant = Matrix::several(far_array.slants_deg.len(), ports, positions)?;
    for (by_position, fields) in by_slant.iter_mut().zip(far_array.fields(&[step.to.frame.see(directions[other])])) {
        aperture.couple(own, &vec![near.transfer; positions], &vec![fields[0]; positions], by_position.values_mut());
    }
    let (mut turned, mut tap) =
        (Matrix::zeros(far_array.port_count(), ports)?, Matrix::zeros(ports, far_array.port_count())?);
    for port in 0..ports {
        far_array.combine(turned.column_mut(port), |position, slant| by_slant[slant][(port, position)]);
    }
    turned.transpose_into(tap.values_mut());
    Ok(tap)
}
