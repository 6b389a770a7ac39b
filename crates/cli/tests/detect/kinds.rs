//! Other kinds of change, and the flags that choose what is listed. Expected values are those planted.

use crate::{indices, only, run, table};

/// Growth of 12 a year until 1861, and then of 1.
fn slowing() -> String {
    table(&["y"], 120, |row, _| {
        12.0 * row as f64 - 11.0 * row.saturating_sub(60) as f64 - 300.0
    })
}

/// A rise of 30% in 1841, and a fall of 6% in 1881.
fn two_steps() -> String {
    table(&["y"], 120, |row, _| [100.0, 130.0, 122.0][row / 40])
}

#[test]
fn a_bend_is_told_in_the_labels_own_unit() {
    let text = run("", &slowing()).words();
    assert!(
        text.starts_with("No shift in the level of y, apart from its trend (p")
            && text.contains("growth slowed at 1861, from 12.00 to 1.00"),
        "{text}"
    );
    assert!(text.contains(" a year (p < 0.0001)"), "{text}");
    let change = &only("", &slowing())["other_changes"][0];
    assert_eq!(
        (&change["kind"], &change["index"], &change["label"]),
        (&"slope".into(), &60.into(), &"1861".into())
    );
    assert!((change["after"].as_f64().unwrap() - 1.0).abs() < 0.05);
}

#[test]
fn csv_has_other_kinds_only_if_kinds_are_named() {
    let (plain, named) = (
        run("--format csv", &slowing()).out,
        run("--format csv --look-for all", &slowing()).out,
    );
    assert!(
        plain.contains("warnings,error,firm\ny,,,") && !plain.contains("slope"),
        "{plain}"
    );
    assert!(
        named.contains("error,kind,before,after,firm\ny,60,1861,") && named.contains(",slope,"),
        "{named}"
    );
}

#[test]
fn a_step_and_a_bend_in_one_place_are_one_event() {
    let both = table(&["y"], 160, |row, _| {
        if row < 80 {
            0.0
        } else {
            15.0 + 0.4 * (row - 80) as f64
        }
    });
    let text = run("", &both).words();
    assert!(
        text.contains("at 1881 (p < 0.0001); with it, growth began")
            && text.contains("Together with"),
        "{text}"
    );
}

#[test]
fn size_and_direction_choose_what_is_listed() {
    for (flags, expected) in [
        ("", &[40, 80][..]),
        ("--min-shift 10%", &[40]),
        ("--min-shift 9", &[40]),
        ("--direction down", &[80]),
        ("--direction down --min-shift 10%", &[]),
    ] {
        let series = only(flags, &two_steps());
        assert_eq!(indices(&series), expected, "{flags}");
        assert_eq!(
            (
                series["segments"].as_array().unwrap().len(),
                &series["left_out"]
            ),
            (3, &(2 - expected.len()).into())
        );
        let guard = run(&format!("{flags} --fail-on-change"), &two_steps());
        assert_eq!(
            (guard.status, &*guard.err),
            (if expected.is_empty() { 0 } else { 3 }, "")
        );
        assert_eq!(
            guard.words().contains("unlisted change"),
            expected.len() < 2
        );
    }
}

#[test]
fn a_guard_for_shifts_ignores_other_kinds_unless_they_are_named() {
    let status = |flags: &str| run(&format!("--fail-on-change {flags}"), &slowing()).status;
    assert_eq!(
        [
            "",
            "--min-shift 5",
            "--look-for level",
            "--look-for slope --direction down",
            "--look-for slope --direction up"
        ]
        .map(status),
        [3, 0, 0, 3, 0]
    );
}

#[test]
fn a_bad_kind_or_size_says_what_would_work() {
    for (flags, remedy) in [
        ("--look-for variance", "level, slope, spread, memory, all"),
        ("--min-shift big", "such as 10%"),
        ("--min-shift -3", "--direction down"),
        ("--min-shift nan", "such as 2.5 or 10%"),
        ("--look-for slope --trend none", "--trend auto"),
        ("--look-for slope --min-shift 1", "add level"),
        ("--look-for slope --method wbs", "leave out"),
    ] {
        let run = run(flags, &two_steps());
        assert!(
            run.status == 2 && run.err.contains(remedy),
            "{flags}: {}",
            run.err
        );
    }
}

#[test]
fn spikes_and_pulses_are_dated() {
    let wild = table(&["y"], 150, |row, _| {
        if [20, 90, 91, 92].contains(&row) {
            40.0
        } else {
            0.0
        }
    });
    let text = run("", &wild).words();
    assert!(
        text.contains("1 isolated spike, at 1821")
            && text.contains("1 short pulse, at 1891 to 1893"),
        "{text}"
    );
}

#[test]
fn what_simulate_plants_is_found() {
    for (flag, size, kind) in [
        ("--slope", "0.05", "slope"),
        ("--spread", "3", "spread"),
        ("--memory", "0.8", "memory"),
    ] {
        let mut simulate = assert_cmd::Command::new(env!("CARGO_BIN_EXE_charn"));
        let planted = crate::Run::of(simulate.args(["simulate", "--at", "200", flag, size]));
        assert!(
            planted.err.contains(&format!("1 change: {kind}")),
            "{}",
            planted.err
        );
        let found = only("", &planted.out);
        let change = &found["other_changes"][0];
        assert!(
            indices(&found).is_empty()
                && change["kind"] == kind
                && change["index"].as_u64().unwrap().abs_diff(200) <= 30,
            "{found}"
        );
    }
}
