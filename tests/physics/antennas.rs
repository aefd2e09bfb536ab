//! Elements, arrays and frames, in free space.

use std::f64::consts::{PI, TAU};

use nalgebra::Rotation3;

use crate::literal::{Point, rotation};
use crate::support::*;

const FREE: &str = "environment = 'free-space'\ncarrier_hz = 28e9\nwavefront = 'planar'";

/// The channel from the array's ports to a vertical isotropic antenna 100 m away, over that between two of those.
fn toward(ue_m: [f64; 3], array: &str) -> Vec<Complex64> {
    let [own, plain] =
        [array, ""].map(|bs| response(&downlink(&link(FREE, [[0.0; 3], ue_m], bs, ""), 0), Part::Direct, &[0.0], 0.0));
    own.iter().map(|value| value / plain[0]).collect()
}

#[test]
fn free_space_has_the_loss_and_the_phase_of_its_distance() {
    let channel = downlink(&link(FREE, [[1.0, 2.0, 3.0], [31.0, 42.0, 3.0]], "", ""), 0);
    let expected = cis(-TAU * 50.0 * 28e9 / LIGHT_MPS) * 10f64.powf(-friis_db(50.0, 28e9) / 20.0);
    assert_same(&taps(&channel, Part::Total, 0.0).1, &[expected], 1e-10);
    assert_near(channel.pathloss_db(Part::Total).unwrap(), friis_db(50.0, 28e9), 1e-10);
    assert_eq!(channel.pathloss_db(Part::Cascaded).unwrap(), f64::INFINITY);
}

#[test]
fn a_slant_splits_the_power_of_a_vertical_wave() {
    for (polarization, shares) in [("V/H", [1.0, 0.0]), ("cross", [0.5, 0.5])] {
        let ports = toward(at(100.0, 0.0), &format!("array.polarization = '{polarization}'"));
        ports.iter().zip(shares).for_each(|(value, share)| assert_near(value.norm_sqr(), share, 1e-12));
    }
    assert_near(
        toward(at(100.0, 0.0), "array.polarization = 'horizontal'\norientation_deg = [0, 0, 90]")[0].norm(),
        1.0,
        1e-12,
    );
}

#[test]
fn matched_weights_give_eight_elements_a_gain_of_8() {
    let weights: Vec<[f64; 2]> = (0..8)
        .map(|column| cis(-PI * 0.5 * column as f64) / 8f64.sqrt())
        .map(|weight| [weight.re, weight.im])
        .collect();
    let array = format!("array.columns = 8\narray.port_weights = {weights:?}");
    assert_near(toward(at(100.0, 30.0), &array)[0].norm_sqr(), 8.0, 1e-9);
    assert_near(toward(at(100.0, -30.0), &array)[0].norm_sqr(), 0.0, 1e-9);
}

#[test]
fn an_electrical_tilt_points_a_column_down() {
    let below = |angle_deg: f64| [100.0 * angle_deg.to_radians().cos(), 0.0, -100.0 * angle_deg.to_radians().sin()];
    let array = "array = { rows = 10, columns = 2, polarization = 'dual', electrical_tilt_deg = 12 }";
    let gains: Vec<f64> = toward(below(12.0), array).iter().map(Complex64::norm_sqr).collect();
    gains.iter().zip([10.0, 10.0, 0.0, 0.0]).for_each(|(&gain, expected)| assert_near(gain, expected, 1e-9));
    assert!(gains.len() == 4 && toward(below(-12.0), array)[0].norm_sqr() < 0.5);
    let blocks = toward(at(100.0, 0.0), "array = { rows = 4, columns = 6, subarray = [2, 3] }");
    assert_same(&blocks, &[6f64.sqrt().into(); 4], 1e-12);
}

