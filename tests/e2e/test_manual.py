"""The examples, tables and links of the manual are true."""
import re

import wire
from harness import BUILD, SOURCE


def example(language):
    return re.search(rf"```{language}\n(.*?)```", wire.MANUAL.read_text(), re.DOTALL)[1]


def assert_greeting_is_shown(daemon):
    shown = daemon.glass()
    assert daemon.names() == ["hi"]
    client = daemon.connect()
    client.send("create", 1)
    client.send("text", 1, 8, 4, "Hello")
    client.commit()
    assert shown.ink() > 50 and shown == daemon.glass()


def test_the_shell_example_draws(daemon):
    daemon.run("sh", "-c", example("sh"))
    assert_greeting_is_shown(daemon)


def test_the_exchange_is_as_shown_byte_for_byte(daemon):
    client = daemon.connect(hello=False)
    for line in example("text").splitlines():
        pairs = re.match(r"[<>] +((?:(?:[0-9a-f]{2}|\.\.)(?: {1,2}|$))+)", line)[1].split()
        if line[0] == ">":
            client.socket.sendall(bytes.fromhex("".join(pairs)))
        else:
            assert re.fullmatch("".join(pairs), client.reader.read(len(pairs)).hex()), line
    assert_greeting_is_shown(daemon)


def test_the_tables_are_those_of_the_source():
    source = (SOURCE / "protocol" / "messages.h").read_text().replace("\\\n", " ")
    source = re.sub(r"WIRE_BOX\((\w)\)(?! F\(i16, x\))",
                    r"\1(i16, x) \1(i16, y) \1(u16, width) \1(u16, height)", source)
    in_source = {}
    for code, name, fields in re.findall(r"M\(0x(\w+), (\w+),((?:\s*[FO]\(.*?\))*)", source):
        in_source[code, name] = [(kind == "O", *field) for kind, *field
                                 in re.findall(r"([FO])\((\w+), (\w+)\)", fields)]
    in_manual = {}
    for code, name, fields in wire.ROWS:
        in_manual[code, name] = [("[" in fields[:match.start()], *match.groups())
                                 for match in re.finditer(r"(\w+) (\w+)", fields)]
    assert len(in_source) > 50 and in_manual == in_source


def test_the_librarys_example_draws(daemon):
    source = re.search(r"```c\n(.*?)```", (SOURCE / "docs/library.md").read_text(), re.DOTALL)[1]
    library = BUILD / "clients" / "lib" / ".libs"
    flags = re.findall(r"-fsanitize=\S+", (BUILD / "Makefile").read_text().split("\nCFLAGS =")[1]
                       .split("\n")[0])
    daemon.run("cc", "-Wall", "-Werror", *flags, f"-I{SOURCE}/clients/lib", f"-I{SOURCE}/protocol",
               "-xc", "-", f"-L{library}", "-ltriplane", "-o", "badge", input=source)
    daemon.run("./badge", env={"LD_LIBRARY_PATH": str(library)})
    assert daemon.glass().box() == (8, 8, 128, 48)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


def leads_somewhere(page, link):
    path, _, anchor = link.partition("#")
    target = page.parent / path if path else page
    return target.exists() and (not anchor or anchor in anchors(target))


def test_every_link_between_pages_leads_somewhere():
    pages = [SOURCE / "README.md", *(SOURCE / "docs").rglob("*.md")]
    links = [(page, link) for page in pages
             for link in re.findall(r"\]\((?!\w+:)([^)]+)", page.read_text())]
    assert len(links) > 20
    assert [link for link in links if not leads_somewhere(*link)] == []
