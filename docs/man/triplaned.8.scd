triplaned(8)

# NAME

triplaned - display server for SED1335 and ST7920 graphic LCDs

# SYNOPSIS

*triplaned* [_option_]...

# DESCRIPTION

*triplaned* lets many programs share one monochrome panel. They draw on their own
surfaces over a Unix or TCP socket; it stacks the surfaces and sends the panel
only what changed. It stays in the foreground and logs to standard error.

With no settings it simulates a 320x240 panel, which *triplane watch* shows.

# OPTIONS

Options override the config file. *triplane.conf*(5) describes the settings.

*-c*, *--config* _file_
	Read settings from _file_. Use _/dev/null_ to read none.

*--panel* _name_
	Set *panel.model*.

*--bus* sim|gpio|spi
	Set *panel.bus*.

*--socket* _path_
	Set *listen.socket*.

*--tcp* _host_:_port_
	Set *listen.tcp*. May be repeated.

*--state-dir* _dir_
	Set *state.dir*.

*--set* _section_._key_=_value_
	Set any setting. May be repeated.

*--trace* _file_
	Write every bus cycle to _file_; see *TRACE FORMAT*.

*-v*, *--verbose*
	Set *log.level* to debug.

*--check-config*
	Check the settings and exit. No pin is touched.

*--wiring*
	Print the module pin, buffer, BCM number and header pin of each wire, and
	exit. No pin is touched.

*--self-test*
	Toggle each line slowly enough for a meter, and exit. Where the bus can
	read, also test the panel's memory and name a stuck or shorted line. Stop
	the service and its socket first, since it holds the pins.

*-h*, *--help*
	Print a summary with examples.

*-V*, *--version*
	Print the version.

# SIGNALS

*SIGHUP*
	Reload the settings and tokens. A file with a mistake changes nothing.

*SIGTERM*, *SIGINT*
	Save the kept surfaces and exit.

# TRACE FORMAT

Each byte is two hex digits, and one bus cycle.

```
RESET        the reset line was pulsed
C 46         command write
D 00 10      parameter or data writes
R 3C         data reads
S 40         status reads
FRAME        an update is complete
# text       comment
```

# FILES

_/etc/triplane/triplane.conf_
	The settings.

_/run/triplane/triplane.sock_
	The service's socket, open to the group *triplane*.

_/run/triplane/triplane.sock.state/_
	Kept surfaces and screens.

# EXIT STATUS

0 on success, 1 on failure, 2 on wrong usage.

# SEE ALSO

*triplane*(1), *triplane.conf*(5)
