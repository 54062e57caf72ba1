//! Proves that no request of some kind is allowed.

use super::direction::{Answer, Direction, Side};
use crate::access::deciding::{Permissions, Request};
use crate::diagnostic::Refusal;

impl Permissions {
    /// Searches for an allowed request that fits `question`. The question's action and resource may have wildcards.
    /// Whatever the question leaves out may have any value: the resource, the principal, and every key.
    ///
    /// The principal `*` means any principal. If the action has a wildcard, a bucket includes its objects.
    pub fn ever_allows(&self, question: &Request) -> Result<Answer, Refusal> {
        let question = question.clone().with_open_principal();
        let objects = question.on_objects_of_its_bucket();
        let answer = match (self.search(&question), &objects) {
            // The action may apply only to objects.
            (Err(refusal), Some(_)) if refusal.is_bare_bucket() => Answer::No,
            (answer, _) => answer?,
        };
        let Some(objects) = objects.filter(|_| !matches!(answer, Answer::Yes(_))) else { return Ok(answer) };
        Ok(match self.search(&objects)? {
            Answer::No => answer,
            for_objects => for_objects,
        })
    }

    fn search(&self, question: &Request) -> Result<Answer, Refusal> {
        let rule = self.rule_of(question)?;
        let nothing = Self::none();
        let side = |permissions| Side { permissions, has_full_access: false };
        let mut direction = Direction::new(side(self), side(&nothing));
        direction.question = Some((&rule, question));
        direction.space.given = question.given_context(self.family);
        Ok(direction.answer())
    }
}
