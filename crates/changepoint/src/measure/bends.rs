//! The changes of slope among the moves.

use crate::{
    Kind,
    constants::BEND_BONUS,
    decide::{Accounts, Found, chance},
    moves::Account,
    others::{Bends, Place},
    reading::Move,
};

/// The bends of the chosen account that are significant. The others only shape its trend.
pub(crate) fn bends(accounts: &Accounts<'_>) -> Bends {
    let (Found { search, account }, problem) = (accounts.chosen(), accounts.problem());
    let numbers = Vec::from_iter((0..account.moves.len()).filter(|&j| is_tested(account.moves[j])));
    let p_values = p_values(accounts, &numbers);
    let own = |j: usize| p_values[j];
    let mut bends = Bends {
        places: Vec::new(),
        slopes: Vec::new(),
        p_value: p_values.iter().copied().fold(1.0, f64::min),
    };
    if numbers.is_empty() {
        return bends;
    }

    let (series, reading, placed) = (
        problem.series,
        accounts.reading(account),
        search.in_values(account),
    );
    let inner = numbers.iter().map(|&j| placed[j].at);
    let edges = Vec::from_iter([0].into_iter().chain(inner).chain([series.len()]));
    let tick = |at: usize| series.clock.tick(series.row(at));
    let height = |at: usize| reading.trend.at(series.row(at) as f64) + reading.slow.at(at);
    let slope =
        |from: usize, to: usize| (height(to) - height(from)) / (tick(to) - tick(from)).max(1e-9);
    for (&j, around) in numbers.iter().zip(edges.windows(3)) {
        if own(j) > problem.options.level_of(Kind::Slope) {
            continue;
        }
        let (at, (first, last)) = (
            around[1] - 1,
            search
                .interval(account, j, problem.options.alpha)
                .into_inner(),
        );
        bends
            .slopes
            .push([slope(around[0], at), slope(at + 1, around[2] - 1)]);
        bends.places.push(Place {
            at,
            interval: (first - 1).clamp(1, at)..=(last - 1).clamp(at, series.len() - 1),
            p_value: own(j),
        });
    }
    bends
}

fn is_tested(one: Move) -> bool {
    one.is_bend() && !one.known
}

/// One for each move of the chosen account. Bends that trace a slow movement each seem needed beside the others. So
/// they are tested from the clearest down, each together with all weaker ones.
fn p_values(accounts: &Accounts<'_>, numbers: &[usize]) -> Vec<f64> {
    let (account, is_steady) = (&accounts.chosen().account, !accounts.chosen().drifts());
    // Beside the free line of a named slope, a random walk gains as much from a bend.
    let is_named = accounts.problem().options.asks_only_of_a_slope();
    let bonus = BEND_BONUS * (f64::from(is_steady) - f64::from(is_named));
    let mut order = numbers.to_vec();
    order.sort_by(|&a, &b| {
        account.marks[b]
            .excess()
            .total_cmp(&account.marks[a].excess())
    });
    let (mut all, mut least) = (vec![1.0; account.moves.len()], 0.0_f64);
    for (rank, &j) in order.iter().enumerate() {
        // In the rival account, the nearest bend stands for each clearer one.
        let weaker = |other: &Account| {
            let mut tested = Vec::from_iter(other.moves.iter().copied().map(is_tested));
            for &clearer in &order[..rank] {
                let open = (0..tested.len()).filter(|&i| tested[i]);
                if let Some(i) =
                    open.min_by_key(|&i| other.moves[i].at.abs_diff(account.moves[clearer].at))
                {
                    tested[i] = false;
                }
            }
            tested
        };
        let lead = accounts.lead(weaker).unwrap_or(f64::NEG_INFINITY);
        least = least.max(chance(lead + bonus, is_steady));
        all[j] = least.max(account.marks[j].p_value());
    }
    all
}
