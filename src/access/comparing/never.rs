//! Whether any request of some sort is allowed.

use super::direction::{Answer, Direction, Side};
use crate::access::deciding::{Permissions, Request};
use crate::diagnostic::Refusal;

impl Permissions {
    /// Whether some request that fits `question` is allowed. Its action and resource may have wildcards, and
    /// whatever it leaves out may have any value: the resource, the principal, and every key.
    pub fn ever_allows(&self, question: &Request) -> Result<Answer, Refusal> {
        let (rule, nothing) = (self.rule_of(question)?, Self::none());
        let side = |permissions| Side { permissions, has_full_access: false };
        let mut direction = Direction::new(side(self), side(&nothing));
        direction.question = Some((&rule, question));
        direction.space.given = question.given_context(self.family);
        Ok(direction.answer())
    }
}
