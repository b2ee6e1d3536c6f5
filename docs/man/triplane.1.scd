triplane(1)

# NAME

triplane - show values, text and pictures on a Triplane panel

# SYNOPSIS

*triplane* [*--server* _SERVER_] _COMMAND_ [_OPTION_]... [_ARGUMENT_]...

# DESCRIPTION

There are two ways to show something. *put* reports a _reading_, a named value,
and *triplane-tiles*(1) finds it a place. The drawing commands let you choose
the place yourself.

A drawing command makes a _kept surface_: a named picture that stays on the
panel after the command has ended. It replaces any surface of that name, which
by default is the command's, and warns if that takes a surface off another
screen. A command that changes the scene returns once the panel is up to date.
On a slow panel, such as e-paper, it returns at once if the next refresh is more
than 5 seconds away, and says on standard error when its picture will appear.
There, *put* never waits.

Options may come before or after arguments, as *--at 8,16* or *--at=8,16*.
Negative numbers are arguments; put *--* before other text that starts with a
dash. Fonts and margins follow the size of the panel unless they are given.

*tail*, *term*, a marquee, an animation, a stream of frames, and *bar* and
*graph* on standard input keep running. They draw again after the daemon
restarts, and end when they find that their surface has been removed or
replaced. What they last drew stays.

*--server* _SERVER_
	The daemon: a socket's path, _HOST:PORT_ or *tls://*_HOST:PORT_.

*--help*, *--version*
	After a command, *--help* shows its options and examples.

# READINGS

*put* _NAME_ _VALUE_|*-*
	Makes or changes a reading. The value is a number, with or without a unit
	(21.5°C, 73%), a part of a total (19/58 GB), or any text, which keeps its line
	ends and tabs. Past 1,024 bytes it is cut. An empty value or a
	word such as "unavailable" (see "Input") shows as --. The daemon keeps the
	reading, with its age and its last 320 numbers, through a restart. Each user
	or token has its own names. If no program is showing readings, *put* says
	how to start one. It also warns if a bar or a graph is given text.

	With *-*, each line of standard input is the next value. For *--as list*, a
	value is all the lines up to an empty line or the end of the input. An empty
	line is no value, unless another line or the end follows at once. Input with
	no text at all is no value too.

	After the daemon restarts, *put* sends the last value again, with its age.
	That value stays when the input ends or *put* is stopped, so give *--stale*
	to see that a sensor has failed.

	Options given once are remembered, and *put* with no value changes only
	them. To forget one, give it as ''; for *--as*, *--min* and *--max*, as auto;
	and for *--stale* and *--ttl*, as 0. _/usr/share/doc/triplane-daemon/readings.md_
	has the rules in full. The options from *--multiply* on, and the styles from
	*list* on, need a daemon of version 1.2 or later.

	*--label* _TEXT_, *--unit* _TEXT_, *--icon* _NAME_
		What to show in place of the name, after a number, and before the
		label. *--label ''* shows no label; to show the name again, give it as the
		label. *triplane-tiles --icons* lists the icons.

	*--as* auto|text|bar|graph|list|duration|time|age
		*auto* shows a percentage, a part of a total, or a number with *--max*
		as a bar, and the rest as text. *list* keeps lines, and aligns columns
		that are separated by tabs. *duration* shows seconds as 3d 4h. *time* and
		*age* take ISO 8601 or seconds since 1970, and show 14:05 or 12m ago.

	*--min* _NUMBER_, *--max* _NUMBER_
		The range of a bar or a graph.

	*--screen* _NAME_
		The screen that it is on.

	*--stale* _SECONDS_
		Marks the value as old, with its age, if no other comes for this long.

	*--multiply* _NUMBER_, *--decimals* _N_|auto
		Multiplies the number, and shows it with 0 to 9 digits after the point.
		By default it is shown as it was written, but a long fraction is rounded.

	*--words* _FROM_=_TO_,...
		Shows other words, as in 'OL=Mains, OB=Battery'.

	*--warn* _WHEN_, *--critical* _WHEN_
		_WHEN_ is one or more of *above* _N_, *below* _N_ and a word, with commas
		between, as one argument: 'below 5, above 30'. A bare number is *above* _N_.
		Limits apply to the multiplied number, and a word matches before or after
		*--words*. A warning is marked. A reading that becomes critical also raises
		an _alarm_: the panel lights up and shows its page.

	*--level* ok|warning|critical
		Sets the level directly. The worse of this and the limits counts.

	*--span* _DURATION_
		Shows a graph that covers this time, such as 24h, however often values
		come.

	*--ttl* _SECONDS_
		Drops the reading after this long. A new value does not start the time
		again, unless it has *--ttl* too.

