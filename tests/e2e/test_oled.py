"""OLEDs and small LCDs as a user meets them: settings, messages, wiring and the programs."""
import re
import subprocess

import pytest

from harness import PATIENCE, SOURCE, environment, wait_for

MODELS = ["ssd1306:128x64", "ssd1306:72x40", "ssd1309", "sh1106", "sh1107:128x64", "st7565",
          "st7567", "uc1701:102x64", "pcd8544"]
PRESETS = ["adafruit-oled-bonnet", "adafruit-pioled", "pimoroni-gfx-hat", "waveshare-oled-hat"]


@pytest.fixture
def triplaned(scratch):
    def run(action, config):
        (scratch / "conf").write_text(config)
        return subprocess.run(["triplaned", "--config", scratch / "conf", "--socket",
                               scratch / "sock", *action.split()], env=environment(),
                              capture_output=True, text=True, timeout=PATIENCE)
    return run


@pytest.mark.parametrize("model", MODELS)
def test_picture_reaches_the_glass(start_daemon, model):
    daemon = start_daemon("--panel", model)
    daemon.triplane("test-pattern")
    glass = daemon.glass()
    assert glass == daemon.screenshot()
    assert glass.box() == (0, 0, glass.width, glass.height)
    assert daemon.stats()["violations"] == 0


def test_trace_has_no_framing_and_ends_with_display_off(start_daemon, scratch):
    daemon = start_daemon("--panel", "sh1106", "--trace", scratch / "trace")
    daemon.triplane("text", "--font", "terminus:16", "--at", "0,0", "1")
    daemon.stop()
    *_, update, end = (scratch / "trace").read_text().split("FRAME\n")
    assert re.fullmatch(r"(C B[01]\nC 10\nC 0.\nD( ..){1,8}\n){2}", update)
    assert end.split()[-2:] == ["C", "AE"]


@pytest.mark.parametrize("settings, message", [
    ("model = ssd1306:64x128", "to turn the picture, set panel.rotation"),
    ("model = ssd1306:128", "needs a size in pixels"),
    ("model = sh1107:96x96", "64x128, 128x64 or 128x128"),
    ("model = pcd8544:128x64", "drives 84x48"),
    ("model = ssd1306\nbus = gpio", "set panel.bus to i2c or spi"),
    ("model = st7565\nbus = i2c", "set panel.bus to spi"),
    ("model = adafruit-pioled\nbus = spi", "set panel.bus to i2c"),
    ("model = ssd1306\ncolumn_offset = 2", "may be an sh1106"),
    ("model = sh1106\ncolumn_offset = 5", "has 4 spare columns"),
    ("model = sh1106\nrow_offset = 64", "takes up to 63"),
    ("model = sh1106\ncom_pins = sequential-swapped", "sequential or alternating"),
    ("model = sh1107\ncom_pins = sequential", "no use for panel.com_pins"),
    ("model = ssd1306\nbias = 7", "no use for panel.bias"),
    ("model = st7567\nbias = 1/8", "1/7 or 1/9"),
    ("model = pcd8544\nbias = 9", "from 0 to 7"),
    ("model = pcd8544\nmirror = x", "no use for panel.mirror"),
    ("model = ssd1306\ncontrast = 255", "100"),
    ("model = ssd1306\nread = yes", "cannot read"),
    ("model = pcd8544\n[pins]\na0 = 23", "needs pins.reset"),
    ("model = sh1106\n[pins]\na0 = 10", "pins.a0 is 10, which the spi bus itself uses"),
    ("model = st7567\n[pins]\nbacklight = 11", "pins.backlight is 11, which the spi bus"),
    ("model = ssd1306\n[pins]\nreset = 3", "pins.reset is 3, which the i2c bus itself uses"),
    ("model = sh1106\nbus = spi\n[spi]\nspeed = 8 MHz", "takes up to 4000000 Hz"),
    ("model = ssd1306\n[i2c]\naddress = 0x3c0", "an I2C address in hex"),
    ("model = ssd1306\n[i2c]\naddress = 60", "an I2C address in hex"),
])
def test_mistake_is_named(triplaned, settings, message):
    result = triplaned("--check-config", f"[panel]\n{settings}\n")
    assert result.returncode == 1 and message in result.stderr


@pytest.mark.parametrize("address", ["0x3D", "3d", "0x7A"])
def test_address_is_taken_as_it_is_printed(triplaned, address):
    wiring = triplaned("--wiring", f"panel.model = ssd1306\ni2c.address = {address}\n").stdout
    assert "at address 0x3d on /dev/i2c-1" in wiring


def test_disabled_bus_ends_the_daemon_with_advice(triplaned, scratch):
    result = triplaned("", f"[panel]\nmodel = ssd1306\nbus = i2c\ni2c.device = {scratch}/i2c-1\n")
    assert result.returncode == 1 and "dtparam=i2c_arm=on" in result.stderr


@pytest.mark.parametrize("model", ["ssd1306", "pcd8544", "adafruit-pioled", "waveshare-oled-hat",
                                   "hs320240a", "st7920:128x64", "kernel:/dev/fb0"])
