//! Every cell of the fast fading tables and of the delay lines.

use rischan::internals::delay_line_tables::Profile;
use rischan::internals::tables::{Column, LEAST_CLUSTER_DS_NS, RAYS_PER_CLUSTER, State};
use rischan::{Condition, Environment, Fading, PathlossModel, Scenario};

use crate::{Row, Worst, rows};

const ORDER: [&str; 7] = ["sf", "k", "ds", "asd", "asa", "zsd", "zsa"];

fn shadow_sigma_db(environment: Environment, state: State, distance_m: f64) -> f64 {
    let (condition, mut out) = (if state == State::Los { Condition::Los } else { Condition::Nlos }, [0.0]);
    PathlossModel::new(environment, 1e9, 30.0, 1.5).shadow_sigma_db(condition, &[distance_m], &mut out).unwrap();
    out[0]
}

/// The library's value of a row's parameter. A name that it does not know fails the test.
fn value(row: &Row, carrier_hz: f64) -> f64 {
    let environment: Environment = match row.text("scenario") {
        "InH" => "InH-open",
        "InF" => "InF-SL",
        other => other,
    }
    .parse()
    .unwrap();
    let state = match row.text("condition") {
        "LOS" => State::Los,
        "NLOS" => State::Nlos,
        _ => State::OutdoorToIndoor,
    };
    let column = Column::of(environment, row.text("version").parse().unwrap(), state);
    let at = |(fixed, slope): (f64, f64)| fixed + slope * column.lg_carrier(carrier_hz);
    let place = |name: &str| ORDER.iter().position(|other| *other == name).unwrap();
    let spread =
        |name: &str| [column.lg_ds, column.lg_asd, column.lg_asa, column.lg_zsd, column.lg_zsa][place(name) - 2];
    match row.text("parameter").split('_').collect::<Vec<_>>()[..] {
        ["corr", a, b] => {
            column.cross_correlations[(0..place(a).max(place(b))).sum::<usize>() + place(a).min(place(b))]
        }
        ["dcorr", name] => column.correlation_distances_m[place(name)],
        ["sf", "sigma"] => column.indoor_shadow_sigma_db.unwrap_or(shadow_sigma_db(environment, state, 50.0)),
        ["sf", "sigma", side, "bp"] => {
            shadow_sigma_db(environment, state, if side == "before" { 50.0 } else { 4000.0 })
        }
        ["sf", "sigma", factory] => shadow_sigma_db(format!("InF-{factory}").parse().unwrap(), state, 50.0),
        ["k", moment] => column.k_factor_db[usize::from(moment == "sigma")],
        ["xpr", moment] => column.xpr_db[usize::from(moment == "sigma")],
        [name, "mu"] | [name, "mu", "base"] | [name, "mu", "hall", "offset"] => at(spread(name)[0]),
        [name, "sigma"] => at(spread(name)[1]),
        ["ds", "mu", "hall", term] => column.ds_hall_terms.unwrap()[usize::from(term == "const")],
        ["zsd", "mu", "per", "km"] => column.zsd_terms.unwrap().per_km,
        ["zsd", "mu", "per", "m"] => column.zsd_terms.unwrap().per_m,
        ["zsd", "mu", "min"] => column.zsd_terms.unwrap().least,
        ["r", "tau"] => column.delay_scaling,
        ["n", "clusters"] => column.clusters as f64,
        ["n", "rays"] => RAYS_PER_CLUSTER as f64,
        ["c", "ds"] => at(column.cluster_ds_ns).max(LEAST_CLUSTER_DS_NS),
        ["c", "asd"] => column.cluster_asd_deg,
        ["c", "asa"] => column.cluster_asa_deg,
        ["c", "zsa"] => column.cluster_zsa_deg,
        ["c", angle, "nlos"] => column.angle_scaling()[usize::from(angle == "theta")],
        ["zeta"] => column.cluster_shadowing_db,
        _ => panic!("unknown parameter in {row:?}"),
    }
}

#[test]
fn every_parameter_row_matches() {
    let (rows, mut worst) = (rows("lsp_parameters.csv"), Worst::within(1e-12));
    for row in &rows {
        for carrier_ghz in [0.5, 1.5, 3.5, 7.0, 28.0, 100.0f64] {
            let fitted = row.number("a")
                + row.number("b") * (row.number("c_ghz") + carrier_ghz.max(row.number("fc_floor_ghz"))).log10();
            worst.compare(
                value(row, carrier_ghz * 1e9),
                fitted.max(row.optional("lower_bound").unwrap_or(f64::MIN)),
                row,
            );
        }
    }
    println!("parameters: {} rows at 6 carriers, off by {:.0e} at most", rows.len(), worst.difference);
}

#[test]
fn every_delay_line_row_matches() {
    let (rows, mut worst) = (rows("cdl_tdl.csv"), Worst::within(1e-9));
    for table in rows.chunk_by(|a, b| a.text("model") == b.text("model")) {
        let (model, whole) =
            (table[0].text("model"), table.iter().map(|row| 10f64.powf(row.number("power_db") / 10.0)).sum::<f64>());
        let text = format!(
            "environment = 'free-space'\ncarrier_hz = 1e9\nhops.bs_ue = {{ fading = '{model}', delay_spread_s = 1e-6 }}\n\
             base_station = {{ name = 'bs', position_m = [0, 0, 0] }}\nterminal = {{ name = 'ue', position_m = [9, 0, 0] }}"
        );
        let rays = Scenario::parse(text).unwrap().draw("bs", "ue", 0).unwrap().rays("bs", "ue").unwrap();
        let profile = Profile::of(model.parse::<Fading>().unwrap()).unwrap();
        assert_eq!(table.len(), profile.rows.len() + usize::from(profile.specular_db.is_some()));
        for row in table {
            let (cluster, specular) = (row.number("cluster") as usize - 1, row.number("specular") == 1.0);
            let own = |index: usize| {
                rays[index].cluster as usize == cluster && (index == 0 && profile.specular_db.is_some()) == specular
            };
            let own: Vec<_> = (0..rays.len()).filter(|&index| own(index)).map(|index| rays[index]).collect();
            let share = own.iter().map(|ray| ray.power).sum::<f64>() / rays.iter().map(|ray| ray.power).sum::<f64>();
            worst.compare(10.0 * (share * whole).log10(), row.number("power_db"), row);
            worst.compare((own[0].delay_s - rays[0].delay_s) * 1e6, row.number("delay_normalized"), row);
            let tabulated =
                profile.rows[cluster][2..].iter().chain(&profile.cluster_spreads_deg).chain([&profile.xpr_db]);
            for (&found, column) in tabulated
                .zip("aod_deg aoa_deg zod_deg zoa_deg c_asd_deg c_asa_deg c_zsd_deg c_zsa_deg xpr_db".split(' '))
            {
                row.optional(column).into_iter().for_each(|expected| worst.compare(found, expected, row));
            }
        }
    }
    println!("delay lines: {} rows, off by {:.0e} at most", rows.len(), worst.difference);
}
