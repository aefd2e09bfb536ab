//! The field of the clause 7.3 element in the global frame.

use rischan::{Complex64, Environment, NodeKind, Owner, Scenario, Setting, SlantModel};

use crate::{Worst, rows};

#[test]
fn field_patterns_are_within_a_millionth() {
    let (rows, mut worst) = (rows("antenna_vectors.csv"), Worst::within(1e-6));
    for row in &rows {
        let model = match row.text("pol_model") {
            "2" => SlantModel::Uniform,
            "1" => SlantModel::Dipole,
            _ => SlantModel::Turned,
        };
        let (mut scenario, node) = (Scenario::new(Environment::FreeSpace, 1e9).unwrap(), Owner::Node("bs"));
        scenario.add_node(NodeKind::BaseStation, "bs", [0.0; 3]).unwrap();
        scenario
            .set(
                node,
                Setting::OrientationDeg,
                ["bearing_deg", "downtilt_deg", "slant_deg"].map(|column| row.number(column)),
            )
            .unwrap();
        scenario.set(node, Setting::ArrayElement, "tr38901").unwrap();
        scenario.set(node, Setting::ArraySlantsDeg, row.number("pol_slant_deg")).unwrap();
        scenario.set(node, Setting::ArraySlantModel, model).unwrap();
        let mut field = [Complex64::ZERO; 2];
        scenario.array_pattern("bs", &[[row.number("zenith_deg"), row.number("azimuth_deg")]], &mut field).unwrap();
        for (component, column) in field.iter().zip(["f_theta_linear", "f_phi_linear"]) {
            worst.compare(component.re, row.number(column), row);
            worst.compare(component.im, 0.0, row);
        }
    }
    println!("field patterns: {} rows, off by {:.0e} at most", rows.len(), worst.difference);
}
