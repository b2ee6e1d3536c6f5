"""A number, in any accepted spelling and by any way in, is shown as itself to the digits shown."""
import random
import re
import shlex
from fractions import Fraction

import triplane
from broker import broker_fixture, desk_fixture, needs_bridge  # noqa: F401
from collector import Collector, needs_collector
from harness import BUILD, wait_for
from webhook import needs_webhook, start_webhook_fixture, webhook_fixture  # noqa: F401

FULLWIDTH = {code: code + 0xFEE0 for code in map(ord, "0123456789.-")}
# The minus, what stands between thousands, the decimal mark, and a translation.
SPELLINGS = [("-", "", ".", {}), ("-", "", ",", {}), ("-", ",", ".", {}), ("-", ".", ",", {}),
             ("-", "'", ".", {}), ("\u2212", "\u00a0", ",", {}), ("-", "", ".", FULLWIDTH)]
UNITS = ["", "", "%", "°C", " mph", "cm3", " kW", "M"]


def sample(generator):
    """The text, its number, its decimal mark and its unit."""
    minus, group, mark, translation = generator.choice(SPELLINGS)
    whole = generator.randrange(10 ** generator.randint(1, 10))
    # 1,234 has two meanings.
    decimals = "".join(generator.choices("0123456789", k=generator.choice([1, 2, 4, 9, 15])))
    sign, unit = generator.choice([1, 1, -1]), generator.choice(UNITS)
    text = minus * (sign < 0) + f"{whole:,}".replace(",", group) + mark + decimals
    return (text.translate(translation) + unit, sign * Fraction(f"{whole}.{decimals}"), mark,
            unit.strip())


def check(daemon, put):
    """put(texts by name, factor) sends them by one way in."""
    generator = random.Random(18)
    for round, factor in enumerate(["1", "0.001"]):
        samples = {f"n{round}-{index}": sample(generator) for index in range(12)}
        put({name: each[0] for name, each in samples.items()}, factor)
        with triplane.connect(daemon.socket) as panel:
            shown = wait_for(lambda: samples.keys() <= (found := {
                each.name: each.shown for each in panel.readings() if each.value}).keys() and found)
        for name, (text, number, mark, unit) in samples.items():
            assert shown[name].endswith(unit), (text, shown[name])
            whole, _, decimals = shown[name].removesuffix(unit).strip().partition(mark)
            read = Fraction(re.sub(r"[ ',.]", "", whole) + "." + (decimals or "0"))
            assert abs(read - number * Fraction(factor)) <= Fraction(1, 2 * 10 ** len(decimals)), (
                text, shown[name])


def words(name, text, factor):
    return ["put", name, text] + ["--multiply", factor] * (factor != "1")


def test_the_command_line(daemon):
    check(daemon, lambda texts, factor: [daemon.triplane(*words(name, text, factor))
                                         for name, text in texts.items()])


def test_a_batch(daemon):
    check(daemon, lambda texts, factor: daemon.triplane("batch", input="".join(
        shlex.join(words(name, text, factor)) + "\n" for name, text in texts.items())))


def test_the_c_library(daemon):
    def put(texts, factor):
        daemon.run(BUILD / "tests/server/put", 0 if factor == "1" else factor,
                   *(word for pair in texts.items() for word in pair))
    check(daemon, put)


def test_python(daemon):
    def put(texts, factor):
        with triplane.connect(daemon.socket) as panel:
            for name, text in texts.items():
                panel.put(name, text, multiply=None if factor == "1" else float(factor))
    check(daemon, put)


def payload(text, factor):
    return text if factor == "1" else {"value": text, "multiply": float(factor)}


@needs_bridge
def test_mqtt(daemon, desk):
    check(daemon, lambda texts, factor: [desk.send(f"put/{name}", payload(text, factor))
                                         for name, text in texts.items()])


@needs_webhook
def test_the_webhook(webhook):
    check(webhook.daemon, lambda texts, factor: [webhook.send(f"/put/{name}", payload(text, factor))
                                                 for name, text in texts.items()])


@needs_collector
def test_the_collector(daemon):
    def put(texts, factor):
        for name, text in texts.items():
            collector.write(name, text + "\n")
        (collector.save if collector.program else collector.start)("".join(
            f"[{name}]\nfile = {name}\n" + f"multiply = {factor}\n" * (factor != "1")
            for name in texts))

    collector = Collector(daemon)
    check(daemon, put)
