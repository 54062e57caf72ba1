//! What a Terragrunt unit adds to its module: values, files, settings and programs.

use std::path::Path;
use std::rc::Rc;

use super::screening;
use super::walk::ModuleWalk;
use crate::diagnostic::Cause;
use crate::hosts::account::{Declared, Role};
use crate::sources::Entry;
use crate::symbolic::{Identity, Text};
use crate::terraform::{
    Body, Data, Evaluator, Module, NamedPath, PathCertainty, RootInputs, Syntax, TerragruntUnit, Value,
    automatic_rank, is_top_folder,
};
use crate::text::{Address, InstanceKey};

/// The arguments of `extra_arguments` that cannot set a variable.
const NOT_VARIABLES: [&str; 1] = ["commands"];

fn folder_of(unit: &TerragruntUnit) -> &Path {
    &unit.scope.module().folder
}

/// The Terraform files in the unit's own folder, which Terragrunt copies beside those of its source.
pub(super) fn own_code(evaluator: &mut Evaluator<'_>, unit: &TerragruntUnit) -> Option<Rc<Module>> {
    evaluator.modules.module(folder_of(unit)).filter(|_| unit.folder.as_deref() != Some(folder_of(unit)))
}

/// Adds the values that the unit gives to the variables of `module`.
pub(super) fn add_inputs(
    inputs: &mut RootInputs,
    evaluator: &Evaluator<'_>,
    unit: &TerragruntUnit,
    module: &Module,
) {
    let files = evaluator.modules.files;
    let folder = folder_of(unit);
    let automatic = |entry| match entry {
        Entry::File(name) if folder != module.folder => Some((automatic_rank(&name)?, folder.join(name))),
        _ => None,
    };
    let mut copied: Vec<_> =
        files.list(folder).unwrap_or_default().into_iter().filter_map(automatic).collect();
    copied.sort();
    inputs.var_files.splice(0..0, copied.into_iter().map(|(_, path)| path));
    inputs.unit_inputs = Some(unit.inputs.clone());

    // Arguments and generated variable files are not evaluated, so a variable that they mention is unknown.
    let mut text = String::new();
    let mut identities = Vec::new();
    let mut may_set_any = false;
    for value in setters(unit) {
        let json = value.to_json();
        may_set_any |= json.holes().any(|(_, hole)| !is_top_folder(hole)) && !json.as_str().contains('=');
        text += json.as_str();
        identities.push(value.identity());
        for bytes in NamedPath::all_in(&value, folder).iter().filter_map(|path| files.read(path.as_whole()?))
        {
            text += &String::from_utf8_lossy(&bytes).replace("\r\n", "\n");
        }
    }
    let words: Vec<&str> = text.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '-').collect();
    let identity = Identity::of((&text, identities));
    for name in
        module.body.blocks.iter().filter(|block| block.keyword == "variable").map(|block| block.label(0))
    {
        // In JSON, a line break before the name is written as `\n`.
        if may_set_any
            || words.iter().any(|word| {
                word.strip_suffix(name).is_some_and(|start| matches!(start, "" | "n" | "t" | "TF_VAR_"))
            })
        {
            inputs.set_elsewhere.insert(name.into(), identity);
        }
    }
}

/// The blocks of one setting. `generate` may also be an object with a member for each block.
fn blocks(setting: &Value) -> Vec<Value> {
    let entries = setting.entries().unwrap_or_default().into_iter().map(|(_, block)| block);
    if matches!(setting.data, Data::Hole(_)) { vec![setting.clone()] } else { entries.collect() }
}

fn member<'v>(block: &'v Value, name: &str) -> Option<&'v Value> {
    if let Data::Map(map) = &block.data { map.get(name).ok()? } else { None }
}

/// The parts of the unit's settings that may set a variable.
fn setters(unit: &TerragruntUnit) -> Vec<Value> {
    let mut found = Vec::new();
    for (name, setting) in &unit.settings {
        for block in blocks(setting) {
            let path = member(&block, "path").map(Value::string);
            match (&**name, &block.data) {
                ("extra_arguments", Data::Map(map)) => {
                    let members =
                        map.members.iter().filter(|(name, _)| !NOT_VARIABLES.contains(&name.as_str()));
                    found.extend(
                        members.flat_map(|(_, member)| {
                            member.value.items().unwrap_or(vec![member.value.clone()])
                        }),
                    );
                }
                ("generate", _)
                    if path.is_some_and(|path| path.is_ok_and(|path| !path.contains(".tfvars"))) => {}
                ("generate" | "extra_arguments", _) => {
                    found.push(member(&block, "contents").unwrap_or(&block).clone())
                }
                _ => {}
            }
        }
    }
    found
}

/// Covers some code without its `terraform` blocks, which only have versions and the backend. `None` if that is all.
fn without_terraform_blocks(body: &Body) -> Option<Identity> {
    let names = body.names().into_keys().filter(|name| *name != "terraform");
    let parts: Vec<Identity> = names.map(|name| Identity::of((name, body.fingerprint_of(name)))).collect();
    (!parts.is_empty()).then(|| Identity::of(parts))
}

