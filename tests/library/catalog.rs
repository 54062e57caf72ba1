use hwpolicy::{Catalog, Code, Options};

use crate::{codes, statement};

#[test]
fn a_text_that_is_not_a_schema_is_refused_with_its_place() {
    let cases = [
        ("{\"actions\": [\n}", "2:1: the schema is not valid JSON"),
        (
            r#"{"error_code": "X"}"#,
            "1:1: this is not a GetAuthorizationSchemaV5 response: it has no `actions`",
        ),
        (r#"{"actions": {}}"#, "1:13: this should be a list"),
        (r#"{"actions": [{"name": "a:b:c"}, {}]}"#, "1:33: this action has no `name`"),
    ];
    let mut catalog = Catalog::new();
    for (schema, message) in cases {
        assert_eq!(catalog.add_schema(schema).unwrap_err().to_string(), message);
    }
    // Not even the good first action of the last one was kept.
    assert_eq!(
        codes(&hwpolicy::check(
            &statement(r#""Effect":"Deny","Action":["a:b:x"]"#),
            &Options::new().catalog(catalog)
        )),
        []
    );
}

#[test]
fn schemas_add_up_and_an_alias_has_the_types_of_all_its_actions() {
    let action = |name: &str| {
        format!(
            r#"{{"name": "a:b:{name}", "aliases": ["a:b:old"], "resources": [{{"urn_template": "a::{{account_id}}:{name}:*"}}]}}"#
        )
    };
    let mut catalog = Catalog::new();
    catalog
        .add_schema(&format!(r#"{{"actions": [{}], "conditions": null, "new": 1}}"#, action("x")))
        .unwrap();
    catalog.add_schema(&format!(r#"{{"actions": [{}]}}"#, action("y"))).unwrap();
    let options = Options::new().catalog(catalog);
    let on = |resource_type: &str| {
        let source = statement(&format!(
            r#""Effect":"Deny","Action":["a:b:old"],"Resource":["a:::{resource_type}:1"]"#
        ));
        codes(&hwpolicy::check(&source, &options))
    };
    assert_eq!(["x", "y", "z"].map(on), [vec![], vec![], vec![Code::ResourceMismatch]]);
}
