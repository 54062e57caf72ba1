//! `hwpolicy explain`. A code's summary is the library's; the rest is in `explanations.toml`. The terminal
//! text, `docs/diagnostics.md` and SARIF's rules are all made from these two.

use std::collections::HashMap;

use hwpolicy::{Code, Kind};
use serde::Deserialize;

use crate::args::ExplainArgs;
use crate::terminal::{Stream, Terminal};
use crate::{Status, Trouble};

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Explanation {
    why: String,
    bad: String,
    good: String,
    /// What the examples are the inside of.
    within: Within,
    kind: Option<String>,
    needs_schema: bool,
    /// Access Analyzer's code, where Huawei documents it or it was seen in use.
    huawei: Option<String>,
}

#[derive(Default, Deserialize, Clone, Copy)]
#[serde(rename_all = "lowercase")]
enum Within {
    File,
    Policy,
    #[default]
    Statement,
    Condition,
}

impl Explanation {
    fn example(&self, inside: &str) -> String {
        let statements = match self.within {
            Within::File => return inside.into(),
            Within::Policy => inside.replace('\n', "\n  "),
            Within::Statement => format!("{{{}}}", inside.replace('\n', "\n   ")),
            Within::Condition => {
                let operators = inside.replace('\n', "\n                 ");
                format!(
                    "{{\"Effect\": \"Allow\", \"Action\": [\"ecs:servers:list\"],\n   \"Condition\": {{{operators}}}}}"
                )
            }
        };
        format!("{{\"Version\": \"5.0\", \"Statement\": [\n  {statements}\n]}}")
    }

    fn kind(&self) -> Option<Kind> {
        Kind::from_name(self.kind.as_deref()?)
    }

    /// Default severity, Huawei's code, and what the examples assume.
    fn facts(&self, code: Code) -> String {
        let severity = code.default_severity();
        let facts = [
            Some(if code.is_adjustable() { format!("Default: {severity}.") } else { "Always an error.".into() }),
            self.huawei.as_ref().map(|huawei| format!("Huawei's code: {huawei}.")),
            self.kind().map(|kind| format!("The examples are of kind `{kind}`.")),
            self.needs_schema.then(|| "Needs `--schema`; in the examples, service `demo` has one action, `demo:widgets:get`, on type `widget`.".into()),
        ];
        facts.into_iter().flatten().collect::<Vec<_>>().join(" ")
    }
}

pub(crate) struct Explanations(HashMap<String, Explanation>);

impl Explanations {
    pub(crate) fn load() -> Self {
        Self(toml::from_str(include_str!("explanations.toml")).expect("a test reads the same text"))
    }

    fn of(&self, code: Code) -> &Explanation {
        &self.0[code.name()]
    }

    pub(crate) fn why(&self, code: Code) -> &str {
        &self.of(code).why
    }

    fn for_terminal(&self, code: Code) -> String {
        let it = self.of(code);
        let [bad, good] = [&it.bad, &it.good].map(|inside| it.example(inside).replace('\n', "\n    "));
        let [what, why, facts] = [code.summary(), &it.why, &it.facts(code)].map(wrapped);
        format!("{code}\n\n{what}\n{facts}\n\nWhy:\n{why}\n\nBad:\n    {bad}\n\nGood:\n    {good}\n")
    }

    fn markdown(&self) -> String {
        let row = |code: &Code| {
            format!("| [`{code}`](#{code}) | {} | {} |\n", code.default_severity(), code.summary())
        };
        let section = |&code: &Code| {
            let it = self.of(code);
            let [bad, good] = [&it.bad, &it.good].map(|inside| it.example(inside));
            let (what, facts) = (code.summary(), it.facts(code));
            format!(
                "\n### {code}\n\n{what} {facts}\n\n{}\n\nBad:\n\n```text\n{bad}\n```\n\nGood:\n\n```json\n{good}\n```\n",
                it.why
            )
        };
        let [table, sections] =
            [Code::ALL.iter().map(row).collect::<String>(), Code::ALL.iter().map(section).collect()];
        format!(
            "{}\n| Code | Default | What it reports |\n|---|---|---|\n{table}\n## Explanations\n{sections}",
            include_str!("introduction.md")
        )
    }
}

fn wrapped(text: &str) -> String {
    const WIDTH: usize = 90;
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut().filter(|line| line.len() + word.len() < WIDTH) {
            Some(line) => line.extend([" ", word]),
            None => lines.push(word.into()),
        }
    }
    lines.join("\n")
}

pub(crate) fn run(args: &ExplainArgs, terminal: &mut Terminal) -> Result<Status, Trouble> {
    let text = match args.code {
        Some(code) => Explanations::load().for_terminal(code),
        None if args.markdown => Explanations::load().markdown(),
        None => Code::ALL
            .iter()
            .map(|code| format!("{code:25} {:17} {}\n", code.default_severity(), code.summary()))
            .collect(),
    };
    terminal.write(Stream::Out, text.as_bytes());
    Ok(Status::Clean)
}

#[cfg(test)]
mod tests {
    use hwpolicy::{Catalog, Options};

    use super::*;

    /// Writes out `«3 × x»` and `«bytes C3 FB»`.
    fn expand(example: &str) -> Vec<u8> {
        let stretch =
            |(index, text): (usize, &str)| match (text.strip_prefix("bytes "), text.split_once(" × ")) {
                _ if index % 2 == 0 => text.as_bytes().to_vec(),
                (Some(hex), _) => hex.split(' ').map(|byte| u8::from_str_radix(byte, 16).unwrap()).collect(),
                (_, repeat) => repeat
                    .unwrap()
                    .1
                    .replace("space", " ")
                    .repeat(repeat.unwrap().0.parse().unwrap())
                    .into_bytes(),
            };
        example.split(['«', '»']).enumerate().flat_map(stretch).collect()
    }

    #[test]
    fn each_bad_example_fires_alone_and_each_good_one_is_clean() {
        let mut catalog = Catalog::new();
        let schema = r#"{"actions": [{"name": "demo:widgets:get", "resources": [{"urn_template": "demo:<r>:<a>:widget:<id>"}]}]}"#;
        catalog.add_schema(schema).unwrap();
        let explanations = Explanations::load();
        assert_eq!(explanations.0.len(), Code::ALL.len());
        for &code in Code::ALL {
            let it = explanations.of(code);
            assert!(!it.why.is_empty() && it.kind.is_some() == it.kind().is_some(), "{code}");
            let options = Options::new().kind(it.kind()).catalog(if it.needs_schema {
                catalog.clone()
            } else {
                Catalog::new()
            });
            let codes = |inside| {
                let bytes = expand(&it.example(inside));
                hwpolicy::check_bytes(&bytes, &options)
                    .diagnostics()
                    .iter()
                    .map(|it| it.code())
                    .collect::<Vec<_>>()
            };
            assert_eq!(codes(&it.bad), [code]);
            assert_eq!(codes(&it.good), [], "{code}");
        }
    }

    #[test]
    fn the_manual_page_is_up_to_date() {
        let page = include_str!("../../../../docs/diagnostics.md");
        assert!(
            page == Explanations::load().markdown(),
            "run: cargo run -q -- explain --markdown > docs/diagnostics.md"
        );
    }
}
