//! Path loss as plain calls, and as the model of a route.

use std::f64::consts::PI;

use rand::RngExt;

use crate::cascade::Setup;
use crate::literal::Cell;
use crate::support::*;

fn loss_db(model: PathlossModel, condition: Condition, distance_m: f64) -> f64 {
    let mut out = [0.0];
    model.pathloss_db(condition, &[distance_m], &mut out).unwrap();
    out[0]
}

fn los_probability(model: PathlossModel, distance_m: f64) -> f64 {
    let mut out = [0.0];
    model.los_probability(&[distance_m], &mut out).unwrap();
    out[0]
}

#[test]
fn path_loss_follows_table_7_4_1_1() {
    let (uma, lg) = (PathlossModel::new(Environment::Uma, 3.5e9, 25.0, 1.5), f64::log10);
    assert_near(loss_db(uma, Condition::Los, 100.0), 83.14, 0.005);
    assert_near(
        loss_db(uma, Condition::Los, 2000.0),
        28.0 + 40.0 * lg(2000f64.hypot(23.5)) + 20.0 * lg(3.5) - 9.0 * lg(560.0 * 560.0 + 23.5 * 23.5),
        1e-9,
    );
    assert_near(loss_db(uma, Condition::Nlos, 300.0), 13.54 + 39.08 * lg(300f64.hypot(23.5)) + 20.0 * lg(3.5), 1e-9);
    let dense = PathlossModel::new(Environment::InfDl, 28e9, 1.5, 1.5);
    assert_near(loss_db(dense, Condition::Nlos, 10.0), 33.0 + 25.5 + 20.0 * lg(28.0), 1e-9);
    assert_near(loss_db(dense, Condition::Nlos, 100.0), 18.6 + 71.4 + 20.0 * lg(28.0), 1e-9);
    assert_near(los_probability(dense, 4.0), 0.4 * 0.4, 1e-12);
    assert!(uma.pathloss_db(Condition::Los, &[100.0, 6000.0], &mut [0.0; 2]).unwrap().concat().contains("6000 m"));

    let scenario = link(
        "environment = 'UMa'\ncarrier_hz = 3.5e9\nhops.bs_ue = { condition = 'los', shadowing = false }",
        [[0.0, 0.0, 25.0], [100.0, 0.0, 1.5]],
        "",
        "",
    );
    assert_near(downlink(&scenario, 0).pathloss_db(Part::Direct).unwrap(), 83.14, 0.005);
    assert_eq!(scenario.info().unwrap().tables, Tables::V17);
}

#[test]
fn high_nodes_follow_tr_36_777() {
    let (lg, first_metre_db) = (f64::log10, 20.0 * (40.0 * PI * 2.0 / 3.0).log10());
    let [uma, umi, rma] = [(Environment::Uma, 25.0), (Environment::Umi, 10.0), (Environment::Rma, 35.0)]
        .map(|(environment, bs_m)| PathlossModel::new(environment, 2e9, bs_m, 30.0));
    assert_near(loss_db(uma, Condition::Los, 3000.0), 28.0 + 22.0 * lg(3000f64.hypot(5.0)) + 20.0 * lg(2.0), 1e-9);
    assert_near(
        loss_db(uma, Condition::Nlos, 500.0),
        -17.5 + (46.0 - 7.0 * lg(30.0)) * lg(500f64.hypot(5.0)) + first_metre_db,
        1e-9,
    );
    assert_near(
        loss_db(umi, Condition::Nlos, 500.0),
        32.4 + (43.2 - 7.6 * lg(30.0)) * lg(500f64.hypot(20.0)) + 20.0 * lg(2.0),
        1e-9,
    );
    assert_near(
        loss_db(rma, Condition::Los, 500.0),
        (23.9 - 1.8 * lg(30.0)) * lg(500f64.hypot(5.0)) + first_metre_db,
        1e-9,
    );
    assert_near(los_probability(uma, 900.0), 0.02 + (-900.0 / (4300.0 * lg(30.0) - 3800.0)).exp() * 0.98, 1e-12);
    assert_eq!(los_probability(PathlossModel::new(Environment::Uma, 2e9, 25.0, 120.0), 3000.0), 1.0);

    let drone = link(
        "environment = 'UMa'\ncarrier_hz = 2e9\nhops.bs_ue.condition = 'los'",
        [[0.0, 0.0, 25.0], [300.0, 0.0, 80.0]],
        "",
        "",
    );
    let infos: Vec<HopInfo> = (0..1000).map(|seed| downlink(&drone, seed).hop_info("bs", "ue").unwrap()).collect();
    assert_moments(
        &infos.iter().map(|info| info.shadowing_db).collect::<Vec<_>>(),
        0.0,
        4.64 * (-0.0066f64 * 80.0).exp(),
    );
    assert!(infos.iter().all(|info| info.k_factor_db == 15.0));
}