/// Covers what a `generate` block can change.
fn generated(block: &Value) -> Option<Identity> {
    let Some(Ok(contents)) = member(block, "contents").map(Value::text) else {
        return Some(block.identity());
    };
    let code = contents.shown().replace("\r\n", "\n");
    match Syntax::Native.parse(&Text::made(&code, block.place)) {
        (body, None) => {
            let holes: Vec<_> = contents.holes().map(|(_, hole)| hole.identity).collect();
            let switches =
                ["path", "if_exists", "disable"].map(|name| member(block, name).map(Value::identity));
            without_terraform_blocks(&body).map(|code| Identity::of((code, holes, switches)))
        }
        _ => Some(block.identity()),
    }
}

/// A unit's settings may change its account, and a unit whose code is not all read is an unread module.
pub(super) fn declare(
    walk: &mut ModuleWalk<'_, '_>,
    unit: &TerragruntUnit,
    module: Option<&Module>,
    own_code: Option<&Module>,
) {
    let declared = |name: &str, role| {
        Declared::new(
            walk.declaration(Address::default().child(name, InstanceKey::None), ""),
            "",
            role,
            unit.place,
        )
    };
    let concealed =
        |identity: Identity| Value { is_sensitive: true, ..Value::made(&identity.to_string(), unit.place) };

    let mut settings = declared("terragrunt", Role::Provider);
    let mut effects = Vec::new();
    for (name, value) in &unit.settings {
        match &**name {
            "generate" => {
                effects.extend(blocks(value).iter().filter_map(generated).map(|identity| (&**name, identity)))
            }
            _ => effects.push((name, value.identity())),
        }
    }
    effects.extend(
        own_code.and_then(|code| without_terraform_blocks(&code.body)).map(|identity| ("files", identity)),
    );
    for (index, (name, identity)) in effects.into_iter().enumerate() {
        settings.arguments.insert(format!("{name}[{index}]"), concealed(identity));
    }

    let mut hooks = declared("terraform.hooks", Role::Program);
    hooks.arguments.extend(
        (0..).zip(&unit.programs).map(|(index, (name, value))| (format!("{name}[{index}]"), value.clone())),
    );

    let own_files = own_code.iter().flat_map(|code| &code.files);
    let adds_access = (unit.settings.iter())
        .any(|(_, value)| screening::may_affect_access(&value.to_json().shown()))
        || own_files
            .into_iter()
            .any(|file| screening::may_affect_access(&walk.evaluator.modules.sources.text[file.range()]));
    let source =
        unit.source.as_ref().map(|source| source.text().map(|text| text.shown()).unwrap_or_default());
    let is_unread =
        source.as_ref().is_some_and(|source| module.is_none() && !walk.targets.is_harmless(source));
    let source = source.unwrap_or_default();
    let mut call = declared(
        "terraform.source",
        Role::UnreadCall { cause: Cause::RemoteModule(source.as_str().into()), source },
    );
    call.arguments.clone_from(&settings.arguments);
    call.arguments.extend(unit.source.clone().map(|source| ("source".into(), source)));
    call.arguments.insert("inputs".into(), unit.inputs.clone());
    // Code that is added to the module may use any of the module's names.
    call.arguments.extend(module.map(|module| ("module".into(), concealed(module.identity()))));

    note_copied_files(walk, unit, module, is_unread || adds_access);
    if is_unread || adds_access {
        walk.note_paths(&call, folder_of(unit));
        walk.found.unread_modules.push(unit.place);
        walk.declared.push(call);
    }
    if !hooks.arguments.is_empty() {
        walk.note_paths(&hooks, folder_of(unit));
        walk.declared.push(hooks);
    }
    walk.declared.push(settings);
    walk.sites.push(walk.site_of(&unit.scope));
}

/// Terragrunt copies the unit's files beside the module, which may then read them in place of its own.
fn note_copied_files(
    walk: &mut ModuleWalk<'_, '_>,
    unit: &TerragruntUnit,
    module: Option<&Module>,
    may_read_any: bool,
) {
    let folder = folder_of(unit);
    let trace = &mut walk.evaluator.trace;
    let mut paths = Vec::new();
    if let Some(module) = module.filter(|module| module.folder != folder) {
        let inside = trace.asked_paths.iter().filter_map(|path| path.strip_prefix(&module.folder).ok());
        paths.extend(inside.map(|path| NamedPath::Whole(folder.join(path))));
    }
    if may_read_any || trace.file_calls.values().any(|certainty| *certainty != PathCertainty::Known) {
        paths.push(NamedPath::Whole(folder.into()));
    }
    if may_read_any {
        paths.extend(setters(unit).iter().flat_map(|value| NamedPath::all_in(value, folder)));
    }
    trace.named_paths.extend(paths.into_iter().map(|path| (path, "terraform.source".into())));
}
