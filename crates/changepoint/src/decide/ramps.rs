//! Whether some steps are one move that is spread over rows.

use std::ops::RangeInclusive;

use crate::{
    constants::{FAILED_RAMPS, RAMP_BATCH, RAMP_PARAMETERS},
    fit::{Fit, estimate},
    locate::best_ramp,
    reading::Step,
};

/// A ramp in place of the steps from `from` to `to`, which are indices.
struct Offer {
    from: usize,
    to: usize,
    ramp: Step,
    /// What it promises beyond its charge.
    gain: f64,
}

/// With a ramp in place of each step, or run of steps that go the same way, that it fits better.
pub(super) fn with_ramps(mut fit: Fit<'_>) -> Fit<'_> {
    if !fit.problem().allows_ramps() {
        return fit;
    }
    let reading = fit.reading();
    let found = Vec::from_iter(reading.found());
    let runs = found.chunk_by(|&a, &b| a + 1 == b && reading.shift(a) * reading.shift(b) > 0.0);
    let mut offers: Vec<Offer> = runs
        .flat_map(|run| offers(&fit, run[0]..=run[run.len() - 1]))
        .collect();
    offers.sort_by(|a, b| b.gain.total_cmp(&a.gain));

    // Of many offers, all are tried in one fit. A batch that fails is halved and tried again.
    let (mut batches, mut failed, mut changed) = (vec![&offers[..]], 0, false);

    while let Some(some) = batches.pop().filter(|_| failed <= FAILED_RAMPS) {
        let (better, worse) = some.split_at(some.len() / 2);
        if (2..RAMP_BATCH).contains(&some.len()) {
            batches.extend([worse, better]);
            continue;
        }
        let steps = some.iter().fold(fit.reading().steps.clone(), with_offer);
        if steps == fit.reading().steps {
            continue;
        }
        let rival = estimate::with_steps(fit.clone(), steps);
        if rival.penalized() < fit.penalized() {
            (fit, changed) = (rival, true);
        } else if some.len() > 1 {
            batches.extend([worse, better]);
        } else {
            failed += 1;
        }
    }
    if changed {
        estimate::improved(fit)
    } else {
        fit
    }
}

/// `steps` with the ramp of an `offer`, unless one that was taken before has used its room.
fn with_offer(mut steps: Vec<Step>, offer: &Offer) -> Vec<Step> {
    let replaced = steps.partition_point(|step| step.at < offer.from)
        ..steps.partition_point(|step| step.at <= offer.to);
    let is_clear = steps[..replaced.start]
        .last()
        .is_none_or(|before| before.end() < offer.ramp.at)
        && steps
            .get(replaced.end)
            .is_none_or(|after| offer.ramp.end() < after.at);
    if is_clear {
        steps.splice(replaced, [offer.ramp]);
    }
    steps
}

/// The most promising ramps for the steps `run`: one for all, or those of the two parts that its longest
/// segment divides it into.
fn offers(fit: &Fit<'_>, run: RangeInclusive<usize>) -> Vec<Offer> {
    let (reading, problem, (first, last)) =
        (fit.reading(), fit.problem(), run.clone().into_inner());
    let split = (first..last).max_by_key(|&j| reading.plateau(j + 1).len());
    let parts: Vec<Offer> = split
        .into_iter()
        .flat_map(|j| [first..=j, j + 1..=last])
        .flat_map(|part| offers(fit, part))
        .collect();

    let steps = &reading.steps[run.clone()];
    let more_ramps = 1.0 - steps.iter().filter(|step| step.ramp.is_some()).count() as f64;
    let spared =
        problem.penalty() * (last - first) as f64 - RAMP_PARAMETERS * problem.log_n() * more_ramps;
    let whole = best_ramp(fit, run)
        .filter(|(ramp, _)| steps != [*ramp] && problem.space.holds(ramp.at, ramp.end()))
        .map(|(ramp, gain)| Offer {
            from: steps[0].at,
            to: steps[last - first].at,
            ramp,
            gain: gain + spared,
        });
    let of_parts: f64 = parts.iter().map(|offer| offer.gain).sum();
    whole
        .filter(|whole| whole.gain > of_parts)
        .map_or(parts, |whole| vec![whole])
}
