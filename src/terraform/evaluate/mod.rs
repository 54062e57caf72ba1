//! Evaluates a configuration's expressions, as far as that is possible without a provider or state. Evaluation is
//! lazy.

mod attempts;
mod blocks;
mod choices;
mod expression;
mod files;
mod names;
mod operators;
mod renames;
mod resources;
mod scope;
mod template;
mod terragrunt;
mod terragrunt_functions;
mod trace;
mod variables;

use std::cell::Cell;
use std::collections::{HashMap, HashSet};

use std::rc::Rc;

use attempts::Errors;
pub(crate) use blocks::Instance;
use choices::Choices;
pub(crate) use renames::Renames;
pub(crate) use scope::{RootInputs, Scope};
pub(crate) use terragrunt::TerragruntUnit;
use trace::DefaultsUsed;
pub(crate) use trace::{Defaults, PathCertainty, Trace};

use super::module::ModuleCache;
use super::syntax::{Attribute, Expression, SyntaxError};
use super::value::{Computed, DEEPEST, Data, HEAVIEST, Stop, Value};
use crate::diagnostic::Cause;
use crate::symbolic::{Encode, Hole, Identity};
use crate::text::Span;

/// The deepest nesting of expressions, including through locals and modules. The limit keeps the stack small.
const MOST_NESTED: usize = 150;
/// Work is counted in values created. There is a limit for one argument, and a limit for a whole deployment that
/// grows with each byte read.
const WORK_FOR_ONE: usize = 1_500_000;
const WORK_FOR_ALL: usize = 3_000_000;
const WORK_FOR_A_BYTE: usize = 32;

/// A definition in one copy of a module.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Definition {
    call: Identity,
    place: Span,
    /// A value that unused code has asked for is computed again for other code, so that its parts count as used.
    is_in_unused_code: bool,
}

pub(crate) struct Evaluator<'f> {
    pub(crate) modules: ModuleCache<'f>,
    templates: HashMap<Span, Result<Rc<Expression>, SyntaxError>>,
    /// The cached values that depend on no assumption.
    settled: HashMap<Definition, (Value, DefaultsUsed)>,
    choices: Choices,
    /// The definitions that are being evaluated. Meeting one of them again means a cycle.
    open: HashSet<Definition>,
    /// The name of each attribute whose value was asked for.
    pub(crate) used: HashSet<Span>,
    /// The same for branches that are not taken.
    pub(crate) used_otherwise: HashSet<Span>,
    /// The places where a variable file or a template does not parse.
    pub(crate) faults: Vec<SyntaxError>,
    /// For each file that a function read, the calls that did.
    readers: HashMap<Span, HashSet<Span>>,
    pub(crate) trace: Trace,
    pub(crate) renames: Renames,
    /// The arguments of each call of Terragrunt's `run_cmd`.
    commands: Vec<Value>,
    /// Whether the expression under evaluation is in a branch that is not taken.
    is_in_unused_code: bool,
    /// The defaults that the expression under evaluation has read so far.
    defaults: DefaultsUsed,
    errors: Cell<Errors>,
    depth: usize,
    work: usize,
    work_limit: usize,
}

impl<'f> Evaluator<'f> {
    pub(crate) fn new(modules: ModuleCache<'f>) -> Self {
        Self {
            modules,
            templates: HashMap::new(),
            settled: HashMap::new(),
            choices: Choices::default(),
            open: HashSet::new(),
            used: HashSet::new(),
            used_otherwise: HashSet::new(),
            faults: Vec::new(),
            readers: HashMap::new(),
            trace: Trace::default(),
            renames: Renames::default(),
            commands: Vec::new(),
            is_in_unused_code: false,
            defaults: DefaultsUsed::default(),
            errors: Cell::default(),
            depth: 0,
            work: 0,
            work_limit: WORK_FOR_ONE,
        }
    }

    /// Forgets every value, and keeps the files that were parsed.
    pub(crate) fn start_deployment(&mut self) {
        self.settled.clear();
        self.choices = Choices::default();
        self.used.clear();
        self.used_otherwise.clear();
        self.faults.clear();
        self.trace = Trace::default();
        self.defaults = DefaultsUsed::default();
        self.work = 0;
        self.start_question();
    }

    /// Starts a new work limit, so that one value that grows without end does not use up the work of all others.
    fn start_question(&mut self) {
        self.work_limit = (self.work + WORK_FOR_ONE).min(self.work_for_all());
    }

    fn work_for_all(&self) -> usize {
        WORK_FOR_ALL + WORK_FOR_A_BYTE * self.modules.sources.text.len()
    }

