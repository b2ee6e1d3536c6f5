"""The fixtures of the end-to-end tests."""
import contextlib
import tempfile
from pathlib import Path

import pytest

pytest.register_assert_rewrite("harness", "wire")

from harness import Daemon  # noqa: E402


@pytest.fixture
def scratch():
    """A folder whose path is short enough for a socket."""
    with tempfile.TemporaryDirectory(prefix="triplane-") as folder:
        yield Path(folder)


@pytest.fixture
def start_daemon(scratch):
    """start_daemon("--panel", "edm1628") gives a running Daemon, which must later stop cleanly."""
    daemons = []
    with contextlib.ExitStack() as stack:
        def start(*arguments, **options):
            daemons.append(Daemon(scratch / f"d{len(daemons)}", arguments, **options))
            stack.callback(daemons[-1].close)
            return daemons[-1].start()
        yield start


@pytest.fixture
def daemon(start_daemon):
    return start_daemon()
