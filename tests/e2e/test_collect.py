"""triplane-collect: commands, files and the machine itself, and a file that changes."""
import os
import pwd
import re
import shutil
import signal
import sys
from pathlib import Path

import pytest

from collector import AS_SELF, Collector, check, needs_collector
from harness import SOURCE, Daemon, reserve_port, wait_for

pytestmark = needs_collector


@pytest.fixture
def collector(daemon):
    return Collector(daemon)


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


def read_pid(path):
    return int(wait_for(lambda: path.exists() and path.read_text()))


def test_sections_become_readings_in_the_files_order(collector):
    collector.write("state", '{"id": 18446744073709551615, "t": [-19.0], "used": 19, "all": 58}')
    collector.start("""
        [Slow]
        command = sleep 0.2; echo OB
        words = OL=Mains, OB=Battery
        critical = OB
        [Freezer]
        file = state
        field = $.t[0]
        unit = °C
        every = 1m
        [Elsewhere]
        topic = a/b
        [Disk]
        file = state
        field = used
        max_field = all
        unit = GB
        [Top]
        command = printf 'a\\t1\\nb\\t2\\n'
        as = list
        stale = 1h
        """)
    collector.wait_for(Slow="Battery", Freezer="-19.0°C", Disk="19/58 GB", Top="a\t1\nb\t2")
    readings = collector.readings()
    assert list(readings) == ["Slow", "Freezer", "Disk", "Top"]
    assert readings["Slow"]["level"] == "critical"
    assert [reading["stale_ms"] for reading in readings.values()] == [
        30_000, 180_000, 180_000, 3_600_000]


def test_the_system_has_defaults_that_a_section_can_change(collector):
    collector.start("""
        [cpu]
        system = cpu
        [Name]
        system = hostname
        [Root]
        system = disk /
        warn =
        critical = above -1
        icon = star
        """)
    collector.wait_for(Name=os.uname().nodename.split(".")[0])
    wait_for(lambda: re.fullmatch(r"\d+%", collector.shown()["cpu"]))
    cpu, name, root = collector.readings().values()
    assert (cpu["label"], cpu["icon"], cpu["stale_ms"]) == ("CPU", "cpu", 6000)
    assert not name["label"] and not root["warn"]
    assert (root["icon"], root["unit"], root["level"]) == ("star", "%", "critical")


def test_the_system_converts_to_a_unit_or_refuses_it(scratch):
    def uptime():
        return float(Path("/proc/uptime").read_text().split()[0])

    before = uptime()
    lines = check(scratch, "[Up]\nsystem = uptime\nunit = min\nas = text\n"
                           "[In]\nsystem = received lo\nunit = Pbit/s\n"
                           "[Used]\nsystem = memory\nunit = % used\n").stdout.splitlines()
    assert before / 60 - 0.1 < float(lines[0].split()[1]) < uptime() / 60 + 0.1
    assert lines[1] == "In: 0.0 Pbit/s" and re.match(r"Used: \d+ ?% used", lines[2])
    assert ("line 1: [A]: this is measured in %, which cannot be converted to GB"
            in check(scratch, "[A]\nsystem = disk\nunit = GB\n").stderr)


def test_the_address_follows_the_network(collector):
    alone = ["unshare", "--map-root-user", "--net"]
    if collector.daemon.run(*alone, "true", check=False).returncode:
        pytest.skip("this user cannot have a network of its own")
    collector.write("up.py", "import fcntl, socket, struct\n"
                             "SIOCSIFFLAGS, up = 0x8914, int(open('up').read())\n"
                             "fcntl.ioctl(socket.socket(), SIOCSIFFLAGS, "
                             "struct.pack('16sh22x', b'lo', up))\n")
    collector.write("up", "0")
    collector.write("sources.conf", "[IP]\nsystem = address lo\nevery = 100ms\n[Switch]\n"
                                    f"command = {sys.executable} up.py; echo 1\nevery = 100ms\n")
    collector.program = collector.daemon.spawn(*alone, "triplane-collect", "--user", "root",
                                               collector.folder / "sources.conf")
    for up, shown in ("0", "no network"), ("1", "127.0.0.1"), ("0", "no network"):
        collector.write("up", up)
        collector.wait_for(IP=shown)


