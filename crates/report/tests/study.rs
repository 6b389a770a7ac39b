//! From series in memory to outputs. Expected values are those that each test planted.

use charn_report::{
    Analysis, Detail, Error, ErrorKind, Input, Method, Options, Rule, Series, Strategy, Study,
    Trend,
};
use serde_json::Value;

/// Uniform noise from -1 to 1, by Knuth's linear congruential generator.
fn noise(seed: u64) -> impl Iterator<Item = f64> {
    let next = |state: &u64| {
        Some(
            state
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1),
        )
    };
    let states = std::iter::successors(Some(seed), next).skip(2);
    states.map(|state| (state >> 11) as f64 / (1_u64 << 52) as f64 - 1.0)
}

/// The years 1901 to 1980, with a rise by `shift` in 1941.
fn yearly(name: &str, shift: f64, seed: u64) -> Series {
    let level = |row| if row < 40 { 0.0 } else { shift };
    let values = Vec::from_iter(
        (0..80)
            .zip(noise(seed))
            .map(|(row, noise)| level(row) + noise),
    );
    Series::labelled(name, values, 1901..=1980).unwrap()
}

fn run(options: Options, input: impl Into<Input>) -> Result<Study, Error> {
    Analysis::new(options)?.run(&input.into(), Detail::Report)
}

fn json(study: &Study) -> Value {
    serde_json::from_str(&study.json()).unwrap()
}

/// Twenty years with a season too faint to stand out among all periods, and clear where it is expected.
fn seasons() -> (Vec<f64>, Vec<String>) {
    let month = |(row, noise): (usize, f64)| {
        let level = 0.4 * (row as f64 * std::f64::consts::TAU / 12.0).sin();
        (
            level + noise,
            format!("{}-{:02}", 2001 + row / 12, row % 12 + 1),
        )
    };
    noise(2).take(240).enumerate().map(month).unzip()
}

#[test]
fn monthly_labels_reveal_a_faint_yearly_cycle() {
    let (values, months) = seasons();
    let dated = run(
        Options::default(),
        Series::labelled("x", &values, months).unwrap(),
    )
    .unwrap();
    assert!(dated.findings()[0].changes().is_empty());
    assert_eq!(
        json(&dated)["series"][0]["model"]["cycles"][0]["period"],
        12.0
    );
    assert!(dated.to_string().contains("a yearly cycle"));

    let bare = run(Options::default(), Series::new("x", values).unwrap()).unwrap();
    assert_eq!(json(&bare)["series"][0]["model"]["cycles"][0], Value::Null);
}

#[test]
fn a_series_in_memory_gets_the_answer_of_its_file() {
    let (mut values, mut months) = seasons();
    values[20] = f64::NAN;
    values.reverse();
    months.reverse();
    let rows = months
        .iter()
        .zip(&values)
        .map(|(month, x)| format!("{month},{x}\n"));
    let file = format!("month,x\n{}", String::from_iter(rows));
    let table = charn_table::read(file.as_bytes(), &charn_table::Options::default()).unwrap();

    let read = run(Options::default(), Input::from_table("x.csv", table)).unwrap();
    let given = run(
        Options::default(),
        Series::labelled("x", values, months).unwrap(),
    )
    .unwrap();
    assert_eq!(json(&given)["series"], json(&read)["series"]);
    assert_eq!((given.csv(), given.svg()), (read.csv(), read.svg()));
    assert_eq!(
        json(&given)["input"],
        "240 rows of x, from 2001-01 to 2020-12."
    );
}

#[test]
fn places_are_given_and_told_as_labels() {
    let near = run(
        Options::default().near("1943").radius(4),
        yearly("x", 5.0, 1),
    )
    .unwrap();
    assert_eq!(near.findings()[0].changes()[0].label(), "1941");
    assert!(near.to_string().contains("Searched only 1939 to 1947."));

    let known = run(Options::default().known("1941"), yearly("x", 5.0, 1)).unwrap();
    assert!(known.verdict().starts_with("No further change found in x"));
    assert_eq!(known.findings()[0].segments()[1].rows(), 40..80);
}

