//! Reviews and `who` against brute force, on random accounts that are written in several styles.
#![cfg(feature = "hcl-and-markdown")]

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use fastrand::Rng;
use hwpolicy::Lang;
use hwpolicy::access::Request;
use hwpolicy::hosts::{Config, Coverage, Project};
use hwpolicy::questions::{Who, who};
use hwpolicy::review::{Assessment, Grants, assess};
use serde_json::{Value, json};

pub(crate) type Files = BTreeMap<PathBuf, String>;

const ACTIONS: [&str; 4] = ["ecs:a:get", "ecs:a:put", "evs:a:get", "evs:a:put"];
const GROUPS: usize = 3;
const USERS: usize = 3;
const POLICIES: usize = 4;

/// Each set is a bit mask.
#[derive(Clone, Debug)]
struct Account {
    /// Whether each policy denies, and its actions.
    policies: Vec<(bool, u8)>,
    /// The policies and the members of each group.
    groups: Vec<(u8, u8)>,
}

fn bits(mask: u8) -> impl Iterator<Item = usize> {
    (0..8).filter(move |bit| mask >> bit & 1 == 1)
}

pub(crate) fn review(old: &Files, new: &Files) -> Assessment {
    assess(&Project::new(old, Config::default()), &Project::new(new, Config::default()), Lang::English)
}

impl Account {
    fn random(random: &mut Rng) -> Self {
        let policies = (0..POLICIES).map(|_| (random.u8(..3) == 0, random.u8(1..16))).collect();
        Self { policies, groups: (0..GROUPS).map(|_| (random.u8(..16), random.u8(..8))).collect() }
    }

    /// For each principal, the actions that it is allowed and those that it is denied.
    fn access(&self) -> BTreeMap<String, [u8; 2]> {
        let of = |held: u8| {
            [false, true].map(|denies| {
                bits(held)
                    .map(|index| self.policies[index])
                    .filter(|policy| policy.0 == denies)
                    .fold(0, |all, policy| all | policy.1)
            })
        };
        let groups =
            self.groups.iter().enumerate().map(|(index, group)| (format!("group:g{index}"), of(group.0)));
        let held_by = |user: usize| {
            self.groups.iter().filter(|group| group.1 >> user & 1 == 1).fold(0, |all, group| all | group.0)
        };
        groups.chain((0..USERS).map(|user| (format!("user:u{user}"), of(held_by(user))))).collect()
    }

    fn written(&self, random: &mut Rng) -> Files {
        let mut text = String::new();
        for (index, &(denies, actions)) in self.policies.iter().enumerate() {
            let statement = json!({"Effect": if denies { "Deny" } else { "Allow" }, "Action": bits(actions).map(|bit| ACTIONS[bit]).collect::<Vec<_>>()});
            text += &format!(
                "resource \"huaweicloud_identity_role\" \"p{index}\" {{\n name = \"p{index}\"\n policy = jsonencode({{Version = \"1.1\", Statement = [{statement}]}})\n}}\n"
            );
        }
        text += "resource \"huaweicloud_identity_user\" \"all\" {\n for_each = toset([\"u0\", \"u1\", \"u2\"])\n name = each.key\n}\n";
        let roles: Vec<String> =
            (0..POLICIES).map(|index| format!("p{index} = huaweicloud_identity_role.p{index}.id")).collect();
        text += &format!("locals {{\n roles = {{ {} }}\n}}\n", roles.join(", "));

        let names =
            |prefix: &str, mask: u8| bits(mask).map(|bit| format!("{prefix}{bit}")).collect::<Vec<_>>();
        let groups = self.groups.iter().enumerate().map(|(index, group)| {
            (format!("g{index}"), json!({"roles": names("p", group.0), "users": names("u", group.1)}))
        });
        let data = Value::Object(groups.collect());
        let mut files = Files::new();
        let mut beside = |name: &str, contents: String, source: &str| {
            files.insert(name.into(), contents);
            source.to_owned()
        };
        let source = match random.u8(..4) {
            0 => data.to_string(),
            1 => beside("groups.json", data.to_string(), "jsondecode(file(\"${path.module}/groups.json\"))"),
            2 => {
                let entries = data.as_object().unwrap().iter().map(|(name, group)| {
                    format!("{name}:\n  roles: {}\n  users: {}\n", group["roles"], group["users"])
                });
                beside("groups.yaml", entries.collect(), "yamldecode(file(\"groups.yaml\"))")
            }
            _ => {
                text += "variable \"groups\" {}\n";
                beside("terraform.tfvars", format!("groups = {data}"), "var.groups")
            }
        };
        text += &format!("locals {{\n groups = {source}\n}}\n");

        let group = |label: &str, name: &str, roles: &str, users: &str| {
            format!(
                "resource \"huaweicloud_identity_group\" \"{label}\" {{\n name = {name}\n}}\n\
     resource \"huaweicloud_identity_group_membership\" \"{label}\" {{\n group = huaweicloud_identity_group.{label}.id\n users = {users}\n}}\n\
     resource \"huaweicloud_identity_group_role_assignment\" \"{label}\" {{\n count = length({roles})\n group_id = huaweicloud_identity_group.{label}.id\n role_id = {roles}[count.index]\n project_id = \"all\"\n}}\n"
            )
        };
        let roles_of = |group: &str| format!("[for name in {group}.roles : local.roles[name]]");
        let users_of =
            |group: &str| format!("[for name in {group}.users : huaweicloud_identity_user.all[name].id]");
        match random.u8(..3) {
            0 => {
                for label in data.as_object().unwrap().keys() {
                    let entry = format!("local.groups.{label}");
                    text += &group(label, &format!("\"{label}\""), &roles_of(&entry), &users_of(&entry));
                }
            }
            1 => {
                let variables = "variable \"name\" {}\nvariable \"roles\" {}\nvariable \"users\" {}\n";
                files.insert(
                    "group/main.tf".into(),
                    variables.to_owned() + &group("this", "var.name", "var.roles", "var.users"),
                );
                text += &format!(
                    "module \"group\" {{\n source = \"./group\"\n for_each = local.groups\n name = each.key\n roles = {}\n users = {}\n}}\n",
                    roles_of("each.value"),
                    users_of("each.value")
                );
            }
            _ => {
                text += &format!(
                    "resource \"huaweicloud_identity_group\" \"all\" {{\n for_each = local.groups\n name = each.key\n}}\n\
         resource \"huaweicloud_identity_group_membership\" \"all\" {{\n for_each = local.groups\n group = huaweicloud_identity_group.all[each.key].id\n users = {}\n}}\n\
         resource \"huaweicloud_identity_group_role_assignment\" \"all\" {{\n for_each = merge([for group, entry in local.groups : {{ for role in entry.roles : \"${{group}}-${{role}}\" => [group, role] }}]...)\n \
         group_id = huaweicloud_identity_group.all[each.value[0]].id\n role_id = local.roles[each.value[1]]\n project_id = \"all\"\n}}\n",
                    users_of("each.value")
                )
            }
        }
        files.insert("main.tf".into(), text);
        files
    }
}

