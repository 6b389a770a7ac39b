//! One column of a Parquet file: what its stored values mean, and their cells.

use jiff::Timestamp;
use jiff::tz::TimeZone;
use parquet::basic::{ConvertedType, LogicalType, TimeUnit, Type};
use parquet::column::reader::{ColumnReader, ColumnReaderImpl};
use parquet::data_type::{DataType, Int96};
use parquet::file::reader::{FileReader, RowGroupReader};
use parquet::schema::types::ColumnDescriptor;

use super::arrow::Hint;
use super::{BATCH, damaged};
use crate::Error;
use crate::grid::Grid;
use crate::time::write::{self, DAY, SECOND};

pub(super) enum Meaning {
    /// Numbers, words or truth values, as they are stored.
    Plain,
    Unsigned,
    /// Whole numbers with so many decimals.
    Decimal(i32),
    Half,
    /// Times since 1970 in units of so many nanoseconds; `timed` unless all are at midnight.
    Instant {
        unit: i128,
        zone: Option<TimeZone>,
        timed: bool,
    },
    /// Times of day or elapsed times, in units of so many nanoseconds.
    Duration(i128),
    /// The periods of pandas, counted from 1970: so many in a year.
    Periods(i64),
}

impl Meaning {
    pub(super) fn of(column: &ColumnDescriptor, hint: Option<&Hint>) -> Self {
        use ConvertedType as Old;
        let nanoseconds = |unit: &TimeUnit| match unit {
            TimeUnit::MILLIS => 1_000_000,
            TimeUnit::MICROS => 1000,
            TimeUnit::NANOS => 1,
        };
        let instant = |unit, is_zoned: bool| {
            let zone = match hint {
                Some(Hint::Zone(name)) => Some(zone_named(name).unwrap_or(TimeZone::UTC)),
                _ => is_zoned.then_some(TimeZone::UTC),
            };
            Self::Instant {
                unit,
                timed: zone.is_some(),
                zone,
            }
        };
        match (column.logical_type_ref(), column.converted_type(), hint) {
            (Some(LogicalType::Timestamp(time)), ..) => {
                instant(nanoseconds(&time.unit), time.is_adjusted_to_u_t_c)
            }
            (Some(LogicalType::Time(time)), ..) => Self::Duration(nanoseconds(&time.unit)),
            (Some(LogicalType::Float16), ..) => Self::Half,
            (.., Some(Hint::Duration(unit))) => Self::Duration(*unit),
            (_, Old::DATE, _) => instant(DAY, false),
            (_, Old::TIMESTAMP_MILLIS, _) => instant(1_000_000, false),
            (_, Old::TIMESTAMP_MICROS, _) => instant(1000, false),
            (_, Old::TIME_MILLIS, _) => Self::Duration(1_000_000),
            (_, Old::TIME_MICROS, _) => Self::Duration(1000),
            (_, Old::DECIMAL, _) => Self::Decimal(column.type_scale()),
            (_, Old::UINT_32 | Old::UINT_64, _) => Self::Unsigned,
            _ if column.physical_type() == Type::INT96 => instant(1000, false),
            _ => Self::Plain,
        }
    }

    /// If this type of pandas is one of periods, such as `period[Q-DEC]`.
    pub(super) fn of_periods(name: &str) -> Option<Self> {
        let instant = |unit| Self::Instant {
            unit,
            zone: None,
            timed: false,
        };
        Some(
            match name.strip_prefix("period[")?.split(['-', ']']).next()? {
                "Y" | "A" => Self::Periods(1),
                "Q" => Self::Periods(4),
                "M" => Self::Periods(12),
                "D" => instant(DAY),
                "h" | "H" => instant(3600 * SECOND),
                "min" | "T" => instant(60 * SECOND),
                "s" | "S" => instant(SECOND),
                _ => return None,
            },
        )
    }

    /// Looks through a column of instants for one that is not at midnight.
    pub(super) fn settled(mut self, file: &impl FileReader, index: usize) -> Result<Self, Error> {
        if let Self::Instant { unit, timed, .. } = &mut self {
            for at in 0..file.num_row_groups() {
                let group = file.get_row_group(at).map_err(damaged)?;
                let mut next = stored(&*group, index, BATCH)?;
                for _ in 0..group.metadata().num_rows() {
                    if *timed {
                        break;
                    }
                    *timed = matches!(next()?, Stored::Whole(time, _) if i128::from(time) * *unit % DAY != 0);
                }
            }
        }
        Ok(self)
    }