def test_sections_with_one_command_share_its_runs(collector):
    command = "command = echo >>runs; echo a: 1; echo b: 2"
    collector.start(f"[A]\n{command}\nfield = a\nevery = 1h\n[B]\n{command}\nfield = b\n")
    collector.wait_for(A="1", B="2")
    assert (collector.folder / "runs").read_text() == "\n"
    assert collector.readings()["B"]["stale_ms"] == 3 * 3_600_000


def test_a_failure_shows_no_value_and_is_logged_once(collector):
    collector.write("value", "5")
    collector.start("""
        [A]
        command = echo >>runs; cat value || { echo "process $$ has none" >/dev/stderr; exit 3; }
        every = 100ms
        """)
    collector.wait_for(A="5")
    (collector.folder / "value").unlink()
    collector.wait_for(A="--")
    runs = (collector.folder / "runs").stat().st_size
    wait_for(lambda: (collector.folder / "runs").stat().st_size > runs + 2)
    collector.write("value", "6")
    collector.wait_for(A="6")
    assert re.fullmatch(r".*: \[A\] the command ended with status 3: process \d+ has none\n"
                        r".*: \[A\] works again", "\n".join(collector.log_lines("[A]")))


def test_a_source_that_hangs_delays_no_other_and_is_ended(collector):
    os.mkfifo(collector.folder / "pipe")
    collector.start("""
        [Stubborn]
        command = trap '' TERM; sleep 600 & echo $! >child; echo 1; wait
        timeout = 500ms
        every = 5s
        [Pipe]
        file = pipe
        timeout = 100ms
        every = 100ms
        [Patient]
        command = trap 'echo >ended; exit' TERM; sleep 600 & echo $! >other; wait
        timeout = 1h
        [Slow]
        command = sleep 1.6; echo 1
        every = 100ms
        [Quick]
        command = sleep 600 & echo $! >left; echo 7
        """)
    collector.wait_for(Quick="7")
    collector.program.wait_for_log(r"\[Stubborn\] timed out after 0.5 s")
    collector.program.wait_for_log(r"\[Pipe\] timed out after 0.1 s")
    child, other, left = (read_pid(collector.folder / name) for name in ("child", "other", "left"))
    wait_for(lambda: not is_running(child) and not is_running(left))
    collector.wait_for(Stubborn="--", Pipe="--", Patient="--", Slow="1", Quick="7")
    assert collector.readings()["Slow"]["stale_ms"] >= 5000
    # The loop, one for the file however often it is due, and perhaps a sanitizer's.
    assert len(os.listdir(f"/proc/{collector.program.process.pid}/task")) <= 3
    assert is_running(other) and collector.program.stop() == 0
    wait_for(lambda: not is_running(other))
    assert (collector.folder / "ended").exists()


def test_each_line_of_a_stream_is_a_value(collector):
    os.mkfifo(collector.folder / "pipe")
    source = "command = echo >>runs; cat pipe\nstream = yes\nevery = 1h\nfield = t\n"
    collector.start(f"[A]\n{source}where = id=11\n[B]\n{source}where = id=72\nstale = 0\n")
    with open(collector.folder / "pipe", "w", buffering=1) as pipe:
        pipe.write('{"id": 11, "t": 1}\nstarting\n\n{"id": 72, "t": 2}\n{"id": 11}\n')
        collector.wait_for(A="1", B="2")
        collector.save(f"[A]\n{source}where = id=11\n[B]\n{source}where = id=72\nstale = 0\n#")
        pipe.write('{"id": 11, "t": 3}\r\n')
        collector.wait_for(A="3", B="2")
        assert collector.program.stop() == 0
    assert (collector.folder / "runs").read_text() == "\n"
    assert collector.shown() == {"A": "3", "B": "--"}


