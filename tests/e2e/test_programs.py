"""The long-running clients take their options, and fail, as triplane does."""
import re

import pytest

from harness import BUILD, SOURCE, Daemon


@pytest.fixture(params=["status", "web", "lcdproc", "mqtt"])
def program(request):
    name = f"triplane-{request.param}"
    if not (BUILD / "clients" / request.param / name).exists():
        pytest.skip(f"built with --disable-{request.param}")
    return name


@pytest.fixture
def run(scratch):
    """With a socket that no daemon serves."""
    return Daemon(scratch).run


def test_help_and_the_manual_list_the_same_options(run, program):
    usage = run(program, "--help").stdout
    manual = (SOURCE / "docs" / "man" / f"{program}.1.scd").read_text()
    section = re.search(r"^# OPTIONS$(.*?)^# ", manual, re.MULTILINE | re.DOTALL)[1]
    headings = " ".join(re.findall(r"^\*-.*", section, re.MULTILINE))
    assert usage.startswith(f"Usage: {program} [OPTION]...\n")
    assert set(re.findall(r"(?m)^  (--\S+)", usage)) == set(re.findall(r"--[\w-]+", headings))
    assert run(program, "--version").stdout == run("triplane", "--version").stdout.replace(
        "triplane", program)


def test_wrong_usage_is_one_printable_line_and_a_hint(run, program):
    for word, complaint in [("--serv=x", "'--serv' is not an option"),
                            ("\x1b[2J", r"'\x1b[2J' is not an option"),
                            ("--server", "--server needs a value"),
                            ("--server=127.0.0.1:99999", "--server: '127.0.0.1:99999' is not "
                             "HOST:PORT; the port must be a number up to 65535")]:
        result = run(program, word, check=False)
        assert (result.returncode, result.stdout) == (2, "")
        assert result.stderr == f"{program}: {complaint}\nTry '{program} --help'.\n"


def test_help_that_cannot_be_written_is_a_failure(run, program):
    result = run("sh", "-c", f"{program} --help >/dev/full", check=False)
    assert result.returncode == 1 and "standard output" in result.stderr
