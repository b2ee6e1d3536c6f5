triplaned(8)

# NAME

triplaned - display server for small monochrome displays

# SYNOPSIS

*triplaned* [_option_]...

# DESCRIPTION

*triplaned* lets many programs share one monochrome panel. They draw on their own
surfaces over a Unix socket, TCP or TLS; it stacks the surfaces and sends the panel
only what changed. It stays in the foreground and logs to standard error.

With no settings it simulates a 320x240 panel, which *triplane watch* shows.

# OPTIONS

Options override the config file. *triplane.conf*(5) describes the settings.

*-c*, *--config* _file_
	Read settings from _file_. Use _/dev/null_ to read none.

*--panel* _name_
	Set *panel.model*.

*--bus* sim|gpio|spi|i2c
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

*--detect*
	List the I2C and SPI buses and the kernel's displays, print config lines for
	what is found, and exit. On I2C, only the addresses of OLEDs are tried.

*--wiring*
	Print which wire goes where, and the lines that config.txt needs, and exit.
	No pin is touched.

*--self-test*
	Toggle each line slowly enough for a meter, and exit. Where the bus can
	read, also test the panel's memory and name a stuck or shorted line. On
	e-paper, check the BUSY line. Stop the service and its socket first, because
	the service uses the pins.

*-h*, *--help*
	Print a summary with examples.

*-V*, *--version*
	Print the version.

# SIGNALS

*SIGHUP*
	Reload the settings, the tokens and the TLS certificate. A file with a mistake changes nothing.

*SIGTERM*, *SIGINT*
	Save the kept surfaces and readings, and exit.

# TRACE FORMAT

Each byte is two hex digits, and one bus cycle. I2C addresses and control bytes
are not in the trace.

```
RESET        the reset line was pulsed
C 46         command write; on an OLED, its parameters too
D 00 10      parameter or data writes
R 3C         data reads
S 40         status reads
FRAME        an update is complete
# busy       the driver waited for e-paper's BUSY line
# text       comment
```

# FILES

_/etc/triplane/triplane.conf_
	The settings.

_/run/triplane/triplane.sock_
	The service's socket, open to the group *triplane*.

_/run/triplane/triplane.sock.state/_
	Kept surfaces, screens and readings, and when e-paper was last refreshed.

# EXIT STATUS

0 on success, 1 on failure, 2 on wrong usage.

# SEE ALSO

*triplane*(1), *triplane-tiles*(1), *triplane.conf*(5), *triplane-tls-setup*(8)
