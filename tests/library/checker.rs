//! Mistakes that are easy to miss or to explain badly.

use hwpolicy::Code;

use crate::{check, codes};

#[test]
fn a_list_left_open_before_an_unknown_key_is_one_mistake() {
    for key in ["Id", "Depends", "Comment"] {
        for text in [
            format!(
                r#"{{"Version": "5.0", "Statement": [{{"Effect": "Allow", "Action": ["ecs:*:get*"]}}, "{key}": "a"}}"#
            ),
            format!(
                r#"{{"Version": "5.0", "Statement": [{{"Effect": "Allow", "Action": ["ecs:*:get*", "{key}": "a"}}]}}"#
            ),
        ] {
            assert_eq!(codes(&check(&text)), [Code::UnclosedDelimiter, Code::UnknownElement], "{text}");
        }
    }
}
