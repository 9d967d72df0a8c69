import errno
import json
import os
import socket
import subprocess
import sys

import numpy as np
import pytest

import modehop
from modehop.cli import COMMANDS, main, serve
from modehop.cli.options import flag
from modehop.paths import ROOT
from samplers.registry import SAMPLERS
from targets.registry import TARGETS


@pytest.fixture
def command(capsys):
    """Runs a line, checks its exit status, and gives what it printed."""

    def run(line, status=0):
        try:
            found = main(line.split() if isinstance(line, str) else line)
        except SystemExit as stop:
            found = stop.code
        out, err = capsys.readouterr()
        assert found == status, err
        assert (out if status else err) == ""
        return err if status else out

    return run


@pytest.fixture(autouse=True)
def started(monkeypatch):
    """The servers that would have been started."""
    commands = []
    monkeypatch.setattr(os, "environ", dict(os.environ))
    monkeypatch.setattr(os, "execv", lambda program, words: commands.append(words))
    monkeypatch.setattr(subprocess, "call", lambda words: commands.append(words) or 0)
    return commands


def test_list_names_everything_and_every_parameter(command):
    listed = command("list").split()
    for name, entry in {**TARGETS, **SAMPLERS}.items():
        assert name in listed
        assert {flag(p.name) for p in entry.parameters} <= set(command(f"list {name}").split())
    assert not TARGETS.keys() & SAMPLERS.keys()
    assert "nuts" not in command("list targets").split()


def test_help_covers_every_command_target_and_sampler(command):
    for name in COMMANDS:
        assert name in command("--help")
        assert f"modehop {name}" in command(f"{name} --help")
    for target, sampler in [*((t, "rwm") for t in TARGETS), *(("normal", s) for s in SAMPLERS)]:
        text = command(f"sample {target} {sampler} --help")
        for parameter in (*TARGETS[target].parameters, *SAMPLERS[sampler].parameters):
            assert flag(parameter.name)[1:] in text


def test_sample_gives_the_run_that_python_gives(command):
    line = "sample normal rwm --dim 3 --target-width=2 --step-size 1.5 --budget 2e3 --chains 2"
    line += " --seed 9007199254740993 --start -1e0,2,3 --max-draws 500 --threads 1"
    settings = {"budget": 2000, "chains": 2, "seed": 2**53 + 1, "start": [-1, 2, 3]}
    target = modehop.target("normal", dim=3, width=2)
    run = modehop.sample(target, "rwm", step_size=1.5, max_draws=500, **settings)
    report = json.loads(command(f"{line} --json"))
    np.testing.assert_array_equal(report["mean"], modehop.summary(run).mean)
    assert (report["seed"], report["evaluations"]) == (run.seed, run.evaluations)
    assert report["target_parameters"] == {"dim": 3, "width": 2}
    assert str(modehop.summary(run)) in command(line)


