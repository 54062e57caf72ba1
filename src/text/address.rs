//! The address of a Terraform object, such as `module.iam["a"].huaweicloud_identity_role.reader[0]`.

use std::fmt;

use super::escape;

/// A path of module calls that usually ends in a resource.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Address(Vec<Segment>);

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Segment {
    /// Such as `module.iam`, `huaweicloud_identity_role.reader` or `data.local_file.users`.
    block: String,
    key: InstanceKey,
}

/// Selects one instance of a block that has `count` or `for_each`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum InstanceKey {
    #[default]
    None,
    Index(usize),
    Name(String),
    /// The key is unknown or sensitive.
    Hidden,
}

impl Address {
    pub(crate) fn child(&self, block: &str, key: InstanceKey) -> Self {
        let mut segments = self.0.clone();
        segments.push(Segment { block: block.into(), key });
        Self(segments)
    }

    /// Reads an address as Terraform prints it. Any attribute after the resource is ignored.
    pub(crate) fn parse(mut text: &str) -> Self {
        let mut address = Self::default();
        while !text.is_empty() {
            let words = if text.starts_with("data.") { 3 } else { 2 };
            let length = text.match_indices('.').nth(words - 1).map_or(text.len(), |(dot, _)| dot);
            let (block, rest) = text.split_at(text[..length].find('[').unwrap_or(length));
            let (key, rest) = InstanceKey::parse(rest);
            address.0.push(Segment { block: block.into(), key });
            if !block.starts_with("module.") {
                break;
            }
            text = rest.trim_start_matches('.');
        }
        address
    }

    /// The last block, without its module calls and its key.
    pub(crate) fn block(&self) -> &str {
        self.0.last().map_or("", |segment| &segment.block)
    }

    pub(crate) fn key(&self) -> &InstanceKey {
        self.0.last().map_or(&InstanceKey::None, |segment| &segment.key)
    }

    pub(crate) fn parent(&self) -> Self {
        Self(self.0[..self.0.len().saturating_sub(1)].into())
    }

    pub(crate) fn join(&self, inner: &Self) -> Self {
        Self([&self.0[..], &inner.0].concat())
    }

    pub(crate) fn with_key(&self, key: InstanceKey) -> Self {
        self.parent().child(self.block(), key)
    }

    pub(crate) fn without_keys(&self) -> Self {
        Self(self.blocks().map(|block| Segment { block: block.into(), key: InstanceKey::None }).collect())
    }

    pub(crate) fn segments(&self) -> impl ExactSizeIterator<Item = (&str, &InstanceKey)> {
        self.0.iter().map(|segment| (&*segment.block, &segment.key))
    }

    pub(crate) fn blocks(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|segment| &*segment.block)
    }

    /// Whether this is `outer` or lies inside it. A segment of `outer` without a key matches every instance.
    pub(crate) fn is_within(&self, outer: &Self) -> bool {
        let matches = |(own, other): (&Segment, &Segment)| {
            own.block == other.block && (other.key == InstanceKey::None || own.key == other.key)
        };
        self.0.len() >= outer.0.len() && self.0.iter().zip(&outer.0).all(matches)
    }

    /// The new address after `moved { from, to }`, or `None` if that block does not apply.
    pub(crate) fn moved(&self, from: &Self, to: &Self) -> Option<Self> {
        let own = self.0.get(from.0.len().checked_sub(1)?)?;
        let moves_whole_block = *from.key() == InstanceKey::None && *to.key() == InstanceKey::None;
        if !self.is_within(from) || !(moves_whole_block || own.key == *from.key()) {
            return None;
        }
        let target = if moves_whole_block { to.with_key(own.key.clone()) } else { to.clone() };
        Some(Self([&target.0[..], &self.0[from.0.len()..]].concat()))
    }

    /// The text that goes before a name inside this module: the address and a dot, or nothing for the root.
    pub(crate) fn as_prefix(&self) -> String {
        if self.0.is_empty() { String::new() } else { format!("{self}.") }
    }
}

impl InstanceKey {
    /// Returns the key at the start of `text`, and the text after it.
    fn parse(text: &str) -> (Self, &str) {
        if let Some(quoted) = text.strip_prefix("[\"") {
            let mut name = String::new();
            let mut characters = quoted.char_indices();
            while let Some((offset, character)) = characters.next() {
                match character {
                    '"' => return (Self::Name(name), quoted[offset + 1..].trim_start_matches(']')),
                    '\\' => name.extend(characters.next().map(|(_, escaped)| escaped)),
                    _ => name.push(character),
                }
            }
        }
        match text.strip_prefix('[').and_then(|inside| inside.split_once(']')) {
            Some((index, rest)) => (index.parse().map_or(Self::Hidden, Self::Index), rest),
            None => (Self::None, text),
        }
    }
}

impl fmt::Display for InstanceKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::None => Ok(()),
            Self::Index(index) => write!(f, "[{index}]"),
            Self::Name(name) => write!(f, "[\"{}\"]", escape(name)),
            Self::Hidden => f.write_str("[*]"),
        }
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, Segment { block, key }) in self.0.iter().enumerate() {
            write!(f, "{}{block}{key}", if index > 0 { "." } else { "" })?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::Address;

    #[test]
    fn an_address_prints_as_it_was_parsed() {
        for text in [r#"module.a["x.y[\"z"].module.b[0].data.t.n["k"]"#, "t.n", "module.a"] {
            assert_eq!(Address::parse(text).to_string(), text);
        }
        assert_eq!(Address::parse("t.n[1].id").to_string(), "t.n[1]");
    }

    #[test]
    fn a_move_keeps_instance_keys_unless_it_names_one() {
        let moved = |address, from, to| {
            Address::parse(address)
                .moved(&Address::parse(from), &Address::parse(to))
                .map(|address| address.to_string())
        };
        assert_eq!(moved("t.a[1]", "t.a", "t.b").as_deref(), Some("t.b[1]"));
        assert_eq!(moved("module.a.t.n", "module.a", "module.b[0]").as_deref(), Some("module.b[0].t.n"));
        assert_eq!(moved("t.a[1]", "t.a[0]", "t.b"), None);
    }
}