*readings* [*--json*]
	Lists everyone's readings, as they are shown. After the age it says whether
	one is stale, a warning or critical.

*drop* _NAME_...|*--all*
	Removes all the readings named or, if one is missing, none.

# DRAWING

*text* [_TEXT_|*-*]
	Shows the words given, or standard input once that has ended; *tail* follows
	a stream. The surface is as large as the text, which wraps at the edge of
	the panel. Text that does not fit gets a smaller font, and then ends in an
	ellipsis. Chinese needs a box at least 16 pixels high to be read well.

	*--align* left|center|right, *--valign* top|middle|bottom
		By default text follows its anchor, and lies in the middle of an
		inverse or bordered box.

	*--no-wrap*
		Cuts long lines short.

	*--marquee*, *--speed* _PIXELS_
		Scrolls a line that is too long, at so many pixels a second. Returns
		at once if the line fits. A marquee that replaces one with the same
		text goes on from the same place. It does not move while it is hidden.
		The line may have up to 4 KiB, which is the daemon's limits.text.

	*--native*
		Uses the controller's character ROM, which costs far fewer bus
		cycles. The surface covers the panel, at z -1 so that others show above
		it; the text keeps to the whole cells within *--at* and *--size*.
		Screenshots show it in a stand-in font. A SED1335's cells are 8 pixels
		high, which is too low for most Chinese: leave *--native* out for that.

	*--cursor* none|line|block|blinking-line|blinking-block
		Puts the hardware cursor after native text.

*tail*
	Shows the end of standard input as it comes, as a terminal does: carriage
	returns, cursor movements and clearing the screen all work. Colours are
	dropped. Lines wrap between words, and are cut at 1000 columns. Input of any
	speed and length is read in fixed memory, and drawn up to 20 times a second.
	Takes *--no-wrap*, *--native* and *--cursor*.

*term* -- _COMMAND_...
	Runs a program, such as *top*, *htop* or *watch*, on a terminal that has as
	many characters as fit the surface. With *--font tiny*, a 320x240 panel has
	80 by 40. Inverse, underline and line drawing are shown, and bold where a
	character is at least 5 pixels wide. A light background colour is shown as
	inverse. Takes *--native*, which has no bold or underline, and *--cursor*.
	Like a terminal, it fills its cells from left to right, so use *tail* for
	Hebrew, Arabic and Indic text.

	The program gets no keyboard input, and its TERM is xterm-256color. If the
	locale is not UTF-8, or is not installed, the program gets C.UTF-8, unless
	*--encoding* is given. *term* ends with the program, and with its exit status. If *term* ends first, the
	program gets SIGHUP, and SIGKILL two seconds later.

*notify* _TEXT_|*-*
	Shows a centred box over every screen. It fills a small panel, unless
	*--at* or *--size* places it. Notices queue, and each has its whole time: 5
	to 30 seconds by its length, or *--ttl*. They are named
	notify-_N_; to *show*, *hide* and *remove*, "notify" is all of them. With
	*--name*, a notice replaces the last of that name.

	A text that does not fit is shown in pages, which share its *--ttl*. Each
	page is a surface. *show*, *hide* and *remove* act on all the pages of a
	named notice.

	If the panel is off, *notify* warns that the notice was not seen.

	*--title* _TEXT_
		A heading.

	*--urgent*
		Goes before other notices, and blinks.

*bar* _VALUE_|*-*
	Shows a value, or each value that standard input gives. The range is 0 to
	100 percent by default. In another range, a value with a % is a share of
	it. With no value (see "Input"), the bar is empty and says --.

	*--direction* right|left|up|down
		The way the bar grows. By default, along its longer side.

*graph* [_VALUE_]
	Adds one point to a kept graph, which holds the last 640. Options given
	once are remembered, so later calls need only *--name* and the value. Calls
	may run at the same time. Without _VALUE_, starts a new graph and plots
	standard input, one number a line. An end of the range that is not given
	follows the values. A word for no value leaves a gap.

	*--style* area|line|bars, *--points* _N_
		How the values are drawn, and how many span the width. Without
		*--points*, the first values spread over the width and later ones
		scroll; when standard input ends, all of them are shown.

	*--reset*
		Forgets the earlier values and options.

*qr* _TEXT_|*-*
	Shows a QR code, as large as there is room for. Text beyond ASCII is marked
	as UTF-8, so that readers need not guess.

