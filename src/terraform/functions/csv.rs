//! `csvdecode`.

use crate::symbolic::Text;
use crate::terraform::value::{Computed, Data, List, Map, Sequence, Stop, Value};
use crate::text::Span;

pub(super) fn decode(text: &Text, place: Span) -> Computed<Data> {
    let source = text.as_str();
    // Terraform keeps a byte-order mark and a lone CR as text, and this reader does not.
    if source.starts_with('\u{feff}') || source.replace("\r\n", "").contains('\r') {
        return Err(Stop::Unsupported);
    }
    let mut reader = csv::Reader::from_reader(source.as_bytes());
    let header = reader.headers().map_err(|_| Stop::Refused)?.clone();
    if header.is_empty() {
        return Err(Stop::Refused);
    }
    let mut rows = Vec::new();
    for record in reader.records() {
        let record = record.map_err(|_| Stop::Refused)?;
        let mut offset = record.position().map_or(0, |position| position.byte() as usize);
        let mut row = Map::default();
        for (name, field) in header.iter().zip(&record) {
            // Terraform refuses a stray quote, which this reader takes as text.
            if field.contains(['"', '\r']) {
                return Err(Stop::Unsupported);
            }
            let start = offset + source[offset..].find(field).ok_or(Stop::Unsupported)?;
            offset = start + field.len();
            let value = Data::from(text.slice(start..offset)).at(text.outward(Span::new(start, offset)));
            if row.insert(Value::made(name, place), value.frozen())?.is_some() {
                return Err(Stop::Refused);
            }
        }
        rows.push(row.finish().at(place));
    }
    Ok(List::of(Sequence::List, rows, None))
}
