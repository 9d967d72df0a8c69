"""`modehop`: serve the app."""

import errno
import os
import socket
import subprocess
import sys
from importlib.metadata import PackageNotFoundError, version

from modehop.cli import COMMANDS
from modehop.cli.options import Parser
from modehop.paths import ROOT
from targets.errors import InputError, quote
from targets.parameters import Integer

LOOPBACK = "127.0.0.1"
ENVIRONMENT = {
    # Visitors already share the cores, and OpenBLAS's idle threads spin on them.
    "OPENBLAS_NUM_THREADS": "1",
    # glibc would keep eight heaps a core, and each holds on to the most that it ever needed.
    "MALLOC_ARENA_MAX": "1",
}
"""The server's, unless they are already set."""
_USUAL_PORTS = range(8501, 8601)
_PORT = Integer("port", "Port", "The port to listen on.", default=None, low=1, high=65535)


def run(arguments: list[str]) -> None:
    commands = "".join(f"\n  {name:9}{about}" for name, (_, about) in COMMANDS.items())
    parser = Parser("", "With no command, serve the app.", epilog=f"commands:{commands}")
    parser.add_argument("--port", help="default: the first free one from 8501")
    parser.add_argument("--host", default=LOOPBACK, help="default: this machine only")
    parser.add_argument("--version", action="version", version=f"modehop {_version()}")
    options = parser.parse_args(arguments)
    host = options.host.strip().strip("[]")
    port = free_port(host, _PORT.check(options.port))
    print(f"Starting Modehop at http://{_shown(host)}:{port} (Ctrl-C stops it)", flush=True)
    command = streamlit_command(host, port)
    for name, value in ENVIRONMENT.items():
        os.environ.setdefault(name, value)
    if sys.platform == "win32":  # There, exec would hand the console back at once.
        raise SystemExit(subprocess.call(command))
    os.execv(command[0], command)


def streamlit_command(host: str, port: int) -> list[str]:
    """Streamlit reads the theme beside app.py, and opens a browser only if there is a display."""
    settings = {
        "server.address": host,
        "server.port": port,
        "browser.serverAddress": _shown(host),
        "server.fileWatcherType": "none",
        # The welcome would ask an outside service for this machine's address.
        "logger.hideWelcomeMessage": "true",
    }
    flags = [f"--{name}={value}" for name, value in settings.items()]
    # -P: a folder of the user's called "targets" must not stand in for ours.
    return [sys.executable, "-P", "-m", "streamlit", "run", str(ROOT / "app.py"), *flags]


def free_port(host: str, wanted: int | None) -> int:
    """The port to listen on, or an InputError that says why there is none."""
    bad_host = f"Cannot listen on host {quote(host)}: it is not an address of this machine."
    if not host:  # To a socket, that would mean every address.
        raise InputError(bad_host)
    for port in _USUAL_PORTS if wanted is None else [wanted]:
        try:
            with socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET) as probe:
                if sys.platform != "win32":
                    probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
                probe.bind((host, port))
                return port
        except PermissionError:
            problem = f"Port {port} needs rights that this user lacks."
        except (OSError, TypeError, ValueError) as error:
            if getattr(error, "errno", None) != errno.EADDRINUSE:
                raise InputError(bad_host) from None
            problem = f"Port {port} is already in use."
    raise InputError(f"{problem} Choose another with --port.")


def _shown(host: str) -> str:
    return "localhost" if host in ("0.0.0.0", "::") else f"[{host}]" if ":" in host else host


def _version() -> str:
    try:
        return version("modehop")
    except PackageNotFoundError:
        return "(not installed)"
