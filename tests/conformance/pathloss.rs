//! Path loss, shadow fading and the probability of a line of sight.

use rischan::{Condition, Environment, PathlossModel};

use crate::{Worst, rows};

#[test]
fn path_loss_is_within_a_hundredth_of_a_decibel() {
    let (rows, mut loss, mut exact) = (rows("pathloss_vectors.csv"), Worst::within(0.01), Worst::within(1e-8));
    for row in &rows {
        let environment = row.text("scenario").parse().unwrap();
        let mut model =
            PathlossModel::new(environment, row.number("fc_ghz") * 1e9, row.number("h_bs_m"), row.number("h_ut_m"));
        model.optional_nlos = row.text("condition") == "NLOS_optional";
        model.building_height_m = row.optional("building_height_m");
        model.street_width_m = row.optional("street_width_m");
        model.vegetation_density = row.optional("vegetation_density");
        model.clutter_density = row.optional("clutter_density");
        model.clutter_size_m = row.optional("clutter_size_m");
        model.clutter_height_m =
            row.optional("clutter_height_m").filter(|_| matches!(environment, Environment::InfSh | Environment::InfDh));

        let condition = if row.text("condition") == "LOS" { Condition::Los } else { Condition::Nlos };
        let (distance_m, mut out) = ([row.number("d2d_m")], [0.0]);
        model.pathloss_db(condition, &distance_m, &mut out).unwrap();
        loss.compare(out[0], row.number("pathloss_db"), row);
        model.shadow_sigma_db(condition, &distance_m, &mut out).unwrap();
        exact.compare(out[0], row.number("shadow_sigma_db"), row);
        model.los_probability(&distance_m, &mut out).unwrap();
        exact.compare(out[0], row.number("los_probability"), row);
    }
    println!(
        "path loss: {} rows, off by {:.0e} dB at most; LOS probability by {:.0e}",
        rows.len(),
        loss.difference,
        exact.difference
    );
}
