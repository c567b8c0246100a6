"""The documented walk-through runs as written, and ends at the optimal routes."""

import itertools
import json
import math
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BLOCK = re.compile(r"^<!-- walk-through -->\n```sh\n(.*?)^```", re.MULTILINE | re.DOTALL)


def walk_through():
    return BLOCK.search((ROOT / "docs/guide.md").read_text())[1]


def cost(instance, routes):
    """The cost of one route for each vehicle, or infinity if they are not feasible."""
    total = 0
    for vehicle, route in zip(instance["vehicles"], routes, strict=True):
        if sum(instance["customers"][u - 1]["demand"] for u in route) > vehicle["capacity"]:
            return math.inf
        if route:
            length = sum(instance["distances"][u][v] for u, v in itertools.pairwise([0, *route, 0]))
            total += vehicle["fixed_cost"] + vehicle.get("unit_cost", 1) * length
    return total


def test_walk_through_finds_the_optimum(tmp_path, qwoac):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    path = os.pathsep.join([str(ROOT / "bin"), str(Path(sys.executable).parent), os.environ["PATH"]])
    command = ["bash", "-euo", "pipefail", "-c", walk_through()]
    done = subprocess.run(
        command, cwd=tmp_path, env=os.environ | {"PATH": path}, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr

    source = ROOT / "examples/oneway.json"
    instance = json.loads(source.read_text())
    customers = [1, 2, 3, 4]
    orders = itertools.permutations(customers)
    optimum = min(cost(instance, [order[:cut], order[cut:]]) for order in orders for cut in range(5))
    lines = re.findall(r"Route #(\d):(.*)", (tmp_path / "best.sol").read_text())
    routes = [[int(u) for u in dict(lines).get(vehicle, "").split()] for vehicle in "12"]
    assert sorted(routes[0] + routes[1]) == customers
    assert cost(instance, routes) == optimum

    # A thousand guesses would find it too, so the shots must also favour it as much as predicted.
    files = [tmp_path / "oneway.qasm", source, tmp_path / "counts.json"]
    decoded = json.loads(qwoac("decode", *files, "--json"))
    predicted = json.loads(qwoac("simulate", source, "--angles", tmp_path / "angles.json", "--json"))
    noise = math.sqrt(predicted["p_optimal"] / decoded["shots"])
    assert decoded["valid_fraction"] == 1
    assert abs(decoded["best_fraction"] - predicted["p_optimal"]) < 4 * noise
    assert decoded["best_fraction"] > predicted["uniform_p_optimal"] + 4 * noise
