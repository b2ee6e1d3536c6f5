triplane-lcdproc(1)

# NAME

triplane-lcdproc - show LCDproc clients on the panel, in place of LCDd

# SYNOPSIS

*triplane-lcdproc* [_option_]...

# DESCRIPTION

*triplane-lcdproc* serves version 0.3 of the LCDproc protocol, and prints its
address on standard output. Programs written for *LCDd*(8), such as *lcdproc*(1)
and *lcdexec*(1), work unchanged. Stop LCDd first: both use port 13666.

Each of a client's screens becomes a screen of the daemon, named
*lcdproc-*_id_, and takes turns with the others there. With *--at*, *--size* or
*--screen*, the clients' screens take turns in one rectangle instead.

Clients get the keys that they ask for, from the daemon's input devices. Escape
opens their menus.

*triplane-lcdproc* waits for a daemon that is not running, and answers clients
once it has reached one. They stay connected while the daemon restarts.

# OPTIONS

*--server* _path_|[tls://]_host_:_port_
	The daemon. The default is *$TRIPLANE_SERVER*, or else its usual socket.

*--listen* _host_:_port_
	Where clients connect. The default is 127.0.0.1:13666. Port 0 takes any
	free port. The protocol has no passwords: whoever can reach the port can
	draw, take keys and switch the backlight.

*--font* _name_[:_size_]
	Sets the size of a character cell. The default is the largest Terminus or
	fixed font in which the grid fits, or without *--grid*, 20 by 4 cells.

*--grid* _columns_*x*_rows_
	The size that clients are told, up to 256 each way. It is centred. The
	default is as many cells as fit. Some clients stop with an error on a large
	grid: mpdlcd on more than 4 rows, and Kodi on more than 20. For those, use
	*--grid 20x4*.

*--at* _x_,_y_|_anchor_, *--size* _width_*x*_height_
	The rectangle, written as for *triplane*(1). Without *--size* it is as
	large as the grid.

*--screen* _name_
	The daemon's screen that the rectangle is on. The default is every screen.

*--z* _n_
	Higher is on top of other programs' surfaces. The default is 0.

*--no-backlight*
	Ignore what clients ask of the backlight.

*--help*, *--version*
	Print that, and exit.

# ENVIRONMENT

*TRIPLANE_SERVER*
	The default for *--server*.

*TRIPLANE_TOKEN_FILE*
	A file that holds the token for a daemon that needs one.

*TRIPLANE_CA_FILE*
	For *tls://*, a PEM file with the daemon's certificate or its authority's.
	Without it, the system's authorities are trusted. See *triplane-tls-setup*(8).

# FILES

_/etc/default/triplane-lcdproc_
	The service takes its options from *ARGS* in this file.

# EXIT STATUS

0 after SIGINT or SIGTERM; 1 if it cannot listen, or at its start the daemon
refuses it, lacks the font or has no room for the grid; 2 for wrong usage.

# EXAMPLES

The CPU, memory and big clock screens, on the whole panel:

```
triplane-lcdproc &
lcdproc -f C M K
```

For mpdlcd, or any other client that was written for a small display:

```
triplane-lcdproc --grid 20x4
```

A 20 by 4 display in the bottom half:

```
triplane-lcdproc --grid 20x4 --at bottom --size 100%x50%
```

# SEE ALSO

*triplane*(1), *triplaned*(8), *lcdproc*(1), and lcdproc.md in the
documentation, which has the names of keys, the limits, and the differences from
LCDd.
