//! Tables of numbers in CSV, as spreadsheets save them.

use std::path::Path;

use super::text::Text;
use crate::error::{Result, ensure, error, nearest};

/// A column's name, and its value if the file may leave it out.
pub type Column = (&'static str, Option<f64>);

/// Rows with a number for each wanted column, in the wanted order.
#[derive(Default)]
pub struct Table {
    pub numbers: Vec<f64>,
    pub lines: Vec<u64>,
}

impl Table {
    /// Errors do not name the path.
    pub fn read(path: &Path, columns: &[Column]) -> Result<Self> {
        let text = Text::read(path)?.content;
        let (header_line, start, delimiter) = find_header(&text, columns)?;
        let mut records = records(&text[start..], delimiter);
        let header = records.next().transpose()?.map(|(_, fields)| fields).unwrap_or_default();
        let places = places(&header, columns).map_err(|error| error.at(format_args!("line {header_line}")))?;

        let (mut table, mut marks) = (Self::default(), DecimalMarks::default());
        for record in records {
            let (line, fields) = record?;
            let line = line + header_line - 1;
            let found = fields
                .iter()
                .enumerate()
                .filter(|(_, field)| !field.is_empty())
                .last()
                .map_or(0, |(index, _)| index + 1);
            if found == 0 || fields[0].starts_with('#') {
                continue;
            }
            let wanted = places.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
            ensure!(
                found == wanted,
                Syntax,
                "line {line}: the row has {found} values, but the header has {wanted} columns"
            );
            let start = table.numbers.len();
            table.numbers.extend(columns.iter().map(|(_, default)| default.unwrap_or(0.0)));
            for (field, place) in fields.iter().zip(&places) {
                match *place {
                    Some(column) => {
                        let number = marks.parse(field, delimiter, line);
                        table.numbers[start + column] =
                            number.map_err(|error| error.at(format_args!("line {line}, {}", columns[column].0)))?;
                    }
                    None => ensure!(field.is_empty(), Syntax, "line {line}: \"{field}\" is in a column without a name"),
                }
            }
            table.lines.push(line);
        }
        marks.check(delimiter)?;
        ensure!(!table.lines.is_empty(), Syntax, "the table has a header but no rows");
        Ok(table)
    }
}

/// Each record's line and trimmed fields.
fn records(text: &str, delimiter: u8) -> impl Iterator<Item = Result<(u64, csv::StringRecord)>> {
    let mut builder = csv::ReaderBuilder::new();
    let reader = builder
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .trim(csv::Trim::All)
        .from_reader(text.as_bytes());
    reader.into_records().map(move |record| {
        let record = record.map_err(|cause| error!(Syntax, "{cause}"))?;
        // A record's position is that of the blank lines before it.
        let line = record.position().map_or(0, |at| {
            at.line() + text[at.byte() as usize..].bytes().take_while(|&byte| byte == b'\n').count() as u64
        });
        Ok((line, record))
    })
}

fn plain(name: &str) -> String {
    name.trim_matches(|letter: char| letter == '"' || letter.is_whitespace()).to_lowercase().replace([' ', '-'], "_")
}

/// The header's line, its first byte and its delimiter. It is the first line with two known names; titles may precede it.
fn find_header(text: &str, columns: &[Column]) -> Result<(u64, usize, u8)> {
    let mut start = 0;
    for (line, content) in (1..).zip(text.split_inclusive('\n')) {
        for delimiter in [',', ';', '\t', '|'] {
            let fields = || content.split(delimiter);
            if !content.starts_with('#')
                && fields().filter(|field| columns.iter().any(|(name, _)| *name == plain(field))).count() >= 2
            {
                return Ok((line, start, delimiter as u8));
            }
            let is_data =
                fields().filter(|field| field.trim().parse::<f64>().is_ok()).count() > 2 && !content.starts_with('#');
            ensure!(
                !is_data,
                Syntax,
                "line {line} holds numbers, but no header comes before it; the columns are {}",
                names(columns)
            );
        }
        start += content.len();
    }
    Err(error!(Syntax, "no line is a header; the columns are {}, between commas, semicolons or tabs", names(columns)))
}

fn names(columns: &[Column]) -> String {
    columns.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(", ")
}

/// For each field of the header, the wanted column that it is. An empty one is none.
fn places(header: &csv::StringRecord, columns: &[Column]) -> Result<Vec<Option<usize>>> {
    let mut places = Vec::new();
    for field in header {
        let place = columns.iter().position(|(name, _)| *name == plain(field));
        let meant = || nearest(field, columns.iter().map(|(name, _)| *name)).unwrap_or_default();
        ensure!(
            place.is_some() || field.is_empty(),
            UnknownName,
            "unknown column \"{field}\"; did you mean \"{}\"?",
            meant()
        );
        ensure!(place.is_none() || !places.contains(&place), Syntax, "the column \"{field}\" is there twice");
        places.push(place);
    }
    for (index, (name, default)) in columns.iter().enumerate() {
        ensure!(default.is_some() || places.contains(&Some(index)), Syntax, "the column \"{name}\" is missing");
        // Half of a complex number is a slip, not a real number.
        let twin = name
            .strip_suffix("im")
            .and_then(|stem| columns.iter().position(|(other, _)| *other == format!("{stem}re")));
        ensure!(
            !places.contains(&Some(index)) || twin.is_none() || places.contains(&twin),
            Syntax,
            "the column \"{name}\" has no real part"
        );
    }
    Ok(places)
}

/// Where each decimal mark was first seen.
#[derive(Default)]
struct DecimalMarks {
    point: Option<u64>,
    comma: Option<u64>,
    /// Whether a comma was seen that cannot be grouping thousands.
    comma_is_certain: bool,
}

impl DecimalMarks {
    fn parse(&mut self, field: &str, delimiter: u8, line: u64) -> Result<f64> {
        let number = field.replace(',', ".").replace('\u{2212}', "-").parse();
        let number = number
            .map_err(|_| error!(Syntax, "\"{field}\" is not a number; write it without a unit or a thousands mark"))?;
        if let Some((whole, fraction)) = field.split_once(',') {
            self.comma.get_or_insert(line);
            let whole = whole.trim_start_matches(['-', '+', '\u{2212}']);
            self.comma_is_certain |=
                delimiter == b';' || fraction.len() != 3 || whole.len() > 3 || whole.starts_with('0');
        } else if field.contains('.') {
            self.point.get_or_insert(line);
        }
        Ok(number)
    }

    fn check(&self, delimiter: u8) -> Result<()> {
        match (self.point, self.comma) {
            (Some(point), Some(comma)) => Err(error!(
                Syntax,
                "line {point} has a decimal point and line {comma} a decimal comma: use one, and no thousands mark"
            )),
            (None, Some(line)) if !self.comma_is_certain => Err(error!(
                Syntax,
                "line {line}: between {:?}, a comma may be a decimal or a thousands mark: use a point",
                delimiter as char
            )),
            _ => Ok(()),
        }
    }
}
