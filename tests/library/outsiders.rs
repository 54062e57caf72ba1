//! `who` against brute force, for bucket policies, ACLs, trust policies with Denies, and chains across two accounts.
#![cfg(feature = "hcl-and-markdown")]

use std::collections::BTreeSet;

use fastrand::Rng;
use hwpolicy::Lang;
use hwpolicy::access::Request;
use hwpolicy::hosts::{Config, Coverage, Project};
use hwpolicy::questions::{Who, who};
use hwpolicy::review::Grants;
use serde_json::{Value, json};

use crate::accounts::Files;

/// The first two accounts are the managed ones.
fn account(index: usize) -> String {
    index.to_string().repeat(32)
}

fn some(random: &mut Rng, count: usize) -> Vec<usize> {
    (0..count).filter(|_| random.u8(..3) == 0).collect()
}

fn who_can(text: &str, action: &str) -> BTreeSet<String> {
    let files = Files::from([("main.tf".into(), text.into())]);
    let snapshot = Project::new(&files, Config::default()).load(Coverage::EveryDeployment);
    let roster = who(&snapshot, &Who::Can(Request::new(action)), &[], Lang::English).unwrap();
    assert!(roster.principals.iter().all(|holder| holder.can == Grants::Yes), "{text}");
    roster.principals.into_iter().map(|holder| holder.name).collect()
}

fn statements(lists: [&[usize]; 2], statement: impl Fn(&str, &[usize]) -> Value) -> Vec<Value> {
    let written = ["Allow", "Deny"].into_iter().zip(lists).filter(|(_, list)| !list.is_empty());
    written.map(|(effect, list)| statement(effect, list)).collect()
}

#[test]
fn a_bucket_is_open_to_exactly_those_that_it_allows_and_does_not_deny() {
    let mut random = Rng::with_seed(39);
    for _ in 0..60 {
        let [mut allowed, denied, by_acl] = [(); 3].map(|()| some(&mut random, 4));
        allowed.push(4);
        let is_public = random.bool();
        let all = statements([&allowed, &denied], |effect, accounts| {
            let mut ids: Vec<String> =
                accounts.iter().map(|&index| format!("domain/{}:user/*", account(index))).collect();
            ids.extend((is_public && effect == "Allow").then(|| "*".into()));
            json!({"Effect": effect, "Principal": {"ID": ids}, "Action": ["ListBucket"], "Resource": ["files"]})
        });
        let grant = |&index: &usize| {
            format!(
                "account_permission {{\n account_id = \"{}\"\n access_to_bucket = [\"READ\"]\n}}\n",
                account(index)
            )
        };
        let text = format!(
            "resource \"huaweicloud_obs_bucket_policy\" \"b\" {{\n bucket = \"files\"\n policy = jsonencode({})\n}}\n\
             resource \"huaweicloud_obs_bucket_acl\" \"b\" {{\n bucket = \"files\"\n{}}}\n",
            json!({"Statement": all}),
            by_acl.iter().map(grant).collect::<String>()
        );
        let named = allowed.iter().chain(&by_acl).filter(|index| !denied.contains(index));
        let expected = named
            .map(|&index| format!("account:{}", account(index)))
            .chain(is_public.then(|| "anyone".into()));
        assert_eq!(who_can(&text, "ListBucket"), expected.collect(), "{text}");
    }
}

#[test]
fn a_chain_of_agencies_needs_permission_and_trust_at_each_hop() {
    const AGENCIES: usize = 5;
    let mut random = Rng::with_seed(390);
    let mut longest = 0;
    for _ in 0..60 {
        let mut text: String = (0..2)
            .map(|index| {
                format!(
                    "provider \"huaweicloud\" {{\n alias = \"p{index}\"\n domain_id = \"{}\"\n}}\n",
                    account(index)
                )
            })
            .collect();
        // For each agency, the agencies that it may assume, and the accounts that it admits.
        let mut agencies = Vec::new();
        for index in 0..AGENCIES {
            let targets = [some(&mut random, AGENCIES), vec![random.usize(..AGENCIES)]].concat();
            let allowed = [some(&mut random, 3), vec![random.usize(..3)]].concat();
            let denied = if random.bool() { some(&mut random, 3) } else { Vec::new() };
            let resources: BTreeSet<String> =
                targets.iter().map(|target| format!("iam::*:agency:a{target}")).collect();
            let mut own =
                vec![json!({"Effect": "Allow", "Action": ["sts:agencies:assume"], "Resource": resources})];
            own.extend((index == 0).then(|| json!({"Effect": "Allow", "Action": ["ecs:a:get"]})));
            let trust = statements([&allowed, &denied], |effect, accounts| {
                let ids: BTreeSet<String> = accounts.iter().map(|&index| account(index)).collect();
                json!({"Effect": effect, "Principal": {"IAM": ids}, "Action": ["sts:agencies:assume"]})
            });
            let head =
                format!("\"a{index}\" {{\n provider = huaweicloud.p{}\n name = \"a{index}\"", index % 2);
            let [own, trust] = [own, trust].map(|all| json!({"Version": "5.0", "Statement": all}));
            text += &format!(
                "resource \"huaweicloud_identityv5_policy\" {head}\n policy_document = jsonencode({own})\n}}\n\
                 resource \"huaweicloud_identity_trust_agency\" {head}\n policy_names = [\"a{index}\"]\n trust_policy = jsonencode({trust})\n}}\n"
            );
            agencies
                .push((targets, allowed.into_iter().filter(|one| !denied.contains(one)).collect::<Vec<_>>()));
        }
        let mut able = BTreeSet::from([0]);
        for _ in 0..AGENCIES {
            let can_hop = |index: &usize| {
                agencies[*index]
                    .0
                    .iter()
                    .any(|target| able.contains(target) && agencies[*target].1.contains(&(index % 2)))
            };
            able = &able | &(0..AGENCIES).filter(can_hop).collect();
        }
        longest = longest.max(able.len());
        // An agency's own account stands only for its members, who are listed by name.
        let outsiders =
            able.iter().flat_map(|&index| agencies[index].1.iter().filter(move |&&one| one != index % 2));
        let expected = able
            .iter()
            .map(|index| format!("agency:a{index}"))
            .chain(outsiders.map(|&one| format!("account:{}", account(one))));
        assert_eq!(who_can(&text, "ecs:a:get"), expected.collect(), "{text}");
    }
    assert!(longest > 3);
}
