"""The editor as a user starts it: a process of its own, on a free port of loopback."""

import http.client
import os
import select
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from typing import NamedTuple
from urllib.parse import parse_qs, urlsplit

from tests.cli.commands import ROOT


class Editor(NamedTuple):
    process: subprocess.Popen
    address: str  # as it was printed

    @property
    def host(self):
        return urlsplit(self.address).netloc

    @property
    def token(self):
        return parse_qs(urlsplit(self.address).query)["token"][0]

    @property
    def cookie(self):
        return f"flowsheet_{urlsplit(self.address).port}={self.token}"

    def url(self, path):
        return f"http://{self.host}{path}{'&' if '?' in path else '?'}token={self.token}"

    def get(self, path, method="GET", **headers):
        """The status and the body. A header that is None is left out."""
        named = {"Cookie": self.cookie} | {k.replace("_", "-"): v for k, v in headers.items()}
        connection = http.client.HTTPConnection(self.host, timeout=60)
        try:
            path = path.removeprefix(f"http://{self.host}")
            connection.request(method, path, headers={k: v for k, v in named.items() if v})
            answer = connection.getresponse()
            return answer.status, b"" if answer.status == 101 else answer.read()
        finally:
            connection.close()


@contextmanager
def running_editor(folder, *arguments, code=ROOT):
    """It must end in good order, and log no exception."""
    with tempfile.TemporaryFile("w+", encoding="utf-8") as log:
        process = subprocess.Popen(
            [sys.executable, "-m", "flowsheet", "edit", *map(str, arguments), "--no-browser"],
            cwd=folder,
            env={**os.environ, "PYTHONPATH": str(code)},
            stdout=subprocess.PIPE,
            stderr=log,
            text=True,
        )
        with process:
            try:
                assert select.select([process.stdout], [], [], 60)[0], "It prints no address."
                yield Editor(process, process.stdout.readline().strip())
            finally:
                was_killed = process.poll() is not None
                process.terminate()
                status = process.wait(30)
                log.seek(0)
                print(logged := log.read(), file=sys.stderr)
        assert "Traceback" not in logged
        assert was_killed or status == 0
