//! The system level: a layout of sectors, panels and users, and what each user receives in it.
//!
//! A [`Network`] is read into a [`Plan`](plan::Plan). Each drop places the nodes in a [`World`](world::World),
//! attaches the users, serves them, adds up the interference and schedules. All channels come from `channel`.

mod attach;
mod calibration;
mod choice;
mod description;
mod drop;
mod interference;
mod layout;
mod link;
mod metric;
mod placement;
mod plan;
mod schedule;
mod serve;
mod setting;
mod simulate;
mod spreads;
mod summary;
mod weights;
mod world;

pub use calibration::{Calibration, CalibrationLevel, Curve};
pub use choice::{Association, Combining, Facing, OtherWeights, Placement, Precoding, Weighting};
pub use description::{AnySetting, Group, Network};
pub use metric::{Metric, UserRecord};
pub use setting::NetworkSetting;
pub use simulate::{NetworkInfo, Placed};
pub(crate) use simulate::{check_drops, threads_for_each};
pub use summary::{Distribution, Statistic, Summary};