def test_wiring_begins_with_switching_off(triplaned, model):
    wiring = triplaned("--wiring", f"panel.model = {model}\n").stdout
    assert wiring.startswith("First shut the Pi down, and unplug its power supply.\n")


@pytest.mark.parametrize("model", PRESETS + ["ssd1306", "pcd8544"])
def test_wiring_prints_settings_that_load(triplaned, model):
    wiring = triplaned("--wiring", f"panel.model = {model}\n").stdout
    settings = wiring[wiring.index("[panel]"):]
    assert triplaned("--check-config", settings).returncode == 0
    bus = re.search("bus = (i2c|spi)", settings)[1]
    assert {"i2c": "dtparam=i2c_arm=on\n", "spi": "dtparam=spi=on\n"}[bus] in wiring
    assert f"`{model}" in (SOURCE / "docs" / "oled.md").read_text()


@pytest.mark.parametrize("model, pins", [("waveshare-oled-hat", [6, 19, 5, 26, 13, 21, 20, 16]),
                                         ("adafruit-oled-bonnet", [17, 22, 27, 23, 4, 5, 6])])
def test_wiring_has_the_buttons(triplaned, model, pins):
    wiring = triplaned("--wiring", f"panel.model = {model}\n").stdout
    assert re.findall(r"^dtoverlay=gpio-key,gpio=(\d+),", wiring, re.M) == list(map(str, pins))
    assert "devices = " + ", ".join(f"button@{pin:x}" for pin in pins) + "\n" in wiring


def test_self_test_gives_a_meter_time_and_no_advice_to_read(triplaned):
    said = triplaned("--self-test", "panel.model = pcd8544\n").stdout
    assert "BCM 25, header pin 22: low for 2.0 s" in said and "panel.read" not in said


def test_own_wiring_drives_no_pin_that_it_leaves_out(triplaned):
    assert "BCM 25" in triplaned("--wiring", "panel.model = sh1106\npanel.bus = spi\n").stdout
    wiring = triplaned("--wiring", "panel.model = sh1106\npins.a0 = 23\n").stdout
    assert "BCM 23" in wiring and "BCM 25" not in wiring


def pins_in_use(triplaned, model, settings=""):
    """Those of the model's default wiring on each interface, with all that its bus takes."""
    pins = set()
    for interface in "8080 6800 8bit 4bit serial i2c spi".split():
        wiring = triplaned("--wiring", f"[panel]\nmodel = {model}\ninterface = {interface}\n"
                           f"{settings}").stdout
        pins |= set(map(int, re.findall(r"BCM (\d+)", wiring)))
        pins |= {2, 3} if "/dev/i2c-1" in wiring else set()
        pins |= {7, 8, 9, 10, 11} if "/dev/spidev0." in wiring else set()
    assert pins
    return pins


def test_the_first_example_of_input_suits_each_default_wiring(triplaned):
    example = (SOURCE / "docs" / "input.md").read_text().split("```")[1]
    wanted = set(map(int, re.findall(r"(?:gpio|pin_a|pin_b|penirq)=(\d+)", example)))
    assert len(wanted) >= 3
    presets = re.findall(r"(?<!\S)[a-z][\w-]+(?!\S)",
                         triplaned("--help", "").stdout.split("Panels:")[1].split("Settings:")[0])
    assert set(PRESETS) | {"hs320240a", "waveshare-2in13-v4"} <= set(presets)
    for model in presets + ["ssd1306", "pcd8544"]:
        assert not wanted & pins_in_use(triplaned, model), model


def test_the_pins_that_input_calls_free_are_free(triplaned):
    rows = re.findall(r"^\| `([\w-]+)`.*\| ([\d, to]+) \|$",
                      (SOURCE / "docs" / "input.md").read_text().split("## Naming")[0], re.M)
    assert len(rows) == 3
    assert {17, 18, 24, 25} < pins_in_use(triplaned, "waveshare-2in13-v4")
    for model, listed in rows:
        free = {pin for first, last in re.findall(r"(\d+)(?: to (\d+))?", listed)
                for pin in range(int(first), int(last or first) + 1)}
        reading = "read = yes" if model == "hs320240a" else ""
        assert not free & pins_in_use(triplaned, model, reading), model


def test_an_oled_is_polled_and_is_not_set_up_again(start_daemon, scratch):
    daemon = start_daemon("--panel", "ssd1306", "--trace", scratch / "trace",
                          "--set", "repair.interval=auto")
    wait_for(lambda: "S " in (scratch / "trace").read_text().rsplit("FRAME")[-1], "a poll")
    trace = (scratch / "trace").read_text()
    assert re.findall("^(S .*|C AF)$", trace, re.M)[:4] == ["S 43 43", "C AF", "S 03 03", "S 03"]
    assert daemon.stats()["violations"] == 0


def test_the_waveshare_hat_gets_its_makers_directions(start_daemon, scratch):
    start_daemon("--panel", "waveshare-oled-hat", "--trace", scratch / "trace").stop()
    assert "C A0\nC C0\nC A4\nC A6\nC B0\nC 10\nC 02\n" in (scratch / "trace").read_text()