*image* _FILE_|*-*
	Shows a PNG, JPEG, GIF, WebP, SVG, BMP, ICO, XBM or PNM, known by its
	content. An animated GIF, PNG or WebP plays, and so does a stream of PNM or
	JPEG frames (MJPEG). A photograph's orientation is followed.

	Dark parts become ink. On an OLED, light parts do, so that a photograph is
	not a negative. Transparent parts get no ink. On every panel, the black of
	a 1-bit file is ink, and so is the shape of an icon that has one colour on
	transparency. *--inverse* gives the opposite. In an XBM file a 1 is black,
	unless Pillow wrote the file.

	A damaged file leaves the panel as it was. One that lacks only its end
	marker is shown, with a warning. A picture is refused if it has more than
	64 megapixels or needs more than 128 MiB of memory. A progressive colour
	JPEG reaches that at about 20 to 40 megapixels, and a WebP or BMP at about
	12 to 28.

	An SVG is drawn at the size that is shown. Its links to other files and to
	the network are not followed. It may have 4 MiB, and take 15 seconds of
	processor time to draw. Of an ICO, the size that best suits the box is
	used.

	SVG needs the Debian package librsvg2-bin, WebP needs libwebpdemux2, and
	BMP and ICO need libgdk-pixbuf-2.0-0.

	*--scale* auto|fit|fill|crop
		The box is *--size*, or else the panel. *auto* shows a picture that
		fits pixel for pixel, and shrinks a larger one. *fit* also enlarges,
		*fill* covers the box, and *crop* cuts without scaling.

	*--dither* auto|threshold|ordered|diffusion, *--threshold* _N_
		*auto* is diffusion, or ordered for moving pictures. A threshold
		makes the greys below _N_, out of 255, black and the others white.
		*threshold* gives a small icon the cleanest edges.

	*--fps* _N_, *--once*
		Plays at that rate; plays an animation only once. A file of JPEG frames
		plays at 25 frames a second by default.

*test-pattern*
	Shows a frame round the edge, a square at the top left, diagonals, a
	circle, greys, and a slope with one dot for each data line.

## Where and when

*--name* _NAME_
	The surface to make or replace.

*--at* _X_,_Y_|_ANCHOR_
	An anchor is center, left, right, top, bottom, top-left, top-right,
	bottom-left or bottom-right. _X_ and _Y_ are each pixels, a percentage of
	the panel, both (50%+4), or an edge with an offset (right-4,bottom). A
	negative number puts a part of the surface beyond the left or the top edge.
	The default is 0,0.

*--size* _WxH_
	Each is pixels, a percentage, both (100%-20), or auto. Boxes in percent meet
	exactly, unless one is placed a percentage away from the right, the bottom or
	the center (right-30%). Place such a box from the left or the top.

*--z* _N_
	Higher is on top; of two equals, the newer. The default is 0.

*--blend* opaque|or|xor
	Whether the surface covers, adds ink to, or inverts what is under it.

*--blink*, *--hidden*
	Blinks; starts hidden.

*--ttl* _SECONDS_
	Removes the surface after that long. Units may be given: 500ms, 2m, 1h. 0
	is never. New input starts the time again.

*--screen* _NAME_
	Puts the surface on one screen. Without this it is on all of them.

*--priority* _N_|hidden|background|normal|foreground|alert, *--dwell* _SECONDS_
	Of that screen. The screens of the highest priority in use take turns, each
	for its dwell. The names stand for 0, 64, 128, 160 and 192.

## Looks

*--font* _NAME_[:_SIZE_], *--font-size* _N_|fit, *--bold*
	_NAME_ is one that *triplane fonts* lists, a family such as 'DejaVu Sans', or
	the name of a font's file. _SIZE_ and _N_ are the height of a line in pixels.
	_SIZE_ may also be an em size, such as 8em, which other programs call the
	font size. For *text*, *fit* is the largest size that needs no wrapping.
	*--bold* applies where no font is named.

*--inverse*, *--border*
	Swaps ink and blank; draws a frame.

*--label* _TEXT_
	Names a bar or a graph, or captions a QR code.

*--min* _NUMBER_, *--max* _NUMBER_, *--unit* _TEXT_, *--reading* _TEXT_
	The range of a bar or a graph, the unit of its value, and text to show in
	place of that value.

*--stale* _SECONDS_
	If no other value comes for this long, a bar or a graph turns grey and says
	"was" before its value, even when the command has ended. Unlike *--ttl*, it
	keeps a graph's values and options.

## Input

Text is UTF-8 in any locale. A byte-order mark, UTF-16 and CRLF are recognised.
Colours and other terminal escapes are dropped from text, labels and titles.

