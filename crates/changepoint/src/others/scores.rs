//! The scores of one kind, with what its null hypothesis allows for.

use std::{
    f64::consts::{FRAC_PI_2, TAU},
    ops::Range,
};

use lan_test::directions::{Blocks, Recipe};

use crate::{
    constants::{BLOCKS_PER_CHANGE, LEAST_NOISE, NEARLY_ALL_TIED, SHORTEST_IN_BLOCKS},
    fit::Fit,
    prepare::Array,
};

pub(super) struct Scores<'a> {
    pub fit: &'a Fit<'a>,
    pub recipe: &'static Recipe,
    /// One for each value.
    pub values: Array,
    /// Whether the scores may step where the level does.
    pub follow_the_level: bool,
}

impl Scores<'_> {
    pub fn blocks(&self, window: Range<usize>) -> Blocks<'_> {
        Blocks::new(self.recipe, &self.values, &[], window)
    }

    /// Whether there is too little noise to have a spread or a memory: the series nearly always repeats its
    /// last value, or follows its curves exactly.
    pub fn lack_noise(&self) -> bool {
        let (len, rows) = (self.values.len(), self.fit.rows());
        let is_exact = || {
            rows.shocks()
                .filter(|shock| shock.abs() > LEAST_NOISE)
                .nth(len / 10)
                .is_none()
        };
        self.fit.problem().series.ties >= NEARLY_ALL_TIED || is_exact()
    }

    /// The fewest values in a segment.
    pub fn gap(&self, blocks: &Blocks<'_>) -> usize {
        let given = self.fit.problem().space.gap;
        given
            .max(self.recipe.shortest_segment)
            .max(SHORTEST_IN_BLOCKS * blocks.size)
    }

    /// The columns of the null hypothesis: the steps of the level, and a wave for each cycle that outlasts
    /// the blocks, since a season can be wilder or stickier than the rest of the year.
    pub fn allowed(&self, blocks: &Blocks<'_>) -> Vec<Vec<f64>> {
        let (reading, series) = (self.fit.reading(), self.fit.problem().series);
        let steps = reading.steps.iter().map(|step| step.middle());
        let steps =
            Vec::from_iter(steps.filter(|at| self.follow_the_level && blocks.window.contains(at)));
        // Very many steps have taken every slow movement with them, and stay as they were fitted.
        let has_room = 2 * BLOCKS_PER_CHANGE * steps.len() <= 3 * blocks.count();
        let mut columns =
            Vec::from_iter(steps.iter().filter(|_| has_room).map(|&at| blocks.step(at)));
        let rows = (2 * blocks.size) as f64..0.5 * blocks.window.len() as f64;
        for wave in reading
            .waves
            .iter()
            .filter(|wave| rows.contains(&wave.rows))
        {
            let angle = |t: usize| TAU * series.clock.tick(series.row(t)) / wave.dial.period;
            columns.extend([0.0, FRAC_PI_2].map(|lead| {
                blocks.column(|part| (angle(part.start.midpoint(part.end - 1)) + lead).cos())
            }));
        }
        columns
    }
}
