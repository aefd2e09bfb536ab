//! A validated node.

use std::sync::Arc;

use num_complex::Complex64;

use super::motion::Motion;
use crate::antenna::Array;
use crate::choice::{Beams, NodeKind};
use crate::error::{Result, error};
use crate::geometry::{Direction, Frame, Vector, rayleigh_distance_m};
use crate::propagation::Enclosure;
use crate::random::Key;
use crate::surface::pathloss::EmpiricalLoss;
use crate::surface::{Panel, Target};

#[derive(Clone, Debug)]
pub struct Node {
    pub name: String,
    pub kind: NodeKind,
    /// Of its name. The sectors of a site all have the first one's.
    pub key: Key,
    pub motion: Motion,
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

impl Node {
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
