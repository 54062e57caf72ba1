//! HCL as a typed tree. Its spans are in the source that the parsed text was taken from.

use std::collections::BTreeMap;
use std::rc::Rc;

use crate::symbolic::Text;
use crate::terraform::value::Value;
use crate::text::{Notation, Span};

#[derive(Clone, Debug, Default)]
pub(crate) struct Body {
    pub(crate) attributes: Vec<Rc<Attribute>>,
    pub(crate) blocks: Vec<Rc<Block>>,
}

#[derive(Debug)]
pub(crate) struct Attribute {
    pub(crate) name: String,
    pub(crate) name_span: Span,
    pub(crate) value: Expression,
}

#[derive(Clone, Debug)]
pub(crate) struct Block {
    pub(crate) keyword: String,
    pub(crate) labels: Vec<String>,
    pub(crate) body: Body,
    pub(crate) keyword_span: Span,
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) struct Expression {
    pub(crate) form: Form,
    pub(crate) span: Span,
    /// If a fix can replace the whole expression, the notation in which its file writes JSON.
    pub(crate) notation: Option<Notation>,
}

#[derive(Debug)]
pub(crate) enum Form {
    Literal(Value),
    Name(String),
    Template(Vec<Part>),
    Tuple(Vec<Expression>),
    Object(Vec<(Expression, Expression)>),
    /// `spreads` is true if `...` follows the last argument.
    Call {
        name: String,
        arguments: Vec<Expression>,
        spreads: bool,
    },
    Steps(Box<Expression>, Vec<(Traversal, Span)>),
    Not(Box<Expression>),
    Negative(Box<Expression>),
    Binary(Operator, Box<[Expression; 2]>),
    Conditional(Box<[Expression; 3]>),
    For(Box<For>),
    /// A number with more digits than are kept.
    Unsupported(String),
    /// The source does not parse.
    Broken,
}

#[derive(Debug)]
pub(crate) enum Traversal {
    Attribute(String),
    Index(Expression),
    /// `[*]` takes all the steps after it, and `.*` only the attributes.
    Splat {
        takes_all: bool,
    },
}

/// Stored digests depend on the order of the variants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Plus,
    Minus,
    Times,
    Over,
    Remainder,
}

/// `for key, value in collection`
#[derive(Debug)]
pub(crate) struct Loop {
    pub(crate) key: Option<String>,
    pub(crate) value: String,
    pub(crate) collection: Expression,
}

#[derive(Debug)]
pub(crate) struct For {
    pub(crate) over: Loop,
    /// The key expression, if the loop makes an object.
    pub(crate) key: Option<Expression>,
    pub(crate) value: Expression,
    pub(crate) groups: bool,
    pub(crate) filter: Option<Expression>,
}

#[derive(Debug)]
pub(crate) enum Part {
    Literal(Text),
    /// An interpolated expression, with the span of its `${…}`.
    Interpolation(Expression, Span),
    If(Expression, [Vec<Part>; 2]),
    For(Loop, Vec<Part>),
}

impl Body {
    pub(crate) fn attribute(&self, name: &str) -> Option<&Rc<Attribute>> {
        self.attributes.iter().find(|attribute| attribute.name == name)
    }

    /// The value of the argument `name`, if it is a literal.
    pub(crate) fn constant(&self, name: &str) -> Option<String> {
        let Form::Literal(value) = &self.attribute(name)?.value.form else { return None };
        value.string().ok()
    }

    /// The name of each argument and of each type of nested block, without duplicates.
    pub(crate) fn names(&self) -> BTreeMap<&str, Span> {
        let blocks = self.blocks.iter().rev().map(|block| (block.made_name(), block.keyword_span));
        blocks
            .chain(self.attributes.iter().map(|attribute| (&*attribute.name, attribute.name_span)))
            .collect()
    }

    pub(crate) fn is_set(&self, flag: &str) -> bool {
        self.attribute(flag).is_some() && self.constant(flag).is_none_or(|value| value != "false")
    }
}

impl Attribute {
    pub(crate) fn span(&self) -> Span {
        self.name_span.to(self.value.span)
    }
}

impl Block {
    pub(crate) fn label(&self, index: usize) -> &str {
        self.labels.get(index).map_or("", String::as_str)
    }

    /// The `lifecycle` block with OpenTofu's `enabled`, which decides whether the block has an instance.
    pub(crate) fn switch(&self) -> Option<(&Self, &Attribute)> {
        let lifecycle = self.body.blocks.iter().find(|block| block.keyword == "lifecycle")?;
        Some((lifecycle, lifecycle.body.attribute("enabled")?))
    }

    /// The block's type. For a `dynamic` block, the type of the blocks that it generates.
    pub(crate) fn made_name(&self) -> &str {
        if self.keyword == "dynamic" { self.label(0) } else { &self.keyword }
    }
}

impl Expression {
    /// The text of a reference such as `a.b["c"]`. A step that is not constant is left out.
    pub(crate) fn as_traversal(&self) -> String {
        match &self.form {
            Form::Name(name) => name.clone(),
            // In JSON a reference is a string.
            Form::Literal(value) => value.string().unwrap_or_default(),
            Form::Steps(start, steps) => {
                let written = steps.iter().map(|(step, _)| match step {
                    Traversal::Attribute(name) => format!(".{name}"),
                    Traversal::Index(Self { form: Form::Literal(key), .. }) => {
                        format!("[{}]", key.to_json().as_str())
                    }
                    _ => String::new(),
                });
                start.as_traversal() + &written.collect::<String>()
            }
            _ => String::new(),
        }
    }

    /// Calls `visit` on the expression and, if that returns true, on its subexpressions.
    pub(crate) fn walk<'e>(&'e self, visit: &mut impl FnMut(&'e Self) -> bool) {
        if !visit(self) {
            return;
        }
        match &self.form {
            Form::Literal(_) | Form::Name(_) | Form::Unsupported(_) | Form::Broken => {}
            Form::Template(parts) => {
                for part in parts {
                    part.walk(visit);
                }
            }
            Form::Tuple(items) | Form::Call { arguments: items, .. } => {
                for inner in items {
                    inner.walk(visit);
                }
            }
            Form::Object(members) => {
                for part in members.iter().flat_map(|member| [&member.0, &member.1]) {
                    part.walk(visit);
                }
            }
            Form::Steps(start, steps) => {
                start.walk(visit);
                for (step, _) in steps {
                    if let Traversal::Index(index) = step {
                        index.walk(visit);
                    }
                }
            }
            Form::Not(inner) | Form::Negative(inner) => inner.walk(visit),
            Form::Binary(_, both) => {
                for inner in both.iter() {
                    inner.walk(visit);
                }
            }
            Form::Conditional(all) => {
                for inner in all.iter() {
                    inner.walk(visit);
                }
            }
            Form::For(each) => {
                let inner =
                    [Some(&each.over.collection), each.key.as_ref(), Some(&each.value), each.filter.as_ref()];
                for each in inner.into_iter().flatten() {
                    each.walk(visit);
                }
            }
        }
    }
}

impl Part {
    fn walk<'e>(&'e self, visit: &mut impl FnMut(&'e Expression) -> bool) {
        let (head, bodies) = match self {
            Self::Literal(_) => return,
            Self::Interpolation(expression, _) => (expression, &[][..]),
            Self::If(condition, branches) => (condition, &branches[..]),
            Self::For(over, body) => (&over.collection, std::slice::from_ref(body)),
        };
        head.walk(visit);
        for part in bodies.iter().flatten() {
            part.walk(visit);
        }
    }
}
