#!/usr/bin/env python3
"""Times the release binary on many files, on one file, on keystrokes and on hostile input. For Linux."""

import json
import resource
import statistics
import subprocess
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

        policy = min(samples, key=lambda sample: abs(len(sample) - 6000))
        times = keystroke_milliseconds(policy.decode())
        print(f"\nKeystroke in {len(policy):,} B: median {statistics.median(times):.2f} ms, most {max(times):.2f} ms")

        resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
        print("\n| Input | Time | Peak memory |\n|---|--:|--:|")
        for title, text in hostile_inputs():
            (folder / "big.json").write_text(text)
            cost = run([*CHECK, "big.json"], folder)
            assert cost.status == 1, title
            print(f"| {title} | {cost.seconds:.2f} s | {peak_megabytes([*CHECK, 'big.json'], folder):.0f} MB |")


if __name__ == "__main__":
    main()
