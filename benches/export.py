"""Times `export` of a made-up account on loopback, and `audit` of the result. Usage: export.py [BINARY]"""

import json
import os
import subprocess
import sys
import tempfile
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import parse_qsl

ROOT = Path(__file__).resolve().parent.parent
USERS = 1100
TEAMS = range(USERS // 2)


def policy(version: str) -> dict[str, object]:
    return {"Version": version, "Statement": [{"Effect": "Allow", "Action": ["ecs:cloudServers:list*"]}]}


def named(prefix: str, numbers: range) -> list[dict[str, object]]:
    return [{"id": f"{prefix}{at}", "name": f"{prefix}{at}", "display_name": f"{prefix}{at}"} for at in numbers]


def listing(path: str, query: dict[str, str]) -> tuple[str, list[dict[str, object]]]:
    """Each team has two users, a role, a policy and an agency."""
    match path.split("/")[2:]:
        case ["auth", "domains"]:
            return "domains", [{"id": "0" * 32, "name": "example"}]
        case ["users"] if query.get("enabled") == "true":
            return "users", named("user", range(USERS))
        case ["groups"] if "domain_id" in query:
            return "groups", named("team", TEAMS)
        case ["groups", team, "users"]:
            first = 2 * int(team.removeprefix("team"))
            return "users", named("user", range(first, first + 2))
        case ["roles"]:
            return "roles", [row | {"policy": policy("1.1")} for row in named("system", range(700))]
        case ["OS-ROLE", "roles"]:
            return "roles", [row | {"policy": policy("1.1")} for row in named("role", TEAMS)]
        case ["OS-PERMISSION", _] if query.get("is_inherited") == "false":
            return "role_assignments", [{"group": {"id": f"team{at}"}, "role": {"id": f"role{at}"}} for at in TEAMS]
        case ["OS-AGENCY", "agencies"]:
            return "agencies", [row | {"trust_domain_name": "op_svc_ecs"} for row in named("agency", TEAMS)]
        case ["policies"]:
            return "policies", [{"policy_id": str(at), "policy_name": f"p{at}", "attachment_count": 1} for at in TEAMS]
        case ["policies", _, "versions", _]:
            return "policy_version", [{"document": json.dumps(policy("5.0"))}]
        case ["policies", at, _]:
            return "policy_groups", [{"group_id": f"team{at}"}]
        case [*_, "registered-services"]:
            return "service_codes", []
        case _:
            return path.rpartition("/")[2].replace("-", "_"), []


class Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def do_GET(self) -> None:
        path, _, text = self.path.partition("?")
        query = dict(parse_qsl(text))
        key, rows = listing(path, query)
        size = int(query.get("per_page", len(rows)))
        status, body = 200, json.dumps({key: rows[(int(query.get("page", 1)) - 1) * size :][:size]})
        if path == "/":
            body = "<ListAllMyBucketsResult/>"
        elif key == "organizations":
            status, body = 401, '{"error_code": "Organizations.1015"}'
        self.send_response_only(status)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body.encode())


def main() -> None:
    if len(sys.argv) < 2:
        subprocess.run(["cargo", "build", "-q", "--release"], cwd=ROOT, check=True)
    binary = sys.argv[1] if len(sys.argv) > 1 else str(ROOT / "target/release/hwpolicy")
    keys = {"HW_ACCESS_KEY": "dummy", "HW_SECRET_KEY": "dummy", "HW_SECURITY_TOKEN": "", "HW_DOMAIN_ID": ""}
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server, tempfile.TemporaryDirectory() as folder:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        for command in (["export", "account", "--endpoint", f"http://127.0.0.1:{server.server_port}"], ["audit", "account"]):
            start = time.perf_counter()
            subprocess.run([binary, *command], cwd=folder, env=os.environ | keys, check=True, stdout=subprocess.DEVNULL)
            print(f"| `{command[0]}` | {time.perf_counter() - start:.2f} s |")
        server.shutdown()


if __name__ == "__main__":
    main()
