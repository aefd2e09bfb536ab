//! Gains with the rays added in power: the mean over their random phases.

use num_complex::Complex64;

use super::beam::{Beam, Step};
use super::cost::{Method, Sizes};
use super::pairs::Pairs;
use super::ports::Aperture;
use super::view::View;
use crate::error::Result;
use crate::geometry::{Jones, NO_TRANSFER, Transfer, add_scaled, compose, couple, matched_gain, transposed};
use crate::kernel::Matrix;
use crate::scenario::Node;
use crate::surface::Band;

/// The mean of `e e^H` for a field `e`.
type Covariance = Transfer;

fn transformed(transfer: &Transfer, covariance: &Covariance) -> Covariance {
    compose(&compose(transfer, covariance), &transposed(transfer.map(|row| row.map(|entry| entry.conj()))))
}

/// Toward each ray, averaged over an array's ports.
fn array_covariances(node: &Node, beam: &Beam, end: usize, wavelength_m: f64) -> Result<Vec<Covariance>> {
    let (aperture, rays) = (Aperture::<f64>::of_rays(node, beam, end, wavelength_m)?, beam.transfers.len());
    let ports = aperture.array.port_count();
    let mut components = Matrix::several(2, ports, rays)?;
    for (component, out) in components.iter_mut().enumerate() {
        let central = |fields: &Vec<Jones>| fields.iter().map(|field| field[component]).collect();
        aperture.spread(&aperture.fields.iter().map(central).collect::<Vec<_>>(), out.values_mut());
    }
    let entry = |ray: usize, a: usize, b: usize| {
        let products = components[a].column(ray).iter().zip(components[b].column(ray)).map(|(a, b)| a * b.conj());
        products.sum::<Complex64>() / ports as f64
    };
    Ok((0..rays).map(|ray| [0, 1].map(|a| [0, 1].map(|b| entry(ray, a, b)))).collect())
}

/// F_ris between the rays of two consecutive steps in the signal's direction.
struct Turn {
    pairs: Pairs<f64>,
    /// For each incoming and each outgoing ray, the fields of the modes as rows.
    modes: [Vec<Transfer>; 2],
}

impl Turn {
    fn new(steps: &[Step], beams: &[Beam], band: Band) -> Result<Self> {
        let (node, state) = (steps[0].to, steps[0].state.expect("the step ends at a surface"));
        let (panel, optics) = (&node.surface().panel, node.surface().panel.optics(band));
        let reflection = state.reflection(panel, band.frequency_hz)?;
        let views = [
            View::new(&beams[0], 1 - steps[0].origin, node, &optics, band),
            View::new(&beams[1], steps[1].origin, node, &optics, band),
        ];
        let (rays, plane) = (views.each_ref().map(View::wave_count), views.iter().all(View::is_plane));
        let sizes = Sizes {
            panel,
            optics: &optics,
            layers: 1,
            sources: 0,
            rays,
            sent: usize::MAX,
            plane,
            near: false,
            updates: 1,
        };
        let mut pairs = Pairs::new(
            panel.lattice,
            &optics,
            &reflection,
            views.each_ref(),
            sizes.cheapest::<f64>().0 == Method::GriddedPairs,
        )?;
        pairs.compute(&optics, &reflection);
        let rows = |view: &View, ray: usize| {
            [0, 1].map(|mode| view.mode_fields.get(mode).map_or([Complex64::ZERO; 2], |fields| fields[ray]))
        };
        Ok(Self { pairs, modes: views.map(|view| (0..view.wave_count()).map(|ray| rows(&view, ray)).collect()) })
    }

    fn reflect(&self, incoming: &[Covariance]) -> Vec<Covariance> {
        let in_modes: Vec<Covariance> =
            self.modes[0].iter().zip(incoming).map(|(modes, field)| transformed(modes, field)).collect();
        let outgoing = |(to, modes): (usize, &Transfer)| {
            let mut sum = NO_TRANSFER;
            for (from, field) in in_modes.iter().enumerate() {
                add_scaled(&mut sum, &transformed(&self.pairs.transfer(from, to), field), Complex64::ONE);
            }
            transformed(&transposed(*modes), &sum)
        };
        self.modes[1].iter().enumerate().map(outgoing).collect()
    }
}

fn beams<'a>(steps: &[Step<'a>]) -> Vec<Beam<'a>> {
    steps.iter().map(|step| Beam::new(step, None, false)).collect()
}

/// The power gain between two ports, averaged over all pairs of them. `steps` follow the signal.
pub fn mean_power(steps: &[Step], band: Band) -> Result<f64> {
    let (beams, last) = (beams(steps), steps.len() - 1);
    if steps[0].hop.rays.port_phases.is_some() {
        return Ok(beams[0].transfers.iter().map(|transfer| transfer[0][0].norm_sqr()).sum());
    }
    let mut fields = array_covariances(steps[0].from, &beams[0], steps[0].origin, band.wavelength_m)?;
    for (index, (step, beam)) in steps.iter().zip(&beams).enumerate() {
        for (field, &transfer) in fields.iter_mut().zip(&beam.transfers) {
            *field = transformed(&if step.origin == 0 { transfer } else { transposed(transfer) }, field);
        }
        if index < last {
            fields = Turn::new(&steps[index..], &beams[index..], band)?.reflect(&fields);
        }
    }
    let receiver = array_covariances(steps[last].to, &beams[last], 1 - steps[last].origin, band.wavelength_m)?;
    Ok(receiver
        .iter()
        .zip(&fields)
        .map(|(own, field)| (couple(own[0], field[0]) + couple(own[1], field[1])).re)
        .sum::<f64>()
        .max(0.0))
}

/// The matched `|F_ris|^2` of a route over one surface, averaged over all pairs of rays by their power.
pub fn mean_surface_gain(steps: &[Step], band: Band) -> Result<f64> {
    let beams = beams(steps);
    let turn = Turn::new(steps, &beams, band)?;
    let shares = [0, 1].map(|side| {
        let whole: f64 = steps[side].hop.rays.powers.iter().sum();
        beams[side].powers.iter().map(|power| power / whole).collect::<Vec<f64>>()
    });
    let mut sum = 0.0;
    for (to, (outgoing, outgoing_share)) in turn.modes[1].iter().zip(&shares[1]).enumerate() {
        for (from, (incoming, incoming_share)) in turn.modes[0].iter().zip(&shares[0]).enumerate() {
            let response = compose(&transposed(*outgoing), &compose(&turn.pairs.transfer(from, to), incoming));
            sum += incoming_share * outgoing_share * matched_gain(&response);
        }
    }
    Ok(sum)
}
