"""What the senders of ntfy and Gotify, Alertmanager and Grafana post to triplane-webhook."""
import json
import re
import shutil
import urllib.request
from datetime import datetime, timedelta, timezone

import pytest

import wire
from harness import SOURCE, reserve_port, wait_for
from webhook import TOKENS, needs_webhook, start_webhook_fixture, webhook_fixture  # noqa: F401

pytestmark = needs_webhook
MANUAL = (SOURCE / "docs/webhook.md").read_text()


def needs(program):
    return pytest.mark.skipif(not shutil.which(program), reason=f"{program} is not installed")


def look(daemon):
    """The picture, and how each surface is stacked, which tells an urgent notice."""
    with wire.Client(daemon.socket) as client:
        items = client.ask("list")
    return daemon.glass(), [item.z for item in items if item.type == "surface_info"]


def as_commanded(daemon, *words):
    daemon.triplane("notify", "--ttl=1h", *words)
    shown = look(daemon)
    daemon.triplane("remove", "--all")
    return shown


def take_sent_notice(webhook):
    shown = look(webhook.daemon)
    for owner in TOKENS:
        webhook.send("/remove", {"all": True}, owner=owner)
    return shown


def test_ntfy_takes_its_options_in_each_spelling(webhook):
    plain = as_commanded(webhook.daemon, "--title", "Tür auf", "{seit 5 min}")
    urgent = as_commanded(webhook.daemon, "--title", "Tür auf", "{seit 5 min}", "--urgent")
    assert plain != urgent
    text, title = "{seit 5 min}", "Tür auf".encode()
    for path, body, headers, expected in [
            ("/home", text, {"X-Title": title, "Priority": "u=3, i", "Tags": "door"}, plain),
            ("/home", text, {"title": "=?UTF-8?B?VMO8cg==?= =?iso-8859-1?q?_auf?=", "p": 4}, plain),
            ("/home?t=T%C3%BCr+auf&prio=max&click=x", text, {}, urgent),
            ("/home?t=T%C3%BCr+auf&urgent=off", text, {"X-Priority": "5"}, plain),
            ("/home", "", {"t": "=?latin1?Q?T=FCr?= auf", "Message": text, "Prio": "URGENT"},
             urgent),
            ("/", {"topic": "home", "message": text, "title": "Tür auf", "tags": ["door"]},
             {"X-Priority": "max"}, urgent),
            ("/", {"topic": "home", "message": text, "title": "Tür auf", "priority": 3}, {},
             plain)]:
        path += "&ttl=1h" if "?" in path else "?ttl=1h"
        answer = json.loads(webhook.send(path, body, headers=headers))
        assert take_sent_notice(webhook) == expected, (path, headers)
        assert (answer["event"], answer["topic"], answer["message"]) == ("message", "home", text)
        assert answer["id"] and answer["time"] > 1e9

    for path, body, status, cause in [("/home?p=7", "x", 400, "priority"), ("/", "x", 400, "JSON"),
                                      ("/", {"message": "x"}, 400, "topic"),
                                      ("/", {"topic": "a", "message": [1]}, 400, "string"),
                                      ("/home", "x" * 4097, 413, "4096")]:
        answer = webhook.ask(path, body)
        assert answer[0] == json.loads(answer[1])["http"] == status
        assert cause in json.loads(answer[1])["error"]


def test_gotify_takes_json_and_forms(webhook):
    plain = as_commanded(webhook.daemon, "--title", "NAS", "50% & more")
    urgent = as_commanded(webhook.daemon, "--title", "NAS", "50% & more", "--urgent")
    message = {"title": "NAS", "message": "50% & more", "extras": {"client::display": {}}}
    for options, expected in [
            (["-d", json.dumps({**message, "priority": 8})], plain),
            (["--json", json.dumps({**message, "priority": 10})], urgent),
            (["-d", "title=NAS&message=50%25+%26+more"], plain),
            (["-F", "title=NAS", "-F", "message=50% & more", "-F", "priority=9"], urgent)]:
        answer = webhook.curl(f"/message?ttl=1h&token={TOKENS['nas']}", *options)
        assert json.loads(answer)["message"] == "50% & more"
        assert take_sent_notice(webhook) == expected, options
    form = {"Content-Type": "application/x-www-form-urlencoded"}
    for body in '\n {"message": "a=b"}', '\ufeff{"message": "a=b"}', '{"message": "a=b"}\0':
        assert json.loads(webhook.send("/message", body, headers=form))["message"] == "a=b"
    status, text = webhook.ask("/message", {"title": "NAS"})
    assert status == json.loads(text)["errorCode"] == 400 and "'message'" in text


@needs("apprise")
def test_apprise_sends_by_the_addresses_of_the_manual(webhook):
    expected = as_commanded(webhook.daemon, "--title", "Backup", "Fertig, 12 °C")
    addresses = re.findall(r"`((?:ntfy|gotify)://.*?)`", MANUAL)
    assert len(addresses) == 2
    for address in addresses:
        address = address.replace("pi.local:8336", f"127.0.0.1:{webhook.port}")
        webhook.daemon.run("apprise", "-t", "Backup", "-b", "Fertig, 12 °C",
                           address.replace("TOKEN", TOKENS["guest"]), env={"no_proxy": "127.0.0.1"})
        assert take_sent_notice(webhook) == expected, address


