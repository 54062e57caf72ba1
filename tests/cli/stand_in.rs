//! A stand-in for Huawei's API on loopback, with a small made-up account.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};

use serde_json::{Value, json};

const ACCOUNT: &str = "0123456789abcdef0123456789abcdef";

/// Answers in place of the account when a request's target starts with the text, at most so many times.
pub(crate) type Fault = (&'static str, u16, &'static str, usize);

/// Returns the address, and the first line of each request.
pub(crate) fn serve(mut faults: Vec<Fault>) -> (String, Arc<Mutex<Vec<String>>>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    let requests = Arc::new(Mutex::new(Vec::new()));
    let log = requests.clone();
    std::thread::spawn(move || {
        for mut stream in listener.incoming().flatten() {
            let head: Vec<String> = BufReader::new(&stream)
                .lines()
                .map_while(Result::ok)
                .take_while(|line| !line.is_empty())
                .collect();
            let Some(target) = head.first().and_then(|line| line.split(' ').nth(1)) else { continue };
            log.lock().unwrap().push(head[0].clone());
            let (status, body) =
                match faults.iter_mut().find(|fault| target.starts_with(fault.0) && fault.3 > 0) {
                    Some(fault) => {
                        fault.3 -= 1;
                        (fault.1, fault.2.to_owned())
                    }
                    None => answer(target),
                };
            _ = write!(
                stream,
                "HTTP/1.1 {status} -\r\nContent-Length: {}\r\nConnection: close\r\n\r\n{body}",
                body.len()
            );
        }
    });
    (url, requests)
}

fn allowing(version: &str, action: &str) -> Value {
    json!({"Version": version, "Statement": [{"Effect": "Allow", "Action": [action]}]})
}

fn answer(target: &str) -> (u16, String) {
    let (path, query) = target.split_once('?').unwrap_or((target, ""));
    let user = |name: &str, is_enabled| json!({"id": format!("id-{name}"), "name": name, "enabled": is_enabled, "email": "private@example.com"});
    let grant = |kind: &str, holder, role| json!({kind: {"id": holder}, "role": {"id": role}, "scope": {"domain": {"id": ACCOUNT}}, "is_inherited": false});
    let xml = |text: &str| (200, text.to_owned());
    let body = match (path, query) {
        ("/", _) => {
            return xml(
                "<ListAllMyBucketsResult><Buckets><Bucket><Name>site</Name><Location>cn-north-4</Location></Bucket></Buckets></ListAllMyBucketsResult>",
            );
        }
        ("/site", "acl") => {
            return xml(
                "<AccessControlPolicy><Grant><Grantee><Canned>Everyone</Canned></Grantee><Permission>READ</Permission><Delivered>true</Delivered></Grant></AccessControlPolicy>",
            );
        }
        ("/site", "policy") => return (404, "<Error><Code>NoSuchBucketPolicy</Code></Error>".into()),
        ("/site", _) => {
            return xml(
                "<PublicAccessBlockConfiguration><IgnorePublicAcls>false</IgnorePublicAcls></PublicAccessBlockConfiguration>",
            );
        }
        ("/v3/auth/domains", _) => json!({"domains": [{"id": ACCOUNT, "name": "example"}]}),
        ("/v3/projects", _) => json!({"projects": []}),
        ("/v1.0/enterprise-projects", _) => json!({"enterprise_projects": []}),
        ("/v3/users", _) if query.contains("true") => {
            json!({"users": [user("example", true), user("lead", true), user("pipeline", true)]})
        }
        ("/v3/users", _) => json!({"users": [user("leaver", false)]}),
        ("/v3/groups", _) => {
            json!({"groups": [{"id": "g-admin", "name": "admin"}, {"id": "g-ops", "name": "运维"}, {"id": "g-new", "name": "newcomers"}]})
        }
        ("/v3/groups/g-admin/users", _) => json!({"users": [user("lead", true)]}),
        ("/v3/groups/g-ops/users", _) => json!({"users": [user("pipeline", true), user("leaver", false)]}),
        ("/v3/groups/g-new/users", _) => json!({"users": []}),
        ("/v3/roles", _) => {
            json!({"roles": [{"id": "r-ecs", "name": "system_all_3", "display_name": "ECS FullAccess", "policy": allowing("1.1", "ecs:*:*")}]})
        }
        ("/v3.0/OS-ROLE/roles", _) => {
            json!({"roles": [{"id": "r-logs", "name": "custom_0", "display_name": "read-logs", "policy": allowing("1.1", "lts:*:get*")}]})
        }
        ("/v3.0/OS-PERMISSION/role-assignments", _) if query.contains("is_inherited=false") => {
            json!({"role_assignments": [grant("group", "g-ops", "r-ecs"), grant("agency", "a-support", "r-logs")], "total_num": 2})
        }
        ("/v3.0/OS-PERMISSION/role-assignments", _) => json!({"role_assignments": [], "total_num": 0}),
        ("/v3.0/OS-AGENCY/agencies", _) => {
            json!({"agencies": [{"id": "a-support", "name": "support", "trust_domain_name": "vendor"}]})
        }
        ("/v3/OS-FEDERATION/identity_providers", _) => json!({"identity_providers": []}),
        ("/v3/OS-FEDERATION/mappings", _) => json!({"mappings": []}),
        ("/v5/users", _) => {
            json!({"users": [{"user_id": "id-example", "user_name": "example", "is_root_user": true}]})
        }
        ("/v5/groups", _) => json!({"groups": []}),
        ("/v5/agencies", _) => json!({"agencies": []}),
        ("/v5/policies", _) if !query.contains("marker=a%2Bb") => {
            json!({"policies": [], "page_info": {"next_marker": "a+b"}})
        }
        ("/v5/policies", _) => {
            json!({"policies": [{"policy_id": "../p", "policy_name": "keys", "policy_type": "custom", "default_version_id": "v2", "attachment_count": 1}]})
        }
        ("/v5/policies/..%2Fp/versions/v2", _) => {
            json!({"policy_version": {"document": allowing("5.0", "iam:credentials:createCredentialV5").to_string()}})
        }
        ("/v5/policies/..%2Fp/attached-entities", _) => json!({"policy_users": [{"user_id": "id-pipeline"}]}),
        ("/v5/authorization-schemas/registered-services", _) => json!({"service_codes": ["demo"]}),
        ("/v5/authorization-schemas/services/demo", _) => {
            json!({"version": "v1", "actions": [{"name": "demo:widgets:get"}]})
        }
        ("/v1/organizations", _) => json!({"organization": {"id": "o-1", "management_account_id": "other"}}),
        ("/v1/organizations/roots", _) => {
            json!({"roots": [{"id": "r-1", "policy_types": [{"type": "service_control_policy", "status": "enabled"}]}]})
        }
        ("/v1/organizations/entities", _) => {
            json!({"entities": [{"id": ACCOUNT, "name": "example", "type": "account"}]})
        }
        ("/v1/organizations/policies", _) => {
            json!({"policies": [{"id": "s-1", "name": "guard", "type": "service_control_policy"}]})
        }
        ("/v1/organizations/policies/s-1", _) => {
            json!({"policy": {"content": allowing("5.0", "ecs:cloudServers:delete").to_string().replace("Allow", "Deny")}})
        }
        ("/v1/organizations/policies/s-1/attached-entities", _) => {
            json!({"attached_entities": [{"id": "r-1", "type": "root"}]})
        }
        _ => return (404, json!({"error_code": "APIGW.0101"}).to_string()),
    };
    (200, body.to_string())
}
