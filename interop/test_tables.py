"""Tables as pandas reads them, with its default options."""

import json

import pandas as pd


def test_pandas_reads_a_report(qwoac, tmp_path):
    name = 'Köln, "north" | 50% 北 #1'
    odd, table = tmp_path / "odd.vrp", tmp_path / "counts.csv"
    _, rest = qwoac("generate", "--customers", 3, "--vehicles", 2).split("\n", 1)
    odd.write_text(f"NAME : {name}\n{rest}", encoding="utf-8")
    reports = json.loads(qwoac("report", odd, "examples/town.vrp", "--json", "-o", table))

    rows = pd.read_csv(table)
    assert list(rows["instance"]) == [name, "town"]
    for key in ["two_qubit", "t_estimate", "penalty", "parametric"]:
        assert list(rows[key]) == [report[key] for report in reports]
