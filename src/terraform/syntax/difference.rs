//! Recognizes the smallest possible edit of an expression.

use super::tree::{Expression, Form};

impl Expression {
    /// Whether `other` differs only in one constant value, which is replaced, added or removed.
    ///
    /// The constant must be plain data: a constant in a condition or in an operation does not count.
    pub(crate) fn differs_by_one_constant(&self, other: &Self) -> bool {
        match (&self.form, &other.form) {
            (Form::Literal(_), Form::Literal(_)) => true,
            (Form::Tuple(old), Form::Tuple(new)) => {
                match differing(old.iter().collect(), new.iter().collect()) {
                    [old, new] if old.len() + new.len() == 1 => {
                        old.iter().chain(&new).all(|item| item.is_constant())
                    }
                    both => is_one_smaller_edit(both),
                }
            }
            (Form::Object(old), Form::Object(new)) => {
                let [old, new] =
                    [old, new].map(|members| members.iter().flat_map(|(key, value)| [key, value]).collect());
                match differing(old, new) {
                    [member, none] | [none, member] if none.is_empty() && member.len() == 2 => {
                        member.iter().all(|part| part.is_constant())
                    }
                    both => is_one_smaller_edit(both),
                }
            }
            (
                Form::Call { name, arguments: old, spreads },
                Form::Call { name: new_name, arguments: new, spreads: new_spreads },
            ) if name == new_name && spreads == new_spreads => {
                is_one_smaller_edit(differing(old.iter().collect(), new.iter().collect()))
            }
            _ => false,
        }
    }

    fn is_constant(&self) -> bool {
        let mut is_constant = true;
        self.walk(&mut |inner| {
            is_constant &= matches!(inner.form, Form::Literal(_) | Form::Tuple(_) | Form::Object(_));
            is_constant
        });
        is_constant
    }
}

/// Both lists without the start and the end that they have in common.
fn differing<'e>(mut old: Vec<&'e Expression>, mut new: Vec<&'e Expression>) -> [Vec<&'e Expression>; 2] {
    let is_same = |(old, new): &(&&Expression, &&Expression)| old.fingerprint() == new.fingerprint();
    let common_end = old.iter().rev().zip(new.iter().rev()).take_while(is_same).count();
    old.truncate(old.len() - common_end);
    new.truncate(new.len() - common_end);
    let common_start = old.iter().zip(&new).take_while(is_same).count();
    [old.split_off(common_start), new.split_off(common_start)]
}

fn is_one_smaller_edit([old, new]: [Vec<&Expression>; 2]) -> bool {
    matches!((&old[..], &new[..]), ([old], [new]) if old.differs_by_one_constant(new))
}