#[test]
fn ports_count_rows_columns_panels_and_then_slants() {
    let unit = Point::new(0.8, 0.36, 0.48);
    let array = "array = { rows = 2, columns = 3, spacing_wavelengths = [0.7, 0.4], panels = [2, 2], panel_spacing_wavelengths = [2, 2.5], slants_deg = [0, 60] }";
    let expected = |port: usize| {
        let [row, column, panel_row, panel_column] =
            [port % 2, port / 2 % 3, port / 6 % 2, port / 12 % 2].map(|index| index as f64);
        let (z, y) = (0.7 * (row - 0.5) + 2.0 * (panel_row - 0.5), 0.4 * (column - 1.0) + 2.5 * (panel_column - 0.5));
        cis(TAU * (unit.y * y + unit.z * z)) * if port < 24 { 1.0 } else { 0.5 }
    };
    assert_same(&toward((unit * 100.0).into(), array), &(0..48).map(expected).collect::<Vec<_>>(), 1e-10);

    let positions_m = [[0.01, -0.02, 0.0], [0.0, 0.003, 0.04], [-0.03, 0.0, 0.0]];
    let free = toward((unit * 100.0).into(), &format!("array.positions_m = {positions_m:?}"));
    assert_same(
        &free,
        &positions_m.map(|position_m| cis(TAU * 28e9 / LIGHT_MPS * unit.dot(&Point::from(position_m)))),
        1e-10,
    );
}

#[test]
fn elements_have_their_patterns() {
    let gain_dbi = |azimuth_deg: f64, array: &str| db(toward(at(100.0, azimuth_deg), array)[0].norm_sqr());
    for (azimuth_deg, expected_dbi) in [(0.0, 8.0), (32.5, 5.0), (-65.0, -4.0), (170.0, -22.0)] {
        assert_near(gain_dbi(azimuth_deg, "array.element = 'tr38901'"), expected_dbi, 1e-9);
    }
    let handheld = "array = { element = 'tr38901', gain_dbi = 5.3, beamwidths_deg = 125, floors_db = 22.5 }";
    assert_near(gain_dbi(62.5, handheld), 2.3, 1e-9);
    assert_near(gain_dbi(180.0, handheld), 5.3 - 22.5, 1e-9);
    assert_near(gain_dbi(60.0, "array = { element = 'cosine', exponent = 3 }"), db(8.0 / 8.0), 1e-9);
    assert_eq!(gain_dbi(100.0, "array.element = 'cosine'"), f64::NEG_INFINITY);
}

#[test]
fn a_table_of_an_element_reproduces_it_all_around() {
    let array = "orientation_deg = [33, 12, -20]\narray.polarization = 'cross'\n";
    let mut scenario = link(FREE, [[0.0; 3], at(9.0, 0.0)], "array.element = 'tr38901'", "");
    let grid: Vec<[f64; 2]> =
        (0..=90).flat_map(|zenith| (0..180).map(move |azimuth| [2.0 * zenith as f64, 2.0 * azimuth as f64])).collect();
    let mut fields = vec![Complex64::ZERO; 2 * grid.len()];
    scenario.array_pattern("bs", &grid, &mut fields).unwrap();
    let rows = grid
        .iter()
        .zip(fields.chunks(2))
        .flat_map(|(angles, field)| [angles[0], angles[1], field[0].re, field[0].im, field[1].re, field[1].im]);

    let probes: Vec<[f64; 2]> = (0..200).map(|index| [20.0 + 0.7 * index as f64, 7.3 * index as f64 % 360.0]).collect();
    let pattern = |scenario: &Scenario| {
        let mut pattern = vec![Complex64::ZERO; 4 * probes.len()];
        scenario.array_pattern("bs", &probes, &mut pattern).unwrap();
        pattern
    };
    scenario = link(FREE, [[0.0; 3], at(9.0, 0.0)], array, "");
    scenario.set(Owner::Node("bs"), Setting::ArrayTable, &rows.collect::<Vec<_>>()[..]).unwrap();
    assert_eq!(scenario.check().unwrap(), [""; 0]);
    assert_same(
        &pattern(&scenario),
        &pattern(&link(FREE, [[0.0; 3], at(9.0, 0.0)], &format!("{array}array.element = 'tr38901'"), "")),
        0.01,
    );
}

