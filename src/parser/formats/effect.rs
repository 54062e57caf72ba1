use crate::ast::Text;
use crate::diagnostic::{Finding, Grammar};
use crate::text::characters::as_meant;
use crate::text::{Scan, quoted};
use crate::vocabulary::{Effect, nearest};

const MEANINGS: [(Effect, &str); 6] = [
    (Effect::Allow, "Allow"),
    (Effect::Allow, "Allowed"),
    (Effect::Allow, "允许"),
    (Effect::Deny, "Deny"),
    (Effect::Deny, "Denied"),
    (Effect::Deny, "拒绝"),
];

#[inline]
pub(in crate::parser) fn read(word: Scan<'_>) -> Option<Effect> {
    Effect::named(word.bytes())
}

pub(in crate::parser) fn fault(word: Text<'_>) -> Finding {
    let typed = as_meant(word.as_str());
    // `Disallow` and `不允许` are spelled like `Allow` and `允许`, but mean the opposite.
    let keeps_its_start =
        |name: &str| name.to_lowercase().chars().next() == typed.to_lowercase().chars().next();
    let meant = nearest(&typed, MEANINGS.into_iter().filter(|(_, name)| keeps_its_start(name)));
    let problem = Grammar::InvalidEffect { written: quoted(word.as_str()), meant };
    problem.at(word.span()).rename(meant.map(Effect::name))
}
