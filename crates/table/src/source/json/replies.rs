//! The replies of Prometheus, InfluxDB, Graphite and Grafana. Each holds any number of series.

use std::borrow::Cow;

use super::records::{Records, side_by_side};
use super::value::{Fields, Json};
use crate::naming::name_each;
use crate::{Error, Limit};

/// One series of a reply.
pub(super) struct Stream<'a> {
    name: Cow<'a, str>,
    /// An object of words that tell it from the other series.
    tags: Json<'a>,
    columns: Vec<Cow<'a, str>>,
    points: Points<'a>,
}

enum Points<'a> {
    /// An array with an array for each point.
    Rows(Json<'a>),
    /// An array for each column.
    Columns(Vec<Json<'a>>),
}

/// The series that an object is, if it is of a known kind.
pub(super) fn recognize<'a>(fields: &Fields<'a>) -> Option<Vec<Stream<'a>>> {
    let one = [prometheus, influx, graphite]
        .into_iter()
        .find_map(|kind| kind(fields));
    one.map(|stream| vec![stream]).or_else(|| grafana(fields))
}

fn rows(points: Json<'_>) -> Option<Points<'_>> {
    (points.is_array() && points.items().take(1).all(Json::is_array))
        .then_some(Points::Rows(points))
}

fn text(value: Option<Json<'_>>) -> Cow<'_, str> {
    value.map(Json::text).unwrap_or_default()
}

/// `{"metric": {"__name__": "up", "job": "api"}, "values": [[1700000000, "1"]]}`.
fn prometheus<'a>(fields: &Fields<'a>) -> Option<Stream<'a>> {
    let tags = fields.get("metric").filter(|tags| tags.is_object())?;
    Some(Stream {
        name: text(tags.get("__name__")),
        tags,
        columns: vec!["time".into(), "value".into()],
        points: rows(fields.get("values")?)?,
    })
}

/// `{"name": "cpu", "tags": {"host": "a"}, "columns": ["time", "load"], "values": [[1700000000, 1]]}`.
fn influx<'a>(fields: &Fields<'a>) -> Option<Stream<'a>> {
    Some(Stream {
        points: rows(fields.get("values")?)?,
        columns: fields
            .get("columns")?
            .items()
            .take(Limit::Columns.max())
            .map(Json::text)
            .collect(),
        name: fields.get("name")?.text(),
        tags: fields.get("tags").unwrap_or(Json::NULL),
    })
}

/// `{"target": "cpu", "datapoints": [[1, 1700000000]]}`; Grafana once called them `name` and `points`.
fn graphite<'a>(fields: &Fields<'a>) -> Option<Stream<'a>> {
    let named = |name, points| Some((fields.get(name)?.text(), rows(fields.get(points)?)?));
    // Others use those words too, and put the time first.
    let is_time = |value: Json<'_>| value.text().parse().is_ok_and(|time: f64| time > 1e8);
    let ends_in_time = || {
        fields
            .get("points")?
            .items()
            .next()
            .filter(|pair| pair.items().map(is_time).eq([false, true]))
    };
    let (name, points) =
        named("target", "datapoints").or_else(|| ends_in_time().and(named("name", "points")))?;
    Some(Stream {
        name,
        tags: fields.get("tags").unwrap_or(Json::NULL),
        columns: vec!["value".into(), "time".into()],
        points,
    })
}

