//! The readings that were compared, kept to explain the decision.

use super::{score::score, verdict::Verdict};
use crate::{
    Fate,
    fit::Fit,
    reading::{Reading, Wave},
};

pub(crate) struct Record<'a> {
    /// The waves that the spectrum shows, which the score needs.
    lines: Vec<Wave>,
    fits: Vec<(Fit<'a>, Fate)>,
}

/// A reading, and how it fared.
pub(crate) struct Compared {
    pub reading: Reading,
    /// Its score, less that of the chosen reading.
    pub score: f64,
    pub fate: Fate,
}

impl<'a> Record<'a> {
    /// Of a contest that `best` won against the `rest`.
    pub(super) fn new(lines: Vec<Wave>, best: &Verdict<'a>, rest: &[Verdict<'a>]) -> Self {
        let outscored = rest.iter().map(|other| (&other.fit, Fate::Outscored));
        let dismissed = [best]
            .into_iter()
            .chain(rest)
            .filter_map(Verdict::dismissed);
        let all = [(&best.fit, Fate::Overruled)]
            .into_iter()
            .chain(outscored)
            .chain(dismissed);
        Self {
            lines,
            fits: all.map(|(fit, fate)| (fit.clone(), fate)).collect(),
        }
    }

    /// The `chosen` reading, and then the others that differ from it and from each other, best first.
    /// The winner of the contest is among those only if the options have led to other changes.
    pub fn beside(&self, chosen: &Fit<'_>) -> Vec<Compared> {
        let base = score(chosen, &self.lines);
        let compared = |fit: &Fit<'_>, fate: Fate| Compared {
            reading: fit.reading().clone(),
            score: score(fit, &self.lines) - base,
            fate,
        };
        let mut all = vec![compared(chosen, Fate::Chosen)];
        for (fit, fate) in &self.fits {
            if !all
                .iter()
                .any(|seen| is_alike(&seen.reading, fit.reading()))
            {
                all.push(compared(fit, *fate));
            }
        }
        all[1..].sort_by(|a, b| a.score.total_cmp(&b.score));
        all
    }
}

fn is_alike(one: &Reading, other: &Reading) -> bool {
    one.steps == other.steps
        && one.curves() == other.curves()
        && one.waves.len() == other.waves.len()
}
