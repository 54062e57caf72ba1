#!/usr/bin/env python3
"""Times the release binary on large accounts and large changes. For Linux."""

import json
import statistics
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

from command import CHECK, ROOT, peak_megabytes, run

BINARY = CHECK[0]
REVIEW = [BINARY, "review", "old", "new"]
SERVICES = ["ecs", "evs", "vpc", "rds", "dns", "cce", "elb", "smn", "ces", "dms"]
Files = dict[str, str]


def block(resource_type: str, label: str, **arguments: str) -> str:
    lines = "".join(f"  {key} = {value}\n" for key, value in arguments.items())
    return f'resource "huaweicloud_identity_{resource_type}" "{label}" {{\n{lines}}}\n'


def role(name: str, action: str) -> str:
    document = f'{{Version = "1.1", Statement = [{{Effect = "Allow", Action = ["{action}"]}}]}}'
    return block("role", name, name=f'"{name}"', policy=f"jsonencode({document})")


def many_roots(count: int, is_new: bool) -> Files:
    call = 'module "iam" {\n  source = "../iam"\n}\n'
    return {"iam/main.tf": role("r", "ecs:*:*" if is_new else "ecs:*:get*")} | {f"{at}/main.tf": call for at in range(count)}


def removed_roles(count: int, is_new: bool) -> Files:
    return {"main.tf": "".join(role(f"r{at}", f"ecs:t{at}:get") for at in range(1 if is_new else count))}


def variable_files(count: int, is_new: bool) -> Files:
    roles = "".join(role(f"r{at}", f"ecs:t{at}:${{var.verb}}{'*' * (is_new and at == 0)}") for at in range(200))
    return {"main.tf": 'variable "verb" {}\n' + roles} | {f"envs/{at}.tfvars": f'verb = "get{at}"' for at in range(count)}


def account(groups: int, is_new: bool) -> Files:
    """Each group has one policy and ten members, and each user is in two groups. The change rewires a tenth."""
    text = "".join(block("user", f"u{at}", name=f'"u{at}"') for at in range(5 * groups))
    for at in range(groups):
        group = f"huaweicloud_identity_group.g{at}.id"
        members = ", ".join(f"huaweicloud_identity_user.u{(5 * at + step) % (5 * groups)}.id" for step in range(10))
        held = (at + 5 * (is_new and at % 10 == 0)) % groups
        text += role(f"r{at}", f"{SERVICES[at % 10]}:t{at}:get*") + block("group", f"g{at}", name=f'"g{at}"')
        text += block("group_membership", f"g{at}", group=group, users=f"[{members}]")
        text += block("group_role_assignment", f"g{at}", group_id=group, role_id=f"huaweicloud_identity_role.r{held}.id", project_id='"all"')
    return {"main.tf": text}


def edited_defaults(count: int, is_new: bool) -> Files:
    """Each variable switches one role, and the change turns every default off."""
    variables = "".join(f'variable "on{at}" {{\n  default = {str(not is_new).lower()}\n}}\n' for at in range(count))
    roles = "".join(role(f"r{at}", f"ecs:t{at}:get").replace("{\n", f"{{\n  count = var.on{at} ? 1 : 0\n", 1) for at in range(count))
    return {"main.tf": variables + roles}


def roots_and_variable_files(count: int, is_new: bool) -> Files:
    """Every variable file fits every root."""
    text = 'variable "verb" {}\n' + account(1, is_new)["main.tf"].replace("get*", "${var.verb}")
    return {f"roots/{at}/main.tf": text for at in range(count)} | {f"envs/{at}.tfvars": f'verb = "get{at}"' for at in range(count)}


def doubling_modules(depth: int, is_new: bool) -> Files:
    calls = 'module "a" {{\n  source = "../m{0}"\n}}\nmodule "b" {{\n  source = "../m{0}"\n}}\n'
    return {f"m{at}/main.tf": calls.format(at + 1) for at in range(depth)} | {f"m{depth}/main.tf": role("r", "ecs:*:*" if is_new else "ecs:*:get*")}


def measure(make: Callable[[int, bool], Files], size: int, commands: dict[str, list[str]]) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        rules = (f'[[rules]]\nname = "r{at}"\nnever = {{ actions = {json.dumps([f"{SERVICES[at % 10]}:*:delete{at}*"])} }}\n' for at in range(20))
        (folder / "rules.toml").write_text("".join(rules))
        for side in ("old", "new"):
            for file, text in make(size, side == "new").items():
                (folder / side / file).parent.mkdir(parents=True, exist_ok=True)
                (folder / side / file).write_text(text)
        for title, command in commands.items():
            costs = [run(command, folder) for _ in range(3)]
            assert all(cost.status in (0, 1, 3) for cost in costs), title
            seconds = statistics.median(cost.seconds for cost in costs)
            print(f"| {make.__name__} | {size:,} | {title} | {seconds:.2f} s | {peak_megabytes(command, folder):.0f} MB |", flush=True)


def main() -> None:
    subprocess.run(["cargo", "build", "-q", "--release"], cwd=ROOT, check=True)
    print("| Input | Size | Command | Time | Peak memory |\n|---|--:|---|--:|--:|")
    for make, sizes in ((many_roots, (50, 500)), (removed_roles, (500, 5000)), (variable_files, (300,))):
        for size in sizes:
            measure(make, size, {"review": REVIEW})
    check = [*CHECK, "new"]
    administrators = [BINARY, "who", "new", "--admin"]
    measure(edited_defaults, 400, {"review": REVIEW})
    measure(roots_and_variable_files, 150, {"who --admin": administrators})
    measure(doubling_modules, 40, {"check": check, "who --admin": administrators, "review": REVIEW})
    for groups in (100, 1000):
        commands = {"check": check, "20 rules": [*check, "--config", "rules.toml"], "who": [BINARY, "who", "new"]}
        measure(account, groups, commands | {"who --admin": administrators, "audit": [BINARY, "audit", "new"], "review": REVIEW})


if __name__ == "__main__":
    main()
