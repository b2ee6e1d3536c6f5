"""What a command says when it succeeds, but does not show what was meant; and long names."""
import re


def test_a_bar_or_a_graph_that_is_given_text_warns(daemon):
    def warnings(*words, **options):
        return daemon.triplane(*words, **options).stderr.count("is not a number")

    assert warnings("put", "Bar", "hot", "--max", "85") == 1
    assert warnings("put", "Graph", "1", "--as", "graph") == 0
    assert warnings("put", "Graph", "12 of 15") == 1
    assert warnings("put", "Graph", "unavailable") == warnings("put", "Text", "hot") == 0
    assert warnings("batch", input="put Bar cold\nput Text x\nput Graph y\n") == 2
    assert warnings("put", "Bar", "-", input="a\nb\nc\n") == 1


def test_notices_with_long_names_have_pages_of_their_own(start_daemon):
    daemon = start_daemon("--panel", "sed1335:128x64")
    first, second = "é" * 62 + "a", "é" * 62 + "b"
    for name in first, second, first:
        daemon.triplane("notify", "--name", name, "--ttl", "1h", "many words " * 43)
    count = len(daemon.names())
    daemon.triplane("remove", first)
    assert count > 2 and len(daemon.names()) == count / 2 and second in daemon.names()
    daemon.triplane("remove", second)
    assert daemon.names() == []


def test_a_notice_on_a_panel_that_is_off_says_that_it_was_not_seen(daemon):
    assert daemon.triplane("notify", "--urgent", "Fire").stderr == ""
    daemon.triplane("power", "off")
    assert "not seen" in daemon.triplane("notify", "--urgent", "Fire").stderr
    assert "triplane power on" in daemon.triplane("batch", input="notify Fire").stderr
    assert daemon.triplane("batch", input="notify Fire\npower on").stderr == ""


def test_on_a_slow_panel_a_command_says_when_its_picture_will_appear(start_daemon):
    daemon = start_daemon("--panel", "waveshare-2in13-v4")
    assert daemon.triplane("text", "first").stderr == ""
    for words in ["text", "second"], ["put", "A", "1"], ["bar", "-"]:
        said = daemon.triplane(*words, input="1\n2\n").stderr
        assert len(re.findall(r"will appear in \dm", said)) == 1, said
        assert ("or sooner" in said) == (words[0] == "put")
    assert "will not be seen" in daemon.triplane("text", "--ttl", "5", "third").stderr
    assert daemon.triplane("list").stderr == ""
