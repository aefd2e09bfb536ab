//! Cells, their imperfections and whole panels, against closed forms.

use std::f64::consts::{PI, TAU};

use crate::literal::unit;
use crate::support::*;

const NORMAL: [f64; 2] = [90.0, 0.0];
const PLANAR: &str = "carrier_hz = 28e9\nwavefront = 'planar'";
const PATCH: &str = "rows = 1\ncolumns = 1\ncell.model = 'physical-optics'";

pub fn panel(keys: &str) -> Channel {
    downlink(&over_panel(PLANAR, [at(100.0, 20.0), at(50.0, -35.0)], keys), 1)
}

/// F_ris, column after column.
pub fn pattern(channel: &Channel, from_deg: [f64; 2], to_deg: [f64; 2]) -> [Complex64; 4] {
    let mut response = [Complex64::ZERO; 4];
    channel.pattern("ris", 0.0, &[from_deg], &[to_deg], &mut response).unwrap();
    response
}

#[test]
fn a_focused_panel_has_the_gain_of_its_area() {
    for (side, expected_db) in [(16, -138.65), (32, -126.61)] {
        let keys = format!("rows = {side}\ncolumns = {side}\nsteer = {{ from = 'bs', to = 'ue' }}");
        let channel = downlink(&over_panel("carrier_hz = 28e9", [at(100.0, 0.0), at(50.0, 0.0)], &keys), 0);
        assert_near(gain_db(&channel), expected_db, 0.005);
        assert_near(channel.pathloss_db(Part::Cascaded).unwrap(), -expected_db, 0.005);
    }
    let oblique = panel("rows = 10\ncolumns = 7\nspacing_m = [0.004, 0.006]\nsteer = { from = 'bs', to = 'ue' }");
    let amplitude =
        70.0 * 0.004 * 0.006 * (20f64.to_radians().cos() * 35f64.to_radians().cos()).sqrt() / (4.0 * PI * 100.0 * 50.0);
    assert_near(gain_db(&oblique), 2.0 * db(amplitude), 1e-9);
}

#[test]
fn four_equal_cells_add_up_in_the_specular_direction() {
    let [one, four] = [1, 4].map(|columns| {
        gain_db(&downlink(
            &over_panel(PLANAR, [at(100.0, 30.0), at(50.0, -30.0)], &format!("rows = 1\ncolumns = {columns}")),
            0,
        ))
    });
    assert_near(four - one, db(16.0), 1e-9);
}

#[test]
fn nothing_passes_through_the_back() {
    for cell in ["cosine", "tr38901", "physical-optics"] {
        let channel = downlink(
            &over_panel(
                PLANAR,
                [at(100.0, 30.0), at(50.0, 140.0)],
                &format!("rows = 2\ncolumns = 2\ncell.model = '{cell}'"),
            ),
            0,
        );
        assert_eq!(taps(&channel, Part::Cascaded, 0.0).1, [Complex64::ZERO]);
        assert_eq!(channel.pathloss_db(Part::Cascaded).unwrap(), f64::INFINITY);
        assert!(channel.warnings().concat().contains("\"ue\" is behind surface \"ris\""));
    }
}

#[test]
fn physical_optics_has_its_closed_forms() {
    let cell = panel(PATCH);
    assert_same(&pattern(&cell, NORMAL, NORMAL), &[PI, 0.0, 0.0, PI].map(Complex64::from), 1e-12);
    let oblique = pattern(&cell, [60.0, 25.0], [115.0, -50.0]);
    assert_same(&oblique, &[2.064903, -0.133148, 0.133148, 2.064903].map(Complex64::from), 1e-6);
    assert_same(&transposed(&pattern(&cell, [115.0, -50.0], [60.0, 25.0]), 2, 2), &oblique, 1e-12);
    // Both singular values are pi cos(theta): F^H F is a multiple of the identity.
    let ([a, b, c, d], expected) = (pattern(&cell, [70.0, 40.0], [110.0, -40.0]), (PI * unit([70.0, 40.0]).x).powi(2));
    assert_same(
        &[a.conj() * a + b.conj() * b, a.conj() * c + b.conj() * d, c.conj() * c + d.conj() * d],
        &[expected, 0.0, expected].map(Complex64::from),
        1e-12,
    );
}

#[test]
fn a_flat_panel_has_the_radar_cross_section_of_a_plate() {
    let wavelength_m = LIGHT_MPS / 28e9;
    for cell in ["cosine", "physical-optics"] {
        let (plate, mut rcs_m2) =
            (panel(&format!("rows = 20\ncolumns = 30\nspacing_m = 0.005\ncell.model = '{cell}'")), [0.0; 8]);
        let null_deg = (wavelength_m / 0.15).asin().to_degrees();
        plate.rcs_m2("ris", 0.0, &[NORMAL], &[NORMAL, [90.0, null_deg]], &mut rcs_m2).unwrap();
        let expected_m2 = 4.0 * PI * (0.1 * 0.15 / wavelength_m).powi(2);
        rcs_m2
            .iter()
            .zip([1.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0])
            .for_each(|(found_m2, share)| assert_near(found_m2 / expected_m2, share, 1e-12));
        assert_near(ideal_rcs_dbsm(0.015, 28e9, [0.0, 0.0]).unwrap(), db(expected_m2), 1e-9);
    }
}

