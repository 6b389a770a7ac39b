//! `--plot` and `--report`, and names that would do harm if they were not escaped.

use std::fs;

use tempfile::TempDir;

use crate::{Run, detect, step, table};

/// A folder that holds the input as `data.csv`.
struct Folder(TempDir);

impl Folder {
    fn with(input: &str) -> Self {
        let folder = TempDir::new().unwrap();
        fs::write(folder.path().join("data.csv"), input).unwrap();
        Self(folder)
    }

    fn run(&self, flags: &str) -> Run {
        Run::of(detect(flags).current_dir(self.0.path()))
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn files(&self) -> usize {
        fs::read_dir(self.0.path()).unwrap().count()
    }
}

#[test]
fn plot_and_report_show_the_change() {
    let folder = Folder::with("");
    assert_eq!(
        folder
            .run("--example nile --plot a.svg --report a.html")
            .status,
        0
    );
    let (svg, html) = (folder.read("a.svg"), folder.read("a.html"));
    for part in [">1899<", ">1920<", "95% interval", "Threshold"] {
        assert!(svg.contains(part) && html.contains(part), "{part}");
    }
    assert!(html.contains("<h1>1 change found") && html.contains("Ljung-Box"));
    assert!(!html.contains("<script") && !html.contains("src=") && !html.contains("<link"));
    assert_eq!(folder.files(), 3, "no draft is left");
}

#[test]
fn a_harmful_name_stays_text() {
    for (names, flags) in [
        (&["=<b>a&b"][..], "data.csv"),
        (&["=<b>a&b", "c\u{1b}[2J\u{9b}d"], "data.csv --all-columns"),
    ] {
        let folder = Folder::with(&table(names, 120, step));
        let text = folder.run(&format!("{flags} --plot a.svg --report a.html"));
        let [json, csv] =
            ["json", "csv"].map(|format| folder.run(&format!("{flags} --format {format}")));
        assert!(text.out.contains("=<b>a&b"));
        assert_eq!(json.series()[0]["name"], "=<b>a&b");
        assert!(csv.out.contains("\n'=<b>a&b,60,1861,"), "{}", csv.out);
        let markup = [folder.read("a.svg"), folder.read("a.html")];
        assert!(
            markup
                .iter()
                .all(|file| file.contains("=&lt;b&gt;a&amp;b") && !file.contains("<b>"))
        );
        for output in [text.out, text.err, json.out, csv.out]
            .iter()
            .chain(&markup)
        {
            assert!(output.chars().all(|c| c == '\n' || !c.is_control()));
        }
    }
}

#[test]
fn the_input_is_never_overwritten() {
    let input = table(&["x"], 120, step);
    let folder = Folder::with(&input);
    let path = |name| folder.0.path().join(name);
    fs::hard_link(path("data.csv"), path("same.svg")).unwrap();
    for flags in [
        "data.csv --plot data.csv",
        "data.csv --report ./data.csv",
        "data.csv --plot same.svg",
    ] {
        let run = folder.run(flags);
        assert!(
            run.status == 2 && run.err.contains("would overwrite the input"),
            "{flags}: {}",
            run.err
        );
    }
    let mut redirected = std::process::Command::new(env!("CARGO_BIN_EXE_charn"));
    redirected
        .args(["detect", "-", "--plot"])
        .arg(path("same.svg"));
    let output = redirected
        .stdin(fs::File::open(path("data.csv")).unwrap())
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert_eq!(
        [folder.read("data.csv"), folder.read("same.svg")],
        [&*input; 2]
    );
}

#[test]
fn a_failed_run_writes_nothing() {
    let folder = Folder::with("1\n2\n4\n");
    fs::write(folder.0.path().join("old.svg"), "kept").unwrap();
    assert_eq!(
        folder
            .run("data.csv --plot old.svg --report new.html")
            .status,
        1
    );
    // The folder is checked before the analysis, which would have failed too.
    let lost = folder.run("data.csv --plot missing/a.svg");
    assert!(
        lost.status == 1 && lost.err.contains("--plot missing/a.svg"),
        "{}",
        lost.err
    );
    assert_eq!(folder.run("--example nile --plot a.png").status, 2);
    assert_eq!((&*folder.read("old.svg"), folder.files()), ("kept", 2));
}

#[test]
fn a_long_series_gives_a_small_plot() {
    let folder = Folder::with(&table(&["x"], 100_000, |row, _| {
        if row == 70_001 {
            1e6
        } else {
            step(row / 500, 0)
        }
    }));
    assert_eq!(folder.run("data.csv --plot a.svg").status, 0);
    let svg = folder.read("a.svg");
    assert!(svg.len() < 200_000 && svg.contains("off the scale") && svg.contains("compressed"));
}

#[test]
fn odd_series_give_sound_pictures() {
    let huge = Vec::from_iter((0..40).map(|row| format!("{}e300\n", row * 7 % 11 - 5))).concat();
    for input in ["7\n".repeat(40), "2\n".repeat(30) + &"5\n".repeat(20), huge] {
        let folder = Folder::with(&input);
        assert_eq!(folder.run("data.csv --report a.html").status, 0);
        let html = folder.read("a.html");
        assert!(
            html.contains("<path") && !html.contains("NaN") && !html.contains("inf"),
            "{input}"
        );
    }
}

#[test]
fn of_many_series_the_strongest_are_drawn() {
    let names = Vec::from_iter((0..22).map(|column| format!("s{column}")));
    let names = Vec::from_iter(names.iter().map(String::as_str));
    let folder = Folder::with(&table(&names, 120, |row, column| {
        if column == 21 { step(row, 0) } else { 0.0 }
    }));
    let run = folder.run("data.csv --all-columns --method scusum --plot a.svg");
    let svg = folder.read("a.svg");
    assert!(
        run.err.contains("only the 20 series")
            && svg.contains(">s21<")
            && svg.matches(">Data<").count() == 20
    );
}

#[cfg(unix)]
#[test]
fn a_plot_goes_through_a_link_whose_target_does_not_exist_yet() {
    let folder = tempfile::tempdir().unwrap();
    let link = folder.path().join("link.svg");
    std::os::unix::fs::symlink("target.svg", &link).unwrap();
    detect("--example nile --plot")
        .arg(&link)
        .assert()
        .success();
    assert!(link.is_symlink() && folder.path().join("target.svg").is_file());
}

#[test]
fn csv_quotes_what_any_spreadsheet_splits_at() {
    let out = crate::run(
        "--format csv --delimiter comma",
        &table(&["a;b"], 100, step),
    )
    .out;
    assert!(
        out.lines().nth(1).unwrap().starts_with("\"a;b\",60,"),
        "{out}"
    );
}
