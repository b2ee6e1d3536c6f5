"""The Python module against the daemon, and the examples of docs/python.md."""
import dataclasses
import itertools
import re
import select
import signal
import site
import subprocess
import sys
import tomllib

import pytest
from PIL import Image, ImageDraw

import triplane
from devices import KEY_ENTER, start_with_pad
from harness import PATIENCE, SOURCE, Picture, wait_for

MODULE = SOURCE / "clients" / "python"


@pytest.fixture(autouse=True)
def no_token(monkeypatch):
    for name in "TRIPLANE_TOKEN_FILE", "CREDENTIALS_DIRECTORY":
        monkeypatch.delenv(name, raising=False)


@pytest.fixture
def panel(daemon):
    panel = triplane.connect(daemon.socket, timeout=PATIENCE)
    yield panel
    panel.close()


@pytest.mark.parametrize("prefix", ["/usr", "/usr/local"])
def test_it_is_installed_where_python_looks(prefix):
    folder = subprocess.check_output([sys.executable, MODULE / "site-folder.py", prefix], text=True)
    assert f"{prefix}/{folder.strip()}" in site.getsitepackages()


def test_it_needs_only_the_standard_library(daemon):
    example = "\n".join(re.findall(r"^    (.*)", triplane.__doc__, re.MULTILINE))
    daemon.run(sys.executable, "-BS", "-c", example, env={"PYTHONPATH": str(MODULE)})
    assert daemon.names() == ["hello"] and daemon.glass().ink() > 50


def test_the_version_is_the_daemons(panel):
    project = tomllib.loads((MODULE / "pyproject.toml").read_text())["project"]
    assert project["version"] == panel.info.release


def test_shapes_are_those_of_the_command_line(daemon, panel):
    daemon.triplane("batch", input="""
        rect 2 3 40 20 --fill
        circle 80 40 17
        line 0 239 319 100 --ink invert
        polyline 100 5 120 30 140 -5
        pixel 4 5 --ink clear
        pattern 10 100 50 30 8040201008040201
        scroll 0 0 30 30 4 2
        clip 200 0 20 240
        write 190 50 Grüße --font fixed:13
    """)
    expected = daemon.glass()
    panel.remove("batch")
    with panel.surface(name="shapes") as surface:
        surface.rect(2, 3, 40, 20, fill=True)
        surface.circle(surface.width / 4, 40, 17)
        surface.line(0, 239, 319, 100, ink="invert")
        surface.polyline([(100, 5), (120, 30), (140, -5)])
        surface.pixel(4, 5, ink="clear")
        surface.pattern(10, 100, 50, 30, bytes.fromhex("8040201008040201"))
        surface.scroll(0, 0, 30, 30, 4, 2)
        surface.clip(200, 0, 20, 240)
        surface.text(190, 50, "Grüße", font="fixed:13")
    assert daemon.names() == ["shapes"] and daemon.glass() == expected


def test_a_surface_without_a_name_ends_with_its_block(daemon, panel):
    with panel.surface(10, 10, x=5, y=7) as surface:
        surface.rect(0, 0, 10, 10, fill=True)
        assert daemon.glass().ink() == 0
        surface.commit()
        assert daemon.glass().box() == (5, 7, 15, 17)
    assert daemon.glass().ink() == 0
    with pytest.raises(triplane.InvalidError, match="closed"):
        surface.clear()


def test_a_block_that_raises_changes_nothing(daemon, panel):
    with panel.surface(8, 8, name="kept") as surface:
        surface.rect(0, 0, 8, 8, fill=True)
    for make in lambda: panel.open("kept"), lambda: panel.surface(name="kept"):
        with pytest.raises(ZeroDivisionError), make() as surface:
            surface.clear()
            surface.pixel(1 / 0, 0)
        assert daemon.names() == ["kept"] and daemon.glass().ink() == 64


def test_a_surface_goes_even_if_its_last_commit_fails(daemon, panel):
    with pytest.raises(triplane.NotFoundError), panel.surface(8, 8) as surface:
        surface.rect(0, 0, 8, 8, fill=True)
        surface.commit()
        surface.text(0, 0, "x", font="no-such-font")
    assert daemon.names() == []