    fn write(&self, value: Stored, grid: &mut Grid) -> Result<(), Error> {
        match (value, self) {
            (Stored::Null, _) => grid.text(""),
            (Stored::Flag(flag), _) => grid.text(if flag { "true" } else { "false" }),
            (Stored::Single(number), _) => grid.number(number),
            (Stored::Double(number), _) => grid.number(number),
            (Stored::Whole(number, bits), Self::Unsigned) => {
                grid.number(number.cast_unsigned() & u64::MAX >> (64 - bits))
            }
            (Stored::Whole(number, _), Self::Decimal(places)) => {
                decimal(number.into(), *places, grid)
            }
            (Stored::Whole(count, _), &Self::Periods(each)) => {
                let (year, part) = (
                    i128::from(count.div_euclid(each)) + 1970,
                    count.rem_euclid(each) + 1,
                );
                grid.text(&match each {
                    1 => year.to_string(),
                    4 => format!("{year}Q{part}"),
                    _ => format!("{year}-{part:02}"),
                })
            }
            (Stored::Whole(time, _), Self::Duration(unit)) => {
                grid.text(&write::duration(i128::from(time) * unit))
            }
            (Stored::Whole(time, _), Self::Instant { unit, zone, timed }) => {
                match instant(i128::from(time) * unit, zone.as_ref(), *timed) {
                    Some(text) => grid.text(&text),
                    None => grid.number(time),
                }
            }
            (Stored::Whole(number, _), _) => grid.number(number),
            (Stored::Bytes(bytes), meaning) => match (bytes.data(), meaning) {
                (digits @ [first, ..], Self::Decimal(places)) => {
                    let sign = -i128::from(first >> 7);
                    decimal(
                        digits
                            .iter()
                            .fold(sign, |number, &byte| number << 8 | i128::from(byte)),
                        *places,
                        grid,
                    )
                }
                (&[low, high], Self::Half) => grid.number(half(u16::from_le_bytes([low, high]))),
                (text, _) => grid.text(&String::from_utf8_lossy(text)),
            },
        }
    }
}

fn zone_named(name: &str) -> Option<TimeZone> {
    jiff::fmt::temporal::DateTimeParser::new()
        .parse_time_zone(name)
        .ok()
}

fn instant(time: i128, zone: Option<&TimeZone>, timed: bool) -> Option<String> {
    let Some(zone) = zone else {
        return write::instant(time, timed);
    };
    let offset = zone
        .to_offset(Timestamp::from_second((time / SECOND).try_into().ok()?).ok()?)
        .seconds();
    Some(write::instant(time + i128::from(offset) * SECOND, true)? + &write::offset(offset))
}

fn decimal(digits: i128, places: i32, grid: &mut Grid) -> Result<(), Error> {
    grid.number(
        format!("{digits}e{}", -i64::from(places))
            .parse()
            .unwrap_or(f64::NAN),
    )
}

/// A float of 16 bits.
fn half(bits: u16) -> f32 {
    let (exponent, fraction) = (i32::from(bits >> 10 & 31), f32::from(bits & 1023) / 1024.0);
    let size = match exponent {
        0 => fraction / 16_384.0,
        31 if fraction == 0.0 => f32::INFINITY,
        31 => f32::NAN,
        _ => (1.0 + fraction) * 2_f32.powi(exponent - 15),
    };
    if bits >> 15 == 1 { -size } else { size }
}

/// A value as the file stores it.
enum Stored {
    Null,
    Flag(bool),
    /// With its count of bits.
    Whole(i64, u32),
    Single(f32),
    Double(f64),
    Bytes(parquet::data_type::ByteArray),
}

type Next = Box<dyn FnMut() -> Result<Stored, Error>>;

/// A function that writes the next cell of the column each time it is called.
pub(super) fn open<'a>(
    group: &dyn RowGroupReader,
    index: usize,
    meaning: &'a Meaning,
    batch: usize,
) -> Result<impl FnMut(&mut Grid) -> Result<(), Error> + use<'a>, Error> {
    let mut next = stored(group, index, batch)?;
    Ok(move |grid: &mut Grid| meaning.write(next()?, grid))
}

fn stored(group: &dyn RowGroupReader, index: usize, batch: usize) -> Result<Next, Error> {
    use ColumnReader as Of;
    let sizes = (
        batch,
        group
            .metadata()
            .column(index)
            .column_descr()
            .max_def_level(),
    );
    Ok(match group.get_column_reader(index).map_err(damaged)? {
        Of::BoolColumnReader(reader) => batched(reader, sizes, Stored::Flag),
        Of::Int32ColumnReader(reader) => {
            batched(reader, sizes, |number| Stored::Whole(number.into(), 32))
        }
        Of::Int64ColumnReader(reader) => batched(reader, sizes, |number| Stored::Whole(number, 64)),
        Of::Int96ColumnReader(reader) => batched(reader, sizes, |time: Int96| {
            Stored::Whole(time.to_micros(), 64)
        }),
        Of::FloatColumnReader(reader) => batched(reader, sizes, Stored::Single),
        Of::DoubleColumnReader(reader) => batched(reader, sizes, Stored::Double),
        Of::ByteArrayColumnReader(reader) => batched(reader, sizes, Stored::Bytes),
        Of::FixedLenByteArrayColumnReader(reader) => {
            batched(reader, sizes, |bytes| Stored::Bytes(bytes.into()))
        }
    })
}

/// A row has a value if its level is `present`. The values of the other rows are not stored.
fn batched<T: DataType>(
    mut reader: ColumnReaderImpl<T>,
    (batch, present): (usize, i16),
    wrap: fn(T::T) -> Stored,
) -> Next {
    let (mut values, mut levels, mut left) = (Vec::new(), Vec::new(), 0);
    Box::new(move || {
        if left == 0 {
            (left, ..) = reader
                .read_records(batch, Some(&mut levels), None, &mut values)
                .map_err(damaged)?;
            values.reverse();
            levels.reverse();
        }
        left = left
            .checked_sub(1)
            .ok_or_else(|| damaged("a column ends early"))?;
        let is_present = levels.pop().is_none_or(|level| level == present);
        Ok(is_present
            .then(|| values.pop())
            .flatten()
            .map_or(Stored::Null, wrap))
    })
}