Numbers may be written 42, 42%, 42.5, 42,5 or 4.2e1. One that could be read two
ways, such as 1,234, is refused. A bar or a graph with no *--unit* takes the
unit of its first value, as in 21.5°C. The units that readings.md lists are
converted (2 kW to 2000 W), and any other unit is refused.

These words, in any case, mean that there is no value: unavailable, unknown,
undefined, null, nil, none, nan, inf, n/a, --, and a spreadsheet's errors such
as #N/A. Any other word, or an empty argument, is an error, but a bar or a graph
then also shows no value in place of its old one. A batch with such an error
changes nothing. On standard input, a line that is not a number is reported, and
the exit status is then 1. No value is shown until the next number comes.

*--column* _N_|_NAME_
	For *bar* and *graph*: standard input is a CSV table, and the values are in
	this column, counted from 1 or named by its heading. Columns are separated
	by commas, semicolons, tabs, | or spaces, and may be quoted. A title, headings
	and a row named Total, Sum or Average are skipped. An empty cell is no
	value. Without *--column*, 1,20 is read as 1.2, with a warning.

	Between spaces, as *free* and *df* print, a value must stand under its
	heading; any other row is refused. A number such as 1.200 is 1200 after a
	number with a decimal comma. Between semicolons it is refused until another
	number has shown which mark the table uses. If a later number shows that
	earlier ones were misread, the graph starts again.

	A first row such as Month,2025 is headings. So is Shop,2025, with a warning,
	unless it is the only row, or the next row has the same name, or it is under
	other headings and the next value is of a like size.

*--encoding* _NAME_
	Of standard input and of text in arguments: gbk, big5, latin-1, or any
	other that *iconv*(1) knows. Without it, invalid UTF-8 is an error, though
	*tail* and *term* show a mark.

# SURFACES AND SCREENS

*show*, *hide*, *remove* _NAME_...|*--all* [*--screen* _NAME_]
	Acts on all the surfaces named or, if one is missing, on none. *--all*
	skips other users' surfaces.

*set* _NAME_
	Changes a surface without drawing it again. Takes *--at*, *--z*, *--blend*,
	*--blink*, *--no-blink*, *--ttl* and *--screen*, where '' is every screen.

*screen* [_NAME_|*--auto*|*--next*|*--previous*]
	Pins a screen, so that it stays on the panel; ends the pin; or goes to the
	next or previous screen. Only an alert or an alarm replaces a pinned screen.
	With *--priority* or *--dwell*, sets those and does not pin. Alone, prints the
	name of the screen that is shown.

*list* [*--json*]
	Lists the surfaces, from the bottom up, and the screens.

# THE PANEL

*screenshot* _FILE_|*-*
	Saves the picture as PNG or binary PBM, by the name or by *--format*
	png|pbm. *--glass* reads the simulated glass rather than the scene, and
	*--dark* takes the dark phase of the blink.

*watch* [*--once*] [*--glass*] [*--caption* _TEXT_]
	Shows the panel in the terminal, in half blocks or, where the window
	is too small for those, in braille. Into a pipe, prints each new picture.
	A caption goes under the picture, and may have several lines.

*events* [*--json*] [*--claim*] [*--screen* _NAME_]
	Prints a line for each event. _SURFACE_ is the topmost kept surface where a
	touch came down, or - for none, and _X_ and _Y_ are measured from its
	corner. *--claim* keeps keys from switching screens. With *--screen*, keys
	and touches count only while that screen is shown.

```
	key down|repeat|up KEY_NAME CODE
	touch down|move|up SURFACE X Y
	screen shown NAME
```

*calibrate* [*--reset*]
	Shows five targets to touch, fits the touch screen to the picture, and
	prints the line for *triplane.conf*(5) that makes that permanent. It gives up
	after a minute without a touch. *--reset* goes back to the daemon's setting.

*stats* [*--json*]
	Shows what each hardware layer holds, and the bus cycles sent.

*fonts* [*--json*]
	Lists the fonts and their sizes. For a scalable font that is made of square
	pixels, these are the sizes at which it is sharp.

*backlight* on|off, *power* on|off
	Switches the backlight or the panel. The scene is kept.

*contrast* _PERCENT_|default
	Sets the contrast of an LCD or the brightness of an OLED, from 0 to 100. It
	is an error on a panel whose contrast is set by a potentiometer, such as a
	SED1335 or an ST7920.

*reinit*
	Sets the controller up again and sends it the whole picture.

# BATCHES

