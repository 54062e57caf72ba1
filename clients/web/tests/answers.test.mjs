import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { allow, open, policy } from "./browser.mjs";
import { askInBoth, reviewInBoth } from "./comparison.mjs";

const account = (side) => readFileSync(new URL(`../../../tests/fixtures/account/${side}/main.tf`, import.meta.url), "utf8");
const deny = (...Action) => ({ Effect: "Deny", Action });
const resource = (name, actions, more = "") => `resource "huaweicloud_identity_policy" "${name}" {
  ${more}
  name            = "${name}"
  policy_document = jsonencode({ Version = "5.0", Statement = [{ Effect = "Allow", Action = ${actions} }] })
}
`;
const OPEN = 'variable "actions" {}\n';
const OFF = 'variable "on" {\n  default = false\n}\n';
const ROLE = `resource "huaweicloud_identity_role" "r" {
  policy = jsonencode({ Version = "1.1", Statement = [{ Effect = "Allow", Action = ["ecs:*:get*"] }] })
}
resource "huaweicloud_identity_group_role_assignment" "a" {
  group_id  = "0123"
  role_id   = huaweicloud_identity_role.r.id
  domain_id = "4567"
}
`;
const FOREIGN = 'resource "huaweicloud_identity_policy" "b" {\n  # hwpolicy: skip\n  policy_document = "{}"\n}\n';

const REVIEWS = [
  ["yes", policy(allow("ecs:*:get*")), policy(allow("ecs:*:get*", "iam:*:*"))],
  ["no", policy(allow("ecs:*:*")), policy(allow("ecs:*:get*"))],
  ["yes", policy(deny("ecs:*:*")), policy(deny("ecs:*:delete*"))],
  ["errors", policy(allow("ecs:*:*")), policy(allow("ecs:*"))],
  ["no", resource("a", '["a:b:c"]'), "# The policy is gone.\n"],
  ["yes", account("old"), account("new")],
  ["yes", ROLE, ROLE.replace("ecs:*:get*", "ecs:*:*")],
  ["unknown", OPEN + resource("a", '["a:b:c"]'), OPEN + resource("a", "var.actions")],
  ["unknown", OFF + resource("a", '["a:b:c"]', "count = var.on ? 1 : 0"), OFF + resource("a", '["a:b:*"]', "count = var.on ? 1 : 0")],
  ["unknown", resource("a", '["a:b:c"]'), `${resource("a", '["a:b:c"]')}module "m" {\n  source = "example/iam/huaweicloud"\n}\n`],
  ["unknown", 'resource "huaweicloud_identity_acl" "a" {\n  type = "api"\n}\n', 'resource "huaweicloud_identity_acl" "a" {\n  type = "console"\n}\n'],
];

const WITH_MFA = policy({ ...allow("ecs:*:*"), Condition: { Bool: { "g:MFAPresent": "true" } } });
const QUESTIONS = [
  ["implicit-deny", { text: WITH_MFA, action: "ecs:servers:stop" }],
  ["allow", { text: WITH_MFA, action: "ecs:servers:stop", context: [["g:MFAPresent", "true"]], principal: "alice" }],
  ["refused", { text: WITH_MFA, action: "ecs:servers:stop", context: [["g:MFAPresent", "flase"]] }],
  ["allow", { text: WITH_MFA, action: "ecs:*:stop", never: true }],
  ["never", { text: WITH_MFA, action: "iam:*:*", never: true }],
  ["allow", { text: policy(deny("iam:*:*")), action: "ecs:servers:stop", kind: "scp" }],
  ["allow", { text: resource("a", '["a:b:c"]') + resource("b", '["d:e:f"]'), action: "d:e:f" }],
  ["implicit-deny", { text: resource("a", '["a:b:c"]') + resource("b", '["d:e:f"]'), action: "d:e:f", policy: "huaweicloud_identity_policy.a" }],
  ["unknown", { text: OPEN + resource("a", "var.actions"), action: "a:b:c" }],
  ["allow", { text: account("new"), action: "obs:bucket:DeleteBucket", never: true }],
  ["refused", { text: resource("a", '["a:b:c"]') + FOREIGN, action: "a:b:c" }],
  ["never", { text: JSON.stringify({ Statement: [{ ...allow("GetObject"), Principal: { ID: ["*"] }, Resource: ["b/*"] }] }), action: "Write", never: true }],
];

test("a review has the command's verdict, reasons, next steps and notes", async (t) => {
  const page = await open(t);
  for (const [verdict, old, text] of REVIEWS) assert.equal(await reviewInBoth(page, { old, text }), verdict, text);
});

test("a question has the command's decision, reasons and warnings", async (t) => {
  const page = await open(t);
  for (const [decision, question] of QUESTIONS) assert.equal(await askInBoth(page, question), decision, JSON.stringify(question));
});
