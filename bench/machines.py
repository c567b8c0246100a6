"""Rewrites the table of the largest instance worth running on each machine, in the page given."""

import json
import re
import sys
import tempfile
from collections.abc import Iterator
from itertools import count
from pathlib import Path
from typing import Any

from common import qwoac, shared
from qiskit_ibm_runtime import fake_provider

SHARES = "valid_fraction", "p_optimal_valid"
HEAD = [
    "Machine",
    "Figures of",
    "Customers",
    "Valid shots, %",
    "Optimum among them, %",
    "Guessing, %",
    "Shots needed",
    "Price",
    "One customer more",
]


def machines(folder: Path) -> Iterator[tuple[str, list[object]]]:
    """Yields each machine's name, and the flags for its noise."""
    braket = {"IQM Garnet": "garnet", "Rigetti Cepheus": "cepheus"}
    files = {name: shared(f"devices/braket_{key}.json") for name, key in braket.items()}
    for name, key in ("Quantinuum Helios", "helios"), ("Quantinuum H2", "h2"), ("IonQ Forte", "forte"):
        yield name, ["--noise", key]
    for name in "Boston", "Kingston":
        backend = getattr(fake_provider, "Fake" + name)()
        conf, props = folder / "conf.json", folder / "props.json"
        conf.write_text(json.dumps(backend.configuration().to_dict(), default=str))
        props.write_text(json.dumps(backend.properties().to_dict(), default=str))
        yield "IBM " + name, ["--device", conf, "--calibration", props]
    for name, path in files.items():
        yield name, ["--device", path, "--calibration", path]


def obstacle(row: dict[str, Any]) -> str:
    """Says why a row is not worth running, if it is not."""
    if row["method"] == "too wide":
        return "Too few qubits"
    if row.get("warnings"):
        return "Over the service's limits"
    if row["method"] != "simulated":
        return "Too large to simulate"
    return "" if row["worth_running"] else "No clear gain"


def largest(name: str, flags: list[object], instance: Path) -> list[str]:
    """Adds customers until a forecast is not worth running, and describes the one before."""
    cells = ["–"] * (len(HEAD) - 3)
    for customers in count(3):
        qwoac("generate", "--customers", customers, "--vehicles=2", "-o", instance)
        result = json.loads(qwoac("forecast", instance, "--tune", *flags, "--json"))
        (row,), noise = result["rows"], result["noise"]
        if reason := obstacle(row):
            break
        cells = [
            str(customers),
            *(f"{100 * row[key]:.1f} ± {100 * row[key + '_error']:.1f}" for key in SHARES),
            f"{100 * row['uniform_p_optimal']:.2g}",
            f"{row['shots_needed']:,.0f} ± {max(1, row['shots_needed_error']):,.0f}",
            f"{row['price']:,.0f} {noise['tariff']['unit']}" if row["price"] else "",
        ]
    notes = [re.sub(r"[T ]\d\d:.*", "", noise["date"])]
    if unconfirmed := noise.get("unconfirmed"):
        notes.append((unconfirmed[0] if len(unconfirmed) == 1 else "all") + " unconfirmed")
    if "waiting" in result["leaves_out"]:
        notes.append("no waiting")
    return [name, "; ".join(notes), *cells, reason]


def main(page: Path) -> None:
    lines = ["| " + " | ".join(HEAD) + " |", "|---" * len(HEAD) + "|"]
    with tempfile.TemporaryDirectory() as folder:
        for name, flags in machines(Path(folder)):
            lines.append("| " + " | ".join(largest(name, flags, Path(folder, "instance.vrp"))) + " |")
            print(lines[-1], flush=True)
    table = "\n".join(["<!-- machines -->", "", *lines, "", "<!-- end -->"])
    text, found = re.subn(r"(?s)<!-- machines -->.*?<!-- end -->", table, page.read_text())
    if found != 1:
        sys.exit(f"{page} has no place for the table")
    page.write_text(text)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