    pub(crate) fn is_spent(&self) -> bool {
        self.work > self.work_for_all()
    }

    fn spend(&mut self, work: usize) -> Computed<()> {
        self.work += work;
        if self.work > self.work_limit { Err(Stop::TooLarge) } else { Ok(()) }
    }

    pub(crate) fn attribute(&mut self, attribute: &Attribute, scope: &Scope) -> Value {
        let used = if self.is_in_unused_code { &mut self.used_otherwise } else { &mut self.used };
        used.insert(attribute.name_span);
        self.trace.evaluated.insert(attribute.name_span);
        self.value(&attribute.value, scope)
    }

    pub(crate) fn value(&mut self, expression: &Expression, scope: &Scope) -> Value {
        let span = expression.span;
        if self.depth >= MOST_NESTED {
            return self.cut_short(Cause::TooDeep, span, scope);
        }
        self.depth += 1;
        let value = self.spend(1).map(|()| self.form(expression, scope));
        self.depth -= 1;
        match value {
            Ok(value) if value.depth() > DEEPEST => self.cut_short(Cause::TooDeep, span, scope),
            Ok(value) if value.weight() <= HEAVIEST => value,
            _ => self.cut_short(Cause::TooLarge, span, scope),
        }
    }

    /// The value of a definition, which is computed once.
    fn once(
        &mut self,
        scope: &Scope,
        place: Span,
        name: &str,
        compute: impl FnOnce(&mut Self) -> Value,
    ) -> Value {
        let in_use = Definition { call: scope.call.id, place, is_in_unused_code: false };
        let key = Definition { is_in_unused_code: self.is_in_unused_code, ..in_use };
        let settled = self.settled.get(&in_use).or_else(|| self.settled.get(&key)).cloned();
        if let Some((value, defaults)) = settled.or_else(|| self.choices.recall(key)) {
            self.defaults.add(&defaults);
            return value;
        }
        if !self.open.insert(in_use) {
            return self.cut_short(Cause::Circle(name.into()), place, scope);
        }
        let before = self.choices.consulted;
        // `try` does not catch an error inside a definition that its argument names.
        let (value, defaults) = self.tracking_use(|evaluator| evaluator.ignoring_errors(compute).0);
        self.open.remove(&in_use);
        if self.choices.consulted == before {
            self.settled.insert(key, (value.clone(), defaults));
        } else {
            self.choices.remember(key, (value.clone(), defaults));
        }
        value
    }

    fn written(&self, span: Span) -> &str {
        self.modules.sources.text.get(span.range()).unwrap_or_default()
    }

    fn hole(&self, identity: impl Encode, cause: Cause, span: Span) -> Value {
        Data::from(Hole::new(Identity::of(identity), self.written(span), cause, span)).at(span)
    }

    /// A hole for an evaluation that was abandoned. Its dependencies are unknown, so its identity covers all the
    /// visible code.
    fn cut_short(&self, cause: Cause, span: Span, scope: &Scope) -> Value {
        let start: String = self.written(span).split_whitespace().flat_map(str::chars).take(200).collect();
        self.hole((scope.code_identity(), start, scope.bound_identity()), cause, span)
    }

    /// The result of `operation` on `operands`, or the hole that stands for it.
    fn settle(&self, outcome: Computed, operation: impl Encode, operands: &[&Value], span: Span) -> Value {
        let stop = match outcome {
            Ok(value) => return value,
            Err(stop) => stop,
        };
        let mut errors = self.errors.get();
        if stop == Stop::Refused {
            errors.certain += 1;
        } else {
            errors.possible += 1;
        }
        self.errors.set(errors);
        let holes = operands.iter().filter_map(|operand| operand.hole());
        let inherited = holes.min_by_key(|hole| !hole.cause.is_refusal()).map(|hole| hole.cause.clone());
        let identities: Vec<_> = operands.iter().map(|operand| operand.identity()).collect();
        let mut hole =
            Hole::new(Identity::of((operation, identities)), self.written(span), Cause::TooLarge, span);
        hole.cause = match stop {
            Stop::Unknown => inherited.unwrap_or(Cause::Unsupported(hole.expression.clone())),
            Stop::Refused => Cause::Refused(hole.expression.clone()),
            Stop::Unsupported => Cause::Unsupported(hole.expression.clone()),
            Stop::Unlisted(name) => Cause::Function(name),
            Stop::Unreadable(path) => Cause::Unreadable(path),
            Stop::TooLarge => Cause::TooLarge,
        };
        Value {
            is_sensitive: operands.iter().any(|operand| operand.has_secret()),
            ..Data::from(hole).at(span)
        }
    }
}