def test_a_stream_that_ends_shows_no_value_and_starts_again(collector):
    collector.write("value", "1\n")
    collector.start("""
        [A]
        command = cat value && while [ -e value ]; do sleep 0.05; done
        stream = yes
        every = 200ms
        """)
    collector.wait_for(A="1")
    (collector.folder / "value").unlink()
    collector.wait_for(A="--")
    collector.write("value", "2\n")
    collector.wait_for(A="2")


def test_a_counter_becomes_a_speed(collector):
    collector.start("[A]\ncommand = date +%s%3N\nrate = yes\nevery = 200ms\ndecimals = 0\n")
    wait_for(lambda: 800 < (collector.readings().get("A", {}).get("number") or 0) < 1200)


def test_a_saved_file_changes_order_and_options_and_keeps_history(collector):
    def section(name, *options):
        return "\n".join([f"[{name}]\ncommand = echo >>{name}; echo 1\nevery = 1h", *options, ""])

    collector.daemon.triplane("put", "Mine", "1")
    collector.start(section("A", "label = a", "warn = 0") + section("B") + section("C"))
    collector.wait_for(A="1", B="1", C="1")
    collector.daemon.triplane("put", "C", "2")
    collector.daemon.triplane("put", "C", "1")
    collector.save(section("D") + section("C") + section("A"))
    collector.wait_for(D="1", C="1", A="1")
    readings = collector.readings()
    assert list(readings) == ["Mine", "D", "C", "A"]
    assert readings["C"]["history"] == [1, 2, 1]
    assert not readings["A"]["label"] and readings["A"]["level"] == "ok"
    assert (collector.folder / "A").read_text() == "\n"

    collector.write("sources.conf", section("E") + "[F]\nsystem = cpus\n")
    collector.program.wait_for_log(r"sources.conf: line 4: \[F\]: .*cpus.*last good file stays")
    assert list(collector.readings()) == ["Mine", "D", "C", "A"]
    assert not (collector.folder / "E").exists()

    assert collector.program.stop() == 0
    collector.start(section("A") + section("D"))
    wait_for(lambda: list(collector.readings()) == ["Mine", "A", "D"])


def test_a_new_daemon_gets_the_values_again_over_tcp(start_daemon, scratch):
    (scratch / "tokens").write_text("nas 0123456789abcdef\n")
    with reserve_port() as port:
        address = f"127.0.0.1:{port.getsockname()[1]}"
        daemon = start_daemon("--tcp", address, f"--set=listen.token_file={scratch}/tokens")
        collector = Collector(daemon)
        collector.start("[B]\ncommand = echo >>runs; echo 2\nevery = 1h\n[A]\ncommand = echo 1\n",
                        "--server", address, env={"TRIPLANE_TOKEN_FILE": f"{scratch}/tokens"})
        collector.wait_for(B="2", A="1")
        daemon.stop(signal.SIGKILL)
        shutil.rmtree(daemon.state, ignore_errors=True)
        daemon.start()
        collector.wait_for(B="2", A="1")
    assert [(name, reading["owner"]) for name, reading in collector.readings().items()] == [
        ("B", "token:nas"), ("A", "token:nas")]
    assert (collector.folder / "runs").read_text() == "\n"


def test_a_reading_that_is_refused_loses_no_other(start_daemon):
    collector = Collector(start_daemon("--set=limits.readings=2"))
    collector.start("".join(f"[{name}]\ncommand = cat value\nevery = 100ms\n" for name in "ABC"))
    for value in "123":
        collector.write("value", value)
        collector.wait_for(A=value, B=value)
    assert len([line for line in collector.log_lines("[C]") if "limits.readings" in line]) == 1


def test_a_refusal_that_comes_late_is_found_too(start_daemon):
    collector = Collector(start_daemon("--set=limits.readings=2"))
    collector.write("value", "1")
    collector.start("".join(f"[{name}]\nfile = value\nevery = 100ms\n" for name in "AB"))
    collector.wait_for(A="1", B="1")
    collector.daemon.triplane("batch", input="drop A\nput Other 1\n")
    collector.program.wait_for_log(r"\[A\] .*limits.readings")
    collector.write("value", "2")
    collector.wait_for(B="2")
    collector.daemon.triplane("drop", "Other")
    collector.wait_for(A="2")
    assert not collector.log_lines("[B]")