#[test]
fn equation_3_1_gives_the_loss_of_a_focused_panel() {
    let (hop, area_m2, mut out) =
        (PathlossModel::new(Environment::FreeSpace, 28e9, 0.0, 0.0), (8.0 * LIGHT_MPS / 28e9).powi(2), [0.0; 2]);
    let rcs_dbsm = ideal_rcs_dbsm(area_m2, 28e9, [0.0, 0.0]).unwrap();
    cascaded_pathloss_db(
        [(&hop, Condition::Los, &[100.0, 200.0]), (&hop, Condition::Los, &[50.0, 50.0])],
        rcs_dbsm,
        &mut out,
    )
    .unwrap();
    assert_near(out[0], 138.65, 0.005);
    assert_near(out[1] - out[0], db(4.0), 1e-9);
}

#[test]
fn parts_add_as_powers_and_the_power_control_factor_scales_the_direct_one() {
    let mut scenario = Setup::new(Cell::Cosine, [30, 30], "nlos", "planar").scenario();
    let gains = |scenario: &Scenario, seed: u64| {
        let channel = downlink(scenario, seed);
        [Part::Total, Part::Direct, Part::Cascaded].map(|part| 10f64.powf(-channel.pathloss_db(part).unwrap() / 10.0))
    };
    let plain = scenario.clone();
    scenario.set(Owner::Scenario, Setting::PowerControlNlos, [0.8, 0.1]).unwrap();
    scenario.set(Owner::Scenario, Setting::PowerControlLos, [0.1, 0.0]).unwrap();
    let factors: Vec<f64> = (0..300).map(|seed| gains(&scenario, seed)[1] / gains(&plain, seed)[1]).collect();
    assert_moments(&factors, 0.8, 0.1);
    let [total, direct, cascaded] = gains(&scenario, 0);
    assert_near(total / (direct + cascaded), 1.0, 1e-12);
    let direct_power = |scenario: &Scenario| power(&taps(&downlink(scenario, 0), Part::Direct, 0.0).1);
    assert_near(direct_power(&scenario) / direct_power(&plain), factors[0], 1e-12);
    scenario.set(Owner::Scenario, Setting::PowerControlNlos, [0.0, 1.0]).unwrap();
    assert_share((0..300).map(|seed| gains(&scenario, seed)[1] == 0.0), 0.5);
}