@pytest.mark.parametrize("wait", [True, False])
def test_a_commit_raises_the_cause_of_its_failure(daemon, panel, wait):
    surface = panel.surface()
    surface.rect(0, 0, 8, 8, fill=True)
    surface.text(0, 0, "x", font="no-such-font")
    assert panel.measure("Hello").width == 40
    with pytest.raises(triplane.NotFoundError, match="no-such-font") as caught:
        panel.commit(wait=wait)
    assert caught.value.code == 4 and daemon.glass().ink() == 0
    surface.pixel(1, 1)
    panel.commit(wait=wait)
    assert daemon.glass().ink() == 1


def test_a_flood_of_failures_still_gives_the_first(start_daemon):
    daemon = start_daemon("--set", "limits.output=64K")
    with triplane.connect(daemon.socket, timeout=PATIENCE) as panel:
        surface = panel.surface()
        for number in range(12000):
            surface.set(queue=1000 + number)
        with pytest.raises(triplane.InvalidError, match="queue|1000"):
            panel.commit()
        assert panel.measure("Hello").width == 40


def test_bad_arguments_are_named(panel):
    surface = panel.surface()
    for call, words in [
        (lambda: surface.pixel(40000, 0), "pixel: x must be a number from -32768 to 32767"),
        (lambda: surface.rect(0, 0, -1, 1), "width must be a number from 0 to 65535, not -1"),
        (lambda: surface.circle(0, 0, float("nan")), "radius"),
        (lambda: surface.text(0, 0, 42), "text must be a string"),
        (lambda: surface.pixel(0, 0, ink="black"), "set, clear, invert"),
        (lambda: surface.bitmap(0, 0, 9, 2, b"abc"), "needs 4 bytes"),
        (lambda: surface.show("photo.png"), "Image.open"),
        (lambda: panel.surface(ttl=5), "name"),
        (lambda: panel.contrast(255), "from 0 to 100"),
        (lambda: panel.put("a", 1, min="low"), "min must be a number"),
        (lambda: panel.put("a", 1, style="pie"), "text, bar, graph"),
        (lambda: panel.screen("a", "high"), "foreground"),
    ]:
        with pytest.raises(triplane.InvalidError, match=words):
            call()
    assert panel.commit() > 0


def test_kept_surfaces_are_opened_guarded_and_removed(daemon, panel):
    with panel.surface(20, 10, x=3, z=2, blend="xor", screen="s", name="n", ttl=600) as surface:
        surface.annotate(b"\0mine")
        panel.screen("s", "foreground", dwell=2.5)
        panel.turn("pin", "s")
    info, = panel.surfaces()
    assert (info.x, info.z, info.blend, info.screen, info.shown) == (3, 2, "xor", "s", True)
    assert 0 < info.ttl <= 600
    assert panel.screens() == [triplane.ScreenInfo(160, 2.5, True, True, "s")]

    with pytest.raises(triplane.ConflictError), panel.open("n", guarded=True) as surface:
        assert (surface.width, surface.height, surface.annotation) == (20, 10, b"\0mine")
        surface.pixel(0, 0)
        daemon.triplane("set", "n", "--z", "9")
    panel.remove("n")
    panel.commit()
    with pytest.raises(triplane.NotFoundError):
        panel.open("n")


def test_a_grid_is_that_of_the_command_line(daemon, panel):
    daemon.triplane("text", "--native", "second")
    expected = daemon.glass()
    with panel.grid(name="text") as grid:
        assert (grid.columns, grid.rows) == (40, 30)
        grid.write(0, 0, "first\nsecond")
        grid.feed()
    assert daemon.glass() == expected
    with panel.open_grid("text") as grid:
        grid.write(0, 5, grid.glyph(3, b"\xff" * 8))
    assert daemon.glass().crop(0, 40, 8, 8).ink() == 64


def test_questions(panel):
    assert (panel.width, panel.height, panel.info.simulated) == (320, 240, True)
    assert panel.measure("one two", width=30).lines == 2
    assert 16 in panel.fonts()["terminus"]
    assert {type(value) for value in panel.stats().values()} == {int, str}
    assert [layer.number for layer in panel.layers()] == [1, 2, 3]
    panel.surface().text(0, 0, "Hello")
    panel.commit()
    picture = panel.screenshot(glass=True)
    assert Picture.load(picture.pbm()).bits == picture.bits != bytes(len(picture.bits))
    assert picture.image().getpixel((319, 239)) == 255


@pytest.mark.parametrize("mode", ["1", "L", "P", "RGB", "RGBA", "CMYK", "I"])
def test_an_image_is_shown_pixel_for_pixel(daemon, panel, mode):
    image = Image.new("L", (37, 21), "white")
    ImageDraw.Draw(image).ellipse((1, 1, 35, 19), outline="black")
    panel.surface(37, 21, x=3).show(image.convert(mode))
    assert daemon.glass().crop(3, 0, 37, 21).image() == image.convert("1")


