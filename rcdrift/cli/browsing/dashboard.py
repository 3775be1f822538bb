"""rcdrift dashboard."""

import errno
import os
import signal
import sys
from typing import Annotated

import typer

from rcdrift.cli.common import open_catalogue, say
from rcdrift.installation import ROOT
from schema.errors import RcdriftError

commands = typer.Typer()

APP = ROOT / "dashboard" / "app.py"


def _is_local(host: str, port: int) -> bool:
    """Whether only this machine can reach the address. Refuses one that cannot be listened on."""
    import ipaddress
    import socket

    try:
        family, *_, address = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0]
        with socket.create_server((host, port), family=family):
            return ipaddress.ip_address(address[0]).is_loopback
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise RcdriftError(f"Port {port} is already in use: choose another with --port.") from None
        raise RcdriftError(f"Cannot listen on {host}, port {port}: {error.strerror}.") from None


def _stop_early(*_: object) -> None:
    """Until Streamlit takes the signal over. It waits out Streamlit's start, which an exit would crash."""
    import asyncio

    try:
        loop = asyncio.get_running_loop()
    except RuntimeError:
        sys.exit()
    loop.call_soon_threadsafe(loop.call_later, 0.1, signal.raise_signal, signal.SIGTERM)


def _stop_gently() -> None:
    """Let go of the embedded server also when stopped early, or when the terminal closes."""
    signal.signal(signal.SIGTERM, _stop_early)
    if sys.platform != "win32" and signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:
        signal.signal(signal.SIGHUP, lambda *_: signal.raise_signal(signal.SIGTERM))


def editing_mode(*, local: bool, read_only: bool, password: bool) -> str:
    if read_only:
        return "never"
    if password:
        return "password"
    return "open" if local else "never"


@commands.command()
def dashboard(
    port: Annotated[int, typer.Option(min=1, max=65535, help="The port to listen on.")] = 8501,
    host: Annotated[
        str, typer.Option(help="Any other address is read-only unless RCDRIFT_EDIT_PASSWORD is set.")
    ] = "127.0.0.1",
    read_only: Annotated[bool, typer.Option("--read-only", help="Let nobody change the catalogue.")] = False,
    browser: Annotated[bool, typer.Option(help="Open a browser, when started from a terminal.")] = True,
) -> None:
    """Serve the dashboard."""
    local = _is_local(host, port)
    editing = editing_mode(
        local=local, read_only=read_only, password=bool(os.environ.get("RCDRIFT_EDIT_PASSWORD"))
    )
    has_screen = sys.platform != "linux" or "DISPLAY" in os.environ or "WAYLAND_DISPLAY" in os.environ
    options = {
        "server.address": host,
        "server.port": port,
        "server.headless": not (browser and local and has_screen and sys.stderr.isatty()),
        "browser.serverAddress": host,
        "browser.gatherUsageStats": False,
    }
    flags = [f"--{name}={value}" for name, value in options.items()]
    if editing == "open":
        # A page of another site whose name points at this machine must not reach an editable dashboard.
        flags += [f"--server.allowedHosts={name}" for name in {host, "localhost"}]
    os.environ["RCDRIFT_EDITING"] = editing
    # The statistics' matrices are small: more threads only contend with the browser and other visitors.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    _stop_gently()
    # Opened here first, so that a fault of the database is one sentence in the terminal.
    with open_catalogue():
        # In this very process, so that nothing goes on serving however it is killed.
        from streamlit.web.cli import main as streamlit

        shown = f"[{host}]" if ":" in host else host
        mode = " (read-only)" if editing == "never" else ""
        say(f"rcdrift is at http://{shown}:{port}{mode}. Ctrl+C stops it.")
        streamlit(["run", str(APP), *flags], prog_name="streamlit", standalone_mode=False)