def alert(name, status="firing", ends="0001-01-01T00:00:00Z", summary=None, **labels):
    return {"status": status, "labels": {"alertname": name, **labels}, "endsAt": ends,
            "annotations": {"summary": summary} if summary else {}, "values": {"B": 2 ** 64}}


def post(webhook, *alerts, query=""):
    return webhook.ask("/alerts" + query, {"version": "1", "alerts": alerts})


def alerts_shown(webhook):
    return [(each["label"], each["shown"], each["level"]) for each in webhook.readings().values()]


def test_an_alert_is_a_reading_until_it_is_resolved_or_expires(webhook):
    full = [alert("Full", instance=host, severity="warning", summary="9 GB")
            for host in ("nas:9100", "pi")]
    assert post(webhook, *full, alert("Down"))[0] == post(webhook, *full)[0] == 200
    assert alerts_shown(webhook) == [("Down", "firing", "critical"),
                                     ("Full nas", "9 GB", "warning"),
                                     ("Full pi", "9 GB", "warning")]
    assert {each["screen"] for each in webhook.readings().values()} == {"alerts"}

    soon = (datetime.now(timezone.utc) + timedelta(seconds=0.3)).isoformat()
    assert post(webhook, {**full[0], "status": "resolved"}, alert("Never", "resolved"),
                alert("Down", ends=soon))[0] == 200
    wait_for(lambda: alerts_shown(webhook) == [("Full pi", "9 GB", "warning")])
    assert post(webhook, full[1], query="?ttl=100ms")[0] == 200
    wait_for(lambda: not alerts_shown(webhook))


def test_critical_alerts_come_first_at_the_limit_and_bad_ones_change_nothing(start_webhook):
    webhook = start_webhook(settings=["limits.readings=2"])
    for bad, cause in ({"labels": {}}, "alert 2: 'status'"), ({"status": "firing"}, "'labels'"):
        status, text = post(webhook, alert("Good"), bad)
        assert status == 400 and cause in text
    assert webhook.ask("/alerts", {"text": "x"})[0] == 400 and not alerts_shown(webhook)
    status, text = post(webhook, alert("A", severity="info"), alert("B", severity="info"),
                        alert("é\n" * 200, summary="x" * 5000))
    assert status == 429 and "alert 2" in text
    assert [level for _, _, level in alerts_shown(webhook)] == ["critical", "warning"]


def test_an_alert_over_the_limit_does_not_keep_the_others_from_their_news(start_webhook):
    webhook = start_webhook(settings=["limits.readings=1"])
    assert post(webhook, alert("Old", summary="9 GB"))[0] == 200
    assert post(webhook, alert("New"), alert("Old", summary="2 GB"))[0] == 429
    assert alerts_shown(webhook) == [("Old", "2 GB", "critical")]


def test_an_alert_keeps_its_whole_address_and_passes_over_a_blank_summary(webhook):
    assert post(webhook, *(alert("Down", instance=instance, summary="\n") for instance in
                           ("fd00::12", "[fd00::1]:9100", "http://nas:80")))[0] == 200
    assert alerts_shown(webhook) == [(f"Down {host}", "firing", "critical")
                                     for host in ("fd00::12", "[fd00::1]", "http://nas")]


@needs("prometheus-alertmanager")
def test_alertmanager_fires_and_resolves_with_the_receiver_of_the_manual(webhook, scratch):
    receivers = re.search(r"```yaml\n(.*?)```", MANUAL, re.DOTALL)[1]
    (scratch / "am.yml").write_text(
        "route: {receiver: panel, group_wait: 0s, group_interval: 1s}\n"
        + receivers.replace("http://pi.local:8336", webhook.url).replace("TOKEN", TOKENS["nas"]))
    with reserve_port() as port:
        address = "127.0.0.1:%d" % port.getsockname()[1]
        manager = webhook.daemon.spawn(
            "prometheus-alertmanager", f"--config.file={scratch}/am.yml",
            f"--storage.path={scratch}/am", f"--web.listen-address={address}",
            "--cluster.listen-address=")
        manager.wait_for_log("Listening on")

    def tell(**members):
        body = [{"labels": {"alertname": "DiskFull", "instance": "nas:9100"},
                 "annotations": {"summary": "2% left"}, **members}]
        request = urllib.request.Request(f"http://{address}/api/v2/alerts",
                                         json.dumps(body).encode(),
                                         {"Content-Type": "application/json"})
        urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request).close()

    tell()
    assert wait_for(lambda: alerts_shown(webhook)) == [("DiskFull nas", "2% left", "critical")]
    tell(endsAt=datetime.now(timezone.utc).isoformat())
    wait_for(lambda: not alerts_shown(webhook))
