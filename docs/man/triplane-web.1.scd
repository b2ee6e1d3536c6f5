triplane-web(1)

# NAME

triplane-web - show the panel in a browser

# SYNOPSIS

*triplane-web* [*--server* _server_] [*--listen* _host_:_port_] [*--allow-host* _name_]...

# DESCRIPTION

*triplane-web* serves one page, and prints its address on standard output. The
page shows the panel as it changes, with its screens and surfaces, what each
hardware layer holds, the readings with their ages and levels, and the bus
cycles a second. Point at a surface's row to see where it is.
An OLED is shown as light dots on black.

The picture blinks as fast as the panel does. A layer that the controller blinks
by itself blinks on the page too.

The page can change nothing, and loads nothing from anywhere else. It follows up
to 25 frames a second; a slow browser misses frames and delays nobody. Up to 64
pages can be open. While none is, the daemon is asked nothing.

*triplane-web* waits for a daemon that is not running, and the page reconnects
when either of them restarts.

# OPTIONS

*--server* _path_|[tls://]_host_:_port_
	The daemon. The default is *$TRIPLANE_SERVER*, or else its usual socket.

*--listen* _host_:_port_
	Where to serve. The default is 127.0.0.1:8335. Port 0 takes any free port.

*--allow-host* _name_
	Also answer under this host name, such as that of a reverse proxy. May be
	repeated.

*--help*, *--version*
	Print that, and exit.

# ACCESS

There is no password and no encryption: whoever can reach the port can see the
panel. To look from another machine, leave the server on loopback and use a
tunnel:

	ssh -L 8335:127.0.0.1:8335 pi.local

Any web site can point a name of its own at your machine, so a request gets
status 403 unless its Host header is one of these, with any port:

- *localhost* or a loopback address
- the host of *--listen*, or a name given to *--allow-host*
- when listening beyond loopback: any IP address, or the machine's own name,
  bare or in *.local*

# PATHS

*/*
	The page. For an LCD, add *#blue* or *#grey* for glass of that colour.

*/screenshot.png*
	The picture that *triplane screenshot* gives, with ink as black on any
	panel. Status 503 while there is no daemon.

*/events*
	Server-sent events for the page. Their form may change between versions;
	scripts should use *triplane list --json* and *triplane stats --json*.

# ENVIRONMENT

*TRIPLANE_SERVER*
	The default for *--server*.

*TRIPLANE_TOKEN_FILE*
	A file that holds the token for a daemon that needs one.

*TRIPLANE_CA_FILE*
	For *tls://*, a PEM file with the daemon's certificate or its authority's.
	Without it, the system's authorities are trusted. See *triplane-tls-setup*(8).

# FILES

_/etc/default/triplane-web_
	The service takes its options from *ARGS* in this file.

# EXIT STATUS

0 after SIGINT or SIGTERM, 1 if it cannot listen, 2 for wrong usage.

# SEE ALSO

*triplane*(1), *triplane-status*(1), *triplaned*(8)
