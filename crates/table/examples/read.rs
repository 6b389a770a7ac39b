//! Prints what the reader makes of a file: `cargo run -p charn-table --example read -- FILE [COLUMN]`.

use std::fs::File;

use charn_table::{Columns, Options};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut args = std::env::args().skip(1);
    let file = File::open(args.next().ok_or("usage: read FILE [COLUMN]")?)?;
    let mut options = Options::default();
    options.columns = args
        .next()
        .map_or(Columns::All, |name| Columns::Named(vec![name]));
    let table = charn_table::read(file, &options).map_err(|error| error.to_string())?;
    println!("{:#?}", table.summary);
    for warning in &table.warnings {
        println!("warning: {warning}");
    }
    for series in &table.series {
        match series.values() {
            Ok(values) => println!(
                "{:?}: {} values, from {:?}",
                series.name(),
                values.len(),
                &values[..values.len().min(5)]
            ),
            Err(error) => println!("{:?}: {error}", series.name()),
        }
    }
    Ok(())
}
