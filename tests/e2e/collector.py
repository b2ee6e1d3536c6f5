"""Runs triplane-collect on a sources file in a scratch folder."""
import os
import pwd

import pytest

from harness import BUILD, Daemon, wait_for

needs_collector = pytest.mark.skipif(not (BUILD / "clients/collect/triplane-collect").exists(),
                                     reason="built with --disable-collect")

# Root would otherwise become the service's user, who cannot enter a scratch folder.
AS_SELF = ("--user", pwd.getpwuid(os.geteuid()).pw_name)
# Requests to loopback must not go through a proxy.
NO_PROXY = {"no_proxy": "*"}


def check(folder, text, *arguments, env=None):
    """The result of --check, which has no daemon."""
    (folder / "sources.conf").write_text(text)
    return Daemon(folder).run("triplane-collect", *AS_SELF, *arguments, "--check", "sources.conf",
                              check=False, env={**NO_PROXY, **(env or {})})


class Collector:
    def __init__(self, daemon):
        self.daemon, self.folder, self.program = daemon, daemon.folder / "sources", None
        self.folder.mkdir()

    def write(self, name, text):
        """In one step, so that no reader finds the file empty."""
        (self.folder / "new").write_text(text)
        (self.folder / "new").rename(self.folder / name)

    def start(self, text, *arguments, env=None):
        self.write("sources.conf", text)
        self.program = self.daemon.spawn("triplane-collect", *AS_SELF, *arguments,
                                         self.folder / "sources.conf",
                                         env={**NO_PROXY, **(env or {})})
        self.program.wait_for_log("collecting ")

    def save(self, text):
        before = len(self.log_lines("sources.conf again"))
        self.write("sources.conf", text)
        wait_for(lambda: self.log_lines("sources.conf again")[before:], "the file to be read")

    def log_lines(self, part):
        return [line for line in self.program.log().splitlines() if part in line]

    def readings(self):
        return {reading["name"]: reading for reading in self.daemon.json("readings")["readings"]}

    def shown(self):
        return {name: reading["shown"] for name, reading in self.readings().items()}

    def wait_for(self, **shown):
        try:
            wait_for(lambda: shown.items() <= self.shown().items())
        except AssertionError:
            pytest.fail(f"{self.shown()} lacks {shown}:\n{self.program.log()}")