#[test]
fn a_review_names_exactly_the_principals_that_gain() {
    let mut random = Rng::with_seed(29);
    let mut answers = BTreeSet::new();
    for _ in 0..120 {
        let old = Account::random(&mut random);
        let mut new = old.clone();
        for _ in 0..random.u8(..3) {
            let group = &mut new.groups[random.usize(..GROUPS)];
            if random.bool() {
                group.0 ^= 1 << random.usize(..POLICIES)
            } else {
                group.1 ^= 1 << random.usize(..USERS)
            }
        }
        let before = old.access();
        let gains = |name: &String, [allowed, denied]: [u8; 2]| {
            let [was_allowed, was_denied] = before[name];
            allowed & !denied & !(was_allowed & !was_denied) != 0 || was_denied & !denied != 0
        };
        let expected: BTreeSet<String> = new
            .access()
            .into_iter()
            .filter(|(name, access)| gains(name, *access))
            .map(|(name, _)| name)
            .collect();
        let files = [old.written(&mut random), new.written(&mut random)];
        let assessment = review(&files[0], &files[1]);
        let named: BTreeSet<String> = assessment
            .results
            .iter()
            .flat_map(|result| &result.consequences)
            .flat_map(|gain| gain.holders.clone())
            .collect();
        assert_eq!(named, expected, "{old:?} {new:?}");
        let reasons: Vec<_> = assessment
            .results
            .iter()
            .flat_map(|result| result.why.iter().map(|why| (&result.name, &why.text)))
            .collect();
        let has_new_member = old.groups.iter().zip(&new.groups).any(|(old, new)| new.1 & !old.1 != 0);
        let without_gain = if has_new_member { Grants::Unknown } else { Grants::No };
        assert_eq!(
            assessment.verdict(),
            if expected.is_empty() { without_gain } else { Grants::Yes },
            "{reasons:?}\n{files:?}"
        );
        answers.insert(assessment.grants_more());
    }
    assert_eq!(answers.len(), 3);
}

#[test]
fn who_lists_exactly_those_who_can() {
    let mut random = Rng::with_seed(290);
    for _ in 0..60 {
        let account = Account::random(&mut random);
        let files = account.written(&mut random);
        let snapshot = Project::new(&files, Config::default()).load(Coverage::EveryDeployment);
        for (bit, action) in ACTIONS.into_iter().enumerate() {
            let roster = who(&snapshot, &Who::Can(Request::new(action)), &[], Lang::English).unwrap();
            assert!(roster.principals.iter().all(|holder| holder.can == Grants::Yes));
            let can = account
                .access()
                .into_iter()
                .filter(|(_, [allowed, denied])| (allowed & !denied) >> bit & 1 == 1);
            assert_eq!(
                roster.principals.into_iter().map(|holder| holder.name).collect::<BTreeSet<_>>(),
                can.map(|(name, _)| name).collect(),
                "{account:?}"
            );
        }
    }
}
