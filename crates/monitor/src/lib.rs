#![doc = include_str!("../README.md")]

// Each module uses only those before it here:
//   terms     `constants`, `options`, `error`, `alarm`, `note`, `row`
//   learning  `structure` finds the scale, cycles and trend; `baseline` estimates them; `noise` models the rest
//   scoring   `filter` scores one value; `jump` and `tracker` tell spikes from large shifts
//   testing   `bar` is what the evidence must reach, and `scan` finds the best starting point
//   running   `learned` holds what was learned, `outage` sets a stuck series aside, and `monitor` decides when to learn again

mod alarm;
mod bar;
mod baseline;
mod constants;
mod error;
mod filter;
mod jump;
mod learned;
mod monitor;
mod noise;
mod note;
mod options;
mod outage;
mod row;
mod scan;
mod structure;
mod tracker;

pub use alarm::Alarm;
pub use error::Error;
pub use monitor::Monitor;
pub use note::Note;
pub use options::Options;
