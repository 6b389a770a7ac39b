//! The order of day and month, and the century, which only all the labels together can settle.

use super::clock::Clock;
use super::spacing::Spacing;
use crate::texts::Texts;
use crate::time::Calendar;
use crate::{DateOrder, Error};

/// The conventions of labels that can each be read in all of `orders`.
///
/// Of several orders, the one that spaces the dates evenly is taken: read wrongly, the first days of
/// the months become twelve days in each January.
pub(crate) fn calendar_for(labels: &Texts, orders: &[DateOrder]) -> Result<Calendar, Error> {
    if let [order] = *orders {
        return Ok(fit_century(labels, order));
    }
    let mut distinct: Vec<(Calendar, Vec<f64>)> = Vec::new();
    for calendar in orders.iter().map(|&order| fit_century(labels, order)) {
        let times = Clock::Calendar(calendar).times(labels).unwrap_or_default();
        if distinct.iter().all(|(_, other)| *other != times) {
            distinct.push((calendar, times));
        }
    }
    let even = distinct.iter_mut().filter_map(|(calendar, times)| {
        times.sort_unstable_by(f64::total_cmp);
        Spacing::of(times)
            .is_some_and(|spacing| spacing.is_even())
            .then_some(*calendar)
    });
    let mut choices: Vec<Calendar> = even.collect();
    if choices.is_empty() {
        choices = distinct.iter().map(|(calendar, _)| *calendar).collect();
    }
    // A two-digit year seldom comes first, and with points between the parts the day always does.
    let first = labels.get(0).unwrap_or_default();
    let dotted = first
        .split(' ')
        .next()
        .is_some_and(|date| date.contains('.'));
    if choices.len() > 1 {
        choices.retain(|calendar| {
            calendar.order == DateOrder::DayFirst
                || (calendar.order == DateOrder::MonthFirst && !dotted)
        });
    }
    match choices[..] {
        [calendar] => Ok(calendar),
        _ => Err(Error::AmbiguousDates(first.into())),
    }
}

/// Puts the turn of the hundred years in the longest run of two-digit years that no label has, so that
/// 48, 49, ... 99, 00, 01 stay in order, and the last year between 1950 and 2049.
fn fit_century(labels: &Texts, order: DateOrder) -> Calendar {
    let usual = Calendar::new(order);
    let short_years = labels
        .iter()
        .map_while(|label| usual.parse(label).filter(|moment| moment.short_year)?.date);
    let mut used = [false; 100];
    let mut last_label = None;
    for date in short_years {
        let year = u32::from(date.year().unsigned_abs());
        used[year as usize % 100] = true;
        last_label = Some(year);
    }
    let unused_after = |year: u32| {
        (1..100)
            .take_while(|step| !used[(year + step) as usize % 100])
            .count()
    };
    let years =
        (usual.first_year..usual.first_year + 100).filter(|year| used[*year as usize % 100]);
    let last = years.max_by_key(|&year| (unused_after(year), Some(year) == last_label));
    // Leave some room after the last year, for a label that is looked up.
    last.map_or(usual, |last| Calendar {
        first_year: last + unused_after(last) as u32 / 2 - 99,
        order,
    })
}
