use hwpolicy::hosts::{Document, Host, Naming};
use hwpolicy::{Catalog, Code, Lang, Options, Source};

/// Writes out `«3 × x»` and `«bytes C3 FB»`.
fn expand(example: &str) -> Vec<u8> {
    let stretch = |(index, text): (usize, &str)| match (text.strip_prefix("bytes "), text.split_once(" × "))
    {
        _ if index % 2 == 0 => text.as_bytes().to_vec(),
        (Some(hex), _) => hex.split(' ').map(|byte| u8::from_str_radix(byte, 16).unwrap()).collect(),
        (_, repeat) => {
            repeat.unwrap().1.replace("space", " ").repeat(repeat.unwrap().0.parse().unwrap()).into_bytes()
        }
    };
    example.split(['«', '»']).enumerate().flat_map(stretch).collect()
}

#[test]
fn each_bad_example_fires_alone_and_each_good_one_is_clean() {
    let mut catalog = Catalog::new();
    let schema = r#"{"actions": [{"name": "demo:widgets:get", "resources": [{"urn_template": "demo:<r>:<a>:widget:<id>"}]}]}"#;
    catalog.add_schema(schema).unwrap();
    let options = Options::new().catalog(catalog);
    // The examples of these are configs, which the tests of the command run.
    for &code in Code::ALL.iter().filter(|code| !matches!(code, Code::RuleUnproven | Code::RuleViolated)) {
        let it = code.explanation(Lang::English);
        let name = if it.good.starts_with('{') { "a.json" } else { "a.tf" };
        let Some(host) = Host::of_path(name.as_ref()) else { continue };
        let found = |example| {
            let naming = if code == Code::NotChecked { Naming::Walked } else { Naming::Named };
            let report = Document::new(
                &Source::from_bytes(&expand(example)),
                host,
                naming,
                &options.clone().kind(it.kind),
            )
            .check();
            report.diagnostics.iter().map(|it| it.code()).collect::<Vec<_>>()
        };
        assert_eq!(found(&it.bad), [code]);
        assert_eq!(found(&it.good), [], "{code}");
    }
}