/// A frame: `{"schema": {"fields": [{"name": "Time"}, {"name": "Value"}]}, "data": {"values": [[1700000000000], [1]]}}`,
/// or `{"fields": [{"name": "Time", "values": [1700000000000]}, ...]}`. Each field of numbers is a series.
fn grafana<'a>(frame: &Fields<'a>) -> Option<Vec<Stream<'a>>> {
    let schema = frame.get("schema").unwrap_or(Json::NULL);
    let fields = schema
        .get("fields")
        .or_else(|| frame.get("fields"))?
        .items()
        .take(Limit::Columns.max());
    let fields: Vec<(Json<'a>, Json<'a>)> = match frame.get("data") {
        Some(data) => fields.zip(data.get("values")?.items()).collect(),
        None => fields
            .map(|field| Some((field, field.get("values")?)))
            .collect::<Option<_>>()?,
    };
    let of_type = |name: &str| {
        fields
            .iter()
            .position(|(field, _)| text(field.get("type")) == name)
    };
    let frame_name = text(schema.get("name").or_else(|| frame.get("name")));
    if of_type("string").is_some() {
        let (columns, values) = fields
            .iter()
            .map(|&(field, values)| (text(field.get("name")), values))
            .unzip();
        return Some(vec![Stream {
            name: frame_name,
            tags: Json::NULL,
            columns,
            points: Points::Columns(values),
        }]);
    }
    let time = of_type("time").unwrap_or(0);
    let series =
        fields
            .iter()
            .enumerate()
            .filter(|(at, _)| *at != time)
            .map(|(_, &(field, values))| {
                let tags = field.get("labels").unwrap_or(Json::NULL);
                let name = text(field.get("name"));
                let is_plain = name.eq_ignore_ascii_case("value") && !frame_name.is_empty();
                Stream {
                    name: if is_plain { frame_name.clone() } else { name },
                    tags,
                    columns: vec!["time".into(), "value".into()],
                    points: Points::Columns(vec![fields[time].1, values]),
                }
            });
    Some(series.collect())
}

impl Stream<'_> {
    /// `up{job=api}`, with only the tags that are `varying` among the series.
    fn title(&self, varying: &[Cow<'_, str>]) -> String {
        let own = self
            .tags
            .entries()
            .filter(|(tag, value)| varying.contains(tag) && value.text() != self.name);
        let tags =
            Vec::from_iter(own.map(|(tag, value)| format!("{tag}={}", value.text()))).join(",");
        match (&*self.name, &*tags) {
            ("", "") => "value".into(),
            (only, "") | ("", only) => only.into(),
            (name, tags) => format!("{name}{{{tags}}}"),
        }
    }
}

/// Writes the series as one long table, and returns the name of the column that tells them apart:
/// the tag `by` if there is one, and else their titles.
pub(super) fn write<'a>(
    streams: &[Stream<'a>],
    by: Option<&str>,
    out: &mut Records<'a>,
) -> Result<String, Error> {
    /// No name is of use with more tags.
    const MOST_TAGS: usize = 100;
    let tags_of = |stream: &Stream<'a>| stream.tags.entries().take(MOST_TAGS);
    let mut all_tags = streams.iter().flat_map(tags_of).map(|(name, _)| name);
    let tag = by.and_then(|by| all_tags.find(|name| name.eq_ignore_ascii_case(by)));
    let mut varying = Vec::new();
    for stream in streams {
        for (name, _) in tags_of(stream).chain(tags_of(&streams[0])) {
            if varying.len() < MOST_TAGS
                && !varying.contains(&name)
                && text(streams[0].tags.get(&name)) != text(stream.tags.get(&name))
            {
                varying.push(name);
            }
        }
    }
    let keys = |stream: &Stream<'_>| {
        Vec::from_iter(
            tag.iter()
                .map(|tag| text(stream.tags.get(tag)).into())
                .chain([stream.title(&varying)]),
        )
    };
    let (_, titles) = name_each(&Vec::from_iter(streams.iter().map(keys)), Some(0));
    let column = tag.as_deref().unwrap_or("series");
    for (stream, title) in streams.iter().zip(titles) {
        let mut add = |point: &mut dyn Iterator<Item = Json<'a>>| {
            out.put(column, (title.clone().into(), false))?;
            stream
                .columns
                .iter()
                .zip(point)
                .try_for_each(|(name, value)| out.set(name, value))?;
            out.end_row()
        };
        match &stream.points {
            Points::Rows(rows) => rows.items().try_for_each(|row| add(&mut row.items())),
            Points::Columns(arrays) => {
                side_by_side(arrays.iter().map(|array| array.items()).collect(), |row| {
                    add(&mut row.iter().copied())
                })
            }
        }?;
    }
    Ok(column.into())
}
