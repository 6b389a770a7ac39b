//! `charn simulate`: a seeded series with planted changes.

use std::io::{self, Write};

use charn_report::kit::csv;
use charn_report::kit::number::{Precision, count};
use charn_simulate::{Random, Simulation};
use clap::{ValueEnum, value_parser};
use serde::Serialize;

use crate::args::{OUTPUT, SeedArg};
use crate::embedded::Answer;
use crate::failure::usage;
use crate::model_args::StatedModelArgs;
use crate::output;

const EXAMPLES: &str = "Examples:
  charn simulate | charn detect -
  charn simulate --n 1000 --at 300,700 --shift 0.8,-0.5 --mean ar:0.5 --scale arch --noise student:5
  charn simulate --n 200 --at 120 --beta 0,8 --mean ar:0.5
  charn simulate --at 200 --slope 0.02 --spread 2
  charn simulate --no-change --seed 7 > quiet.csv";

/// A path of this length takes 1.6 GB while it is drawn.
const MAX_ROWS: i64 = 100_000_000;

/// Write a simulated series with planted changes, which are told on standard error
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The number of observations
    #[arg(long, short = 'n', default_value_t = 500, value_parser = value_parser!(u32).range(2..=MAX_ROWS))]
    n: u32,

    /// The number of observations before each change [default: equal segments]
    #[arg(long, value_name = "INDEX,...", value_delimiter = ',')]
    at: Vec<usize>,

    /// The shift in level at each change, which the series follows at once [default: 1, or none beside another kind]
    #[arg(long, value_name = "SIZE,...", value_delimiter = ',', allow_hyphen_values = true, conflicts_with_all = ["beta", "gamma0"])]
    shift: Vec<f64>,

    /// The change of slope at each change, for each row
    #[arg(
        long,
        value_name = "SIZE,...",
        value_delimiter = ',',
        allow_hyphen_values = true
    )]
    slope: Vec<f64>,

    /// The factor on the standard deviation at each change
    #[arg(
        long,
        value_name = "FACTOR,...",
        value_delimiter = ',',
        allow_hyphen_values = true
    )]
    spread: Vec<f64>,

    /// What is added to the first lag's coefficient at each change
    #[arg(
        long,
        value_name = "SIZE,...",
        value_delimiter = ',',
        allow_hyphen_values = true
    )]
    memory: Vec<f64>,

    /// The paper's beta, one for each segment: its intercept is gamma0 + beta / sqrt(n)
    #[arg(
        long,
        value_name = "B1,B2,...",
        value_delimiter = ',',
        allow_hyphen_values = true
    )]
    beta: Vec<f64>,

    /// The paper's gamma_0: one for all segments, or one for each [default: 0]
    #[arg(
        long,
        value_name = "G1,G2,...",
        value_delimiter = ',',
        allow_hyphen_values = true
    )]
    gamma0: Vec<f64>,

    /// Plant no change
    #[arg(long, conflicts_with_all = ["at", "shift", "beta", "slope", "spread", "memory"])]
    no_change: bool,

    /// Add this to every value
    #[arg(long, default_value_t = 0.0, allow_hyphen_values = true)]
    level: f64,

    /// Discard this many observations first [default: enough to forget the start]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(..=MAX_ROWS))]
    burn_in: Option<u32>,

    #[command(flatten)]
    model: StatedModelArgs,

    /// What to write to standard output; JSON holds the planted changes too
    #[arg(long, short = 'f', default_value = "csv", ignore_case = true, help_heading = OUTPUT)]
    format: Format,

    #[command(flatten)]
    seed: SeedArg,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Format {
    #[value(alias = "text")]
    Csv,
    Json,
}

#[derive(Debug, Serialize)]
struct Simulated {
    n: usize,
    seed: u64,
    changes: Vec<Change>,
    other_changes: Vec<OtherChange>,
    values: Vec<f64>,
}

#[derive(Debug, Serialize)]
struct Change {
    index: usize,
    /// The shift in level, if it has a closed form.
    shift: Option<f64>,
}

#[derive(Debug, Serialize)]
struct OtherChange {
    kind: &'static str,
    index: usize,
    /// As its flag gave it.
    size: f64,
}

impl Args {
    pub fn run(self) -> anyhow::Result<()> {
        let simulated = self.simulated()?;
        // A closed standard error must not stop the series.
        writeln!(io::stderr(), "{}", simulated.words()).ok();
        match self.format {
            Format::Json => output::json(&simulated),
            Format::Csv => {
                let rows = simulated.values.iter().enumerate();
                output::csv(
                    &["index", "value"],
                    rows.map(|(t, &x)| vec![t.to_string(), csv::number(x)]),
                )
            }
        }
    }

