"""Runs the manual's steps from an instance to a Helios job, with a stand-in for Quantinuum's Nexus."""

import sys
from pathlib import Path
from unittest import mock

from manual import Page
from qir_tools import run_qirrunner


def follow_helios_steps(page: Page) -> None:
    page.run_shell("--target qir -o tiny.ll")
    page.run("selene_sim.build")
    assert "best cost 146," in page.run_shell("rehearsal.json")

    nexus, result = mock.Mock(), mock.Mock()
    nexus.qir.cost_confidence.return_value = [(100.0, 95.0)]
    nexus.jobs.results.return_value = [result]
    result.download_result.return_value.results = run_qirrunner(Path("tiny.ll").read_text(), 200)
    with mock.patch.dict(sys.modules, qnexus=nexus):
        page.run("qnx.login")
    assert "best cost 146," in page.run_shell("helios.txt")
