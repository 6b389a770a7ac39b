//! Tables that do not have one row for each time.

use charn_table::Frequency;

use super::*;

fn only(by: &str, name: &str) -> impl FnOnce(&mut Options) {
    move |options| (options.by, options.only) = (Some(by.into()), vec![name.into()])
}

#[test]
fn each_row_of_the_world_bank_is_a_series() {
    let text = r#""Data Source","World Development Indicators",

"Last Updated Date","2024-06-28",

"Country Name","Country Code","Indicator Name","1960","1961","1962","1963",
"Aruba","ABW","GDP","","","","",
"Chad","TCD","GDP","","5.5","6.5","7.5",
"Chad","TCD","Births","1","2","3","4",
"Peru","PER","GDP","8","9","oops","7",
"#;
    let table = read(text);
    assert_eq!(
        (names(&table), table.summary.empty_series),
        (vec!["Chad: GDP", "Chad: Births", "Peru"], 1)
    );
    assert_eq!(show(&table), "1960=NaN 1961=5.5 1962=6.5 1963=7.5");
    assert!(
        table.series[2]
            .values()
            .unwrap_err()
            .to_string()
            .starts_with("line 9:")
    );
    assert_eq!(
        names(&with(text, only("country code", "tcd")).unwrap()),
        ["TCD: GDP", "TCD: Births"]
    );
    assert!(matches!(
        with(text, only("Country Name", "Mu")),
        Err(Error::UnknownGroup { .. })
    ));
}

#[test]
fn eurostat_joins_its_keys_and_flags_its_numbers() {
    let text =
        "unit,geo\\time\t2020 \t2015 \t2010 \nNR,AT\t3350 e\t3300 \t: \nNR,BE\t41 p\t: c\t39 \n";
    let table = with(text, only("geo", "BE")).unwrap();
    assert_eq!(
        (show(&table).as_str(), warnings(&table)),
        ("2010=39 2015=NaN 2020=41", vec!["flagged_values"])
    );
}

#[test]
fn other_times_along_the_columns() {
    check(&[
        ("5 3 8 1\n", "0=5 1=3 2=8 3=1"),
        (
            "town,Lat,1/22/20,1/23/20,1/24/20\na,33.9,5,9,1\nb,41.1,6,2,7\n",
            "1/22/20=5 1/23/20=9 1/24/20=1",
        ),
        (
            "name,1990 [YR1990],1991 [YR1991],1992 [YR1992]\na,5,..,1\nb,6,2,7\n",
            "1990=5 1991=NaN 1992=1",
        ),
    ]);
    assert_eq!(
        show(&with("town,1960,1961,1962\na,5,9,1\nb,6,2,7\n", column("1961")).unwrap()),
        "a=9 b=2"
    );
}

#[test]
fn a_row_for_each_year_is_one_series_of_months() {
    let row = |year: u32| {
        (1..=12).fold(year.to_string(), |row, month| {
            format!("{row},{}.{month:02}", year - 1979)
        }) + ",99.5\n"
    };
    let text = format!(
        "Year,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec,Mean\n{}{}Missing: 1.03 or -999\n",
        row(1981),
        row(1980).replace("1.02", "-999")
    );
    let table = read(&text);
    assert!(
        show(&table).starts_with("1980-01=1.01 1980-02=NaN 1980-03=1.03"),
        "{}",
        show(&table)
    );
    assert_eq!(
        (
            table.summary.rows,
            table.series[0].labels().periods(),
            warnings(&table).len()
        ),
        (24, &[12][..], 0)
    );
    assert_eq!(
        show(&with(&text, column("Mar")).unwrap()),
        "1980=1.03 1981=2.03"
    );
    let water = read(&text.replace(
        "Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec",
        "Oct,Nov,Dec,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep",
    ));
    assert_eq!(
        (water.series[0].labels().label(0).as_str(), warnings(&water)),
        ("1979-10", vec!["split_years"])
    );
    check(&[(
        "year,Q1,Q2,Q3,Q4\n1980,4,1,7,2\n1981,5,9,3,\n",
        "1980Q1=4 1980Q2=1 1980Q3=7 1980Q4=2 1981Q1=5 1981Q2=9 1981Q3=3 1981Q4=NaN",
    )]);
}

#[test]
fn of_stacked_frequencies_one_is_read() {
    let text = "Title,Rate\nCDID,ABCD\nUnit,%\n2000,4.5\n2001,5.5\n2000 Q1,1.5\n2000 Q2,2.5\n2000 JAN,7.5\n2000 FEB,8.5\n2000 MAR,9.5\n";
    let table = read(text);
    assert_eq!(
        (show(&table).as_str(), names(&table), warnings(&table)),
        (
            "2000 JAN=7.5 2000 FEB=8.5 2000 MAR=9.5",
            vec!["Rate"],
            vec!["several_frequencies"]
        )
    );
    let of = |text: &str, frequency| with(text, |options| options.frequency = Some(frequency));
    assert_eq!(
        show(&of(text, Frequency::Year).unwrap()),
        "2000=4.5 2001=5.5"
    );
    assert_eq!(
        show(&of(text, Frequency::Quarter).unwrap()),
        "2000 Q1=1.5 2000 Q2=2.5"
    );
    assert!(matches!(
        of("year,x\n1871,5\n1872,6\n", Frequency::Month),
        Err(Error::NoSuchFrequency(_))
    ));
}

#[test]
fn the_tables_of_influx_are_named_by_their_tags() {
    let table = read(
        "#datatype,string,long,dateTime:RFC3339,double,string,string\n,result,table,_time,_value,_field,host\n,,0,2024-01-01T00:00:00Z,1.5,load,a\n,,0,2024-01-01T00:01:00Z,2.5,load,a\n,,1,2024-01-01T00:00:00Z,3.5,load,b\n",
    );
    assert_eq!(
        (names(&table), table.series[0].values().unwrap()),
        (vec!["a", "b"], &[1.5, 2.5][..])
    );
}

#[test]
fn only_the_times_of_one_series_are_stacked() {
    check(&[(
        "day,price\n2024-01-01,1850\n2024-01-02,1851\n2024-01-03,1850.3\n2024-01-04,1850.7\n",
        "2024-01-01=1850 2024-01-02=1851 2024-01-03=1850.3 2024-01-04=1850.7",
    )]);
    let text = "name,date,v\ngdp,2000Q1,1.5\ngdp,2000Q2,2.5\ncpi,2000-01,3.5\ncpi,2000-02,4.5\n";
    assert_eq!(
        names(&with(text, |options| options.by = Some("name".into())).unwrap()),
        ["gdp", "cpi"]
    );
}

#[test]
fn flags_ranks_and_empty_months_do_not_hide_a_layout() {
    check(&[
        (
            "Rank,Country,2017,2018r,2019 (p),2020*\n1,a,5,9,1,4\n2,b,6,2,7,3\n3,c,8,2,7,3\n",
            "2017=5 2018=9 2019=1 2020=4",
        ),
        (
            "geo\\time\t2020-01\t2020-02\t2020-03\nAT\t5.5\t6.5\t:\nBE\t1.5\t: @C\t:\n",
            "2020-01=5.5 2020-02=6.5 2020-03=NaN",
        ),
        (
            "station,year,Q1,Q2,Q3,Q4\n1420,1980,4,1,7,2\n1420,1981*,5,9,3,8\n",
            "1980Q1=4 1980Q2=1 1980Q3=7 1980Q4=2 1981Q1=5 1981Q2=9 1981Q3=3 1981Q4=8",
        ),
    ]);
}
