//! Whether some steps are one move that is spread over rows.

use std::ops::RangeInclusive;

use crate::{
    constants::{FAILED_RAMPS, RAMP_PARAMETERS},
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

    let penalty = fit.problem().penalty();
    let cost = |fit: &Fit<'_>| fit.cost() + penalty * fit.reading().count() as f64;
    let (mut failed, mut changed) = (0, false);
    for offer in offers {
        let mut steps = fit.reading().steps.clone();
        steps.retain(|step| !(offer.from..=offer.to).contains(&step.at));
        let place = steps.partition_point(|step| step.at < offer.ramp.at);
        steps.insert(place, offer.ramp);
        // A ramp that was taken before may have used the room.
        if steps.windows(2).any(|pair| pair[0].end() >= pair[1].at) {
            continue;
        }
        let rival = estimate::with_steps(fit.clone(), steps);
        if cost(&rival) < cost(&fit) {
            (fit, changed) = (rival, true);
        } else if failed == FAILED_RAMPS {
            break;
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
