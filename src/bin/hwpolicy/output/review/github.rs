//! Annotations on the lines of a pull request.

use hwpolicy::hosts::Place;
use hwpolicy::review::{Grants, Outcome, Side};

use super::outline::gained;
use super::scene::Scene;
use crate::output::github::{data, property};
use crate::output::request::flags;
use crate::output::words;

pub(super) fn annotations<'a>(scene: &Scene<'_, 'a>) -> String {
    // Only the new side's lines can be annotated.
    let annotation = |command: &str,
                      title: String,
                      result: &Outcome<'a>,
                      (side, place): (Side, &Place<'a>),
                      text: &str| {
        let (side, place) = if side == Side::New { (side, place) } else { (result.side(), &result.place) };
        let line =
            if side == Side::New { scene.places.lines(place).position(place.span.start()).line } else { 1 };
        let (file, title) = (
            property(&(scene.file_name)(side, &place.file).in_repository),
            property(&format!("hwpolicy: {title}")),
        );
        format!(
            "::{command} file={file},line={line},title={title}::{}\n",
            data(&words::headline(&result.name, text))
        )
    };
    let mut all = String::new();
    for result in &scene.review.results {
        let own = (result.side(), &result.place);
        for gain in &result.gains {
            let text = format!(
                "{}\n{}",
                gained(gain, str::to_owned),
                words::for_example(flags(&gain.example.request))
            );
            all += &annotation("error", words::section_more(), result, (gain.side, &gain.place), &text);
        }
        if result.is_sensitive && result.grants_more == Grants::Yes {
            all += &annotation("error", words::section_more(), result, own, &words::concealed());
        }
        for reason in &result.why {
            let place = reason.mistake.as_ref().map_or(own, |(side, place, _)| (*side, place));
            all += &annotation("warning", words::section_unknown(), result, place, &reason.text);
        }
    }
    scene
        .review
        .notes
        .iter()
        .fold(all, |all, note| all + &format!("::notice title=hwpolicy::{}\n", data(note)))
}
