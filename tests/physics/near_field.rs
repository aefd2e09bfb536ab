//! Spherical waves, focusing and spatial non-stationarity.

use crate::support::*;

const WAVELENGTH_M: f64 = LIGHT_MPS / 28e9;

fn draw(wavefront: &str, ends_m: [[f64; 3]; 2], keys: &str) -> Channel {
    downlink(&over_panel(&format!("carrier_hz = 28e9\nwavefront = '{wavefront}'"), ends_m, keys), 0)
}

fn incoming(channel: &Channel) -> Vec<Complex64> {
    let shape = channel.cell_shape(0, "ris", Side::Incoming).unwrap();
    let mut h1 = vec![Complex64::ZERO; shape.rows * shape.columns * shape.taps];
    channel.cell_taps(0, "ris", Side::Incoming, 0.0, &mut vec![0.0; shape.taps], &mut h1).map(|()| h1).unwrap()
}

#[test]
fn a_cell_off_centre_lags_by_its_extra_distance() {
    for (distance_m, lag_deg, tolerance_deg) in [(2.0, 523.3, 0.05), (2000.0, 0.53, 0.005)] {
        let h1 = incoming(&draw(
            "spherical",
            [at(distance_m, 0.0), at(50.0, 10.0)],
            "rows = 1\ncolumns = 3\nspacing_m = 0.25",
        ));
        assert_near(wrapped_deg((h1[1] / h1[2]).arg().to_degrees() - lag_deg), 0.0, tolerance_deg);
        // It is farther, and sees the source off its normal.
        assert_near((h1[2] / h1[1]).norm(), (distance_m / distance_m.hypot(0.25)).powf(1.5), 1e-12);
    }
}

#[test]
fn spherical_waves_tend_to_plane_ones() {
    let difference = |distance_m: f64| {
        let [spherical, planar] = ["spherical", "planar"].map(|wavefront| {
            taps(
                &draw(
                    wavefront,
                    [at(distance_m, 25.0), at(2.0 * distance_m, -40.0)],
                    "rows = 12\ncolumns = 9\nphases = 'random'",
                ),
                Part::Total,
                0.0,
            )
            .1
        });
        error(&spherical, &planar)
    };
    assert!(difference(1.0) > 0.05 && difference(1e4) < 1e-4);
    assert_near(difference(1e3) / difference(1e4), 10.0, 0.1);
}

#[test]
fn auto_is_spherical_inside_the_rayleigh_distance() {
    for (side, rayleigh_m) in [(16, 18.9), (40, 118.1)] {
        let keys = format!("rows = {side}\ncolumns = {side}\nspacing_wavelengths = 0.4");
        let scenario = over_panel("carrier_hz = 2.6e9", [at(rayleigh_m + 0.1, 5.0), at(rayleigh_m - 0.1, -9.0)], &keys);
        assert_near(
            scenario.node(scenario.node_index("ris").unwrap(), 0.0).unwrap().rayleigh_distance_m,
            rayleigh_m,
            0.05,
        );
        assert_eq!(
            ["bs", "ue"].map(|end| downlink(&scenario, 0).hop_info("ris", end).unwrap().spherical),
            [false, true]
        );
    }
}

#[test]
fn nearby_focusing_beats_steering_and_a_codebook_finds_the_distance() {
    let (ends_m, keys) =
        ([at(60.0, 10.0), at(0.5, -30.0)], "rows = 32\ncolumns = 32\nsteer = { from = 'bs', to = 'ue' }");
    let mut channel = draw("auto", ends_m, keys);
    let focused_db = gain_db(&channel);
    // The closed form of the far field holds within the panel's taper.
    assert_near(focused_db, gain_db(&draw("planar", ends_m, keys)), 0.2);
    assert_near(channel.pathloss_db(Part::Total).unwrap(), -focused_db, 0.05);

    let codebook = channel.focus_codebook("ris", "bs", 1, &[0.25, 0.5, 2.0]).unwrap();
    let mut gains_db = vec![0.0; codebook.entry_count()];
    channel.sweep("ris", &codebook, &[0.0], 0.0, &mut gains_db).unwrap();
    let best_db: Vec<f64> = gains_db
        .chunks(gains_db.len() / 3)
        .map(|at_distance| at_distance.iter().copied().fold(f64::MIN, f64::max))
        .collect();
    assert_near(best_db[1], focused_db, 1e-6);
    assert!(best_db[0].max(best_db[2]) < focused_db - 6.0);

    channel.steer_angles("ris", [90.0, 10.0], &[[90.0, -30.0]], Beams::Split).unwrap();
    assert!(gain_db(&channel) < focused_db - 10.0);
    channel.focus("ris", ends_m[0], &ends_m[1..], Beams::Split).unwrap();
    assert_near(gain_db(&channel), focused_db, 0.05);
}

