//! The words for questions about access that have no answer.

use std::fmt;

use super::english;
use crate::diagnostic::{Doubt, Refusal};

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(english::doubt(*self))
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&english::refusal(&self.reason))
    }
}

impl std::error::Error for Refusal {}