#[test]
fn a_modelled_route_has_exactly_its_loss_when_ideally_steered() {
    let (lg, cos) = (f64::log10, |angle_deg: f64| angle_deg.to_radians().cos());
    let area_m2 = 20.0 * 20.0 * 0.005 * 0.005;
    let free_space_db =
        |d1: f64, d2: f64, t: f64, r: f64| -20.0 * lg(area_m2 * (cos(t) * cos(r)).sqrt() / (4.0 * PI * d1 * d2));
    let exponents = "distance_exponents = [2.2, 1.7], angle_exponents = [1.5, 0.6]";
    let cases = [
        (
            format!("model = 'fi', intercept_db = 50, {exponents}"),
            50.0 + 22.0 * lg(30.0) + 17.0 * lg(3.0) - 15.0 * lg(cos(20.0)) - 6.0 * lg(cos(50.0)),
        ),
        (
            format!("model = 'ci', reference_distances_m = [2, 4], reference_angles_deg = [10, 40], {exponents}"),
            free_space_db(2.0, 4.0, 10.0, 40.0) + 22.0 * lg(15.0) + 17.0 * lg(0.75)
                - 15.0 * lg(cos(20.0) / cos(10.0))
                - 6.0 * lg(cos(50.0) / cos(40.0)),
        ),
        ("model = 'fi'".to_owned(), free_space_db(30.0, 3.0, 20.0, 50.0)),
        (
            "model = 'given-rcs', rcs_dbsm = 7".to_owned(),
            friis_db(30.0, 28e9) + friis_db(3.0, 28e9) + db((LIGHT_MPS / 28e9).powi(2) / (4.0 * PI)) - 7.0,
        ),
    ];
    for (model, expected_db) in cases {
        for wavefront in ["planar", "spherical"] {
            let keys = "rows = 20\ncolumns = 20\nspacing_m = 0.005\ncell.model = 'tr38901'\nsteer = { from = 'bs', to = 'ue' }";
            let draw = |keys: &str| {
                downlink(
                    &over_panel(
                        &format!("carrier_hz = 28e9\nwavefront = '{wavefront}'"),
                        [at(30.0, 20.0), at(3.0, -50.0)],
                        keys,
                    ),
                    0,
                )
            };
            let (mut modelled, mut physical) = (draw(&format!("{keys}\npathloss = {{ {model} }}")), draw(keys));
            assert_near(modelled.pathloss_db(Part::Cascaded).unwrap(), expected_db, 1e-6);
            assert_near(-gain_db(&modelled), expected_db, 1e-3);
            // Other weights fall below it by their own pattern.
            let steered_db = gain_db(&physical);
            for channel in [&mut modelled, &mut physical] {
                channel.randomize("ris", 1).unwrap();
            }
            assert_near(-gain_db(&modelled) - expected_db, steered_db - gain_db(&physical), 1e-3);
        }
    }
}

#[test]
fn an_empirical_model_brings_its_own_shadowing_in_place_of_the_hops() {
    let mut scenario = Setup::new(Cell::Cosine, [4, 4], "los", "planar").scenario();
    scenario.set(Owner::Node("ris"), Setting::PathlossModel, CascadeLoss::Fi).unwrap();
    let losses_db = |scenario: &Scenario| {
        (0..400).map(|seed| downlink(scenario, seed).pathloss_db(Part::Cascaded).unwrap()).collect::<Vec<_>>()
    };
    let steady = losses_db(&scenario);
    assert_moments(&steady, steady[0], 0.0);
    scenario.set(Owner::Node("ris"), Setting::PathlossShadowSigmaDb, 3).unwrap();
    assert_moments(&losses_db(&scenario), steady[0], 3.0);
}