#[test]
fn a_large_uniform_panel_nearby_is_a_mirror() {
    for cell in ["cosine", "physical-optics"] {
        let keys = format!("rows = 500\ncolumns = 500\nspacing_wavelengths = 0.25\ncell.model = '{cell}'");
        // The edges leave a small ripple over the distance.
        let excess_db = |step: usize| {
            let distances_m = [8.0, 11.0 + 0.37 * step as f64].map(|wavelengths| wavelengths * WAVELENGTH_M);
            gain_db(&draw("auto", [at(distances_m[0], 20.0), at(distances_m[1], -20.0)], &keys))
                + friis_db(distances_m[0] + distances_m[1], 28e9)
        };
        (0..3).for_each(|step| assert_near(excess_db(step), 0.0, 0.1));
    }
}

fn street(top: &str) -> Scenario {
    let surface = "[[surface]]\nname = 'ris'\nposition_m = [60, 0, 10]\norientation_deg = [180, 0, 0]\nrows = 30\ncolumns = 30\ncell = { exponent = 0, polarization = 'vertical' }";
    link(
        &format!("environment = 'UMi'\ncarrier_hz = 28e9\n{top}\n{surface}"),
        [[0.0, 0.0, 10.0], [40.0, 10.0, 1.5]],
        "",
        "",
    )
}

#[test]
fn scattered_rays_have_the_sources_of_clause_7_6_13() {
    let (scenario, mut shares) = (street("wavefront = 'spherical'\nhops.bs_ris.condition = 'nlos'"), Vec::new());
    for seed in 0..200 {
        let mut rays = downlink(&scenario, seed).rays("bs", "ris").unwrap();
        rays.sort_by(|a, b| b.power.total_cmp(&a.power));
        for (index, ray) in rays.iter().enumerate() {
            let [first, second] = ray.source_distances_m.map(|distance_m| distance_m / (LIGHT_MPS * ray.delay_s));
            assert_near(first + second, if index < 40 { 2.0 } else { 1.0 }, 1e-9);
            shares.extend((index >= 40 && index % 20 == 0).then_some(first));
        }
    }
    let (alpha, beta) = (1.53, 1.42);
    assert_moments(&shares, alpha / (alpha + beta), (alpha * beta / (alpha + beta + 1.0f64)).sqrt() / (alpha + beta));
}

#[test]
fn a_limited_cluster_reaches_one_corner_of_the_panel() {
    let [limited, whole] = ["true", "false"].map(|on| {
        street(&format!(
            "wavefront = 'planar'\nhops.bs_ris = {{ condition = 'los', asa_deg = 5 }}\nnon_stationarity = {on}"
        ))
    });
    let (mut is_limited, mut visible_shares) = (Vec::new(), Vec::new());
    for seed in 0..120 {
        let [limited, whole] = [&limited, &whole].map(|scenario| incoming(&downlink(scenario, seed)));
        // The last tap belongs to one cluster alone.
        let powers: Vec<f64> = limited.iter().zip(&whole).rev().take(900).map(|(a, b)| (a / b).norm_sqr()).collect();
        if powers.iter().any(|power| power.is_nan()) {
            continue;
        }
        let visible = powers.iter().filter(|&&power| (power - 1.0).abs() < 1e-9).count();
        assert!(powers.iter().all(|&power| power < 1.0 + 1e-9 && power > (-13.0f64).exp()));
        assert!([0, 29, 870, 899].iter().any(|&corner| powers[corner] > 1.0 - 1e-9));
        is_limited.push(visible < 900);
        visible_shares.extend((visible < 900).then_some(visible as f64 / 900.0));
    }
    assert_share(is_limited.into_iter(), 0.49);
    // B is 0.48, and A adds from 0.12 exp(-40 / 50) for the weakest clusters to 0.12.
    assert!((0.52..0.6).contains(&mean(&visible_shares)), "{}", mean(&visible_shares));
}
