//! `docs/output.schema.json` describes the real output, with no field left out.

use std::path::Path;

use serde_json::{Value, json};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// The published schema allows new fields. This one refuses a field that it does not describe.
fn closed_schema() -> (boon::Schemas, boon::SchemaIndex) {
    fn close(value: &mut Value) {
        for name in ["$defs", "properties", "items", "anyOf"] {
            match value.get_mut(name) {
                Some(item) if name == "items" => close(item),
                Some(Value::Object(members)) => members.values_mut().for_each(close),
                Some(Value::Array(items)) => items.iter_mut().for_each(close),
                _ => {}
            }
        }
        if value["type"] == "object" {
            value["additionalProperties"] = json!(false);
        }
    }
    let mut schema: Value = serde_json::from_str(include_str!("../../docs/output.schema.json")).unwrap();
    close(&mut schema);
    // `check` adds this field to a diagnostic.
    schema["$defs"]["diagnostic"]["properties"]["file"] = json!(true);
    let (mut compiler, mut schemas) = (boon::Compiler::new(), boon::Schemas::new());
    compiler.add_resource("urn:output", schema).unwrap();
    let index = compiler.compile("urn:output", &mut schemas).unwrap();
    (schemas, index)
}

#[test]
fn the_output_of_parse_and_check_fits_the_schema() {
    let (schemas, index) = closed_schema();
    let fixtures = Path::new(ROOT).join("tests/fixtures");
    let valid = std::fs::read_dir(fixtures.join("ok")).unwrap().map(|entry| entry.unwrap().file_name());
    let mut commands: Vec<String> =
        valid.map(|name| format!("parse ok/{}", name.to_str().unwrap())).collect();
    commands.extend(["parse sample.json", "check --format json err hosts containers"].map(String::from));
    for command in commands {
        let mut output = crate::run(&fixtures, &command, b"").json();
        if let Err(error) = schemas.validate(&output, index) {
            panic!("{command}: {error:#}");
        }
        output["diagnostics"] = json!([{"code": "duplicate-key"}]);
        assert!(schemas.validate(&output, index).is_err());
    }
}
