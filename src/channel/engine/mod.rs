//! From rays to coefficients.
//!
//! A route is evaluated from one end. That end's array and hop make a [`Feed`]: what each wave brings to the first
//! surface. A [`Reflector`] sends it into the waves of the next hop, and a [`Cascade`] collects those with the feed
//! from the other end. Each is built once, and then brought to any time without allocating.

mod beam;
mod cascade;
mod cell_sum;
mod cell_terms;
mod cost;
mod direct;
mod feed;
mod mean_power;
mod near;
mod pairs;
mod ports;
mod reflector;
mod view;

pub use beam::{Context, PanelState, Step};
pub use cascade::Cascade;
pub use cell_terms::{Term, cell_matrices, cell_terms};
#[cfg(feature = "internals")]
pub use cost::{Method, with_method};
pub use direct::Direct;
pub use mean_power::{mean_power, mean_surface_gain};
