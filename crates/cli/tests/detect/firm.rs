//! What is said first, and what is left to a flag. Expected values are those planted.

use crate::{indices, only, run, table};

#[test]
fn a_weak_step_is_said_to_be_perhaps_a_drift_and_firm_leaves_it_out() {
    let steps = table(&["y"], 1200, |row, _| {
        9.0 * f64::from(row >= 100) - 0.45 * f64::from(row >= 650)
    });
    let series = only("", &steps);
    let firm = Vec::from_iter(
        series["changes"]
            .as_array()
            .unwrap()
            .iter()
            .map(|change| change["firm"].clone()),
    );
    assert_eq!(firm, [true, false]);
    assert!(
        run("", &steps)
            .words()
            .contains("Drift A change that is not firm")
    );
    assert!(run("--format csv", &steps).out.ends_with(",false\n"));
    let gated = only("--firm", &steps);
    assert_eq!(
        (indices(&gated), &gated["left_out"]),
        (vec![100], &1.into())
    );
}

/// No step reaches 5%, and one goes back a little.
#[test]
fn the_gate_sees_a_creep() {
    let levels = [1000.0, 1024.0, 1048.0, 1042.0, 1066.0, 1090.0];
    let creep = table(&["y"], 360, |row, _| levels[row / 60]);
    let gate = |size: &str| format!("--min-shift {size} --direction up --fail-on-change");
    assert_eq!(
        [
            run(&gate("5%"), &creep).status,
            run(&gate("10%"), &creep).status
        ],
        [3, 0]
    );
    assert_eq!(
        indices(&only("--min-shift 5% --direction up", &creep)),
        [60, 120, 240, 300]
    );
}

#[test]
fn the_text_has_the_ten_largest_changes_unless_all_are_asked_for() {
    let edges = Vec::from_iter((1..=13).map(|j| 60 * j + j * j % 17));
    let stairs = table(&["y"], 850, |row, _| {
        let passed = edges.partition_point(|&edge| edge <= row) as f64;
        20.0 * passed + passed * passed
    });
    let has_smallest = |flags: &str| run(flags, &stairs).out.contains("\n  1862 ");
    assert!(
        run("", &stairs)
            .words()
            .contains("leaves out 3 more changes")
    );
    assert_eq!(
        [has_smallest(""), has_smallest("--all-changes")],
        [false, true]
    );
}

#[test]
fn a_series_that_moved_without_a_change_is_given_no_single_level() {
    let text = run("", &table(&["y"], 200, |row, _| row as f64)).words();
    assert!(
        text.starts_with("No change found") && text.contains("Its level went from"),
        "{text}"
    );
    assert!(!text.contains("The level, "), "{text}");
}