def test_a_stuck_run_says_so_in_strict_json(command):
    text = command("sample kou-a rwm --step-size 1e9 --budget 500 --start 2.18,5.76 --json")
    report = json.loads(text, parse_constant=pytest.fail)
    assert report["verdict"]["level"] == "bad"
    assert report["ess"] == [None, None]
    assert (report["modes"]["found"], report["modes"]["count"]) == (1, 20)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("lsit", "Did you mean 'list'"),
        ("list donnut", "Did you mean 'donut'"),
        ("list nuts rwm", "rwm"),
        ("compile now", "now"),
        ("sample", "Name a target and a sampler"),
        ("sample donut", "Name a target and a sampler"),
        ("sample --seed 2 donut rwm", "Name a target and a sampler"),
        ("sample rwm donut", "Unknown target 'rwm'"),
        ("sample donut gibbs", "Unknown sampler 'gibbs'"),
        ("sample donut rwm --raduis 2", "Did you mean '--radius'"),
        ("sample donut rwm --bud 2000", "Unknown option '--bud'"),
        ("sample donut rwm --radius", "--radius"),
        ("sample donut rwm --radius -1", "radius must be a number from 0.5 to 10; got '-1'"),
        ("sample donut rwm --step-size nan", "step_size must be"),
        ("sample donut rwm --chains 0", "chains must be"),
        ("sample donut rwm --budget 100 --iterations 100", "not both"),
        ("sample donut rwm --start 1,2,3", "start"),
        ("sample funnel rwm --start -1e90,1e90", "start"),
        ("sample normal rwm --budget 1e11 --time-limit 0.01", "time limit"),
        ("sample data.csv rwm", "give --formula or --file"),
        ("sample rwm --formula", "--formula needs a log density"),
        ("sample --formula -x^2", "Name a sampler"),
        ("sample --formula -x^2 nust", "Did you mean 'nuts'"),
        ("sample --formula -x^2 --file a.csv rwm", "one --formula or one --file"),
        ("sample --formula -x^2 rwm --response y", "Unknown option '--response'"),
        ("sample --formula -a*x^2 rwm --constant a", "must be like a=2"),
        ("sample --formula -x^2 rwm --bounds x", "bound 'x'"),
        ("sample --formula -(x^2 rwm", "("),
        ("sample --file absent.csv --response y rwm", "absent.csv"),
        ("sample --file a.csv --response y rwm --csv ./a.csv", "would overwrite"),
        ("sample --file=~/a.csv --response y rwm --csv=~/a.csv", "would overwrite"),
        ("sample donut rwm --budget 1e11 --save absent/run.npz", "folder does not exist"),
        ("--port 70000", "port must be"),
        ("--port http", "port must be"),
        ("--host=", "Cannot listen on host ''"),
        ("--prot 1", "--prot"),
    ],
)
def test_bad_input_gets_one_line_and_status_two(command, started, line, words):
    message = command(line, status=2)
    assert message.startswith("modehop: ")
    assert message.count("\n") == 1
    assert words in message
    assert not started


def test_compile_warms_everything(command, monkeypatch):
    calls = []
    monkeypatch.setattr("modehop.cli.warm.warm_all", lambda: calls.append(1))
    assert "Ready" in command("compile")
    assert calls == [1]


def test_an_interrupt_is_quiet(command, monkeypatch):
    def interrupt(*arguments, **settings):
        raise KeyboardInterrupt

    monkeypatch.setattr("modehop.cli.sample.sample", interrupt)
    assert command("sample donut rwm", status=130) == ""


def test_a_busy_port_is_passed_over_unless_it_was_asked_for(command, started, monkeypatch):
    with socket.create_server((serve.LOOPBACK, 0)) as busy:
        with socket.create_server((serve.LOOPBACK, 0)) as spare:
            taken, free = busy.getsockname()[1], spare.getsockname()[1]
        assert f"Port {taken} is already in use" in command(f"--port {taken}", status=2)
        monkeypatch.setattr(serve, "_USUAL_PORTS", [taken, free])
        assert f"http://127.0.0.1:{free}" in command([])
    (words,) = started
    assert {"--server.address=127.0.0.1", f"--server.port={free}"} <= set(words)


def test_the_server_gets_one_heap_unless_the_user_says_otherwise(command):
    os.environ.pop("MALLOC_ARENA_MAX", None)
    command([])
    assert os.environ["MALLOC_ARENA_MAX"] == "1"
    os.environ["MALLOC_ARENA_MAX"] = "4"
    command([])
    assert os.environ["MALLOC_ARENA_MAX"] == "4"


def test_a_host_that_is_not_this_machine(command, monkeypatch):
    def refuse(probe, address):
        raise OSError(errno.EADDRNOTAVAIL, "Cannot assign requested address")

    monkeypatch.setattr(socket.socket, "bind", refuse)
    assert "host 'elsewhere'" in command("--host elsewhere", status=2)


def test_a_console_without_greek_letters():
    done = subprocess.run(
        [sys.executable, "-m", "modehop", "list", "bimodal"],
        cwd=ROOT,
        env={**os.environ, "PYTHONIOENCODING": "ascii"},
        capture_output=True,
        check=True,
    )
    assert b"--gamma" in done.stdout
