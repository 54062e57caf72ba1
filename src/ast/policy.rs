use std::borrow::Cow;
use std::fmt;

use super::nodes::{Literal, Nodes, StatementNode};
use super::{Action, Clause, Dependency, KeyTest, List, Principal, Resource, Scope, Text};
use crate::json::{Json, WrittenList};
use crate::lexer::Lexer;
use crate::text::{Span, is_hole};
use crate::vocabulary::bucket::{Format, S3_ACTION, S3_RESOURCE};
use crate::vocabulary::{Effect, Element, Kind, Language, SizeUnit};

/// A policy, in the language of its [`kind`](Policy::kind). It borrows its source until [`into_owned`](Policy::into_owned).
///
/// Two policies are equal when they say the same things in the same order, whatever their layout.
#[derive(Clone)]
pub struct Policy<'a> {
    pub(crate) source: Cow<'a, str>,
    pub(crate) span: Span,
    pub(crate) kind: Kind,
    pub(crate) language: Language,
    pub(crate) has_holes: bool,
    /// Whether the tree has all of the text, with nothing guessed.
    pub(crate) is_whole: bool,
    pub(crate) nodes: Box<Nodes>,
}

impl Policy<'_> {
    /// Returns the text that the tree's spans refer to.
    pub fn source(&self) -> &str {
        &self.source
    }

    /// Returns the range from the policy's `{` to its `}`.
    pub fn span(&self) -> Span {
        self.span
    }

    /// Returns the size without white space, in the unit of [`Kind::size_limit`].
    pub fn size(&self) -> usize {
        self.size_of(self.span)
    }

    /// The size of a part of the source, without white space.
    pub(crate) fn size_of(&self, span: Span) -> usize {
        compact_size(&self.source[span.range()], self.kind)
    }

    /// Returns the kind that the policy was read as.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// Returns the policy's `Version`, which only a bucket policy may lack.
    pub fn version(&self) -> Option<Text<'_>> {
        self.nodes.version.map(|version| self.text(version))
    }

    /// Returns the `Id` of a bucket policy.
    pub fn id(&self) -> Option<Text<'_>> {
        self.nodes.extras()?.id.map(|id| self.text(id))
    }

    /// Returns the `Depends` of a role.
    pub fn depends(&self) -> Option<List<'_, Dependency<'_>>> {
        Some(List::new(self, self.nodes.extras()?.depends.as_ref()?, Dependency::at))
    }

    /// Returns the statements, in the order written.
    #[inline]
    pub fn statements(&self) -> impl ExactSizeIterator<Item = Statement<'_>> + Clone {
        let policy: &Policy<'_> = self;
        self.nodes.statements.iter().map(move |node| Statement { policy, node })
    }

    /// Converts the policy into one that has its own copy of the source.
    ///
    /// ```
    /// let source = String::from(r#"{"Version": "5.0", "Statement": [{"Effect": "Deny", "Action": ["*"]}]}"#);
    /// let policy = hwpolicy::parse(&source).into_result()?.into_owned();
    /// drop(source);
    /// assert_eq!(policy.statements().len(), 1);
    /// # Ok::<(), hwpolicy::Error>(())
    /// ```
    pub fn into_owned(self) -> Policy<'static> {
        let Policy { source, span, kind, language, has_holes, is_whole, nodes } = self;
        Policy { source: Cow::Owned(source.into_owned()), span, kind, language, has_holes, is_whole, nodes }
    }

    /// The list of statements in the source. The tree must be whole.
    pub(crate) fn written_statements(&self) -> WrittenList<'_> {
        let value = Json::at(&self.source, self.span.start()).get(Element::Statement.name());
        WrittenList::items_of(&self.source, value.map_or(self.span, Json::span))
    }

    /// The format of a bucket policy, which is S3 if any action or resource is written in that format.
    pub(crate) fn bucket_format(&self) -> Option<Format> {
        let shows_s3 = |statement: Statement<'_>| {
            let mut resources = statement.resources().into_iter().flat_map(Scope::listed);
            statement.actions().listed().iter().any(|action| action.text().as_str().starts_with(S3_ACTION))
                || resources.any(|resource| resource.text().as_str().starts_with(S3_RESOURCE))
        };
        (self.language == Language::Bucket)
            .then(|| if self.statements().any(shows_s3) { Format::S3 } else { Format::Obs })
    }

    /// How many holes are written in `span`.
    #[inline]
    pub(crate) fn holes_in(&self, span: Span) -> usize {
        if self.has_holes { self.source[span.range()].matches(is_hole).count() } else { 0 }
    }

    #[inline]
    pub(super) fn text(&self, literal: Literal) -> Text<'_> {
        self.nodes.text(&self.source, literal)
    }

    #[inline]
    pub(super) fn string(&self, index: usize) -> Text<'_> {
        self.text(self.nodes.strings[index])
    }
}

