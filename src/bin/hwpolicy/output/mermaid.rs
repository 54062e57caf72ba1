//! Mermaid flowcharts of principals and policies.

use std::collections::{HashMap, HashSet};

const LONGEST_LABEL: usize = 60;

#[derive(Default)]
pub(super) struct Flowchart {
    nodes: HashMap<(String, String), usize>,
    edges: HashSet<String>,
    lines: Vec<String>,
}

impl Flowchart {
    /// Adds the node called `name` in `account`, unless it is there, and returns its number.
    pub(super) fn node(&mut self, account: &str, name: &str) -> usize {
        let next = self.nodes.len();
        let number = *self.nodes.entry((account.into(), name.into())).or_insert(next);
        if number == next {
            self.lines.push(format!("n{number}[\"{}\"]", escaped(name)));
        }
        number
    }

    pub(super) fn edge(&mut self, [from, to]: [usize; 2], label: &str, is_dotted: bool) {
        let arrow = if is_dotted { "-.->" } else { "-->" };
        let label = if label.is_empty() { String::new() } else { format!("|\"{}\"|", escaped(label)) };
        let line = format!("n{from} {arrow}{label} n{to}");
        if self.edges.insert(line.clone()) {
            self.lines.push(line);
        }
    }

    pub(super) fn finish(self) -> String {
        self.lines.iter().fold("flowchart LR\n".into(), |text, line| text + "  " + line + "\n")
    }
}

/// Writes everything but letters, digits and a few harmless signs as a character code, so no name can become markup.
fn escaped(text: &str) -> String {
    let is_harmless = |character: char| character.is_alphanumeric() || matches!(character, ' ' | '-');
    let shortened = hwpolicy::printable(text)
        .chars()
        .enumerate()
        .take(LONGEST_LABEL + 1)
        .map(|(index, character)| if index == LONGEST_LABEL { '…' } else { character })
        .collect::<String>();
    shortened
        .chars()
        .map(
            |character| {
                if is_harmless(character) { character.into() } else { format!("#{};", u32::from(character)) }
            },
        )
        .collect()
}