def test_libcurl_is_not_loaded_without_a_url(collector):
    collector.start("[A]\ncommand = echo 1\n")
    collector.wait_for(A="1")
    assert "libcurl" not in Path(f"/proc/{collector.program.process.pid}/maps").read_text()


def test_check_prints_each_value_or_its_cause(scratch):
    (scratch / "text").write_text("\x1b[1m$(touch ran)\x1b[0m `touch ran`\n")
    result = check(scratch, """
        [Text]
        file = text
        [Temp]
        command = echo "temp=60.2'C"
        match = =([\\d.]+)
        unit = °C
        warn = above 60
        [Place]
        command = echo é | wc -m; echo $PATH | grep -c /usr/sbin
        [Missing]
        command = no-such-command
        [Piped]
        command = no-such-command | cat
        [Empty]
        command = true
        [Word]
        command = echo n/a
        [Bar]
        command = echo full
        as = bar
        [No match]
        file = text
        match = x(\\d)
        [Endless]
        command = yes
        [Large]
        file = /dev/zero
        [Stream]
        command = echo 4; sleep 600
        stream = yes
        [Quiet]
        command = sleep 600
        stream = yes
        timeout = 100ms
        [Counter]
        command = echo 12
        rate = yes
        [Sensor]
        topic = a
        """, env={"LC_ALL": "C"})
    expected = ["Text: $(touch ran) `touch ran`", "Temp: 60.2°C (warning)", "Place: 2", "    1",
                "Missing: -- (the command ended with status 127: sh: ",
                "Piped: -- (the command ended with status 0: sh: ",
                "Empty: -- (the value is empty)", "Word: -- ('n/a' means that there is no value)",
                "Bar: full (a bar or a graph needs a number",
                "No match: -- (nothing matches 'x(\\d)')",
                "Endless: -- (the command printed more than 2 MiB)",
                "Large: -- (cannot read /dev/zero: it has more than 2 MiB)", "Stream: 4",
                "Quiet: -- (the command has printed no line in 0.1 s",
                "Counter: the counter is at 12;", "Sensor: not tried"]
    lines = result.stdout.splitlines()
    assert [line[:len(start)] for line, start in zip(lines, expected, strict=True)] == expected
    assert result.returncode == 1 and "9 of 14 sources failed" in result.stderr
    assert not (scratch / "ran").exists()


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can become another user")
def test_root_gives_up_its_rights(scratch):
    scratch.chmod(0o755)
    (scratch / "private").touch(0o600)
    result = check(scratch, "[Ids]\ncommand = echo user $(id -u) $(id -G)\n"
                            "[File]\nfile = private\n", "--user", "nobody")
    nobody = pwd.getpwnam("nobody")
    assert result.stdout.startswith(f"Ids: user {nobody.pw_uid} {nobody.pw_gid}\nFile: -- (")
    assert "Permission denied" in result.stdout


def test_a_mistake_at_the_start_ends_the_program(scratch):
    (scratch / "file").write_text("[A]\nsystem = cpu\nevry = 1\n")
    result = Daemon(scratch).run("triplane-collect", *AS_SELF, "file", check=False)
    assert (result.returncode, result.stderr) == (
        1, "triplane-collect: file: line 3: there is no key 'evry'; did you mean every?\n")


def test_the_sources_files_of_the_manual_have_no_mistakes(scratch):
    examples = re.findall(r"(?s)```ini\n(.*?)```", (SOURCE / "docs/sources.md").read_text())
    default = (SOURCE / "clients/collect/sources.conf").read_text()
    examples.append(re.sub(r"(?m)^#(?=\S)", "", default))
    assert len(examples) > 5
    for example in examples:
        # The last section is refused only after all others were accepted, so none is run.
        result = check(scratch, example + "[End]\nsystem = end\n")
        assert "[End]" in result.stderr, result.stderr