def test_greys_transparency_and_size_of_images(daemon, panel):
    surface = panel.surface(40, 40)
    surface.show(Image.new("RGBA", (40, 40), (0, 0, 0, 0)))
    assert daemon.glass().ink() == 0
    for grey in Image.new("L", (40, 40), 64), Image.new("I;16", (40, 40), 64 * 257):
        surface.show(grey)
        assert 1150 < daemon.glass().ink() < 1250
    surface.show(Image.new("L", (400, 200), 127), dither=False)
    assert daemon.glass().box() == (0, 10, 40, 30) and daemon.glass().ink() == 800


def icon(colour):
    image = Image.new("RGBA", (40, 40))
    ImageDraw.Draw(image).rectangle((0, 0, 9, 4), fill=colour)
    return image


@pytest.mark.parametrize("ink_is_light", [False, True])
def test_which_parts_of_an_image_are_ink(start_daemon, ink_is_light):
    daemon = start_daemon(*["--panel", "ssd1306:128x64"] * ink_is_light)
    photo = Image.new("RGB", (40, 40), "white")
    photo.paste("black", (0, 0, 10, 5))
    cut_out = icon("black")
    cut_out.paste("white", (0, 5, 10, 6))
    with triplane.connect(daemon.socket) as panel:
        assert panel.info.ink_is_light == ink_is_light
        surface = panel.surface(40, 40)
        for image, on_lcd, on_oled in [
            (photo, 50, 1550), (photo.convert("1"), 50, 50), (cut_out, 50, 10),
            (icon("black"), 50, 50), (icon("white"), 50, 50), (icon("yellow"), 50, 50),
        ]:
            for draw in surface.show, lambda image: surface.image(0, 0, image):
                draw(image)
                panel.commit()
                assert daemon.glass().ink() == (on_oled if ink_is_light else on_lcd)


def test_readings_are_put_followed_and_dropped(daemon, panel):
    with triplane.connect(daemon.socket) as follower:
        follower.subscribe(readings=True)
        assert follower.readings() == []
        panel.put("Room", label="Living room", unit="°C", max=40, stale=600)
        for value, text in (0.1 + 0.2, "0.3"), (None, ""), (b"21", "21"):
            panel.put("Room", value)
            panel.commit()
            assert next(follower.events(PATIENCE)) == triplane.ReadingsChanged()
            assert [reading.value for reading in follower.readings()] == [text]
    room, = panel.readings(history=True)
    assert (room.label, room.min, room.max, room.stale) == ("Living room", None, 40, 600)
    assert room.history[-3:] == (0.3, None, 21) and not room.is_stale

    panel.put("Other", 1)
    panel.drop("absent")
    with pytest.raises(triplane.NotFoundError, match="absent"):
        panel.commit()
    panel.drop("Room")
    panel.commit()
    assert panel.readings() == []


def test_an_older_daemon_is_not_sent_what_it_would_pass_over(panel):
    panel.info = dataclasses.replace(panel.info, readings=False)
    for call in lambda: panel.put("a", 1), lambda: panel.drop("a"), panel.readings:
        with pytest.raises(triplane.Error, match="too old for readings"):
            call()


def test_a_quiet_commit_leaves_a_panel_dark_and_an_alarm_goes_over_a_pin(start_daemon):
    daemon = start_daemon("--set", "panel.blank_after=50ms", "--set", "panel.wake_on_draw=yes",
                          "--set", "screens.alarm_dwell=10m")
    with triplane.connect(daemon.socket) as panel:
        clock = panel.surface(screen="clock")
        panel.surface(screen="fire")
        panel.turn("pin", "clock")
        panel.commit()
        wait_for(lambda: panel.stats()["power"] == "off")
        clock.pixel(0, 0)
        clock.commit(quiet=True)
        assert panel.stats()["power"] == "off" and panel.screenshot().bits[0]
        panel.turn("alarm", "fire")
        panel.commit()
        assert [screen.name for screen in panel.screens() if screen.shown] == ["fire"]
        panel.info = dataclasses.replace(panel.info, alarms=False)
        with pytest.raises(triplane.Error, match="too old for alarms"):
            panel.turn("alarm", "fire")


