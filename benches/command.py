#!/usr/bin/env python3
"""Times the release binary on many files, on one file, on a review, on keystrokes and on hostile input. For Linux.

A folder as an argument, such as the examples of the huaweicloud provider, is timed too.
"""

import json
import resource
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
CHECK = [str(ROOT / "target/release/hwpolicy"), "check", "--format", "short"]
STATEMENT = '{"Version":"5.0","Statement":[{"Effect":"Allow",%s}]}'


class Cost(NamedTuple):
    seconds: float
    status: int


def run(command: list[str], folder: Path) -> Cost:
    start = time.perf_counter()
    done = subprocess.run(command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    return Cost(time.perf_counter() - start, done.returncode)


def peak_megabytes(command: list[str], folder: Path) -> float:
    # Through GNU time: a child of this process would start out with its memory.
    done = subprocess.run(["time", "-f", "%M", *command], cwd=folder, capture_output=True)
    return int(done.stderr.split()[-1]) / 1000


def medians(commands: list[list[str]], folder: Path, rounds: int) -> list[float]:
    costs = [[run(command, folder) for command in commands] for _ in range(rounds)]
    assert all(cost.status == 0 for row in costs for cost in row)
    return [statistics.median(cost.seconds for cost in column) for column in zip(*costs)]


def terraform_files(policy: bytes) -> list[bytes]:
    """A hundred files of about 1 kB, of which one holds a policy."""
    server = 'resource "huaweicloud_compute_instance" "web_%d" {\n  name      = "web-${var.stage}"\n  flavor_id = var.flavor\n}\n\n'
    plain = "".join(server % index for index in range(10)).encode()
    holder = b'resource "huaweicloud_identity_policy" "a" {\n  policy_document = jsonencode(%s)\n}\n'
    return [plain + holder % policy.replace(b"${", b"$${")] + [plain] * 99


def many_files(samples: list[bytes], count: int, extension: str) -> str:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        names = [f"{index // 1000}/{index % 1000}.{extension}" for index in range(count)]
        for index, file in enumerate(names):
            (folder / file).parent.mkdir(exist_ok=True)
            (folder / file).write_bytes(samples[index % len(samples)])
        check = CHECK + names if count == 1 else CHECK
        ours, cat = medians([check, ["cat", *names]], folder, 301 if count == 1 else 11)
        memory = peak_megabytes(check, folder)
        return f"| {count:,} `.{extension}` | {ours * 1000:.1f} ms | {cat * 1000:.1f} ms | {ours / cat:.2f}x | {memory:.0f} MB |"


def real_folder(folder: Path) -> str:
    names = [str(path) for pattern in ("*.tf", "*.tfvars", "*.json") for path in folder.rglob(pattern)]
    rows = [[run(command, folder).seconds for command in (CHECK, ["cat", *names])] for _ in range(21)]
    ours, cat = (statistics.median(column) for column in zip(*rows))
    checkov = run(["checkov", "--skip-download", "--framework", "terraform", "-d", "."], folder) if shutil.which("checkov") else None
    peer = f"; checkov takes {checkov.seconds:.0f} s" if checkov else ""
    return f"{len(names):,} real files: {ours * 1000:.1f} ms, {ours / cat:.2f}x the time of `cat`{peer}"


def role(index: int, action: str) -> str:
    document = '{Version = "1.1", Statement = [{Effect = "Allow", Action = [for it in local.s%d : "${it}:*:%s"]}]}'
    block = 'locals {\n  s%d = ["ecs", "evs"]\n}\nresource "huaweicloud_identity_role" "r%d" {\n  policy = jsonencode(%s)\n}\n'
    return block % (index, index, document % (index, action))


def module_seconds(count: int) -> float:
    with tempfile.TemporaryDirectory() as name:
        (Path(name) / "main.tf").write_text("".join(role(index, "get*") for index in range(count)))
        return medians([CHECK], Path(name), 11)[0]


def review(samples: list[bytes]) -> str:
    """A repository of 10,000 files in 1,000 folders, with 500 policies in Terraform and 500 in JSON."""
    with tempfile.TemporaryDirectory() as name:
        folder, plain = Path(name), terraform_files(samples[0])[1]
        for index in range(1000):
            (folder / str(index)).mkdir()
            for other in range(9):
                (folder / f"{index}/{other}.tf").write_bytes(plain.replace(b"web_", b"web%d_" % other))
            policy = role(index, "get*").encode() if index % 2 else samples[index % len(samples)]
            (folder / f"{index}/policy.{'tf' if index % 2 else 'json'}").write_bytes(policy)
        # Git reads a file again for as long as it is no older than the index.
        time.sleep(1.1)
        for step in ("init -q", "add .", "-c user.name=a -c user.email=a@example.com -c gc.auto=0 commit -qm a"):
            subprocess.run(["git", *step.split()], cwd=folder, check=True)
        (folder / "1/policy.tf").write_text(role(1, "getTags"))
        ours, check = medians([[CHECK[0], "review"], CHECK], folder, 11)
        return f"`review` of one line: {ours * 1000:.0f} ms, {ours / check:.2f}x the time of `check`"


def proofs(policy: bytes, folder: Path) -> str:
    actions = [action for it in json.loads(policy)["Statement"] for action in it.get("Action", [])]
    patterns = [*actions, *(action.split(":")[0] + ":*:*" for action in actions), "sts:*:*", "*:*:purge*"]
    (folder / "policy").write_bytes(policy)
    (folder / "requests").write_text(json.dumps([{"action": patterns[at % len(patterns)], "expect": "never"} for at in range(1000)]))
    cost = run([CHECK[0], "eval", "policy", "--requests", "requests"], folder)
    assert cost.status in (0, 1)
    return f"1,000 `never` lines against {len(policy):,} B: {cost.seconds * 1000:.0f} ms"


def hostile_modules() -> Iterator[tuple[str, str]]:
    using = 'resource "huaweicloud_identity_role" "r" {\n  policy = jsonencode({Version = "1.1", Statement = %s})\n}\n'
    doubled = "".join(f"  l{at + 1} = concat(local.l{at}, local.l{at})\n" for at in range(40))
    yield "A cycle of locals", "locals {\n  a = local.b\n  b = local.a\n}\n" + using % "local.a"
    yield "A list that doubles 40 times", "locals {\n  l0 = [{}]\n%s}\n" % doubled + using % "local.l40"
    yield "A module that calls itself", 'module "a" {\n  source = "./"\n}\nmodule "b" {\n  source = "./"\n}\n' + using % "var.a"
    yield "HCL nested 100,000 deep", using % ("[" * 100_000 + "]" * 100_000)


def keystroke_milliseconds(policy: str) -> list[float]:
    """From a change to its diagnostics. Every other one deletes a quote, so half the texts are broken."""
    with subprocess.Popen([CHECK[0], "server"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as server:

        def exchange(message: dict[str, object]) -> float:
            assert server.stdin and server.stdout
            body = json.dumps({"jsonrpc": "2.0", **message}).encode()
            start = time.perf_counter()
            server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
            server.stdin.flush()
            server.stdout.read(int(server.stdout.readline().split()[1]) + 2)
            return (time.perf_counter() - start) * 1000

        document = {"uri": (ROOT / "policy.json").as_uri(), "version": 1}
        exchange({"id": 1, "method": "initialize", "params": {"capabilities": {}}})
        item = {**document, "languageId": "json", "text": policy}
        exchange({"method": "textDocument/didOpen", "params": {"textDocument": item}})
        quotes = [at for at, character in enumerate(policy) if character == '"']
        texts = [text for at in quotes for text in (policy[:at] + policy[at + 1 :], policy)]
        changes = [{"textDocument": document, "contentChanges": [{"text": text}]} for text in texts]
        return [exchange({"method": "textDocument/didChange", "params": change}) for change in changes]


def hostile_inputs() -> Iterator[tuple[str, str]]:
    def joined(template: str) -> str:
        return ",".join(template % index for index in range(200_000))

    keys = STATEMENT % ('"Action":["a:b:c"],"Condition":{"StringEquals":{%s}}' % joined('"a:k%d":"v"'))
    yield "5 MB of `[`", "[" * 5_000_000
    yield "5 MB of commas", "[" + "," * 5_000_000 + "]"
    yield "5 MB of escapes", STATEMENT % ('"Action":["a:b:c"],"Sid":"%s"' % (r"\n" * 2_500_000))
    yield "5 MB of bad escapes", STATEMENT % ('"Action":["a:b:c"],"Sid":"%s"' % (r"\q" * 2_500_000))
    yield "200,000 keys", keys
    yield "200,000 keys and a missing `}`", keys[:-1]
    yield "200,000 actions with wildcards", STATEMENT % ('"Action":[%s]' % joined('"a:*:*x%d*"'))
    yield "16 MB of `1,` and a missing `]`", "[" + "1," * 8_000_000 + "1"


def main() -> None:
    subprocess.run(["cargo", "build", "-q", "--release"], cwd=ROOT, check=True)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        subprocess.run(["cargo", "bench", "-q", "--bench", "peers", "--", "write", name], cwd=ROOT / "benches", check=True)
        samples = [path.read_bytes() for path in sorted(folder.iterdir())]
        print("| Files | `check` | `cat` | Ratio | Peak memory |\n|--:|--:|--:|--:|--:|")
        for count in (1, 10_000, 100_000):
            print(many_files(samples, count, "json"))
        print(many_files(terraform_files(samples[0]), 10_000, "tf"))

        for argument in sys.argv[1:]:
            print(real_folder(Path(argument).resolve()))
        print(f"\nA module of 100 and of 1,000 policies: {module_seconds(100) * 1000:.0f} ms, {module_seconds(1000) * 1000:.0f} ms")
        print(review(samples))

        policy = min(samples, key=lambda sample: abs(len(sample) - 6000))
        print(proofs(policy, folder))
        times = keystroke_milliseconds(policy.decode())
        print(f"\nKeystroke in {len(policy):,} B: median {statistics.median(times):.2f} ms, most {max(times):.2f} ms")

        resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
        print("\n| Input | Time | Peak memory |\n|---|--:|--:|")
        for file, inputs in (("big.json", hostile_inputs()), ("main.tf", hostile_modules())):
            for title, text in inputs:
                (folder / file).write_text(text)
                cost = run([*CHECK, file], folder)
                assert cost.status in (0, 1), title
                print(f"| {title} | {cost.seconds:.2f} s | {peak_megabytes([*CHECK, file], folder):.0f} MB |")


if __name__ == "__main__":
    main()
