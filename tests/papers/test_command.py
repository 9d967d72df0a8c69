"""`modehop reproduce`."""

import csv
import subprocess
import sys
import time

import pytest

from modehop.cli import main
from modehop.papers.registry import EXPERIMENTS
from modehop.paths import ROOT
from tests.papers import files

STICKY = ["reproduce", "tempered-pdmp-spike-slab"]
RUNS = 200


def test_with_no_name_it_lists_them(capsys):
    assert main(["reproduce"]) == 0
    assert set(EXPERIMENTS) <= set(capsys.readouterr().out.split())


@pytest.mark.long
def test_a_killed_run_resumes_and_gives_the_same_table(tmp_path, capsys):
    killed, whole = tmp_path / "killed", tmp_path / "whole"
    command = [sys.executable, "-m", "modehop", *STICKY, "--threads", "1", "--out", killed]

    def saved():
        return {path: path.stat().st_mtime_ns for path in killed.glob("replicates/*.json")}

    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.DEVNULL) as process:
        deadline = time.monotonic() + 600
        while len(saved()) < 5 and process.poll() is None and time.monotonic() < deadline:
            time.sleep(0.005)
        process.kill()
    before = saved()
    assert 5 <= len(before) < RUNS
    assert not list(killed.glob("*.csv"))

    resumed = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8", check=True)
    assert f"{RUNS} of {RUNS} runs ({len(before)} kept from before)" in resumed.stdout
    assert before.items() <= saved().items()

    assert main([*STICKY, "--out", str(whole)]) == 0
    assert "Of 6 claims" in capsys.readouterr().out
    table = f"{STICKY[1]}.csv"
    assert (killed / table).read_bytes() == (whole / table).read_bytes()
    assert len(list(csv.DictReader((whole / table).read_text("utf-8").splitlines()))) == RUNS


def test_a_file_gives_a_report_in_which_its_words_stay_text(tmp_path, capsys):
    data = tmp_path / "genes.csv"
    data.write_bytes(files.genes().replace(b"y,", b"<i>ill</i>,", 1))
    name, size = "pseudo-extended-horseshoe", ["--length", "2000", "--replicates", "3"]
    assert main(["reproduce", name, *size, "--file", str(data), "--out", str(tmp_path)]) == 0
    assert "PE-2 predicts better than HMC" in capsys.readouterr().out
    page = (tmp_path / f"{name}.html").read_text("utf-8")
    assert "&lt;i&gt;ill" in page
    assert f"modehop reproduce {name} --size quick --replicates 3 --length 2000" in page


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["quanta-2d"], "Did you mean"),
        (["quanta-1d", "--size", "huge"], "quick"),
        (["quanta-1d", "--replicates", "0"], "replicates must"),
        (["quanta-1d", "--replicate", "3"], "Did you mean '--replicates'"),
        (["quanta-1d", "--file", "taken"], "takes no file"),
        (["quanta-1d", "--out", "taken"], "Cannot keep results"),
        (["nuzz-houses"], "needs --file"),
        (["nuzz-houses", "--file", "absent.csv"], "Cannot read 'absent.csv'"),
        (["nuzz-houses", "--file", "nuzz-houses.csv", "--out", "."], "would overwrite"),
    ],
)
def test_bad_input_gets_one_line(words, message, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "taken").touch()
    (tmp_path / "nuzz-houses.csv").write_bytes(files.houses())
    assert main(["reproduce", *words]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line
