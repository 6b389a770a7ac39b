//! What is said of series that multiply, count, ramp or follow a calendar. Expected values are those planted.

use charn_model::Random;

use crate::{indices, only, run};

/// A table of `rows` labelled values, given each row and standard Gaussian noise.
fn labelled(rows: usize, line: impl Fn(usize, f64) -> (String, f64)) -> String {
    let mut random = Random::new(1);
    let lines = (0..rows).map(|row| line(row, random.normal()));
    lines.fold("time,y\n".into(), |text, (label, value)| {
        format!("{text}{label},{value:.4}\n")
    })
}

fn numbered(rows: usize, value: impl Fn(usize, f64) -> f64) -> String {
    labelled(rows, |row, noise| (row.to_string(), value(row, noise)))
}

#[test]
fn a_change_of_unit_is_told_as_a_factor() {
    let table = numbered(100, |row, noise| {
        (50.0 + noise) * if row < 60 { 1.0 } else { 60.0 }
    });
    let (series, text) = (only("", &table), run("", &table).words());
    assert_eq!(
        (indices(&series), &series["model"]["transform"]),
        (vec![60], &"log".into())
    );
    assert!((series["changes"][0]["relative_shift"].as_f64().unwrap() - 59.0).abs() < 1.0);
    assert!(
        text.contains("x 60") && text.contains("logarithm"),
        "{text}"
    );
    assert_eq!(
        only("--transform none", &table)["model"]["transform"],
        "none"
    );
}

#[test]
fn the_logarithm_is_refused_for_a_value_that_is_not_positive() {
    let table = numbered(40, |row, noise| if row == 9 { -2.5 } else { 9.0 + noise });
    let refused = run("--transform log", &table);
    assert!(
        refused.status == 1
            && refused.err.contains("--transform log")
            && refused.err.contains("-2.5"),
        "{}",
        refused.err
    );
    let stepped = numbered(60, |row, noise| noise + if row < 30 { 0.0 } else { 9.0 });
    let change = &only("", &stepped)["changes"][0];
    assert!(
        change["relative_shift"].is_null() && change["ramp"].is_null() && change["index"] == 30
    );
}

#[test]
fn a_ramp_is_told_by_its_ends() {
    let table = numbered(200, |row, noise| {
        0.01 * noise + (row as f64 - 79.0).clamp(0.0, 21.0)
    });
    assert_eq!(
        only("", &table)["changes"][0]["ramp"],
        serde_json::json!([80, 100])
    );
    assert!(run("", &table).words().contains("between 80 and 100"));
}

#[test]
fn the_verdict_names_the_largest_change_and_years_are_rounded() {
    let level = |row: usize| [0.0, 8.0, -22.0][row / 40];
    let table = labelled(120, |row, noise| {
        ((1990.0 + row as f64 / 12.0).to_string(), level(row) + noise)
    });
    let text = run("", &table).words();
    assert!(
        text.starts_with("2 changes found in y; in the largest, the level fell")
            && text.contains("at 1996.67 (p"),
        "{text}"
    );
    assert!(
        only("", &table)["changes"][1]["label"]
            .as_str()
            .unwrap()
            .starts_with("1996.6666")
    );
}

#[test]
fn counts_are_not_called_bell_shaped() {
    let text = run(
        "",
        &numbered(90, |_, noise| (3.0 + 1.6 * noise).round().max(0.0)),
    )
    .words();
    assert!(
        text.contains("The values are counts") && !text.contains("bell-shaped"),
        "{text}"
    );
}

#[test]
fn a_poor_fit_withdraws_the_promise() {
    let text = run(
        "--mean constant --period none",
        &numbered(300, |row, noise| 3.0 * (row as f64).sin() + noise),
    )
    .words();
    assert!(
        text.contains("strong pattern") && !text.contains("5% of the time"),
        "{text}"
    );
}

/// The clocks go forward on the 29th. By Greenwich time the busy hours would move, and look like changes.
#[test]
fn a_day_follows_the_clock_on_the_wall() {
    let table = labelled(24 * 28, |row, noise| {
        let (hours, offset) = if row < 24 * 14 + 2 {
            (row, 1)
        } else {
            (row + 1, 2)
        };
        let (day, hour) = (15 + hours / 24, hours % 24);
        let (month, day) = if day > 31 { (4, day - 31) } else { (3, day) };
        (
            format!("2026-{month:02}-{day:02}T{hour:02}:00:00+0{offset}:00"),
            30.0 * f64::from((9..17).contains(&hour)) + noise,
        )
    });
    let series = only("", &table);
    assert_eq!(
        (indices(&series), &series["model"]["cycles"][0]["period"]),
        (vec![], &24.0.into())
    );
    assert!(
        (series["model"]["scale"]["parameters"]["variance"]
            .as_f64()
            .unwrap()
            - 1.0)
            .abs()
            < 0.2
    );
}
