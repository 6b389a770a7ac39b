//! The text, the CSV and the plot of `charn power`.

use charn_model::{Model, Parameter};
use charn_report::kit::chart::LineChart;
use charn_report::kit::csv::number;
use charn_report::kit::number::{percent, significant, whole};
use charn_report::kit::page::Page;
use lan_test::Plan;

use super::{Answer, Unknown};
use crate::output;

const POINTS: u32 = 200;
/// The curve runs on until it has this power, so that its whole rise shows.
const FULL: f64 = 0.99;

pub fn text(
    page: &mut Page<'_>,
    answer: &Answer,
    model: &Model,
    information: Option<f64>,
) -> std::io::Result<()> {
    let power = format!("{:.4}", answer.power);
    let shifts = list(
        answer
            .shifts
            .iter()
            .flatten()
            .map(|&shift| significant(shift, 3)),
    );
    let verdict = match answer.solved_for {
        Unknown::Power => format!("The power is {power}."),
        Unknown::Shift => format!(
            "The smallest shift is {shifts}, for a power of {}.",
            percent(answer.power)
        ),
        Unknown::N => format!(
            "The series needs {} observations, for a power of {power}.",
            whole(answer.n)
        ),
    };
    let change = match (&answer.beta, answer.varpi) {
        (Some(beta), Some(varpi)) => {
            format!(
                "beta = ({}), so varpi = {}.",
                list(beta.iter().map(f64::to_string)),
                significant(varpi, 4)
            )
        }
        _ => format!("The level shifts by {shifts}."),
    };
    let part = |name: String, role: &str, parameters: Vec<Parameter>| {
        let values = list(
            parameters
                .iter()
                .map(|p| format!("{} {}", p.name(), significant(p.value(), 3))),
        );
        if values.is_empty() {
            format!("{name} {role}")
        } else {
            format!("{name} {role} ({values})")
        }
    };
    let stated = information.map_or_else(String::new, |information| {
        format!(" with information {information}")
    });
    let parts = [
        part(model.mean().name(), "mean", model.mean().parameters()),
        part(model.scale().name(), "scale", model.scale().parameters()),
        part(model.noise().name(), "noise", model.noise().parameters()),
    ];

    page.verdict(&verdict)?;
    page.notes(&[
        ("Design", format!("{}. {change}", design(answer))),
        (
            "Test",
            format!(
                "{}. The power is asymptotic: a short series has a little less.",
                test(answer)
            ),
        ),
        ("Model", format!("{}{stated}.", parts.join(", "))),
    ])
}

fn list(items: impl Iterator<Item = String>) -> String {
    Vec::from_iter(items).join(", ")
}

fn design(answer: &Answer) -> String {
    let places = match &answer.at[..] {
        [] => "one segment".into(),
        [only] => format!("a change after {}", whole(*only)),
        all => format!("changes after {}", list(all.iter().map(usize::to_string))),
    };
    format!("{} observations, with {places}", whole(answer.n))
}

fn test(answer: &Answer) -> String {
    let side = if answer.two_sided {
        "Two-sided"
    } else {
        "One-sided"
    };
    let level = if answer.estimated_level {
        "estimated"
    } else {
        "known"
    };
    format!(
        "{side} at {}, at known dates, with the level {level}",
        percent(answer.alpha)
    )
}

pub fn csv(answer: &Answer) -> anyhow::Result<()> {
    let numbers = |list: &Option<Vec<f64>>| {
        Vec::from_iter(list.iter().flatten().map(|&x| number(x))).join(" ")
    };
    let row = vec![
        number(answer.power),
        answer.n.to_string(),
        Vec::from_iter(answer.at.iter().map(usize::to_string)).join(" "),
        numbers(&answer.beta),
        number(answer.varpi),
        numbers(&answer.shifts),
        number(answer.alpha),
        answer.two_sided.to_string(),
        answer.estimated_level.to_string(),
    ];
    output::csv(
        &[
            "power",
            "n",
            "at",
            "beta",
            "varpi",
            "shifts",
            "alpha",
            "two_sided",
            "estimated_level",
        ],
        [row],
    )
}

/// The power against the length if that was solved for, and otherwise against the size of the change.
pub fn plot(plan: &Plan, answer: &Answer) -> anyhow::Result<String> {
    let (n, at) = (answer.n, &answer.at[..]);
    let sizes = answer
        .shifts
        .as_ref()
        .or(answer.beta.as_ref())
        .map_or(&[][..], Vec::as_slice);
    let by_length = answer.solved_for == Unknown::N;
    let (x_label, marked, sizes) = match (&answer.shifts, sizes) {
        _ if by_length => ("Number of observations", n as f64, sizes.to_vec()),
        (Some(_), [only]) => (
            "Size of the shift in level, in the data's units",
            only.abs(),
            vec![1.0],
        ),
        (Some(_), _) => ("Multiple of the given shifts", 1.0, sizes.to_vec()),
        (None, _) => ("Multiple of the given beta", 1.0, sizes.to_vec()),
    };
    let power = |x: f64| {
        let scaled = Vec::from_iter(sizes.iter().map(|size| size * x));
        if by_length {
            let length = (x as usize).max(2);
            let before = (length as f64 * at[0] as f64 / n as f64).round() as usize;
            plan.shift_power(length, &[before.clamp(1, length - 1)], &sizes)
        } else if answer.shifts.is_some() {
            plan.shift_power(n, at, &scaled)
        } else {
            plan.power(n, at, &scaled)
        }
    };
    let start = if marked > 0.0 { 1.2 * marked } else { 1e-6 };
    let mut ends = (0..200).map(|step| start * 1.2_f64.powi(step));
    let end = ends
        .find(|&x| power(x).is_ok_and(|power| power >= FULL))
        .unwrap_or(start);
    let grid = (0..=POINTS).map(|i| end * f64::from(i) / f64::from(POINTS));
    let grid = grid.map(|x| if by_length { x.round().max(2.0) } else { x });
    let points: Vec<_> = grid
        .map(|x| Ok((x, power(x)?)))
        .collect::<anyhow::Result<_>>()?;
    let (subject, place) = if by_length {
        (format!("A shift of {}", significant(sizes[0], 3)), whole(n))
    } else {
        (design(answer), significant(marked, 3))
    };
    Ok(LineChart {
        title: "Power of the test",
        subtitle: &format!("{subject}. {}.", test(answer)),
        x_label,
        y_label: "Chance of finding the change",
        y_includes: &[0.0, 1.0],
        points: &points,
        mark: Some((
            (marked, answer.power),
            &format!("{:.3} at {place}", answer.power),
        )),
    }
    .svg())
}