#[test]
fn the_ray_averaged_cross_section_weighs_each_pair_by_its_power() {
    let keys = "rows = 6\ncolumns = 5\nphases = 'random'\npathloss.model = 'ray-averaged'";
    let mut scenario = over_panel("carrier_hz = 28e9\nwavefront = 'planar'", [at(30.0, 0.0), at(20.0, 0.0)], keys);
    let (incoming, outgoing) = (
        [([80.0, 10.0], 3e-6), ([100.0, -40.0], 1e-6)],
        [([70.0, 30.0], 1e-5), ([95.0, 0.0], 2e-5), ([90.0, 170.0], 1e-5)],
    );
    for (other, rays) in [("bs", &incoming[..]), ("ue", &outgoing)] {
        let supplied = |&(angles_deg, power): &([f64; 2], f64)| {
            let mut ray = ray(1e-7, angles_deg, [90.0, 0.0]);
            ray.power = power;
            ray
        };
        scenario.set_rays("ris", other, &rays.iter().map(supplied).collect::<Vec<_>>()).unwrap();
    }
    let channel = downlink(&scenario, 0);
    let pairs = incoming.iter().flat_map(|from| outgoing.iter().map(move |to| (from, to)));
    let gain: f64 =
        pairs.map(|(from, to)| from.1 * to.1 * crate::cells::pattern(&channel, from.0, to.0)[0].norm_sqr()).sum();
    assert_near(channel.pathloss_db(Part::Cascaded).unwrap(), -db(gain), 1e-9);
    // Between vertical isotropic antennas, that is also the mean gain.
    assert_near(channel.mean_gain_db(Part::Cascaded).unwrap(), db(gain), 1e-9);
}

fn geometries(count: usize) -> Vec<RouteGeometry> {
    let mut generator = generator(3);
    let mut pair = |high: f64| [(); 2].map(|()| generator.random_range(1.0..high));
    (0..count).map(|_| RouteGeometry { distances_m: pair(80.0), angles_deg: pair(80.0) }).collect()
}

#[test]
fn a_fit_recovers_known_parameters() {
    let (points, lg) = (geometries(4000), f64::log10);
    let law_db = |point: &RouteGeometry| {
        let cosines = point.angles_deg.map(|angle_deg| angle_deg.to_radians().cos());
        31.0 + 19.0 * lg(point.distances_m[0]) + 24.0 * lg(point.distances_m[1])
            - 8.0 * lg(cosines[0])
            - 13.0 * lg(cosines[1])
    };
    let exact_db: Vec<f64> = points.iter().map(law_db).collect();
    let parameters = |model: &EmpiricalLoss| [model.distance_exponents, model.angle_exponents].concat();
    let mut fitted = EmpiricalLoss::fit_fi(&points[..7], &exact_db[..7]).unwrap();
    assert_near(fitted.intercept_db, 31.0, 1e-8);

    let mut start = EmpiricalLoss::free_space(0.1, points[0]).unwrap();
    start.intercept_db = exact_db[0];
    let close_in = start.fit_ci(&points[1..5], &exact_db[1..5]).unwrap();
    fitted.shadow_sigma_db = 2.5;
    let mut noisy_db = vec![0.0; 4000];
    fitted.pathloss_db(&points, Some(1), &mut noisy_db).unwrap();
    let noisy = EmpiricalLoss::fit_fi(&points, &noisy_db).unwrap();
    assert_near(noisy.shadow_sigma_db, 2.5, 4.0 * 2.5 / 8000f64.sqrt());
    // The standard error of an exponent is 2.5 dB over sqrt(4000) times the spread of its term, which is at least 2 dB.
    for (model, tolerance) in [(fitted, 1e-8), (close_in, 1e-8), (noisy, 0.08)] {
        parameters(&model)
            .into_iter()
            .zip([1.9, 2.4, 0.8, 1.3])
            .for_each(|(found, expected)| assert_near(found, expected, tolerance));
    }
}

#[test]
fn a_fit_names_what_its_points_lack() {
    assert_fails(EmpiricalLoss::fit_fi(&geometries(4), &[90.0; 4]), &["too few", "5 unknowns"]);
    let changed = |change: fn(&mut RouteGeometry)| {
        let mut points = geometries(30);
        points.iter_mut().for_each(change);
        EmpiricalLoss::fit_fi(&points, &[90.0; 30])
    };
    assert_fails(changed(|point| point.distances_m[1] = 2.0 * point.distances_m[0]), &["collinear", "second distance"]);
    assert_fails(changed(|point| point.angles_deg[0] = 45.0), &["collinear", "incoming angle"]);
    assert_fails(changed(|point| point.angles_deg[1] = 90.0), &["geometries[0]", "angles_deg[1]"]);
}
