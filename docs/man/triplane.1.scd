triplane(1)

# NAME

triplane - draw on a Triplane panel from the shell

# SYNOPSIS

*triplane* [*--server* _PATH_|_HOST_:_PORT_] _COMMAND_ [_OPTION_]... [_ARGUMENT_]...

# DESCRIPTION

A drawing command makes a _kept surface_: a named picture that stays on the
panel after the command has ended. It replaces any surface of that name, which
by default is the command's. A command that changes the scene returns once the
panel is up to date.

Options may come before or after arguments, as *--at 8,16* or *--at=8,16*.
Negative numbers are arguments; put *--* before other text that starts with a
dash. Fonts and margins follow the size of the panel unless they are given.

*tail*, a marquee, an animation, a stream of frames, and *bar* and *graph* on
standard input keep running. They draw again after the daemon restarts, and end
when they find that their surface has been removed or replaced. What they last
drew stays.

*--server* _PATH_|_HOST_:_PORT_
	The daemon's socket or address.

*--help*, *--version*
	After a command, *--help* shows its options and examples.

# DRAWING

*text* [_TEXT_|*-*]
	Shows the words given, or standard input once that has ended; *tail* follows
	a stream. The surface is as large as the text, which wraps at the edge of
	the panel. Text that does not fit goes to small print, and then ends in an
	ellipsis. Terminal escapes are dropped. Chinese needs a box at least 16
	pixels high.

	*--align* left|center|right, *--valign* top|middle|bottom
		By default text follows its anchor, and lies in the middle of an
		inverse or bordered box.

	*--no-wrap*
		Cuts long lines short.

	*--marquee*, *--speed* _PIXELS_
		Scrolls a line that is too long, at so many pixels a second. Returns
		at once if the line fits.

	*--native*
		Uses the controller's character ROM, which costs far fewer bus
		cycles. The surface covers the panel, at z -1 so that others show above
		it; the text keeps to the whole cells within *--at* and *--size*.
		Screenshots show it in a stand-in font. A SED1335's cells are 8 pixels
		high, which is too low for most Chinese: leave *--native* out for that.

	*--cursor* none|line|block|blinking-line|blinking-block
		Puts the hardware cursor after native text.

*tail*
	Shows the latest whole lines of standard input. Escapes and control
	characters are dropped, tabs are expanded, and text after a carriage return
	replaces its line.
	Lines are cut at 1000 columns. A flood is read at full speed in
	fixed memory, and drawn 20 times a second. Takes *--no-wrap*, *--native*
	and *--cursor*.

*notify* _TEXT_|*-*
	Shows a centred box over every screen. Notices queue, and each has its
	whole time: 5 to 30 seconds by its length, or *--ttl*. They are named
	notify-_N_; to *show*, *hide* and *remove*, "notify" is all of them. With
	*--name*, a notice replaces the last of that name.

	*--title* _TEXT_
		A heading.

	*--urgent*
		Goes before other notices, and blinks.

*bar* _VALUE_|*-*
	Shows a value, or each value that standard input gives. The range is 0 to
	100 percent by default. In another range, a value with a % is a share of
	it.

	*--direction* right|left|up|down
		The way the bar grows. By default, along its longer side.

*graph* [_VALUE_]
	Adds one point to a kept graph, which holds the last 640. Options given
	once are remembered, so later calls need only *--name* and the value. Calls
	may run at the same time. With no value, starts a new graph and plots
	standard input, one number a line. An end of the range that is not given
	follows the values.

	*--style* area|line|bars, *--points* _N_
		How the values are drawn, and how many span the width. Without
		*--points*, the first values spread over the width and later ones
		scroll; when standard input ends, all that are held are shown.

	*--reset*
		Forgets the earlier values and options.

*qr* _TEXT_|*-*
	Shows a QR code, as large as there is room for. Text beyond ASCII is marked
	as UTF-8, so that readers need not guess.

*image* _FILE_|*-*
	Shows a PNG, JPEG, GIF or PNM of up to 64 megapixels, known by its content.
	Transparency is white, and a photograph's orientation is followed. An
	animated GIF plays, and so does a stream of PNM frames. A damaged file
	leaves the panel as it was.

	*--scale* auto|fit|fill|crop
		The box is *--size*, or else the panel. *auto* shows a picture that
		fits pixel for pixel, and shrinks a larger one. *fit* also enlarges,
		*fill* covers the box, and *crop* cuts without scaling.

	*--dither* auto|threshold|ordered|diffusion, *--threshold* _N_
		*auto* is diffusion, or ordered for moving pictures. A threshold
		makes ink of the greys below _N_, out of 255.

	*--fps* _N_, *--once*
		Plays at that rate; plays an animation only once.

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
	negative number hangs the surface off the left or the top. The default is
	0,0.

