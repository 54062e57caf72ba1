//! Reads every page of one request, and keeps only the listed fields.

use std::collections::{BTreeMap, HashSet};

use serde_json::Value;
use serde_json::value::RawValue;

use super::client::{Client, Fault};
use super::hosts::Service;
use super::requests::{Paging, Shape, Task, shape};
use crate::files::layout::Part;

const MOST_PAGES: usize = 2000;

/// Raw values, so that a policy keeps its order and any duplicate key.
type Object = BTreeMap<String, Box<RawValue>>;

/// For each key of a response, its rows as JSON.
pub(super) type Rows = BTreeMap<&'static str, Vec<String>>;

fn malformed() -> Fault {
    Fault::Other("unexpected response".into())
}

fn incomplete() -> Fault {
    Fault::Other("the list changed while it was read".into())
}

pub(super) fn read(client: &Client, task: &Task) -> Result<Rows, Fault> {
    let shape = shape(task.part);
    let mut rows = match task.part {
        Part::Schema => {
            let body = client.get(shape.service, &task.path(), &[])?;
            serde_json::from_str::<Object>(&body).map_err(|_| malformed())?;
            Rows::from([("", vec![body])])
        }
        _ if shape.service == Service::Obs => from_obs(client, task, &shape)?,
        _ => match all_pages(client, task, &shape) {
            Err(Fault::BadMarker) => all_pages(client, task, &shape)?,
            rows => rows?,
        },
    };
    for list in rows.values_mut() {
        list.sort();
        list.dedup();
    }
    let count: usize = rows.values().map(Vec::len).sum();
    let is_short =
        task.part == Part::PolicyHolders && task.detail.parse().is_ok_and(|expected: usize| count < expected);
    if is_short { Err(incomplete()) } else { Ok(rows) }
}

fn kept(row: &RawValue, fields: &str) -> Result<String, Fault> {
    if fields.is_empty() {
        return Ok(row.get().into());
    }
    let mut object: Object = serde_json::from_str(row.get()).map_err(|_| malformed())?;
    object.retain(|key, _| fields.split(' ').any(|field| field == key));
    serde_json::to_string(&object).ok().filter(|_| !object.is_empty()).ok_or_else(malformed)
}

/// The manuals show some lists as one object.
fn rows_of(body: &Object, part: Part, shape: &Shape) -> Result<Rows, Fault> {
    let keys = part.name_and_keys().1;
    if !keys.iter().any(|key| body.contains_key(*key)) {
        return Err(malformed());
    }
    let of_key = |&key: &&'static str| {
        let rows = match body.get(key).filter(|value| value.get() != "null") {
            Some(value) => {
                serde_json::from_str::<Vec<&RawValue>>(value.get()).unwrap_or_else(|_| vec![value])
            }
            None => Vec::new(),
        };
        Ok((key, rows.into_iter().map(|row| kept(row, shape.fields)).collect::<Result<_, _>>()?))
    };
    keys.iter().map(of_key).collect()
}

