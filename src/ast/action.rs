use std::fmt;
use std::hash::{Hash, Hasher};

use super::Text;

/// An action: `*`, or `service:type:operation`. An action of a role or bucket policy may have fewer parts, and then
/// the methods for parts return `None`. Actions compare and hash without regard to case.
///
/// ```
/// use hwpolicy::ast::Scope;
///
/// let source = r#"{"Version": "5.0", "Statement": [{"Effect": "Deny", "Action": ["STS::tagSession", "sts::tagsession"]}]}"#;
/// let policy = hwpolicy::parse(source).into_result()?;
/// let Scope::Only(actions) = policy.statements().next().unwrap().actions() else { unreachable!() };
/// let action = actions.get(0).unwrap();
/// assert_eq!(action.service().unwrap(), "STS");
/// assert_eq!(action.resource_type().unwrap(), "");
/// assert_eq!(Some(action), actions.get(1));
/// # Ok::<(), hwpolicy::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Action<'p>(pub(super) Text<'p>);

impl<'p> Action<'p> {
    /// Returns the whole action.
    #[inline]
    pub fn text(self) -> Text<'p> {
        self.0
    }

    /// Returns the service, which is the first part, or `None` for a lone `*`.
    pub fn service(self) -> Option<Text<'p>> {
        Some(self.parts()?[0])
    }

    /// Returns the resource type, which is the middle part and may be empty, or `None` for a lone `*`.
    pub fn resource_type(self) -> Option<Text<'p>> {
        Some(self.parts()?[1])
    }

    /// Returns the operation, which is the last part, or `None` for a lone `*`.
    pub fn operation(self) -> Option<Text<'p>> {
        Some(self.parts()?[2])
    }

    fn parts(self) -> Option<[Text<'p>; 3]> {
        let (service, rest) = self.0.split_once(b':')?;
        let (resource_type, operation) = rest.split_once(b':')?;
        Some([service, resource_type, operation])
    }
}

super::text::string_node!(Action);

impl PartialEq for Action<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.0.as_str().eq_ignore_ascii_case(other.0.as_str())
    }
}

impl Eq for Action<'_> {}

impl Hash for Action<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_usize(self.0.as_str().len());
        for byte in self.0.as_str().bytes() {
            state.write_u8(byte.to_ascii_lowercase());
        }
    }
}

impl fmt::Debug for Action<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.parts() {
            Some(parts) => write!(f, "Action{parts:?}"),
            None => write!(f, "Action({:?})", self.0),
        }
    }
}
