triplane-mqtt(1)

# NAME

triplane-mqtt - show MQTT messages on a Triplane panel

# SYNOPSIS

*triplane-mqtt* [_option_]...

# DESCRIPTION

*triplane-mqtt* connects one panel to an MQTT broker, and announces it to Home
Assistant. It waits for a broker or a daemon that is not there, and connects
again after either restarts. Retained messages then restore the panel. What it
drew stays when it exits, as kept surfaces named *mqtt-*_name_.

# OPTIONS

*--server* _path_|[tls://]_host_:_port_
	The daemon. The default is *$TRIPLANE_SERVER*, or its usual socket.

*--broker* _host_[:_port_]
	The default is localhost, at port 1883, or 8883 with TLS. It may start with
	mqtt://, or with mqtts:// for TLS.

*--id* _name_
	This panel's name, which no other on the broker may have: up to 64 letters,
	digits, hyphens and underscores. The default is the host name.

*--group* _name_
	A group that the panel is in. It may be given 32 times. Of two groups'
	retained messages for one surface, the later group's wins.

*--prefix* _topic_
	The start of every topic. The default is triplane.

*--user* _name_, *--password-file* _file_
	The password is the file's first line that is not empty. The default file is
	the systemd credential *password*, which the service loads from
	_/etc/triplane/mqtt-password_.

*--tls*, *--ca-file* _file_
	Use TLS, and trust the system's authorities, or only those in a PEM file.

*--cert-file* _file_, *--key-file* _file_
	Use TLS, and show this certificate. Its key must have no passphrase, and by
	default is the systemd credential *key*.

*--discovery-prefix* _topic_, *--no-discovery*
	Where Home Assistant looks, by default homeassistant; or tell it nothing.

*--no-input*
	Do not publish keys and touches.

*--sources* _file_
	Show each section of a sources file that has a *topic* as a reading. The file
	is read again when it is saved, and on SIGHUP. After a mistake, the last good
	file stays in use. *triplane-collect*(1) takes the other sections.

*--optional-sources* _file_
	The same, but start even if the file is missing or has a mistake. A later
	*--sources* replaces it.

*--map* _name_=_topic_[#_field_]
	Show a sensor's own topic as the reading _name_, with no file. In _topic_, +
	is any one level. _field_ is a member of its JSON, such as temperature or
	ENERGY.Power. Without it, the whole payload is the value. It may be given many
	times.

*--label*, *--unit*, *--icon*, *--as*, *--min*, *--max*, *--screen*, *--stale*,
*--multiply*, *--decimals*, *--words*, *--warn*, *--critical*, *--level*, *--span*, *--ttl*
	For the reading of the *--map* before them, as for *triplane put*.

*--help*, *--version*
	Print that, and exit.

# TOPICS

It takes these, after _prefix_/_id_/, _prefix_/_group_/ or _prefix_/all/:

*put*/_name_
	The value of a reading, which *triplane-tiles*(1) shows. An empty payload
	drops the reading.

*text*, *bar*, *graph*, *image*, *notify*, each perhaps followed by /_name_
	Text, a number, a number to add, a picture as bytes or base64, and a notice.
	An empty payload removes the surface. Pictures have the formats and limits
	of *triplane image*. Of an animation, only the first frame is shown.

*remove*
	The name of one of those surfaces.

*screen*
	A screen to pin, or auto, next or previous.

*backlight*, *power*
	on or off.

*contrast*
	0 to 100, or default.

A payload that starts with { is JSON, whose members follow the options of
*triplane*(1). They are listed in _/usr/share/doc/triplane-daemon/mqtt.md_.

After _prefix_/_id_/ it publishes *availability*, *state*, *key* and *touch*,
and on *status* the reason why a message was refused. On *retained* it keeps a
list of the retained messages that it has shown.

# ENVIRONMENT

*TRIPLANE_SERVER*
	The default for *--server*.

*TRIPLANE_TOKEN_FILE*
	A file that holds the token for a daemon that needs one.

*TRIPLANE_CA_FILE*
	For *tls://*, a PEM file with the daemon's certificate or its authority's.
	Without it, the system's authorities are trusted. See *triplane-tls-setup*(8).

# FILES

_/etc/default/triplane-mqtt_
	The service takes its options from *ARGS* in this file.

_/etc/triplane/sources.conf_
	The service shows the topics in this file, if it exists.

# EXIT STATUS

0 after SIGINT or SIGTERM, 1 if it cannot start, and 2 for wrong usage.

# EXAMPLES

```
triplane-mqtt --broker hub.local --id kitchen --group downstairs \\
    --map 'Hall=zigbee2mqtt/hall#temperature' --unit °C --stale 1h &
mosquitto_pub -h hub.local -t triplane/kitchen/put/Disk -m 73%
mosquitto_pub -h hub.local -t triplane/downstairs/notify -m 'Dinner'
mosquitto_pub -h hub.local -t triplane/kitchen/bar/tank -r \\
    -m '{"value": 64, "label": "Tank", "at": "bottom"}'
```

# SEE ALSO

*triplane*(1), *triplane-collect*(1), *triplane-tiles*(1), *triplaned*(8), *mosquitto_pub*(1)
