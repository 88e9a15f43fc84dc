"""The program opens no network connection: by what its source can reach, and by what it does."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
NETWORK_MODULES = (
    *("socket", "socketserver", "ssl", "asyncio", "multiprocessing.connection", "webbrowser"),
    *("http", "urllib.request", "ftplib", "smtplib", "imaplib", "poplib", "xmlrpc"),
    *("requests", "urllib3", "httpx", "aiohttp", "osmium.replication"),
    *("PySide6.QtNetwork", "PySide6.QtWebSockets", "moocore.get_dataset"),
)
WATCHED = """
import os, sys

def watch(event, _details):
    if event.startswith("socket.") and event != "socket.gethostname":
        os._exit(77)

sys.addaudithook(watch)
"""


def network_imports(code):
    names = []
    for node in ast.walk(ast.parse(code)):
        if isinstance(node, ast.Import):
            names += [each.name for each in node.names]
        elif isinstance(node, ast.ImportFrom):
            names += [f"{node.module}.{each.name}" for each in node.names]
    return [
        name for name in names if f"{name}.".startswith(tuple(f"{m}." for m in NETWORK_MODULES))
    ]


def status_when_watched(code):
    run = subprocess.run(
        [sys.executable, "-c", WATCHED + code], cwd=ROOT, capture_output=True, check=False
    )
    print(run.stdout.decode(errors="replace"), run.stderr.decode(errors="replace"))
    return run.returncode


def test_no_source_imports_a_network_module():
    sources = [path for name in ("carpool_gui", "solver") for path in (ROOT / name).rglob("*.py")]
    found = {path: network_imports(path.read_text(encoding="utf-8")) for path in sources}
    assert sources
    assert {path: names for path, names in found.items() if names} == {}


@pytest.mark.parametrize(
    "code", ["import socket", "from urllib import request", "def f():\n import http.client"]
)
def test_the_scan_finds_a_network_module(code):
    assert network_imports(code)


def test_the_watch_sees_a_socket_being_made():
    assert status_when_watched("import socket; socket.socket()") == 77


def test_the_self_test_passes_and_makes_no_socket(own_home):
    code = "from carpool_gui.cli import main; sys.exit(main(['--self-test']))"
    assert status_when_watched(code) == 0
    assert not list(own_home.iterdir()), "it touched the user's own files"
