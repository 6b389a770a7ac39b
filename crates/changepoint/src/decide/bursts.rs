//! In volatile noise, a burst that happens to keep its sign looks like an outage or a collapse.

use std::ops::Range;

use super::{Accounts, Found};
use crate::{
    constants::{BURST_CHARGE, LONGEST_BURST, VALUES_PER_BURST},
    fit::estimate,
    moves::{Account, Moves},
};

/// The account that was `found`, without the brief events that do not pay their charge under the fitted model of the noise,
/// which knows of bursts. `None` if they all do.
pub(super) fn without_bursts(accounts: &Accounts<'_>, found: &Found<'_>) -> Option<Account> {
    let Found {
        search,
        account: whole,
    } = found;
    let events = brief(accounts, whole);
    let fitted = |account: &Account| {
        estimate::as_it_is(
            accounts.problem(),
            search.reading(account, &accounts.passing(account)),
        )
    };
    let mut cost = fitted(Some(whole).filter(|_| !events.is_empty())?).cost();
    let mut best: Option<Account> = None;
    for event in events {
        let now = best.as_ref().unwrap_or(whole);
        let rest = now
            .sized()
            .into_iter()
            .filter(|pair| !whole.moves[event.clone()].contains(&pair.0));
        let without = search.thinned(
            &Moves::from_iter(rest),
            Some(&now.estimate.weights),
            |_, _| 0.0,
        );
        let (rival, charge) = (
            fitted(&without).cost(),
            whole.marks[event]
                .iter()
                .map(|mark| mark.charge + BURST_CHARGE)
                .sum::<f64>(),
        );
        if rival < cost + charge {
            (best, cost) = (Some(without), rival);
        }
    }
    best.map(|best| search.settled(&best.sized(), Some(&best.estimate.weights)))
}

/// The numbers of the moves of each event that is soon over.
fn brief(accounts: &Accounts<'_>, account: &Account) -> Vec<Range<usize>> {
    let (moves, sizes, of_level) = (
        &account.moves,
        &account.estimate.sizes,
        accounts.of_level(account),
    );
    let longest = LONGEST_BURST.min(accounts.problem().len() / VALUES_PER_BURST)
        / accounts.chosen().search.habitat.ordinary.block;
    let (mut events, mut j) = (Vec::new(), 0);
    while j < moves.len() {
        let is_undone = moves.get(j + 1).is_some_and(|next| {
            of_level[j + 1]
                && next.at - moves[j].at <= longest
                && (sizes[j] + sizes[j + 1]).abs() < 0.5 * sizes[j].abs()
        });
        let count = match moves[j].lifetime() {
            _ if !of_level[j] => 0,
            Some(lifetime) => usize::from(lifetime <= longest),
            None if is_undone => 2,
            None => usize::from(
                moves[j]
                    .at
                    .min(accounts.chosen().search.habitat.ordinary.len() - moves[j].at)
                    <= longest,
            ),
        };
        events.extend((count > 0).then_some(j..j + count));
        j += count.max(1);
    }
    events
}