#[test]
fn spacing_in_wavelengths_follows_the_carrier_whichever_is_set_first() {
    for carrier_first in [false, true] {
        let mut scenario = link("environment = 'free-space'\ncarrier_hz = 1e9", [[0.0; 3], at(9.0, 0.0)], "", "");
        for step in [carrier_first, !carrier_first] {
            scenario.check().unwrap();
            let changed = if step {
                scenario.set(Owner::Scenario, Setting::CarrierHz, 28e9)
            } else {
                scenario.set(Owner::Node("bs"), Setting::ArrayColumns, 2)
            };
            changed.unwrap();
        }
        let positions_m = scenario.positions_m("bs").unwrap();
        assert_near(positions_m[1][1] - positions_m[0][1], 5.353e-3, 5e-7);
    }
}

#[test]
fn turning_the_whole_scene_changes_nothing() {
    let scene = |turn_deg: [f64; 3], cell: &str, wavefront: &str| {
        let turn = rotation(turn_deg);
        let node = |table: &str, name: &str, position_m: [f64; 3], orientation_deg: [f64; 3], rest: &str| {
            let (slant, downtilt, bearing) =
                Rotation3::from_matrix_unchecked(turn * rotation(orientation_deg)).euler_angles();
            let (position_m, angles_deg): ([f64; 3], _) =
                ((turn * Point::from(position_m)).into(), [bearing, downtilt, slant].map(f64::to_degrees));
            format!(
                "[[{table}]]\nname = '{name}'\nposition_m = {position_m:?}\norientation_deg = {angles_deg:?}\n{rest}\n"
            )
        };
        let panel =
            |from: &str, to: &str| format!("rows = 5\ncolumns = 7\n{cell}\nsteer = {{ from = '{from}', to = '{to}' }}");
        let text = [
            format!(
                "environment = 'free-space'\ncarrier_hz = 3e9\nwavefront = '{wavefront}'\nroutes = [['a'], ['a', 'b']]\n"
            ),
            node(
                "base_station",
                "bs",
                [0.0, 0.0, 0.0],
                [21.0, -7.0, 11.0],
                "array = { rows = 2, polarization = 'cross', element = 'tr38901' }",
            ),
            node("surface", "a", [9.0, 5.0, 2.0], [-121.0, 9.0, 17.0], &panel("bs", "b")),
            node("surface", "b", [5.0, -6.0, 1.0], [83.0, -4.0, -28.0], &panel("a", "ue")),
            node(
                "terminal",
                "ue",
                [4.0, -1.0, -1.5],
                [-48.0, 33.0, 62.0],
                "array = { columns = 2, polarization = 'dual' }",
            ),
        ];
        downlink(&parse(&text.concat()), 0)
    };
    // The last turn puts the first hop on the z axis, where azimuth has no meaning.
    let onto_pole = Rotation3::rotation_between(&Point::new(9.0, 5.0, 2.0), &Point::z()).unwrap().euler_angles();
    for cell in [
        "",
        "cell = { model = 'tr38901', polarization = 'vertical' }",
        "cell.model = 'physical-optics'",
        "imperfections.incidence_angle = true",
    ] {
        for wavefront in ["planar", "spherical"] {
            let upright = scene([0.0; 3], cell, wavefront);
            for turn_deg in
                [[37.0, 0.0, 0.0], [-113.0, 58.0, 141.0], [onto_pole.2, onto_pole.1, onto_pole.0].map(f64::to_degrees)]
            {
                let turned = scene(turn_deg, cell, wavefront);
                for part in [Part::Direct, Part::Route(0), Part::Route(1)] {
                    assert_same(&taps(&turned, part, 0.0).1, &taps(&upright, part, 0.0).1, 1e-9);
                    assert_near(turned.pathloss_db(part).unwrap(), upright.pathloss_db(part).unwrap(), 1e-8);
                }
            }
        }
    }
}