*--size* _WxH_
	Each is pixels, a percentage, both (100%-20), or auto.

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
	A font that *triplane fonts* lists, and the height of a line in pixels. For
	*text*, *fit* is the largest size that needs no wrapping. *--bold* applies
	where no font is named.

*--inverse*, *--border*
	Swaps ink and blank; draws a frame.

*--label* _TEXT_
	Names a bar or a graph, or captions a QR code.

*--min* _NUMBER_, *--max* _NUMBER_, *--unit* _TEXT_, *--reading* _TEXT_
	The range of a bar or a graph, the unit of its value, and text to show in
	place of that value.

## Input

Text is UTF-8 in any locale. A byte-order mark, UTF-16 and CRLF are recognised.
Numbers may be written 42, 42%, 42.5, 42,5 or 4.2e1; one that could be read two
ways, such as 1,234, is refused. On standard input, a line that is not a number
is reported and passed over, and the exit status is then 1.

*--encoding* _NAME_
	Of standard input and of text in arguments: gbk, big5, latin-1, or any
	other that *iconv*(1) knows. Without it, invalid UTF-8 is an error, though
	*tail* warns and shows a mark.

# SURFACES AND SCREENS

*show*, *hide*, *remove* _NAME_...|*--all* [*--screen* _NAME_]
	Acts on all the surfaces named or, if one is missing, on none. *--all*
	passes over other users' surfaces.

*set* _NAME_
	Changes a surface without drawing it again. Takes *--at*, *--z*, *--blend*,
	*--blink*, *--no-blink*, *--ttl* and *--screen*, where '' is every screen.

*screen* [_NAME_|*--auto*|*--next*|*--previous*]
	Pins a screen, ends the pin, or steps. Only an alert goes over a pin. With
	*--priority* or *--dwell*, sets those and does not pin. Alone, prints the
	name of the screen that is shown.

*list* [*--json*]
	Lists the surfaces, from the bottom up, and the screens.

# THE PANEL

*screenshot* _FILE_|*-*
	Saves the picture as PNG or binary PBM, by the name or by *--format*
	png|pbm. *--glass* reads the simulated glass rather than the scene, and
	*--dark* takes the dark phase of the blink.

*watch* [*--once*] [*--glass*] [*--caption* _TEXT_]
	Shows the live panel in the terminal, in half blocks or, where the window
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
	Lists the fonts and their sizes.

*backlight* on|off, *power* on|off
	Switches the backlight or the panel. The scene is kept.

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
of event, but will change none. A name that is absent is null.

*list*
	_surfaces_: name, screen, x, y, width, height, z, blend, visible, shown,
	blink, input, native, queue, ttl_ms, owner, client. A surface is _shown_ if
	it is in the picture now. _queue_ is a notice's rank, or 0. _ttl_ms_ is the
	time left, or null.

	_screens_: name, priority, dwell_ms, shown, pinned.

*stats*
	One member, a number or a string, for each line of the plain form.

*fonts*
	_fonts_: name, sizes. A font that scales, or is a file of one size, has none.

*events*
	_type_ and _screen_. A "key" adds action, key and code. A "touch" adds
	action, surface, x, y, panel_x and panel_y.

# ENVIRONMENT

*TRIPLANE_SERVER*
	The default for *--server*. Without it, a daemon that you started yourself
	is tried first, and then the service, at _/run/triplane/triplane.sock_.

*TRIPLANE_TOKEN_FILE*
	A file with the token, for a daemon that wants one.

*NO_COLOR*
	Makes *watch* use the terminal's own colours.

# EXIT STATUS

0 when done, 1 when it failed, and 2 for wrong usage.

# EXAMPLES

```
triplane text --name title --size 100%x12% --inverse --bold Workshop
triplane bar --at bottom --label Disk 42%
triplane graph --name outside --screen weather --at 0,14% --unit °C 21.5
journalctl -f | triplane tail --screen log --at 0,14%
triplane notify --urgent 'The door is open'
```

# SEE ALSO

*triplaned*(8), *triplane-status*(1), *triplane-web*(1)
