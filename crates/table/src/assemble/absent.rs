//! Adds a row for each time that regular times lack.

use jiff::civil::Date;
use jiff::{SignedDuration, ToSpan};

use super::order::Ordered;
use crate::extract::Stamps;
use crate::room::Room;
use crate::texts::Texts;
use crate::time::{DAY, EPOCH, Length, write};
use crate::timeline::Clock;
use crate::{Decimal, Error, Limit};

/// Stands among the rows of the input for one that is added.
pub(super) const ADDED: u32 = u32::MAX;

/// With more absent rows than this for each present one, the times are those of single events, not of periods.
const SPARSEST: usize = 1000;

#[derive(Clone, Copy)]
enum Step {
    Months {
        count: i32,
        at_ends: bool,
    },
    /// In the units of the times.
    Fixed(f64),
}

/// Fills each group from its first time to its last, by a step that they share. Returns the rows added.
pub(super) fn fill(groups: &mut [Ordered]) -> Result<usize, Error> {
    let timed = groups.iter().map(|group| {
        group
            .stamps
            .as_ref()
            .filter(|stamps| stamps.times.is_some())
    });
    let stamps: Vec<&Stamps> = timed.collect::<Option<_>>().ok_or(Error::NoRegularTimes)?;
    let step = months(&stamps)
        .or_else(|| fixed(&stamps))
        .ok_or(Error::NoRegularTimes)?;
    let present: usize = groups.iter().map(|group| group.len).sum();
    let gaps = stamps.iter().flat_map(|stamps| times(stamps).windows(2));
    let absent = gaps
        .map(|pair| step.absent_between(pair[0], pair[1]))
        .fold(0, usize::saturating_add);
    if absent > SPARSEST * present {
        return Err(Error::NoRegularTimes);
    }
    Limit::Values.check(present + absent)?;
    groups
        .iter_mut()
        .try_for_each(|group| fill_one(group, step))?;
    Ok(absent)
}

fn times(stamps: &Stamps) -> &[f64] {
    stamps.times.as_deref().unwrap_or_default()
}

fn gcd(a: i128, b: i128) -> i128 {
    if b == 0 { a } else { gcd(b, a % b) }
}

/// The seconds by which the clock of a label is ahead of Greenwich, if it says.
fn offset(stamps: &Stamps, row: usize) -> Option<i32> {
    stamps.clock.moment(stamps.texts.get(row)?)?.offset
}

fn date(stamps: &Stamps, row: usize) -> Option<Date> {
    match stamps.clock {
        Clock::Epoch { .. } => EPOCH
            .checked_add(
                SignedDuration::try_from_secs_f64((times(stamps)[row] / DAY).floor() * DAY).ok()?,
            )
            .ok(),
        clock => clock.moment(stamps.texts.get(row)?)?.date,
    }
}

/// The step, if the dates all fall on one day of the month, or all on the last.
fn months(groups: &[&Stamps]) -> Option<Step> {
    let (mut count, mut on_one_day, mut at_ends) = (0, true, true);
    for stamps in groups {
        let mut before = None::<Date>;
        for row in 0..times(stamps).len() {
            let date = date(stamps, row)?;
            let last = before.replace(date).unwrap_or(date);
            on_one_day &= date.day() == last.day()
                && (date != last || row == 0 || times(stamps)[row] == times(stamps)[row - 1]);
            at_ends &= date == date.last_of_month();
            (on_one_day || at_ends).then_some(())?;
            count = gcd(
                count,
                i128::from(date.year() - last.year()) * 12
                    + i128::from(date.month() - last.month()),
            );
        }
    }
    (count > 0).then_some(Step::Months {
        count: count as i32,
        at_ends,
    })
}

/// The shortest usual gap if the others are near its multiples, and else what divides them all.
fn fixed(groups: &[&Stamps]) -> Option<Step> {
    let gaps = groups
        .iter()
        .flat_map(|stamps| times(stamps).windows(2).map(|pair| pair[1] - pair[0]));
    let mut gaps = Vec::from_iter(gaps.filter(|&gap| gap > 0.0));
    gaps.sort_unstable_by(f64::total_cmp);
    // One gap in a hundred may be a stray.
    let short = *gaps.get(gaps.len() / 100)?;
    let usual = &gaps[gaps.partition_point(|&gap| gap < 0.8 * short)
        ..gaps.partition_point(|&gap| gap <= 1.25 * short)];
    let step = usual[usual.len() / 2];
    let is_stray =
        |gap: &&f64| (*gap / step - (*gap / step).round()).abs() > 0.1 || **gap < 0.5 * step;
    let divisor = gaps.iter().map(|&gap| write::nanoseconds(gap)).fold(0, gcd) as f64 / 1e9;
    let strays = gaps.iter().filter(is_stray).count();
    match strays {
        0 => Some(step),
        // Dates that are never next to each other still lie on a grid of days.
        _ if step <= 10.0 * divisor => Some(divisor),
        _ => (50 * strays <= gaps.len()).then_some(step),
    }
    .map(Step::Fixed)
}