fn all_pages(client: &Client, task: &Task, shape: &Shape) -> Result<Rows, Fault> {
    let mut all = Rows::new();
    let mut previous = Rows::new();
    let mut markers = HashSet::new();
    let mut marker: Option<String> = None;
    let mut count = 0;
    for number in 1..=MOST_PAGES {
        let mut query = task.query(&client.account_id);
        match shape.paging {
            Paging::None => {}
            Paging::Numbered(size) => {
                query.extend([("page", number.to_string()), ("per_page", size.to_string())])
            }
            Paging::Offset(size) => {
                query.extend([("offset", count.to_string()), ("limit", size.to_string())])
            }
            Paging::Marker(size) => query.extend(
                [("limit", size.to_string())].into_iter().chain(marker.map(|marker| ("marker", marker))),
            ),
        }
        let body: Object = serde_json::from_str(&client.get(shape.service, &task.path(), &query)?)
            .map_err(|_| malformed())?;
        let value = |key: &str| serde_json::from_str::<Value>(body.get(key)?.get()).ok();
        let page = rows_of(&body, task.part, shape)?;
        let length: usize = page.values().map(Vec::len).sum();
        // A cloud that does not page this list sends the same rows again.
        let is_repeat = page == previous && length > 0;
        for (key, rows) in &page {
            all.entry(key).or_default().extend(rows.iter().cloned());
        }
        count += if is_repeat { 0 } else { length };
        previous = page;
        marker = value("page_info")
            .and_then(|info| Some(info.get("next_marker")?.as_str()?.to_owned()))
            .filter(|next| !next.is_empty());
        let is_last = match shape.paging {
            Paging::None => true,
            Paging::Numbered(size) | Paging::Offset(size) => length < size || is_repeat,
            Paging::Marker(_) if marker.as_ref().is_some_and(|next| !markers.insert(next.clone())) => {
                return Err(incomplete());
            }
            Paging::Marker(_) => marker.is_none(),
        };
        if is_last {
            let total =
                ["total_num", "total_count", "total_number"].into_iter().find_map(|key| value(key)?.as_u64());
            let distinct = all.values().flatten().collect::<HashSet<_>>().len() as u64;
            return if total.is_some_and(|total| distinct < total) { Err(incomplete()) } else { Ok(all) };
        }
    }
    Err(Fault::Other("too many pages".into()))
}

fn from_obs(client: &Client, task: &Task, shape: &Shape) -> Result<Rows, Fault> {
    let key = task.part.name_and_keys().1[0];
    if task.part == Part::Buckets {
        return Ok(Rows::from([(key, all_buckets(client, shape)?)]));
    }
    let body = client.get_from_bucket(&task.of, &task.detail, &task.path())?;
    let rows = match task.part {
        Part::BucketPolicy => vec![Value::from(body).to_string()],
        Part::BucketAcl => elements(&body, ["AccessControlPolicy", "Grant"], shape.fields)?,
        _ => elements(&body, ["PublicAccessBlockConfiguration"; 2], shape.fields)?,
    };
    Ok(Rows::from([(key, rows)]))
}

fn all_buckets(client: &Client, shape: &Shape) -> Result<Vec<String>, Fault> {
    const ROOT: &str = "ListAllMyBucketsResult";
    let mut all = Vec::new();
    let mut query = Vec::new();
    for _ in 0..MOST_PAGES {
        let body = client.get(Service::Obs, "/", &query)?;
        all.extend(elements(&body, [ROOT, "Bucket"], shape.fields)?);
        let paging = elements(&body, [ROOT; 2], "IsTruncated NextMarker")?.concat();
        let paging: Value = serde_json::from_str(&paging).map_err(|_| malformed())?;
        if paging["IsTruncated"] != "true" {
            return Ok(all);
        }
        let next = vec![("marker", paging["NextMarker"].as_str().ok_or_else(malformed)?.to_owned())];
        if std::mem::replace(&mut query, next) == query {
            break;
        }
    }
    Err(incomplete())
}

/// Each element called `name` in a document whose root is `root`, as a JSON object of the `fields` inside it.
fn elements(xml: &str, [root, name]: [&str; 2], fields: &str) -> Result<Vec<String>, Fault> {
    let document =
        roxmltree::Document::parse(xml).ok().filter(|document| document.root_element().has_tag_name(root));
    let object = |element: roxmltree::Node<'_, '_>| {
        let text = |field| element.descendants().find(|node| node.has_tag_name(field))?.text();
        Value::from_iter(fields.split(' ').filter_map(|field| Some((field, text(field)?)))).to_string()
    };
    Ok(document
        .as_ref()
        .ok_or_else(malformed)?
        .descendants()
        .filter(|node| node.has_tag_name(name))
        .map(object)
        .collect())
}
