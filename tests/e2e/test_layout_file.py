"""The layout file, as people write and save it."""
import shutil
import signal

import pytest

from harness import wait_for


def screens(client):
    return {each.name: each for each in client.ask("list") if each.type == "screen_info"}


def start_tiles(daemon, path, *readings, **options):
    client = daemon.connect()
    for number, name in enumerate(readings):
        client.put(name, str(number), **options)
    client.commit()
    return client, daemon.spawn("triplane-tiles", "--layout", path)


def test_it_is_read_again_however_it_is_saved(daemon):
    def is_read(name):
        wait_for(lambda: list(screens(client)) == [name], name)

    def write(path, name):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f"[{name}]\nrow = A\n")

    link, file = daemon.folder / "layout", daemon.folder / "one/file"
    write(file, "first")
    (daemon.folder / "current").symlink_to("one")
    link.symlink_to(daemon.folder / "current/file")
    client, tiles = start_tiles(daemon, link, "A")
    is_read("first")

    write(file, "in place")
    is_read("in place")
    write(file.with_name("new"), "renamed")
    file.with_name("new").rename(file)
    is_read("renamed")

    file.rename(file.with_name("backup"))
    with file.open("w") as slowly:
        print("[half", end="", file=slowly, flush=True)
        screens(client)
        print(" and half]\nrow = A", file=slowly)
    is_read("half and half")
    assert "line 1" not in tiles.log()

    (daemon.folder / "next").symlink_to("two/deep")
    (daemon.folder / "next").rename(daemon.folder / "current")
    tiles.wait_for_log("No such file.*the last good layout stays")
    write(daemon.folder / "two/deep/file", "later")
    is_read("later")
    shutil.rmtree(daemon.folder / "two")
    write(daemon.folder / "two/deep/file", "again")
    is_read("again")


def test_a_file_that_is_half_written_when_the_removal_is_seen_is_not_read(daemon):
    folder = daemon.folder / "etc"
    folder.mkdir()
    file = folder / "layout"
    file.write_text("[old]\nrow = A\n")
    client, tiles = start_tiles(daemon, file, "A")
    wait_for(lambda: "old" in screens(client))

    tiles.process.send_signal(signal.SIGSTOP)
    file.rename(folder / "backup")
    # More events than one read takes, so that the removal is seen alone.
    for number in range(200):
        (folder / str(number)).touch()
    with file.open("w") as slowly:
        print("[half", end="", file=slowly, flush=True)
        tiles.process.send_signal(signal.SIGCONT)
        client.put("B", "1", screen="other")
        client.commit()
        wait_for(lambda: "other" in screens(client))
        print("]\nrow = A", file=slowly)
    wait_for(lambda: "half" in screens(client))
    assert "line 1" not in tiles.log()


def test_a_write_to_a_device_is_no_save(daemon):
    client, tiles = start_tiles(daemon, "/dev/null", "A")
    wait_for(lambda: screens(client))
    with open("/dev/null", "w") as null:
        null.write("anything")
    client.put("B", "1", screen="other")
    client.commit()
    wait_for(lambda: "other" in screens(client))
    assert "reloaded" not in tiles.log()


@pytest.mark.parametrize("text", [
    "[tiles] #main\ntitle = 'NAS'\nclock = \"no\"\nrow = 'Living room', CPU #top",
    "[Tiles]\ntitle = “NAS”\nclock = off\nrow = “living room”, cpu",
])
def test_any_spelling_gives_the_picture_of_the_clean_file(daemon, text):
    def picture(name, text):
        (daemon.folder / name).write_text(text, encoding="utf-8")
        client, tiles = start_tiles(daemon, daemon.folder / name, "CPU", "Living room")
        assert list(wait_for(lambda: screens(client))) == ["tiles"]
        glass = daemon.glass()
        tiles.stop()
        wait_for(lambda: not screens(client))
        return glass

    assert picture("a", text) == picture("b", "[tiles]\ntitle = NAS\nrow = Living room, CPU\n")
