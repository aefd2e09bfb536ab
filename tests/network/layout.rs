//! Where sites, panels and users are.

use std::f64::consts::PI;

use rischan::{Metric, Network, NodeKind, Placed};

use crate::{assert_near, column, mean, network};

const URBAN: &str = "environment = 'UMa'\ncarrier_hz = 3.5e9\n";
const RADIUS_M: f64 = 288.675;

fn apart_m(a: &Placed, b: &Placed) -> f64 {
    (a.position_m[0] - b.position_m[0]).hypot(a.position_m[1] - b.position_m[1])
}

fn azimuth_deg(from: &Placed, to: &Placed) -> f64 {
    (to.position_m[1] - from.position_m[1]).atan2(to.position_m[0] - from.position_m[0]).to_degrees()
}

fn wrapped_deg(angle_deg: f64) -> f64 {
    (angle_deg + 180.0).rem_euclid(360.0) - 180.0
}

/// Each panel or user with the sector that it lies in.
fn with_sectors(network: &Network, kind: NodeKind) -> Vec<(Placed, Placed)> {
    let [sectors, nodes] = [NodeKind::BaseStation, kind].map(|kind| network.layout(3, 0, kind).unwrap());
    nodes.iter().enumerate().map(|(index, &node)| (sectors[index * sectors.len() / nodes.len()], node)).collect()
}

#[test]
fn hexagonal_sites_have_six_neighbours_and_point_at_three() {
    let sectors = network(URBAN, "layout.sites = 19").layout(0, 0, NodeKind::BaseStation).unwrap();
    assert_eq!(sectors.len(), 57);
    for sector in &sectors[..21] {
        let near: Vec<_> =
            sectors.iter().step_by(3).filter(|site| (1.0..501.0).contains(&apart_m(sector, site))).collect();
        assert_eq!(near.len(), 6);
        near.iter().for_each(|site| assert_near(apart_m(sector, site), 500.0, 1e-9));
        assert!(
            near.iter().any(|site| wrapped_deg(azimuth_deg(sector, site) - sector.orientation_deg[0]).abs() < 1e-9)
        );
    }
}

#[test]
fn with_wrap_around_every_site_has_the_surroundings_of_the_central_one() {
    for sites in [7, 19] {
        let text = "environment = 'free-space'\ncarrier_hz = 3.5e9\nbase_station.array.element = 'tr38901'
            terminal = { azimuths_deg = 11, distances_m = 40 }";
        let heard = |wrap: bool| {
            let users =
                network(text, &format!("layout = {{ sites = {sites}, wrap_around = {wrap} }}")).simulate(0, 0, 1);
            column(&users.unwrap(), Metric::InterferenceDirectDbm)
        };
        let (open, wrapped) = (heard(false), heard(true));
        wrapped.iter().enumerate().for_each(|(user, &found)| assert_near(found, open[user % 3], 1e-9));
        assert!(open.iter().any(|found| (found - open[0]).abs() > 0.1));
    }
}

#[test]
fn halls_have_the_grids_of_the_standard_and_are_filled_evenly() {
    for (environment, sectors, corner_m, hall_m) in
        [("InH-open", 36, [-50.0, -10.0, 3.0], [120.0, 50.0]), ("InF-SH", 18, [-125.0, -50.0, 8.0], [300.0, 150.0])]
    {
        let network = network(URBAN, &format!("environment = '{environment}'\nterminal.per_sector = 400"));
        let stations = network.layout(0, 0, NodeKind::BaseStation).unwrap();
        assert_eq!((stations.len(), stations[0].position_m), (sectors, corner_m));
        let users = network.layout(0, 0, NodeKind::Terminal).unwrap();
        for (axis, side_m) in hall_m.into_iter().enumerate() {
            assert!(users.iter().all(|user| user.position_m[axis].abs() <= side_m / 2.0));
            assert_near(mean(users.iter().map(|user| (user.position_m[axis] / side_m).powi(2))), 1.0 / 12.0, 0.003);
        }
    }
}

#[test]
fn a_given_place_outside_the_hall_is_refused() {
    let outside = network(URBAN, "environment = 'InH-open'\nterminal = { azimuths_deg = 0, distances_m = 12 }");
    assert!(outside.check().unwrap_err().to_string().contains("outside the hall"));
}