impl Step {
    fn absent_between(self, before: f64, after: f64) -> usize {
        let length = match self {
            Self::Months { count, .. } => f64::from(count) * 365.2425 / 12.0 * DAY,
            Self::Fixed(length) => length,
        };
        (((after - before) / length).round() as usize).saturating_sub(1)
    }

    /// The label that lies `steps` after that of a row, written as that one is, if ISO 8601 has the form.
    fn label_after(self, stamps: &Stamps, row: usize, steps: usize) -> Option<String> {
        let (own, start) = (stamps.texts.get(row)?, times(stamps)[row]);
        let time = match self {
            Self::Fixed(length) => start + length * steps as f64,
            Self::Months { count, at_ends } => {
                let from = date(stamps, row)?;
                let to = from
                    .checked_add((i64::from(count) * steps as i64).months())
                    .ok()?;
                start
                    + if at_ends { to.last_of_month() } else { to }
                        .duration_since(from)
                        .as_secs_f64()
            }
        };
        let number = |value: f64, decimal: Decimal| {
            let text = (write::nanoseconds(value) as f64 / 1e9).to_string();
            if decimal == Decimal::Comma {
                text.replace('.', ",")
            } else {
                text
            }
        };
        let moment = match stamps.clock {
            Clock::Number { decimal, .. } => return Some(number(time, decimal)),
            Clock::Epoch { ticks, .. } if ticks > 1.0 => {
                return Some((write::nanoseconds(time) / (1e9 / ticks) as i128).to_string());
            }
            Clock::Epoch { decimal, .. } => return Some(number(time, decimal)),
            clock => clock.moment(own)?,
        };
        let wall = write::nanoseconds(time + f64::from(offset(stamps, row).unwrap_or(0)));
        if moment.date.is_none() {
            return Some(write::duration(wall));
        }
        let has_time = matches!(moment.length, Length::Seconds(length) if length < DAY);
        let text = write::instant(wall, has_time || wall % write::DAY != 0)?;
        Some(match moment.length {
            Length::Months(12) => text[..4].into(),
            Length::Months(3) => format!(
                "{}Q{}",
                &text[..4],
                text[5..7].parse::<u8>().ok()?.div_ceil(3)
            ),
            Length::Months(_) => text[..7].into(),
            Length::Seconds(length) => {
                let text = if length >= 60.0 && has_time {
                    text.strip_suffix(":00").unwrap_or(&text)
                } else {
                    &text
                };
                let mark = if own.get(10..11) == Some("T") {
                    "T"
                } else {
                    " "
                };
                let zone = if own.ends_with('Z') {
                    Some("Z".into())
                } else {
                    moment.offset.map(write::offset)
                };
                text.replace(' ', mark) + &zone.unwrap_or_default()
            }
        })
    }
}

fn fill_one(group: &mut Ordered, step: Step) -> Result<(), Error> {
    let Some(old) = &group.stamps else {
        return Ok(());
    };
    let (mut texts, mut all_times, mut rows) = (Texts::default(), Vec::new(), Vec::new());
    let mut add = |label: &str, time: f64, row: u32| {
        all_times.make_room(1)?;
        all_times.push(time);
        rows.make_room(1)?;
        rows.push(row);
        texts.push(label)
    };
    for (row, (label, &time)) in old.texts.iter().zip(times(old)).enumerate() {
        add(
            label,
            time,
            group.rows.as_ref().map_or(row as u32, |rows| rows[row]),
        )?;
        for steps in 1..=times(old)
            .get(row + 1)
            .map_or(0, |&next| step.absent_between(time, next))
        {
            let label = step
                .label_after(old, row, steps)
                .ok_or(Error::NoRegularTimes)?;
            add(
                &label,
                old.clock.time(&label).ok_or(Error::NoRegularTimes)?,
                ADDED,
            )?;
        }
    }
    group.stamps = Some(Stamps {
        texts,
        clock: old.clock,
        times: Some(all_times),
    });
    (group.len, group.rows) = (rows.len(), Some(rows));
    Ok(())
}