    pub fn embedded(&self) -> anyhow::Result<Answer> {
        let simulated = self.simulated()?;
        Answer::new(&simulated, |page| page.verdict(&simulated.words()))
    }

    fn simulated(&self) -> anyhow::Result<Simulated> {
        let simulation = self.simulation().map_err(usage)?;
        let path = simulation
            .sample(&mut Random::new(self.seed.seed))
            .map_err(usage)?;
        let levels = simulation.levels();
        let change = |(j, &index): (usize, &usize)| Change {
            index,
            shift: self
                .shift
                .get(j)
                .copied()
                .or(levels.as_ref().map(|levels| levels[j + 1] - levels[j])),
        };
        let changes = path
            .changes()
            .iter()
            .enumerate()
            .map(change)
            .filter(|change| change.shift != Some(0.0));
        Ok(Simulated {
            n: path.values().len(),
            seed: self.seed.seed,
            changes: changes.collect(),
            other_changes: self.other_changes(),
            values: path.into_values(),
        })
    }

    fn by_intercept(&self) -> bool {
        !self.beta.is_empty() || !self.gamma0.is_empty()
    }

    /// The places of the changes.
    fn places(&self) -> Vec<usize> {
        let lists = [&self.shift, &self.slope, &self.spread, &self.memory];
        let segments = match self.at.len() {
            _ if self.no_change => 1,
            0 if self.by_intercept() => self.beta.len().max(self.gamma0.len()),
            0 => lists.iter().map(|list| list.len()).fold(1, usize::max) + 1,
            _ => return self.at.clone(),
        };
        (1..segments)
            .map(|j| j * self.n as usize / segments)
            .collect()
    }

    fn other_changes(&self) -> Vec<OtherChange> {
        let kinds = [
            ("slope", &self.slope, 0.0),
            ("spread", &self.spread, 1.0),
            ("memory", &self.memory, 0.0),
        ];
        let each = kinds.into_iter().flat_map(|(kind, sizes, none)| {
            let changes = self
                .places()
                .into_iter()
                .zip(sizes)
                .map(move |(index, &size)| OtherChange { kind, index, size });
            changes.filter(move |change| change.size != none)
        });
        let mut all = Vec::from_iter(each);
        all.sort_by_key(|change| change.index);
        all
    }

    fn simulation(&self) -> Result<Simulation, charn_simulate::Error> {
        let mut simulation =
            Simulation::new(self.model.model(), self.n as usize)?.level(self.level)?;
        if let Some(burn_in) = self.burn_in {
            simulation = simulation.burn_in(burn_in as usize);
        }
        let at = self.places();
        let (segments, mut shift) = (at.len() + 1, 1.0);
        type Plant = fn(Simulation, &[usize], &[f64]) -> Result<Simulation, charn_simulate::Error>;
        let kinds: [(_, Plant); 3] = [
            (&self.slope, Simulation::slopes),
            (&self.spread, Simulation::spreads),
            (&self.memory, Simulation::memories),
        ];
        for (sizes, plant) in kinds.into_iter().filter(|kind| !kind.0.is_empty()) {
            (simulation, shift) = (plant(simulation, &at, sizes)?, 0.0);
        }
        let or_all = |list: &[f64], count: usize, value: f64| {
            if list.is_empty() {
                vec![value; count]
            } else {
                list.to_vec()
            }
        };
        if !self.by_intercept() {
            return simulation.shifts(&at, &or_all(&self.shift, at.len(), shift));
        }
        let gamma0 = match self.gamma0[..] {
            [common] => vec![common; segments],
            _ => or_all(&self.gamma0, segments, 0.0),
        };
        simulation.intercepts(&at, &gamma0, &or_all(&self.beta, segments, 0.0))
    }
}

impl Simulated {
    fn words(&self) -> String {
        let describe = |change: &Change| match change.shift {
            Some(shift) => format!(
                "{} at index {}",
                Precision::digits(shift, 3).signed(shift),
                change.index
            ),
            None => format!("in the intercept at index {}", change.index),
        };
        let other = |change: &OtherChange| match change.kind {
            "spread" => format!("spread times {} at index {}", change.size, change.index),
            kind => format!("{kind} {:+} at index {}", change.size, change.index),
        };
        let planted = match Vec::from_iter(
            self.changes
                .iter()
                .map(describe)
                .chain(self.other_changes.iter().map(other)),
        ) {
            none if none.is_empty() => "no change".into(),
            all => format!("{}: {}", count(all.len(), "change"), all.join(", ")),
        };
        format!(
            "Simulated {} (seed {}) with {planted}.",
            count(self.n, "value"),
            self.seed
        )
    }
}
