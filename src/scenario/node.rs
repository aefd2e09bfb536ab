//! A validated node.

use std::sync::Arc;

use num_complex::Complex64;

use super::motion::Motion;
use crate::antenna::Array;
use crate::choice::{Beams, NodeKind};
use crate::error::{Result, error, filled};
use crate::geometry::{Direction, Frame, Jones, Seen, Vector, dot, rayleigh_distance_m};
use crate::kernel::{cis_turns, vectorized};
use crate::propagation::Enclosure;
use crate::random::{Key, purpose};
use crate::surface::pathloss::EmpiricalLoss;
use crate::surface::{Panel, Target};

#[derive(Clone, Debug)]
pub struct Node {
    pub name: String,
    pub kind: NodeKind,
    /// Of its name. The sectors of a site all have the first one's.
    pub key: Key,
    pub motion: Motion,
    /// In a layout that wraps around: how far this image of the node is from the place whose draws it has.
    pub image_m: Vector,
    pub orientation_deg: [f64; 3],
    pub frame: Frame,
    pub enclosure: Enclosure,
    pub body: Body,
}

#[derive(Clone, Debug)]
pub enum Body {
    Array(Array),
    Surface(Box<Surface>),
}

#[derive(Clone, Debug)]
pub struct Surface {
    pub panel: Panel,
    pub control: Control,
    pub loss: RouteLoss,
}

/// The weights that a surface has in a fresh draw.
#[derive(Clone, Debug)]
pub enum Control {
    Specular,
    Random,
    Weights(Arc<[Complex64]>),
    /// By the nodes' indices.
    Steer {
        from: usize,
        to: Vec<usize>,
        beams: Beams,
    },
}

/// The path loss model of the route over one surface.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RouteLoss {
    Geometric,
    RayAveraged,
    GivenRcs { rcs_dbsm: f64 },
    Empirical(EmpiricalLoss),
}

impl Array {
    /// The far field of the first `ports` toward each direction, the port fastest, in global theta and phi components.
    pub fn port_fields(&self, ports: usize, directions: &[Seen], wavelength_m: f64) -> Result<Vec<Jones>> {
        let (fields, positions) = (self.fields(directions), self.positions_m.len());
        let mut port_fields = filled([Complex64::ZERO; 2], ports * directions.len())?;
        let units = [0, 1, 2].map(|axis| directions.iter().map(|seen| seen.local.unit()[axis]).collect::<Vec<f64>>());
        let mut factors = vec![Complex64::ZERO; directions.len()];
        for port in 0..ports {
            let single = [(port, Complex64::ONE)];
            let members = self.ports.as_ref().map_or(&single[..], |ports| &ports[port]);
            // Elements of one slant share their field, and differ in phase alone.
            for alike in members.chunk_by(|a, b| a.0 / positions == b.0 / positions) {
                factors.fill(Complex64::ZERO);
                for &(element, weight) in alike {
                    let offset = self.positions_m[element % positions].map(|offset_m| offset_m / wavelength_m);
                    vectorized(
                        #[inline(always)]
                        || {
                            for (((factor, &x), &y), &z) in
                                factors.iter_mut().zip(&units[0]).zip(&units[1]).zip(&units[2])
                            {
                                *factor += weight * cis_turns::<f64>(dot([x, y, z], offset));
                            }
                        },
                    );
                }
                let sums = port_fields.iter_mut().skip(port).step_by(ports);
                for ((sum, field), factor) in sums.zip(&fields[alike[0].0 / positions]).zip(&factors) {
                    *sum = [sum[0] + field[0] * factor, sum[1] + field[1] * factor];
                }
            }
        }
        Ok(port_fields)
    }
}

impl Node {
    /// A node of the same build elsewhere, with draws of its own.
    pub fn placed(&self, key: Key, position_m: Vector, velocity_mps: Vector, orientation_deg: [f64; 3]) -> Self {
        let motion = Motion::Steady { start_m: position_m, velocity_mps };
        Self { key, motion, orientation_deg, frame: Frame::from_degrees(orientation_deg), ..self.clone() }
    }

    /// The image of a node in steady motion, `shift_m` away.
    pub fn image(&self, shift_m: Vector) -> Self {
        let (start_m, velocity_mps) = self.motion.at(0.0);
        Self { motion: Motion::Steady { start_m: start_m + shift_m, velocity_mps }, image_m: shift_m, ..self.clone() }
    }

    /// The key of its own draws.
    pub fn own_key(&self, seed: u64) -> Key {
        Key::new(seed).joined(purpose!("node")).joined(self.key)
    }

    /// At time 0.
    pub fn position_m(&self) -> Vector {
        self.motion.at(0.0).0
    }

    /// Of a base station or a terminal.
    pub fn array(&self) -> &Array {
        let Body::Array(array) = &self.body else { unreachable!("a surface is never the end of a link") };
        array
    }

    /// Of a node on a route.
    pub fn surface(&self) -> &Surface {
        self.as_surface().expect("routes hold surfaces only")
    }

    pub fn as_surface(&self) -> Result<&Surface> {
        let Body::Surface(surface) = &self.body else {
            return Err(error!(Invalid, "surface is \"{}\", but that is a {}", self.name, self.kind));
        };
        Ok(surface)
    }

    /// Along local x, y and z.
    pub fn size_m(&self) -> [f64; 3] {
        match &self.body {
            Body::Array(array) => array.size_m(),
            Body::Surface(surface) => {
                let [height_m, width_m] = surface.panel.lattice.size_m();
                [0.0, width_m, height_m]
            }
        }
    }

    pub fn rayleigh_distance_m(&self, wavelength_m: f64) -> f64 {
        rayleigh_distance_m(Vector::from(self.size_m()).norm(), wavelength_m)
    }

    /// What lies at a global offset from the node, as a point or as a direction only.
    pub fn target(&self, offset_m: Vector, spherical: bool) -> Target {
        let direction = self.frame.see(Direction::along(offset_m)).local;
        Target { direction, curvature_per_m: if spherical { 1.0 / offset_m.norm() } else { 0.0 } }
    }
}