#[test]
fn uniform_users_fill_their_hexagon_outside_the_least_distance() {
    let users = with_sectors(&network(URBAN, "terminal.per_sector = 700"), NodeKind::Terminal);
    let distances_m = || users.iter().map(|(sector, user)| apart_m(sector, user));
    assert!(distances_m().all(|distance_m| (35.0..=RADIUS_M).contains(&distance_m)));
    let (hexagon_m2, hole_m2) = (500.0 * 500.0 * 3f64.sqrt() / 2.0, PI * 35.0 * 35.0);
    let share = mean(distances_m().map(|distance_m| f64::from(distance_m < 200.0)));
    assert_near(share, (PI * 200.0 * 200.0 - hole_m2) / (hexagon_m2 - hole_m2), 0.015);
}

#[test]
fn panels_keep_to_their_ring_their_spacing_and_their_facing() {
    let text = format!("{URBAN}surface = {{ rows = 4, columns = 4, per_sector = 8, least_spacing_m = 25 }}");
    for (placement, facing, radii) in [("edge", "site", 0.9..=1.0), ("mid-cell", "side-on", 0.45..=0.55)] {
        let changes =
            format!("surface = {{ placement = '{placement}', facing = '{facing}', orientation_deg = [0, 10, 0] }}");
        let panels = with_sectors(&network(&text, &changes), NodeKind::Surface);
        for (index, (sector, panel)) in panels.iter().enumerate() {
            assert!(radii.contains(&(apart_m(sector, panel) / RADIUS_M)));
            assert!(wrapped_deg(azimuth_deg(sector, panel) - sector.orientation_deg[0]).abs() <= 60.0);
            assert!(panels[index / 24 * 24..index].iter().all(|(_, other)| apart_m(panel, other) >= 25.0));
            let off_site_deg = wrapped_deg(azimuth_deg(panel, sector) - panel.orientation_deg[0]).abs();
            let off_boresight_deg = wrapped_deg(panel.orientation_deg[0] - sector.orientation_deg[0]).abs();
            assert_near(if facing == "site" { off_site_deg } else { off_boresight_deg - 90.0 }, 0.0, 1e-9);
            assert!(off_site_deg <= 90.0 && panel.orientation_deg[1] == 10.0);
        }
    }
    let crowded = network(&text, "surface = { placement = 'edge', least_spacing_m = 300 }").simulate(0, 0, 1);
    assert!(crowded.unwrap_err().to_string().contains("no room"));
}

#[test]
fn given_panels_are_where_they_are_put() {
    let changes = "surface = { rows = 4, columns = 4, azimuths_deg = [-20, 35], distances_m = 120, height_m = [8, 12], \
                   facing = 'given', orientation_deg = [170, 5, 0] }";
    for (index, (sector, panel)) in with_sectors(&network(URBAN, changes), NodeKind::Surface).iter().enumerate() {
        assert_near(
            wrapped_deg(azimuth_deg(sector, panel) - sector.orientation_deg[0]),
            [-20.0, 35.0][index % 2],
            1e-9,
        );
        assert_near(apart_m(sector, panel), 120.0, 1e-9);
        assert_eq!(
            (panel.position_m[2], panel.orientation_deg[0]),
            ([8.0, 12.0][index % 2], sector.orientation_deg[0] + 170.0)
        );
    }
}

#[test]
fn indoor_users_are_on_the_floors_of_their_buildings() {
    let changes = "layout.sites = 1\nterminal = { per_sector = 3000, penetration = 'random', floors = [4, 8] }";
    let users = network(URBAN, changes).simulate(0, 0, 1).unwrap();
    assert_near(mean(column(&users, Metric::Indoor)), 0.8, 0.015);
    let heights_m =
        |indoor: f64| users.iter().filter(move |user| user[Metric::Indoor] == indoor).map(|user| user[Metric::HeightM]);
    assert!(heights_m(0.0).all(|height_m| height_m == 1.5));
    // The mean building has 6 floors, and its mean user is 2.5 floors up.
    assert_near(mean(heights_m(1.0)), 1.5 + 3.0 * 2.5, 0.2);
}