def test_an_image_past_the_message_limit_goes_in_bands(start_daemon):
    daemon = start_daemon("--set", "limits.message=8K")
    image = Image.effect_mandelbrot((320, 240), (-2, -1, 1, 1), 30).convert("1")
    with triplane.connect(daemon.socket) as panel:
        panel.surface(name="big").show(image)
    assert daemon.glass().image() == image


def test_events_are_iterated(daemon, panel):
    panel.subscribe(screens=True)
    assert list(panel.events(0)) == [triplane.Shown("")]
    daemon.triplane("text", "--screen", "news", "x")
    assert select.select([panel], [], [], PATIENCE)[0]
    assert next(panel.events(PATIENCE)) == triplane.Shown("news")
    assert list(panel.events(0.01)) == []

    panel.subscribe(frames=True)
    panel.backlight(False)
    frame = panel.commit()
    assert triplane.Frame(frame, False, False, True) in panel.events(PATIENCE)


def test_keys_and_touches(start_daemon):
    daemon, pad = start_with_pad(start_daemon)
    with triplane.connect(daemon.socket) as panel, panel.surface(40, 30, x=50, y=20) as button:
        button.set(input=True)
        button.commit()
        panel.subscribe(keys=True, touches=True)
        panel.claim(KEY_ENTER)
        pad.key(KEY_ENTER, 1)
        pad.touch(57, 31)
        key, touch = itertools.islice(panel.events(PATIENCE), 2)
        assert key == triplane.Key("down", KEY_ENTER, "KEY_ENTER", "")
        assert (touch.action, touch.id, touch.x, touch.y) == ("down", button.id, 7, 11)


def test_a_daemon_that_goes_or_hangs_is_an_exception(daemon, panel):
    with pytest.raises(triplane.DisconnectedError, match="absent.*is triplaned running"):
        triplane.connect(daemon.folder / "absent")
    daemon.program.process.send_signal(signal.SIGSTOP)
    try:
        with pytest.raises(triplane.DisconnectedError, match="did not answer"):
            triplane.connect(daemon.socket, timeout=0.05)
    finally:
        daemon.program.process.send_signal(signal.SIGCONT)
    daemon.stop()
    for call in lambda: next(panel.events()), panel.commit:
        with pytest.raises(ConnectionError):
            call()


def test_the_users_own_socket_comes_before_the_services(monkeypatch, scratch):
    monkeypatch.delenv("TRIPLANE_SERVER", raising=False)
    monkeypatch.setenv("XDG_RUNTIME_DIR", str(scratch))
    assert triplane._dial.candidates(None) == [
        f"{scratch}/triplane/triplane.sock", "/run/triplane/triplane.sock"]


def test_tcp_with_a_token(start_daemon, scratch, monkeypatch):
    secret = "0123456789abcdef0123456789abcdef"
    (scratch / "tokens").write_text(f"desk {secret}\n")
    (scratch / "tokens").chmod(0o600)
    daemon = start_daemon("--tcp", "127.0.0.1:0", "--set", f"listen.token_file={scratch}/tokens")
    with pytest.raises(triplane.DeniedError):
        triplane.connect(daemon.tcp[0])

    monkeypatch.setenv("CREDENTIALS_DIRECTORY", str(scratch))
    for encoding in "utf-8", "utf-8-sig", "utf-16":
        (scratch / "token").write_text(f"# mine\r\n\r\ndesk {secret}\r\n", encoding)
        with triplane.connect(daemon.tcp[0], name="test") as panel:
            panel.surface().commit()
            newest = panel.surfaces()[-1]
            assert (newest.owner, newest.client) == ("token:desk", "test")

    monkeypatch.setenv("TRIPLANE_TOKEN_FILE", str(scratch / "absent"))
    with pytest.raises(triplane.DeniedError, match="absent"):
        triplane.connect(daemon.tcp[0])


@pytest.mark.parametrize("number", range(6))
def test_the_manuals_examples_draw(daemon, number):
    examples = re.findall(r"```python\n(.*?)```", (SOURCE / "docs/python.md").read_text(), re.S)
    assert len(examples) == 6
    Image.radial_gradient("L").save(daemon.folder / "photo.jpg")
    child = daemon.spawn(sys.executable, "-B", "-c", examples[number], cwd=daemon.folder,
                         env={"PYTHONPATH": str(MODULE)})
    with triplane.connect(daemon.socket) as panel:
        wait_for(lambda: child.process.poll() or daemon.glass().ink() > 50 or panel.readings())
    assert child.log() == ""