#[test]
fn antenna_like_cells_have_their_gain_on_each_hop_and_their_ports() {
    let sector = panel("rows = 1\ncolumns = 1\ncell = { model = 'tr38901', polarization = 'horizontal' }");
    assert_same(
        &pattern(&sector, NORMAL, [90.0, 32.5]),
        &[0.0, 0.0, 0.0, 10f64.powf((5.0 + 2.0) / 20.0)].map(Complex64::from),
        1e-12,
    );
    let cosine = panel("rows = 1\ncolumns = 1\ncell = { gain_dbi = 10, exponent = 3, polarization = 'vertical' }");
    assert_same(
        &pattern(&cosine, [30.0, 0.0], NORMAL),
        &[10.0 / 8f64.sqrt(), 0.0, 0.0, 0.0].map(Complex64::from),
        1e-12,
    );
}

#[test]
fn each_polarisation_takes_its_own_weight() {
    for keys in ["rows = 1\ncolumns = 1", PATCH] {
        let mut cell = panel(keys);
        let shared = pattern(&cell, [60.0, 25.0], [115.0, -50.0]);
        cell.set_weights("ris", &[Complex64::I, (-0.5).into()]).unwrap();
        assert_same(
            &pattern(&cell, NORMAL, NORMAL),
            &[PI * Complex64::I, 0.0.into(), 0.0.into(), (-PI / 2.0).into()],
            1e-12,
        );
        cell.set_weights("ris", &[Complex64::ONE; 2]).unwrap();
        assert_same(&pattern(&cell, [60.0, 25.0], [115.0, -50.0]), &shared, 1e-12);
    }
    assert_fails(
        panel("rows = 1\ncolumns = 1\ncell.polarization = 'vertical'").set_weights("ris", &[Complex64::ONE; 2]),
        &["2 values", "takes 1"],
    );
}

/// The rows of a table of a single cell's response, over a grid of `step_deg`.
fn sampled(cell: &Channel, step_deg: usize, state: f64, frequency_hz: f64, factor: Complex64) -> Vec<f64> {
    let angles: Vec<[f64; 2]> = (0..=180)
        .step_by(step_deg)
        .flat_map(|zenith| (-90..=90).step_by(step_deg).map(move |azimuth| [zenith as f64, azimuth as f64]))
        .collect();
    let row = |from: [f64; 2], to: [f64; 2]| {
        // Exactly in the panel's plane the response is cut off, so the table holds its limit.
        let inside =
            |[zenith, azimuth]: [f64; 2]| [zenith.clamp(1e-6, 180.0 - 1e-6), azimuth.clamp(-90.0 + 1e-6, 90.0 - 1e-6)];
        let values = transposed(&pattern(cell, inside(from), inside(to)), 2, 2).into_iter().map(|value| value * factor);
        [state, frequency_hz, from[0], from[1], to[0], to[1]]
            .into_iter()
            .chain(values.flat_map(|value| [value.re, value.im]))
            .collect::<Vec<_>>()
    };
    angles.iter().flat_map(|&from| angles.iter().flat_map(move |&to| row(from, to))).collect()
}

#[test]
fn a_table_sampled_from_a_built_in_cell_reproduces_it() {
    let mut setup = crate::cascade::Setup::new(crate::literal::Cell::PhysicalOptics, [4, 3], "los", "spherical");
    setup.panels[0].place.spacing_m = [0.5 * LIGHT_MPS / 3.5e9; 2];
    let mut scenario = setup.thinned(2, 9);
    let expected = taps(&downlink(&scenario, 2), Part::Cascaded, 0.1).1;
    scenario.set(Owner::Node("ris"), Setting::CellModel, CellModel::Table).unwrap();
    // Linear interpolation: half the step leaves a quarter of the error.
    let [coarse, fine] = [20, 10].map(|step_deg| {
        scenario
            .set(
                Owner::Node("ris"),
                Setting::CellTable,
                &sampled(&panel(PATCH), step_deg, 0.0, 0.0, Complex64::ONE)[..],
            )
            .unwrap();
        let found = taps(&downlink(&scenario, 2), Part::Cascaded, 0.1).1;
        (power(&found.iter().zip(&expected).map(|(a, b)| a - b).collect::<Vec<_>>()) / power(&expected)).sqrt()
    });
    assert!(fine < 0.02 && fine < coarse / 2.5, "{coarse} {fine}");
}