/// The size of `json` without white space, in the unit that the limit of `kind` has.
pub(crate) fn compact_size(json: &str, kind: Kind) -> usize {
    let counts_characters =
        kind.rules().size_limit.is_some_and(|limit| matches!(limit.unit, SizeUnit::Characters));
    let tokens = Lexer::new(json).map(|token| &json[token.span.range()]);
    tokens.map(|text| if counts_characters { text.chars().count() } else { text.len() }).sum()
}

impl PartialEq for Policy<'_> {
    fn eq(&self, other: &Self) -> bool {
        (self.kind, self.version(), self.id(), self.depends())
            == (other.kind, other.version(), other.id(), other.depends())
            && self.statements().eq(other.statements())
    }
}

impl Eq for Policy<'_> {}

impl fmt::Debug for Policy<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} policy @ {:?} ", self.kind, self.span)?;
        if let Some(id) = self.id() {
            write!(f, "{id:?} ")?;
        }
        if let Some(depends) = self.depends() {
            write!(f, "{depends:?} ")?;
        }
        f.debug_list().entries(self.statements()).finish()
    }
}

/// One statement of a [`Policy`].
#[derive(Clone, Copy)]
pub struct Statement<'p> {
    policy: &'p Policy<'p>,
    node: &'p StatementNode,
}

impl<'p> Statement<'p> {
    /// Returns the range from the statement's `{` to its `}`.
    pub fn span(self) -> Span {
        self.node.span
    }

    /// Returns the statement's `Sid`.
    #[inline]
    pub fn sid(self) -> Option<Text<'p>> {
        self.node.sid.map(|sid| self.policy.text(sid))
    }

    /// Returns the statement's `Effect`.
    #[inline]
    pub fn effect(self) -> Effect {
        self.node.effect.0
    }

    /// Returns the range of the value of the statement's `Effect`.
    pub fn effect_span(self) -> Span {
        self.node.effect.1
    }

    /// Returns the statement's `Action` or `NotAction`.
    #[inline]
    pub fn actions(self) -> Scope<List<'p, Action<'p>>> {
        let node = &self.node.actions;
        Scope::new(node, List::new(self.policy, &node.list, |policy, index| Action(policy.string(index))))
    }

    /// Returns the statement's `Resource` or `NotResource`. With neither, the statement covers every resource.
    #[inline]
    pub fn resources(self) -> Option<Scope<List<'p, Resource<'p>>>> {
        let node = self.node.resources.as_ref()?;
        Some(Scope::new(
            node,
            List::new(self.policy, &node.list, |policy, index| {
                Resource(policy.string(index), policy.language)
            }),
        ))
    }

    /// Returns the statement's `Principal` or `NotPrincipal`.
    #[inline]
    pub fn principal(self) -> Option<Scope<Principal<'p>>> {
        let node = self.node.principal.as_ref()?;
        Some(Scope::new(node, Principal::new(self.policy, &node.list, node.list.is_everyone())))
    }

    /// Returns the clauses of the statement's `Condition`, which must all hold.
    #[inline]
    pub fn condition(self) -> Option<List<'p, Clause<'p>>> {
        Some(List::new(self.policy, self.node.condition.as_ref()?, Clause::at))
    }

    pub(crate) fn language(self) -> Language {
        self.policy.language
    }

    /// Every key of its condition, with its operator.
    #[inline]
    pub(crate) fn tests(self) -> impl Iterator<Item = (Clause<'p>, KeyTest<'p>)> + Clone {
        self.condition()
            .into_iter()
            .flatten()
            .flat_map(|clause| clause.tests().iter().map(move |test| (clause, test)))
    }

    #[inline]
    pub(crate) fn holes_in(self, span: Span) -> usize {
        self.policy.holes_in(span)
    }

    /// `None` if the effect is a hole, or if an unknown member could change it.
    #[inline]
    pub(crate) fn known_effect(self) -> Option<Effect> {
        (!self.node.is_open).then_some(self.effect())
    }

    /// Returns whether error recovery has neither lost nor guessed any part of the statement. This is false only in a
    /// [best-effort tree](crate::Parsed::best_effort_policy).
    #[inline]
    pub fn is_complete(self) -> bool {
        self.node.complete
    }
}

impl PartialEq for Statement<'_> {
    fn eq(&self, other: &Self) -> bool {
        let content = |statement: &Self| {
            (
                statement.sid(),
                statement.effect(),
                statement.actions(),
                statement.resources(),
                statement.principal(),
                statement.condition(),
            )
        };
        content(self) == content(other)
    }
}

impl Eq for Statement<'_> {}

impl fmt::Debug for Statement<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Statement");
        fields.field("span", &self.span());
        self.sid().map(|sid| fields.field("sid", &sid));
        fields.field("effect", &format_args!("{:?} @ {:?}", self.effect(), self.effect_span()));
        self.principal().map(|principal| fields.field("principal", &principal));
        fields.field("actions", &self.actions());
        self.resources().map(|resources| fields.field("resources", &resources));
        self.condition().map(|condition| fields.field("condition", &condition));
        fields.finish()
    }
}
