//! From a policy in its host to what it means, for each way that its unknown conditions may go.

use super::inventory::{NamedPolicy, Place};
use super::outward;
use super::policy::Form;
use crate::access::{Holes, Prepared};
use crate::diagnostic::{Code, Diagnostic, Level};
use crate::lexer::{Lexer, Symbol, Token};
use crate::symbolic::{Assumption, Identity, Note};
use crate::text::{Lang, Span};
use crate::vocabulary::Kind;

/// A policy as it is if its unknown conditions go one way. The spans of a citation refer to its text.
#[derive(Clone, Copy, Debug)]
pub struct Reading<'a> {
    policy: &'a NamedPolicy<'a>,
    form: &'a Form,
}

/// One way for those conditions to go. Without a reading, the policy is then not there.
#[derive(Clone, Debug)]
pub(crate) struct Way<'a> {
    pub(crate) assumed: Vec<Assumption>,
    pub(crate) reading: Option<Reading<'a>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Meaning {
    pub(crate) prepared: Prepared,
    /// The roles that it needs, which are not read.
    pub(crate) depends: Vec<String>,
}

impl<'a> Reading<'a> {
    /// The policy that it is a reading of.
    pub fn policy(&self) -> &'a NamedPolicy<'a> {
        self.policy
    }

    /// Where a stretch of its text is written.
    pub fn locate(&self, span: Span) -> Place<'a> {
        match &self.form.text {
            Some(_) if span.range().is_empty() => self.policy.place(),
            Some(text) => self.policy.home.place(outward::place(span, text)),
            None => self.policy.home.place(span),
        }
    }

    fn text(&self) -> &'a str {
        self.policy.hosted.text_of(self.form)
    }

    pub(crate) fn is_read(&self) -> bool {
        self.form.is_read
    }

    /// Whether it limits what others grant.
    pub(crate) fn is_ceiling(&self) -> bool {
        self.form.implied.is_ceiling || matches!(self.policy.kind(), Some(Kind::Scp | Kind::Session))
    }

    /// False only if it has no Deny however its mistakes are mended and its holes filled.
    pub(crate) fn may_deny(&self) -> bool {
        let text = self.text().to_ascii_lowercase();
        !self.form.is_read
            || self.policy.hosted.is_read_in_part()
            || text.contains("deny")
            || text.matches("effect").count() != text.matches("\"allow\"").count()
    }

    fn holes(&self) -> Holes {
        let mut holes = Holes::default();
        for (span, note) in self.form.text.iter().flat_map(|text| text.notes()) {
            match note {
                Note::Hole(hole) => {
                    holes.all.push((span.start(), hole.identity, hole.expression.to_string()))
                }
                Note::Repeated(identity) => holes.repeats.push((*span, *identity)),
                _ => {}
            }
        }
        holes.all.sort_by_key(|(offset, ..)| *offset);
        holes
    }

    /// The same for two readings that differ in their layout at most.
    pub(crate) fn fingerprint(&self) -> Identity {
        let (text, holes, implied) = (self.text(), self.holes(), self.form.implied);
        // The lexer ends at a stray, so all that follows one counts as it is written.
        let extent = |it: Token| {
            if it.symbol == Symbol::Stray { Span::new(it.span.start(), text.len()) } else { it.span }
        };
        let tokens: Vec<Span> = Lexer::new(text).map(extent).collect();
        let count_before = |offset: usize| tokens.partition_point(|it| it.start() < offset);
        let repeats =
            holes.repeats.iter().map(|(span, id)| (count_before(span.start()), count_before(span.end()), id));
        Identity::of((
            tokens.iter().map(|span| text[span.range()].replace("\r\n", "\n")).collect::<Vec<_>>(),
            holes.all.iter().map(|it| it.1).collect::<Vec<_>>(),
            repeats.collect::<Vec<_>>(),
            (self.policy.kind().map(Kind::name), implied.is_ceiling, implied.format.map(|it| it as u8)),
        ))
    }

    /// `number` is what citations call it. `Err` has what keeps its meaning from being certain.
    pub(crate) fn meaning(&self, number: usize, lang: Lang) -> Result<Meaning, Vec<(Place<'a>, Diagnostic)>> {
        let Self { policy, form } = *self;
        let options = policy.options.clone();
        let parsed = policy.hosted.check_form(form, &options.lang(lang).level(Code::NotChecked, Level::Warn));
        let errors = policy.obstacles(parsed.diagnostics);
        if !errors.is_empty() {
            return Err(errors);
        }
        let tree = parsed.tree.as_ref().filter(|_| form.is_read);
        let prepared = tree.and_then(|tree| Prepared::new(tree, &self.holes(), number).ok());
        let unknown =
            || Prepared::unknown(policy.kind().unwrap_or(Kind::Identity), self.fingerprint(), number);
        let depends = tree.and_then(|tree| tree.depends()).into_iter().flat_map(|list| list.iter());
        let written = |span: Span| self.text()[span.range()].split_whitespace().collect();
        Ok(Meaning {
            prepared: prepared.unwrap_or_else(unknown),
            depends: depends.map(|it| written(it.span())).collect(),
        })
    }
}

impl<'a> NamedPolicy<'a> {
    /// Whatever its unknown conditions are, one of these holds.
    pub(crate) fn ways(&'a self) -> Vec<Way<'a>> {
        let general = self.hosted.general_form.as_ref();
        let is_apart =
            |it: &&Form| general.is_none_or(|all| !Assumption::can_both_hold(&all.assumed, &it.assumed));
        let way = |form: &'a Form| Way {
            assumed: form.assumed.clone(),
            reading: Some(Reading { policy: self, form }),
        };
        let mut ways: Vec<Way<'a>> =
            general.into_iter().chain(self.hosted.forms.iter().filter(is_apart)).map(way).collect();
        let mut absent = Vec::new();
        complement(
            &ways.iter().map(|it| it.assumed.clone()).collect::<Vec<_>>(),
            Vec::new(),
            &mut absent,
            &mut 256,
        );
        ways.extend(absent.into_iter().map(|assumed| Way { assumed, reading: None }));
        ways
    }

    /// The same for two policies that differ only in their names, places and layout.
    pub(crate) fn fingerprint(&'a self) -> Identity {
        let of_way = |way: &Way<'_>| Identity::of((&way.assumed, way.reading.map(|it| it.fingerprint())));
        Identity::of((self.ways().iter().map(of_way).collect::<Vec<_>>(), self.hosted.target))
    }
}

/// Adds the cases within `assumed` that none of `cases` covers. Out of `steps`, it adds more than those.
fn complement(
    cases: &[Vec<Assumption>],
    assumed: Vec<Assumption>,
    found: &mut Vec<Vec<Assumption>>,
    steps: &mut usize,
) {
    if cases.iter().any(Vec::is_empty) {
        return;
    }
    let Some(first) = cases.first().map(|case| case[0]).filter(|_| *steps > 0) else {
        return found.push(assumed);
    };
    *steps -= 1;
    for side in [first, first.negated()] {
        let still_open = |case: &Vec<Assumption>| {
            case.iter().copied().filter(|it| !side.rules_out(it.negated())).collect()
        };
        let left: Vec<_> =
            cases.iter().filter(|case| Assumption::can_both_hold(case, &[side])).map(still_open).collect();
        complement(&left, [&assumed[..], &[side]].concat(), found, steps);
    }
}