#[test]
fn every_comparison_method_finds_a_clear_step() {
    for &method in Method::ALL {
        let study = run(Options::default().method(method), yearly("x", 9.0, 1)).unwrap();
        assert_eq!(study.findings()[0].changes()[0].label(), "1941", "{method}");
        assert_eq!(json(&study)["method"], method.name().to_lowercase());
    }
}

#[test]
fn messages_name_the_options_of_rust() {
    let options = Options::default;
    for (options, kind, cause) in [
        (options().min_gap(0), ErrorKind::Options, "`min_gap` is 0"),
        (options().zeta(0.1), ErrorKind::Options, "add `rule(paper)`"),
        (
            options().method(Method::Wbs).alpha(0.1),
            ErrorKind::Options,
            "no use for `alpha`",
        ),
        (
            options().changes(2).strategy(Strategy::S1),
            ErrorKind::Options,
            "use `strategy(s2)` with `changes`",
        ),
        (options().near("2050"), ErrorKind::Options, "`near`: no row"),
        (options().known("1901"), ErrorKind::Options, "`known(1901)`"),
        (
            options().min_gap(50),
            ErrorKind::Data,
            "100 are needed for 1 change with `min_gap(50)`",
        ),
    ] {
        let error = run(options, yearly("x", 5.0, 1)).unwrap_err();
        assert_eq!(error.kind(), kind, "{error}");
        assert!(error.message().contains(cause), "{error}");
    }
    let study = run(
        options().rule(Rule::Paper).trend(Trend::MovingAverage(5)),
        yearly("x", 5.0, 1),
    )
    .unwrap();
    assert!(study.json().contains("`trend(auto)` fits the trend"));
    assert!(!study.json().contains("--"));
}

#[test]
fn a_series_that_fails_stops_nothing_and_is_not_counted() {
    let short = Series::new("short", [1.0, 2.0]).unwrap();
    let input = Input::from_iter([yearly("flat", 0.0, 2), short, yearly("step", 1.0, 3)]);
    let study = run(Options::default(), input).unwrap();
    let [flat, short, step] = study.findings() else {
        panic!("{study:?}")
    };
    assert_eq!(short.error().map(Error::kind), Some(ErrorKind::Data));
    assert_eq!(short.p_holm(), None);
    // By their definitions, for two tests: the smaller p-value doubles, and the larger stays.
    assert_eq!(step.p_holm(), step.p_value().map(|p| 2.0 * p));
    assert_eq!(flat.p_bh(), flat.p_value());
    assert_eq!(study.csv().lines().count(), 4);
    assert_eq!(study.html().matches("<svg").count(), 2);
}

#[test]
fn only_the_strongest_of_many_series_are_drawn() {
    let series = |k| yearly(&format!("shop {k}."), if k == 3 { 0.0 } else { 5.0 }, k);
    let input = Input::from_iter((0..21).map(series));
    let svg = Analysis::default()
        .run(&input, Detail::Plot)
        .unwrap()
        .svg()
        .unwrap();
    assert!(svg.contains("shop 20.") && !svg.contains("shop 3."));
}

#[test]
fn every_output_copes_with_nothing_to_draw() {
    for input in [Input::from_iter([]), yearly("<b>", 5.0, 1).into()] {
        let study = Analysis::default().run(&input, Detail::Numbers).unwrap();
        assert_eq!(study.svg(), None);
        assert!(!study.html().contains("<svg") && !study.html().contains("<b>"));
        assert!(study.to_string().starts_with(&study.verdict()));
        assert!(study.csv().starts_with("series,index,label,"));
        assert_eq!(json(&study)["schema"], 1);
    }
}

#[test]
fn the_summary_tells_what_was_done_without_control_codes() {
    let file = b"Missing: -99\nday;d\xe9bit\x1b\n14.01.2024;1,5\n13.01.2024;-99\nSource: none\n";
    let table = charn_table::read(&file[..], &charn_table::Options::default()).unwrap();
    assert_eq!(
        Input::from_table("FILE", table).summary(),
        "Read 2 rows of débit  from FILE, with day from 13.01.2024 to 14.01.2024. \
         The rows run newest first; they are analysed and counted in time order. \
         1 value is missing (the file gives -99 as its code). \
         Took the text as windows-1252, the comma as the decimal mark and dates as day first. \
         Skipped 1 line above the data and 1 line below the data."
    );
}
