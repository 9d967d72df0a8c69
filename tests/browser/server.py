"""The app on a server of its own, for the browser tests and the benchmarks."""

import os
import signal
import socket
import subprocess
import tempfile
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from modehop.cli.serve import ENVIRONMENT, LOOPBACK, streamlit_command
from modehop.paths import ROOT

_START_SECONDS = 60
_ENVIRONMENT = {**ENVIRONMENT, "PYTHONPATH": str(ROOT), "MODEHOP_WARM": "0"}


@contextmanager
def serve(
    script: Path = ROOT / "app.py", environment: Mapping[str, str] | None = None
) -> Iterator[str]:
    """The address of a server that has had no request yet. A traceback in its log is an error."""
    with socket.socket() as probe:
        probe.bind((LOOPBACK, 0))
        port = probe.getsockname()[1]
    app = str(ROOT / "app.py")
    command = [str(script) if word == app else word for word in streamlit_command(LOOPBACK, port)]
    with tempfile.TemporaryFile("w+") as log:
        process = subprocess.Popen(
            [*command, "--server.headless=true"],
            cwd=ROOT,
            env={**os.environ, **_ENVIRONMENT, **(environment or {})},
            stdout=log,
            stderr=log,
            start_new_session=True,
        )
        try:
            if listening := _wait_for(port, process):
                yield f"http://{LOOPBACK}:{port}"
        finally:
            with suppress(ProcessLookupError):  # The group holds the background compiler too.
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()
            log.seek(0)
            print(written := log.read(), end="")
        if not listening or "Traceback" in written:
            raise RuntimeError(f"The server failed:\n{written}")


def _wait_for(port: int, process: "subprocess.Popen[bytes]") -> bool:
    deadline = time.monotonic() + _START_SECONDS
    while process.poll() is None and time.monotonic() < deadline:
        with suppress(OSError), socket.create_connection((LOOPBACK, port), timeout=1):
            return True
        time.sleep(0.05)
    return False
