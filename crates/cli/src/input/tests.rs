use std::io::Write;

use charn_report::Input;
use clap::Parser;

use super::{InputArgs, InputError, messages};

#[derive(Parser)]
struct Command {
    #[command(flatten)]
    input: InputArgs,
}

fn parse(flags: &str) -> Result<InputArgs, clap::Error> {
    Command::try_parse_from(["charn"].into_iter().chain(flags.split_whitespace()))
        .map(|command| command.input)
}

fn load(content: impl AsRef<[u8]>, flags: &str) -> Result<Input, InputError> {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(content.as_ref()).unwrap();
    let mut args = parse(flags).unwrap();
    args.file = Some(file.path().into());
    args.load()
}

/// The values are those of the statsmodels package.
#[test]
fn the_examples_load() {
    let nile = parse("--example nile").unwrap().load().unwrap();
    assert_eq!(
        nile.summary(),
        "Read 100 rows of volume from example nile, with year from 1871 to 1970."
    );
    assert_eq!(nile.series()[0].values().unwrap()[28], 774.0);
    assert_eq!(nile.series()[0].labels().find("1899"), Ok(28..29));
    let economy = parse("--example macrodata --all-columns")
        .unwrap()
        .load()
        .unwrap();
    assert_eq!(economy.series().len(), 12);
    assert_eq!(economy.series()[11].labels().find("1980Q3"), Ok(86..87));
}

#[test]
fn the_flag_that_an_error_names_settles_it() {
    for (content, flag, given) in [
        ("a,b\n5,1\n2,8\n", "--column", "--column B"),
        ("t,x\n1,5\n2,void\n", "--missing=void", "--missing=void"),
        ("1,5\n7,25\n3,1\n", "--decimal comma", "--decimal comma"),
        ("t;x\n1;5\n2;1.250\n", "--decimal point", "--decimal point"),
        (
            "d,x\n01/02/2024,5\n02/01/2024,6\n",
            "--date-order dmy",
            "--date-order dmy",
        ),
        ("year,x\n1871,4\n?,5\n1873,6\n", "--no-time", "--no-time"),
        (
            "g,year,x\nA,1871,1\nA,1872,2\nB,1871,5\nB,1872,6\n",
            "--by",
            "--by g",
        ),
        (
            "Flow, Nile\n1871,4,a\n1872,5,b\n1873,9,c\n",
            "--skip",
            "--skip 1",
        ),
    ] {
        let error = load(content, "").unwrap_err();
        assert!(
            matches!(&error, InputError::Data(message) if message.contains(flag)),
            "{error}"
        );
        load(content, given).unwrap();
    }
}

#[test]
fn the_flag_that_a_warning_names_settles_it() {
    let content = "x\n0.5\n-999\n0.7\n";
    let warnings = |flags: &str| {
        load(content, flags).unwrap().series()[0]
            .warnings()
            .to_vec()
    };
    assert!(messages::warning(&warnings("")[0]).ends_with("give --missing=-999"));
    assert!(warnings("--missing -999").is_empty());
}

#[test]
fn contradictions_are_usage_errors() {
    for flags in [
        "a.csv --example nile",
        "--column x --all-columns",
        "--time t --no-time",
        "--header --no-header",
        "--sheet 1 --delimiter tab",
        "--delimiter ab",
    ] {
        assert!(parse(flags).is_err(), "{flags}");
    }
    for flags in [
        "--column x --by X",
        "--column t --time 1",
        "--encoding runes",
    ] {
        assert!(
            matches!(load("t,x\n1,5\n", flags), Err(InputError::Usage(_))),
            "{flags}"
        );
    }
}
