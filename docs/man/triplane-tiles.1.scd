triplane-tiles(1)

# NAME

triplane-tiles - show readings on the panel, as tiles that it arranges itself

# SYNOPSIS

*triplane-tiles* [_option_]...

# DESCRIPTION

A reading is a named value that a program sends with *triplane put*.
*triplane-tiles* gives each reading a tile with an icon, a label and the value.
A percentage, or a number with *--max*, also has a bar. *put --as graph* shows
the history.

Tiles are in the order in which their readings were first put, as a list or a
grid, on as few pages as can be read. They keep their places as values change. A
text that is too long for its tile scrolls while it can be seen.

A reading with no value shows *--*. One that is past its *--stale* time shows an
hourglass and its age. A warning has a triangle. A critical tile is inverted, and
its triangle blinks. Its page is shown at once, and after that the other pages
have a blinking frame.

On an OLED the pages move by a pixel at intervals. On a slow panel, such as
e-paper, nothing scrolls or blinks, and each page shows its date and time.

A reading is on the screen that *put --screen* names, or else on *tiles*. Tiles
that do not fit go to further pages, on the screens _name_*-2*, _name_*-3* and so
on. All these screens take turns with any others. While _name_ is pinned, its
pages take turns on it. The surfaces are at z -1, under whatever else is on the
screen.

While there are no readings, it draws nothing and does not wake up. It waits for
a daemon that is not running, and draws again after one restarts. Its screens are
removed when it exits. If it hangs or loses its network, the daemon draws a
large X over each page within 35 seconds.

# OPTIONS

*--server* _path_|[*tls://*]_host_:_port_
	The daemon. The default is *$TRIPLANE_SERVER*, or else its usual socket.

*--layout* _file_
	The layout file. The default is _/etc/triplane/tiles.layout_, if it exists.

*--dwell* _seconds_
	How long each page stays. The default is the daemon's.

*--priority* _n_|_name_
	The screens' priority, as for *triplane*(1). The default is *normal*.

*--at* _position_, *--size* _width_*x*_height_
	Use only part of the panel. They are written as for *triplane*(1).

*--move-every* _seconds_
	How often the pages move by a pixel on an OLED. The default is 10 minutes.

*--icons*
	List the names that *put --icon* takes, and exit.

*--help*, *--version*
	Print that, and exit.

# LAYOUT FILE

The file is optional. Each screen has a section:

```
[tiles]
title = NAS
clock = yes
row = Disk * 2, Temperature
row = Received + Sent
```

*title* = _text_
	Shown in a line across the top.

*clock* = *yes*|*12-hour*|*no*
	The time, at the right of that line.

*seconds* = *yes*|*no*
	The time has seconds.

*row* = _tile_, ...
	One row of tiles. A tile is the name of a reading. _a_ *+* _b_ draws two
	readings in one graph. A tile that ends in *\** _n_ is _n_ times as wide as
	the others, up to 12. Put quotes around a name that has a comma, a
	plus or a star. _name_ *(*_owner_*)* chooses between two owners.

*slim* = _tile_, ...
	A row in which each label is beside its value.

*large* = _tile_, ...
	A row that takes the spare height, in the largest type that fits.

*no_label* = _name_, ...
	These tiles show no label.

*per_page* = _n_
	At most that many tiles on a page, which makes them larger.

*pages* = _n_
	At most that many pages. The last tiles are not shown.

*dwell* = _seconds_, *priority* = _n_|_name_
	As the options, for this screen.

The syntax is that of *triplane.conf*(5).

The file is read again when it is saved, and on SIGHUP. A mistake is logged with
its line, and the last good layout stays. At the start, a mistake ends the
program.

# ENVIRONMENT

*TRIPLANE_SERVER*, *TRIPLANE_TOKEN_FILE*, *TRIPLANE_CA_FILE*
	As for *triplane*(1).

*TZ*
	The clock's time zone, if it is not the machine's.

# FILES

_/etc/triplane/tiles.layout_
	The usual layout file.

_/etc/default/triplane-tiles_
	The service takes its options from *ARGS* in this file.

_/usr/share/fonts-font-awesome/scss/\_variables.scss_
	The names of the icons, from the package fonts-font-awesome. The daemon's
	machine needs that package too, for the font.

# EXIT STATUS

0 after SIGINT or SIGTERM, 1 if it cannot start, 2 for wrong usage.

# EXAMPLES

```
triplane put 'Living room' 21.5°C --icon thermometer --stale 10m
triplane put Disk 73%
mpc current | triplane put Playing - --screen music
```

# SEE ALSO

*triplane*(1), *triplane-collect*(1), *triplane-status*(1), *triplaned*(8)