#[test]
fn a_table_has_states_and_frequencies() {
    let cell = panel(PATCH);
    let states =
        [(0.0, 27e9, cis(0.3)), (0.0, 29e9, cis(0.3) * 0.6), (1.0, 27e9, cis(3.0) * 0.5), (1.0, 29e9, cis(2.0) * 0.5)];
    let mut scenario = over_panel(PLANAR, [at(100.0, 0.0), at(50.0, 0.0)], "rows = 1\ncolumns = 2");
    let rows: Vec<f64> = states
        .iter()
        .flat_map(|&(state, frequency_hz, factor)| sampled(&cell, 90, state, frequency_hz, factor))
        .collect();
    let plain = downlink(&scenario, 0);
    scenario.set(Owner::Node("ris"), Setting::CellTable, &rows[..]).unwrap();
    let mut channel = downlink(&scenario, 0);
    let middle = [cis(0.3) * 0.8, (cis(3.0) + cis(2.0)) * 0.25];
    assert_same(&channel.states("ris").unwrap(), &middle.map(|value| value / 0.8), 1e-12);
    channel.set_weights("ris", &[cis(0.5), cis(2.9)]).unwrap();
    let offsets_hz = [-1e9, 0.0, 1e9];
    let sums = [states[0].2 + states[2].2, middle[0] + middle[1], states[1].2 + states[3].2];
    let expected: Vec<Complex64> = response(&plain, Part::Total, &offsets_hz, 0.0)
        .iter()
        .zip(sums)
        .map(|(two_cells, sum)| two_cells * sum / 2.0)
        .collect();
    assert_same(&response(&channel, Part::Total, &offsets_hz, 0.0), &expected, 1e-9);
}

#[test]
fn amplitude_follows_phase() {
    let mut channel =
        panel("rows = 1\ncolumns = 1000\ncell.polarization = 'vertical'\nimperfections.amplitude_coupling = true");
    let commanded: Vec<Complex64> = (0..1000).map(|cell| cis(TAU * cell as f64 / 1000.0 - 0.07 * PI)).collect();
    channel.set_weights("ris", &commanded).unwrap();
    let gains: Vec<Complex64> = channel
        .realized_weights("ris", 0.0)
        .unwrap()
        .iter()
        .zip(commanded)
        .map(|(realized, commanded)| realized / commanded)
        .collect();
    assert_near(gains.iter().sum::<Complex64>().re / 1000.0, 0.530, 5e-4);
    assert_same(&[gains[0], gains[500]], &[0.2.into(), 1.0.into()], 1e-9);
}

#[test]
fn the_incoming_angle_changes_te_and_tm_differently() {
    let (mut cell, plain, designed) = (
        panel("rows = 1\ncolumns = 1\nimperfections.incidence_angle = true"),
        panel("rows = 1\ncolumns = 1"),
        cis(1.0) * 0.9,
    );
    cell.set_weights("ris", &[designed]).unwrap();
    // In the horizontal plane, theta is TE and phi is TM.
    let (z, gain) = ((1.0 + designed) / (1.0 - designed), pattern(&plain, [90.0, 60.0], NORMAL)[0]);
    assert_same(
        &pattern(&cell, [90.0, 60.0], NORMAL),
        &[gain * (z - 2.0) / (z + 2.0), 0.0.into(), 0.0.into(), gain * (z - 0.5) / (z + 0.5)],
        1e-12,
    );
    assert_same(&pattern(&cell, NORMAL, [90.0, 60.0])[..1], &[gain * designed], 1e-12);
    assert_fails(cell.set_weights("ris", &[1.5.into()]), &["weights[0]", "above 1"]);
}

#[test]
fn a_resonant_cell_detunes_across_the_band() {
    let (mut cell, plain, designed) =
        (panel("rows = 1\ncolumns = 1\nimperfections.quality_factor = 12"), panel("rows = 1\ncolumns = 1"), cis(2.5));
    cell.set_weights("ris", &[designed]).unwrap();
    let offsets_hz = [-1e9, 0.0, 2e8, 7e8];
    let expected = |(plain, offset_hz): (&Complex64, f64)| {
        let ratio = 1.0 + offset_hz / 28e9;
        let z = (1.0 + designed) / (1.0 - designed) + Complex64::I * 12.0 * (ratio - 1.0 / ratio);
        plain * (z - 1.0) / (z + 1.0)
    };
    assert_same(
        &response(&cell, Part::Total, &offsets_hz, 0.0),
        &response(&plain, Part::Total, &offsets_hz, 0.0).iter().zip(offsets_hz).map(expected).collect::<Vec<_>>(),
        1e-9,
    );
}

#[test]
fn phase_errors_and_failed_cells_cost_what_they_should() {
    let steered =
        |keys: &str| panel(&format!("rows = 100\ncolumns = 100\nsteer = {{ from = 'bs', to = 'ue' }}\n{keys}"));
    let loss_db = |keys: &str| gain_db(&steered("")) - gain_db(&steered(keys));
    assert_near(loss_db("imperfections.phase_error_deg = 30"), -db((-(PI / 6.0).powi(2)).exp()), 0.07);
    assert_near(loss_db("imperfections.failed_share = 0.2"), -2.0 * db(0.8), 0.18);
    let listed = steered("imperfections.failed_cells = [0, 7, 9999]").realized_weights("ris", 0.0).unwrap();
    assert_eq!((0..10_000).filter(|&cell| listed[cell] == Complex64::ZERO).collect::<Vec<_>>(), [0, 7, 9999]);
}
