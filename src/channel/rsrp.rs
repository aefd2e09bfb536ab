//! The power of a hop's rays between arrays (TR 36.873 equation 8.1-1), for all the sectors of a site at once.

use crate::error::Result;
use crate::geometry::{Jones, apply, couple, transposed};
use crate::propagation::Rays;
use crate::scenario::Node;

/// The gain from the first port of each station, averaged over the terminal's. Waves are plane across the arrays.
pub fn first_port_gains<'a>(
    rays: &Rays,
    stations: impl Iterator<Item = &'a Node>,
    terminal: &Node,
    wavelength_m: f64,
) -> Result<Vec<f64>> {
    if rays.port_phases.is_some() {
        // A tapped delay line knows no antennas.
        return Ok(stations.map(|_| rays.powers.iter().sum()).collect());
    }
    let fields = |node: &Node, ports: usize, end: usize| {
        node.array().port_fields(ports, &node.frame.see_all(&rays.directions[end]), wavelength_m)
    };
    // What each of the terminal's ports takes from a field that leaves along each ray.
    let ports = terminal.array().port_count();
    let mut pickups = fields(terminal, ports, 1)?;
    for (pickups, &transfer) in pickups.chunks_exact_mut(ports).zip(&rays.transfers) {
        pickups.iter_mut().for_each(|pickup| *pickup = apply(&transposed(transfer), *pickup));
    }
    let of_ray = |((pickups, sent), power): ((&[Jones], Jones), &f64)| {
        power * pickups.iter().map(|&pickup| couple(pickup, sent).norm_sqr()).sum::<f64>()
    };
    let gain = |station: &Node| {
        let each = pickups.chunks_exact(ports).zip(fields(station, 1, 0)?).zip(&rays.powers).map(of_ray);
        Ok(each.sum::<f64>().abs() / ports as f64)
    };
    stations.map(gain).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Part, Scenario};

    #[test]
    fn it_is_the_mean_gain_of_a_channel_from_one_port() {
        let scenario = Scenario::parse(
            r#"environment = "UMi"
            carrier_hz = 6e9
            wavefront = "planar"
            [[base_station]]
            name = "bs"
            position_m = [0, 0, 10]
            orientation_deg = [25, 7, 3]
            array = { rows = 4, columns = 2, subarray = [4, 2], electrical_tilt_deg = 9, slants_deg = 45, element = "tr38901" }
            [[terminal]]
            name = "ue"
            position_m = [40, 31, 1.5]
            orientation_deg = [70, 50, 0]
            array = { columns = 2, polarization = "dual", element = "tr38901" }"#,
        );
        let scenario = scenario.unwrap();
        for seed in 0..8 {
            let channel = scenario.draw("bs", "ue", seed).unwrap();
            let (nodes, rays) = (&channel.scene.nodes, &channel.hops[0].hop.rays);
            let gains = first_port_gains(rays, nodes.iter().take(1), &nodes[1], channel.scene.wavelength_m()).unwrap();
            assert!((10.0 * gains[0].log10() - channel.mean_gain_db(Part::Direct).unwrap()).abs() < 1e-9);
        }
    }
}
