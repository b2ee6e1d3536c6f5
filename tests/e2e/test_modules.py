"""Each module against the features of its manual, as listed in docs/internals/feature-tests.md."""
import re

import pytest

from harness import SOURCE, wait_for

BUSES = {
    "ocm320240": ["8080", "6800"],
    "zx320240": ["8080"],
    "hs320240a": ["8080", "6800"],
    "edm1628": ["8080", "6800"],
    "ocmj4x4c": ["8bit", "4bit", "serial"],
}
WIRINGS = [(module, bus) for module in BUSES for bus in BUSES[module]]
ST7920 = "ocmj4x4c"
INTERNALS = SOURCE / "docs" / "internals"

each_module = pytest.mark.parametrize("module", BUSES)


@pytest.fixture
def start_panel(start_daemon, scratch):
    def start(module, *settings):
        arguments = [word for setting in settings for word in ("--set", setting)]
        daemon = start_daemon("--panel", module, "--trace", scratch / "trace", *arguments)
        daemon.trace = (scratch / "trace").read_text
        return daemon
    return start


def show(daemon, *command, **options):
    """Runs a command, checks the glass in both phases, and returns the bus cycles it took."""
    before = daemon.stats()["cycles"]
    daemon.triplane(*command, **options)
    cycles = daemon.stats()["cycles"] - before
    for dark in (False, True):
        assert daemon.glass(dark) == daemon.screenshot(dark=dark)
    assert daemon.stats()["violations"] == 0
    return cycles


def layers(daemon):
    return " / ".join(text for key, text in daemon.stats().items() if re.match(r"layer\d", key))


@pytest.mark.parametrize("module, bus", WIRINGS)
def test_bus(start_panel, module, bus):
    daemon = start_panel(module, f"panel.interface={bus}")
    show(daemon, "test-pattern")
    glass = daemon.glass()
    assert glass.box() == (0, 0, glass.width, glass.height)


@pytest.mark.parametrize("module, bus", [each for each in WIRINGS if each[1] != "serial"])
def test_read(start_panel, module, bus):
    snow_free = [] if module == ST7920 else ["panel.snow_free=on"]
    daemon = start_panel(module, f"panel.interface={bus}", "panel.read=on", *snow_free)
    show(daemon, "text", "Read")
    assert re.search(r"^R .*55\s", daemon.trace(), re.MULTILINE)
    assert re.search(r"^S ", daemon.trace(), re.MULTILINE)
    assert daemon.stats()["scan_accesses"] == 0


@each_module
def test_reset(start_panel, module):
    daemon = start_panel(module)
    assert re.search(r"^(RESET|C )", daemon.trace(), re.MULTILINE)[0] == "RESET"
    assert daemon.glass().ink() == 0


@each_module
def test_power(start_panel, module):
    daemon = start_panel(module, "pins.power=5")
    show(daemon, "text", "Awake")
    daemon.triplane("power", "off")
    assert daemon.glass().ink() == 0
    assert ("C 53\n" in daemon.trace()) == (module != ST7920)
    assert show(daemon, "power", "on") < 20


@each_module
def test_rom(start_panel, module):
    daemon = start_panel(module)
    show(daemon, "text", "--native", "01234567")
    assert show(daemon, "text", "--native", "ABCDEFGH") < 2 * 8
    assert "41 42 43 44 45 46 47 48" in daemon.trace()


@each_module
def test_cgram(start_panel, module):
    daemon = start_panel(module)
    show(daemon, "text", "--native", "ßß")
    assert show(daemon, "text", "--native", "ßßßßßßßß") < 2 * 8
    assert "overlay" not in layers(daemon)


@each_module
def test_mixing(start_panel, module):
    daemon = start_panel(module)
    show(daemon, "text", "--native", "Text")
    show(daemon, "bar", "50", "--at", "bottom", "--size", "48x12")
    assert "native text" in layers(daemon) and "overlay" in layers(daemon)


@each_module
def test_blink(start_panel, module):
    daemon = start_panel(module)
    show(daemon, "text", "Steady")
    show(daemon, "text", "--name", "alarm", "--at", "bottom", "--blink", "Alarm")
    assert daemon.glass().ink() > daemon.glass(dark=True).ink() > 0
    if module == ST7920:
        cycles = daemon.stats()["cycles"]
        wait_for(lambda: daemon.stats()["cycles"] > cycles, "the timer")
    else:
        assert "blink" in layers(daemon)


@pytest.mark.parametrize("rotation", [0, 90])
@pytest.mark.parametrize("module", [ST7920, "st7920:128x64"])
def test_widgets_and_screens_on_an_st7920(start_panel, module, rotation):
    daemon = start_panel(module, "panel.interface=serial", f"panel.rotation={rotation}")
    commands = [("text", "Hello"), ("bar", "62"), ("graph", "7"), ("qr", "hello"), ("tail",),
                ("text", "--native", "温度 21")]
    pictures = set()
    for index, command in enumerate(commands):
        daemon.triplane(*command, "--name", index, "--screen", index, input="one\ntwo\n")
        show(daemon, "screen", index)
        pictures.add(daemon.glass().bits)
    show(daemon, "notify", "--ttl", "600", "Door open")
    assert len(pictures | {daemon.glass().bits}) == len(commands) + 1


def holds_test(path, name):
    """A scenario on the virtual Pi is a test as a whole."""
    patterns = {".py": rf"^def {name}\(", ".c": rf"tcase_add\w*\(\w+,\s+{name}\b"}
    if path.suffix in patterns:
        return re.search(patterns[path.suffix], path.read_text(), re.MULTILINE)
    return path.stem == name and path.is_file()


def test_each_cell_of_the_table_names_a_test_or_a_reason():
    page = (INTERNALS / "feature-tests.md").read_text()
    files = dict(re.findall(r"^\[([\w-]+)\]: (\S+)$", page, re.MULTILINE))
    table = re.search(r"^\| Feature .*?\n\n", page, re.MULTILINE | re.DOTALL)[0]
    heading, _, *rows = [[cell.strip() for cell in line.split("|")[1:-1]]
                         for line in table.strip().splitlines()]
    presets = [name for family in ("sed1335", "st7920") for name in re.findall(
        r'\{ "(\w+)", \d+, \d+, &', (SOURCE / f"daemon/controllers/{family}/config.c").read_text())]
    assert sorted(cell.strip("`") for cell in heading[1:]) == sorted(presets) == sorted(BUSES)
    assert rows
    for feature, *cells in rows:
        assert len(cells) == len(presets), feature
        for cell in cells:
            test = re.fullmatch(r"\[([\w-]+)\]\[([\w-]+)\]", cell)
            if test:
                assert holds_test(INTERNALS / files[test[2]], test[1]), f"{feature}: {cell}"
            else:
                assert re.fullmatch(r"not in its manual|left out: \w.+", cell), feature