*batch* [_FILE_] reads one command a line, from _FILE_ or standard input, and
runs them over one connection. Changes appear together at each *commit*, and at
the end. The first bad line ends the batch, and nothing since the last commit is
shown. Questions such as *screenshot* see what has been committed.

Words are quoted as in the shell, but nothing is expanded. In double quotes, \\n
is a new line. A word that starts with # starts a comment. Any command that does
not keep running or read standard input may be used, and so may these:

*commit*, *discard*, *sleep* _SECONDS_
	Shows or forgets the changes so far; waits.

*surface*, *open* _NAME_
	Makes a blank surface, named "batch" by default, or opens a kept one.
	*surface* takes the options of "Where and when", or *--native* for a grid
	of characters.

The rest draw on the surface last made or opened, or else on a new one that
covers the panel. They take *--ink* set|clear|invert.

*clear*, *clip* [_X Y W H_]
	Blanks the surface; confines drawing until the next commit.

*pixel* _X Y_, *line* _X Y X Y_, *polyline* _X Y X Y_...
	A polyline has up to 1024 points.

*rect* _X Y W H_, *circle* _X Y RADIUS_
	Outlined, or filled with *--fill*.

*pattern* _X Y W H_ _PERCENT_%|_HEX_
	Fills with a grey, or with 8 rows of 8 pixels.

*bitmap* _X Y W H HEX_...
	Rows of whole bytes, the leftmost pixel in the top bit. *--ink* copy draws
	the blank pixels too.

*scroll* _X Y W H DX DY_, *scroll* _ROWS_
	Moves the pixels in a rectangle, or a grid's text up.

*write* _X Y TEXT_
	Draws text, with *--font*, *--align* and *--valign*, and within a box with
	*--size*. On a grid, _X_ and _Y_ count cells, and *--inverse* applies.

*cursor* _X Y STYLE_, *glyph* _N HEX_...
	Places a grid's cursor; defines its character U+E000 + _N_, one or two
	cells wide.

# JSON

Each value is an object on one line. Later versions may add members and types
of event, but will change none. A name or a number that is absent is null.

*list*
	_surfaces_: name, screen, x, y, width, height, z, blend, visible, shown,
	blink, input, native, queue, ttl_ms, owner, client. A surface is _shown_ if
	it is in the picture now. _queue_ is a notice's rank, or 0. _ttl_ms_ is the
	time left, or null.

	_screens_: name, priority, dwell_ms, shown, pinned.

*readings*
	_readings_: name, value, number, age_ms, stale, label, unit, icon, as, min,
	max, screen, stale_ms, owner, history, shown, level, no_label, multiply,
	decimals, words, warn, critical, span_ms, ttl_ms. _value_ is the text as it was
	put, and _number_ the number in it, multiplied. _shown_ is the text on the
	panel, with its unit. _level_ is ok, warning or critical, and is at least
	warning for a value that is missing or stale. _history_ has the oldest number first, and null for a gap.

*stats*
	One member, a number or a string, for each line of the plain form.

*fonts*
	_fonts_: name, sizes. Most fonts that scale have none.

*events*
	_type_ and _screen_. A "key" adds action, key and code. A "touch" adds
	action, surface, x, y, panel_x and panel_y.

# ENVIRONMENT

*TRIPLANE_SERVER*
	The default for *--server*. Without it, a daemon that you started yourself
	is tried first, and then the service, at _/run/triplane/triplane.sock_.

*TRIPLANE_TOKEN_FILE*
	A file with the token, for a daemon that wants one.

*TRIPLANE_CA_FILE*
	For *tls://*, a PEM file with the daemon's certificate or its authority's.
	Without it, the system's authorities are trusted. See
	*triplane-tls-setup*(8).

*NO_COLOR*
	Makes *watch* use the terminal's own colours.

# EXIT STATUS

0 when done, 1 when it failed, and 2 for wrong usage. *term* gives the status of
its program.

# EXAMPLES

```
triplane put 'Living room' 21.5°C --icon thermometer --stale 10m
triplane put Disk 73% --warn 80 --critical 95
mpc current | triplane put Playing - --screen music
triplane text --name title --size 100%x12% --inverse --bold Workshop
triplane bar --at bottom --label Disk 42%
triplane graph --name outside --screen weather --at 0,14% --unit °C 21.5
journalctl -f | triplane tail --screen log --at 0,14%
triplane term --screen top -- htop
triplane notify --urgent 'The door is open'
```

# SEE ALSO

*triplaned*(8), *triplane-tiles*(1), *triplane-collect*(1), *triplane-webhook*(1),
*triplane-mqtt*(1), *triplane-status*(1), *triplane-web*(1)
