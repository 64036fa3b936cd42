"""A pytest fixture that gives each test its own display and its own recording.

Copy this file next to your tests, and have vfdemu on the PATH. A test that takes
`display` sends to `display.port`, and fails unless it shows what its recording in
`recordings/` holds. Run with VFDEMU_UPDATE=1 to record, and then read the files.
"""

from __future__ import annotations

import hashlib
import json
import os
import re
import subprocess
import tempfile
import urllib.request
from collections.abc import Iterator, Sequence
from pathlib import Path

import pytest


class Display:
    """One run of `vfdemu fixture`. `port` is for the till, and `http` is the API's URL."""

    def __init__(self, recording: Path, flags: Sequence[str]) -> None:
        self._recording = recording
        command = ["vfdemu", "fixture", *flags]
        if os.environ.get("VFDEMU_UPDATE") == "1":
            command += ["--expect", str(recording), "--update"]
        elif recording.exists():
            command += ["--expect", str(recording)]

        # A pipe that nobody reads during the test could fill up.
        self._messages = tempfile.TemporaryFile()
        self._process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self._messages
        )
        assert self._process.stdout is not None
        first_line = self._process.stdout.readline()
        if not first_line:
            self._process.wait()
            pytest.fail(self.close(), pytrace=False)
        addresses = json.loads(first_line)
        self.port: str = addresses["port"]
        self.http: str = addresses["http"]

    def rows(self) -> list[str]:
        """Return the two rows, once all that was written has been read."""
        without_proxy = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with without_proxy.open(self.http + "/screen") as answer:
            rows: list[str] = json.load(answer)["lines"]
        return rows

    def judge(self) -> None:
        """End the run, and fail the test unless the run matches its recording."""
        self._process.communicate()  # which closes its standard input
        messages = self.close()
        if self._process.returncode != 0:
            pytest.fail(messages + "To accept a change, set VFDEMU_UPDATE=1.", pytrace=False)
        if not self._recording.exists():
            pytest.fail(f"{self._recording} is missing: set VFDEMU_UPDATE=1 to record it.", pytrace=False)
        print(messages, end="")

    def close(self) -> str:
        """Abandon a run that was not judged, so that it records nothing. Return what vfdemu said."""
        if self._messages.closed:
            return ""
        self._process.terminate()
        self._process.wait()
        for pipe in self._process.stdin, self._process.stdout:
            if pipe is not None:
                pipe.close()
        with self._messages:
            self._messages.seek(0)
            return self._messages.read().decode(errors="replace")


def recording_of(test: pytest.Item) -> Path:
    """Return a path such as recordings/test_till/test_total[220].vfd."""
    name = test.nodeid.partition("::")[2].replace("::", ".")
    safe_name = re.sub(r"[^\w.\[\]-]", "_", name)[:80]
    if safe_name != name:  # two tests must not get the same file
        safe_name += "-" + hashlib.sha256(name.encode()).hexdigest()[:8]
    return test.path.parent / "recordings" / test.path.stem / f"{safe_name}.vfd"


DISPLAY = pytest.StashKey[Display]()


@pytest.fixture
def display(request: pytest.FixtureRequest) -> Iterator[Display]:
    """A display for this test. Give it flags with @pytest.mark.vfdemu("--emulation", "epson")."""
    marks = reversed(list(request.node.iter_markers("vfdemu")))  # the nearest comes last, and wins
    running = Display(recording_of(request.node), [flag for mark in marks for flag in mark.args])
    request.node.stash[DISPLAY] = running
    yield running
    print(running.close(), end="")


@pytest.hookimpl(trylast=True)
def pytest_runtest_call(item: pytest.Item) -> None:
    """Judge as the last step of a test that has passed so far. In a teardown, it would be an error."""
    if DISPLAY in item.stash:
        item.stash[DISPLAY].judge()


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line("markers", "vfdemu(*flags): flags for the display of this test")
