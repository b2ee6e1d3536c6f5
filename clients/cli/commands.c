/* The table of commands, which drives parsing, batches and help. */
#include "clients/cli/commands.h"

#include <limits.h>

#define MANY INT_MAX
#define PLACED OPTION_NAME, OPTION_SIZE, OPTION_HIDDEN, OPTIONS_OF_SURFACE
/* What a widget takes here, and not in a message. */
#define TYPED OPTION_HIDDEN, OPTION_ENCODING
#define NATIVE OPTION_NATIVE, OPTION_CURSOR
#define SOME_SURFACES OPTION_LIST(OPTION_ALL, OPTION_SCREEN)

/* clang-format off */
const struct command commands[] = {
	{ "put", "NAME VALUE|-", "report a value, for triplane-tiles to lay out", run_put,
	  GROUP_READINGS, 1, MANY,
	  OPTION_LIST(OPTIONS_OF_PUT, OPTION_ENCODING), 0,
	  "triplane put 'Living room' 21.5°C --icon thermometer --stale 10m\n"
	  "triplane put Disk 73% --warn 80 --critical 'above 95'\n"
	  "triplane put Up \"$(cut -d' ' -f1 /proc/uptime)\" --as duration\n"
	  "mpc current | triplane put Playing - --screen music\n" },
	{ "readings", "", "list the readings", run_readings, GROUP_READINGS, 0, 0, OPTION_LIST(OPTION_JSON),
	  COMMAND_STAGES_NOTHING,
	  "triplane readings --json | jq -r '.readings[] | select(.stale).name'\n" },
	{ "drop", "NAME...", "remove readings", run_drop, GROUP_READINGS, 0, MANY, OPTION_LIST(OPTION_ALL), 0,
	  "triplane drop Disk 'Living room'\n" },

	{ "text", "[TEXT|-]", "show text", run_text, GROUP_DRAWING, 0, MANY,
	  OPTION_LIST(OPTIONS_OF_TEXT, TYPED, NATIVE, OPTION_MARQUEE, OPTION_SPEED), 0,
	  "triplane text 'Hello, world'\n"
	  "triplane text --name title --size 100%x12% --inverse --bold Workshop\n"
	  "date +%R | triplane text --font digits --font-size fit --at center -\n" },
	{ "image", "FILE|-", "show a picture or an icon, or play an animation", run_image,
	  GROUP_DRAWING, 1, 1,
	  OPTION_LIST(OPTIONS_OF_IMAGE, OPTION_HIDDEN, OPTION_FPS, OPTION_ONCE), 0,
	  "triplane image --scale fill photo.jpg\n"
	  "ffmpeg -re -i film.mp4 -f image2pipe -c:v pgm - | triplane image -\n" },
	{ "notify", "TEXT|-", "queue a notice over every screen", run_notify, GROUP_DRAWING, 1, MANY,
	  OPTION_LIST(OPTIONS_OF_NOTIFY, TYPED, OPTION_BORDER), 0,
	  "triplane notify 'Backup finished'\n"
	  "triplane notify --urgent --title Freezer --ttl 1m 'The door is open'\n" },
	{ "bar", "VALUE|-", "show a value as a bar", run_bar, GROUP_DRAWING, 1, 1,
	  OPTION_LIST(OPTIONS_OF_BAR, TYPED, OPTION_COLUMN), 0,
	  "triplane bar --label Disk 42%\n"
	  "triplane bar --label Tank --max 800 --unit l --direction up --at right 512\n" },
	{ "graph", "[VALUE]", "add a point to a graph, or plot standard input", run_graph,
	  GROUP_DRAWING, 0, 1, OPTION_LIST(OPTIONS_OF_GRAPH, TYPED, OPTION_COLUMN), 0,
	  "triplane graph --label Outside --unit °C 21.5\n"
	  "while sleep 1; do cut -d' ' -f1 /proc/loadavg; done | triplane graph\n"
	  "triplane graph --column Temperature < log.csv\n" },
	{ "qr", "TEXT|-", "show a QR code", run_qr, GROUP_DRAWING, 1, MANY,
	  OPTION_LIST(OPTIONS_OF_WIDGET, TYPED, OPTION_LABEL), 0,
	  "triplane qr --at center --label Guests 'WIFI:T:WPA;S:guests;P:secret;;'\n" },
	{ "tail", "", "follow standard input, as a terminal does", run_tail, GROUP_DRAWING, 0, 0,
	  OPTION_LIST(OPTIONS_OF_WIDGET, TYPED, NATIVE, OPTION_NO_WRAP), COMMAND_NOT_IN_BATCH,
	  "journalctl -f -o cat | triplane tail\n"
	  "dmesg -w | triplane tail --native --screen kernel\n" },
	{ "term", "-- COMMAND...", "run a program in a terminal on the panel", run_term, GROUP_DRAWING,
	  1, MANY, OPTION_LIST(OPTIONS_OF_WIDGET, TYPED, NATIVE), COMMAND_NOT_IN_BATCH,
	  "triplane term -- htop\n"
	  "triplane term --font tiny --screen disks -- watch -n 10 df -h\n" },
	{ "test-pattern", "", "show a picture that reveals wiring faults", run_test_pattern,
	  GROUP_DRAWING, 0, 0, OPTION_LIST(PLACED), 0, "triplane test-pattern --ttl 1m\n" },
	{ "batch", "[FILE]", "run many commands, and draw shapes, in one go", run_batch,
	  GROUP_DRAWING, 0, 1, OPTION_LIST(OPTION_ENCODING), COMMAND_NOT_IN_BATCH,
	  "triplane batch <<'END'\n"
	  "surface --name dial --size 41x41 --at center\n"
	  "circle 20 20 20\n"
	  "line 20 20 32 8\n"
	  "text --at bottom 'Boiler pressure'\n"
	  "commit\n"
	  "END\n" },

	{ "show", "NAME...", "show hidden surfaces", run_show, GROUP_SCENE, 0, MANY, SOME_SURFACES, 0,
	  "triplane show alarm\n" },
	{ "hide", "NAME...", "hide surfaces, and keep them", run_hide, GROUP_SCENE, 0, MANY,
	  SOME_SURFACES, 0, "triplane hide alarm\n" },
	{ "remove", "NAME...", "remove surfaces", run_remove, GROUP_SCENE, 0, MANY, SOME_SURFACES, 0,
	  "triplane remove text bar\n"
	  "triplane remove notify            # every notice\n"
	  "triplane remove --all --screen weather\n" },
	{ "set", "NAME", "move a surface, or change how it is shown", run_set, GROUP_SCENE, 1, 1,
	  OPTION_LIST(OPTIONS_OF_SURFACE, OPTION_NO_BLINK), 0,
	  "triplane set clock --at top-right --z 5\n" },
	{ "screen", "[NAME]", "pin a screen, set its turn, or name the one shown", run_screen,
	  GROUP_SCENE, 0, 1,
	  OPTION_LIST(OPTION_AUTO, OPTION_NEXT, OPTION_PREVIOUS, OPTION_PRIORITY, OPTION_DWELL), 0,
	  "triplane screen weather\n"
	  "triplane screen --auto\n"
	  "triplane screen weather --dwell 20   # does not pin it\n" },
	{ "list", "", "list the surfaces and screens", run_list, GROUP_SCENE, 0, 0, OPTION_LIST(OPTION_JSON),
	  COMMAND_STAGES_NOTHING, "triplane list --json | jq -r '.surfaces[].name'\n" },

	{ "screenshot", "FILE|-", "save the picture as .png or .pbm", run_screenshot, GROUP_PANEL,
	  1, 1, OPTION_LIST(OPTION_FORMAT, OPTION_GLASS, OPTION_DARK), COMMAND_STAGES_NOTHING,
	  "triplane screenshot panel.png\n" },
	{ "watch", "", "show the panel in this terminal, as it changes", run_watch, GROUP_PANEL, 0, 0,
	  OPTION_LIST(OPTION_ONCE, OPTION_GLASS, OPTION_CAPTION),
	  COMMAND_NOT_IN_BATCH | COMMAND_STAGES_NOTHING,
	  "triplane watch\n" },
	{ "events", "", "print keys, touches and changes of screen", run_events, GROUP_PANEL, 0, 0,
	  OPTION_LIST(OPTION_JSON, OPTION_CLAIM, OPTION_SCREEN),
	  COMMAND_NOT_IN_BATCH | COMMAND_STAGES_NOTHING,
	  "triplane events | while read -r type action what _; do\n"
	  "    [ \"$type $action $what\" = 'touch down lamp' ] && toggle-lamp\n"
	  "done\n" },
	{ "calibrate", "", "fit the touch screen to the picture", run_calibrate, GROUP_PANEL, 0, 0,
	  OPTION_LIST(OPTION_RESET), COMMAND_NOT_IN_BATCH | COMMAND_STAGES_NOTHING,
	  "triplane calibrate\n"
	  "triplane calibrate --reset   # back to the daemon's setting\n" },
	{ "stats", "", "show what the layers hold and the bus has sent", run_stats, GROUP_PANEL, 0, 0,
	  OPTION_LIST(OPTION_JSON), COMMAND_STAGES_NOTHING, "triplane stats --json | jq .cycles\n" },
	{ "fonts", "", "list the fonts", run_fonts, GROUP_PANEL, 0, 0, OPTION_LIST(OPTION_JSON),
	  COMMAND_STAGES_NOTHING, "triplane fonts | grep terminus\n" },
	{ "backlight", "on|off", "switch the backlight", run_backlight, GROUP_PANEL, 1, 1, 0, 0,
	  "triplane backlight off\n" },
	{ "contrast", "PERCENT", "set the contrast, or an OLED's brightness", run_contrast,
	  GROUP_PANEL, 1, 1, 0, 0,
	  "triplane contrast 10\n"
	  "triplane contrast default   # back to the panel's own\n" },
	{ "power", "on|off", "switch the panel; the scene is kept", run_power, GROUP_PANEL, 1, 1, 0, 0,
	  "triplane power off\n" },
	{ "reinit", "", "set up a garbled panel again", run_reinit, GROUP_PANEL, 0, 0, 0, 0,
	  "triplane reinit\n" },

	{ "commit", "", "show all the changes so far, at once", run_commit, GROUP_BATCH, 0, 0, 0,
	  COMMAND_STAGES_NOTHING, NULL },
	{ "discard", "", "forget the changes since the last commit", run_discard, GROUP_BATCH, 0, 0,
	  0, COMMAND_STAGES_NOTHING, NULL },
	{ "sleep", "SECONDS", "wait", run_sleep, GROUP_BATCH, 1, 1, 0, COMMAND_STAGES_NOTHING, NULL },
	{ "surface", "", "make a blank surface to draw on", run_surface, GROUP_BATCH, 0, 0,
	  OPTION_LIST(PLACED, OPTION_NATIVE), 0, NULL },
	{ "open", "NAME", "draw on what a kept surface holds", run_open, GROUP_BATCH, 1, 1, 0, 0,
	  NULL },

	{ "clear", "", "blank the surface, within its clip", run_clear, GROUP_PRIMITIVE, 0, 0, 0, 0,
	  NULL },
	{ "clip", "[X Y W H]", "confine drawing until the next commit", run_clip, GROUP_PRIMITIVE,
	  0, 4, 0, 0, NULL },
	{ "pixel", "X Y", "draw a pixel", run_pixel, GROUP_PRIMITIVE, 2, 2, OPTION_LIST(OPTION_INK), 0, NULL },
	{ "line", "X Y X Y", "draw a line", run_line, GROUP_PRIMITIVE, 4, 4, OPTION_LIST(OPTION_INK), 0, NULL },
	{ "polyline", "X Y X Y...", "draw joined lines", run_polyline, GROUP_PRIMITIVE, 4, MANY,
	  OPTION_LIST(OPTION_INK), 0, NULL },
	{ "rect", "X Y W H", "draw a rectangle", run_rect, GROUP_PRIMITIVE, 4, 4,
	  OPTION_LIST(OPTION_INK, OPTION_FILL), 0, NULL },
	{ "circle", "X Y RADIUS", "draw a circle", run_circle, GROUP_PRIMITIVE, 3, 3,
	  OPTION_LIST(OPTION_INK, OPTION_FILL), 0, NULL },
	{ "pattern", "X Y W H GREY", "fill with a grey (25%) or 8 rows in hex", run_pattern,
	  GROUP_PRIMITIVE, 5, 5, OPTION_LIST(OPTION_INK), 0, NULL },
	{ "bitmap", "X Y W H HEX...", "draw rows of whole bytes", run_bitmap, GROUP_PRIMITIVE, 5, MANY,
	  OPTION_LIST(OPTION_INK), 0, NULL },
	{ "scroll", "X Y W H DX DY", "move a rectangle's pixels, or a grid up by ROWS", run_scroll,
	  GROUP_PRIMITIVE, 1, 6, 0, 0, NULL },
	{ "write", "X Y TEXT", "draw text, or put it in a grid's cells", run_write, GROUP_PRIMITIVE,
	  3, MANY,
	  OPTION_LIST(OPTION_INK, OPTION_FONT, OPTION_SIZE, OPTION_ALIGN, OPTION_VALIGN,
		      OPTION_NO_WRAP, OPTION_INVERSE), 0,
	  NULL },
	{ "cursor", "X Y STYLE", "put a grid's cursor, in a style of --cursor", run_cursor,
	  GROUP_PRIMITIVE, 3, 3, 0, 0, NULL },
	{ "glyph", "N HEX...", "define a grid's character U+E000 + N", run_glyph, GROUP_PRIMITIVE,
	  2, MANY, 0, 0, NULL },
	{ 0 },
};
/* clang-format on */

int command_run(const struct command *command, struct session *session,
		const struct options *options, struct error *error)
{
	/* The daemon keeps a notice until a slow panel has shown it. */
	if (options->ttl_ms && command->run != run_notify)
		session->remarks.ttl_ms = options->ttl_ms;
	return command->run(session, options, error);
}
