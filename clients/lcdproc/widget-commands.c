/* widget_add, widget_del and widget_set. */
#include <string.h>

#include "clients/lcdproc/commands.h"

#define MAX_FRAME_DEPTH 8
#define INVALID_COORDINATES "Invalid coordinates"

static const struct syntax {
	const char *name;
	/* A letter for each word of widget_set, as read_word() takes them. */
	const char *words;
	int optional;
	/* Whether "success" follows the complaint about a bad number. */
	bool always_succeeds;
} syntaxes[] = {
	[WIDGET_STRING] = { "string", "xyt", 0, false },
	[WIDGET_TITLE] = { "title", "t", 0, false },
	[WIDGET_HBAR] = { "hbar", "xyv", 0, true },
	[WIDGET_VBAR] = { "vbar", "xyv", 0, true },
	[WIDGET_PBAR] = { "pbar", "xywvte", 2, false },
	[WIDGET_ICON] = { "icon", "xyi", 0, false },
	[WIDGET_NUM] = { "num", "xn", 0, true },
	[WIDGET_SCROLLER] = { "scroller", "xyrbDst", 0, false },
	[WIDGET_FRAME] = { "frame", "xyrbwhds", 0, false },
};

/* What one widget_set says. */
struct setting {
	struct widget_values values;
	const char *text, *end_text;
};

static int find_type(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(syntaxes); i++)
		if (strcmp(syntaxes[i].name, name) == 0)
			return i;
	return -1;
}

/* Reads "-in FRAME", if that is what the words are. Returns a complaint, or NULL. */
static const char *find_frame(struct screen *screen, int count, char **words, struct widget **frame)
{
	if (!count || strcmp(word_option(words[0]), "in") != 0)
		return NULL;
	if (count < 2)
		return "Specify a frame to place widget in";
	*frame = widget_find(&screen->widgets, words[1]);
	if (!*frame || (*frame)->type != WIDGET_FRAME)
		return "Error finding frame";
	return (*frame)->depth >= MAX_FRAME_DEPTH ? "Frames are nested too deeply" : NULL;
}

void command_widget_add(struct client *client, int count, char **words)
{
	struct screen *screen = screen_find(client, words[0]);
	int type = find_type(words[2]);
	struct widget *frame = NULL;
	const char *complaint;

	if (!screen)
		complaint = "Invalid screen id";
	else if (type < 0)
		complaint = "Invalid widget type";
	else
		complaint = find_frame(screen, count - 3, words + 3, &frame);

	/* LCDd takes an id twice, and the first widget is the one that can be set. */
	if (complaint)
		client_send(client, "huh? %s", complaint);
	else if (widget_find(&screen->widgets, words[1]) ||
		 widget_create(screen, frame, words[1], type))
		client_send(client, "success");
}

void command_widget_del(struct client *client, int count, char **words)
{
	struct screen *screen = screen_find(client, words[0]);
	struct widget *widget = screen ? widget_find(&screen->widgets, words[1]) : NULL;

	(void)count;
	if (!widget) {
		client_send(client, "huh? Invalid %s id", screen ? "widget" : "screen");
		return;
	}
	widget_destroy(screen, widget);
	client_send(client, "success");
}

/* Each reader returns a complaint, or NULL. */

static const char *read_unsigned(const char *word, int *value, const char *complaint)
{
	*value = word_number(word);
	return word[0] >= '0' && word[0] <= '9' ? NULL : complaint;
}

static const char *read_direction(const char *word, char *direction, const char *allowed)
{
	*direction = word[0];
	return word[0] && strchr(allowed, word[0]) ? NULL : "Invalid direction";
}

static const char *read_word(struct setting *setting, char letter, const char *word)
{
	struct widget_values *values = &setting->values;

	switch (letter) {
	case 'x':
		return read_unsigned(word, &values->x, INVALID_COORDINATES);
	case 'y':
		return read_unsigned(word, &values->y, INVALID_COORDINATES);
	case 'r':
		return read_unsigned(word, &values->right, INVALID_COORDINATES);
	case 'b':
		return read_unsigned(word, &values->bottom, INVALID_COORDINATES);
	case 'w':
		return read_unsigned(word, &values->width, INVALID_COORDINATES);
	case 'h':
		return read_unsigned(word, &values->height, INVALID_COORDINATES);
	case 'n':
		return read_unsigned(word, &values->value, "Invalid number");
	case 'd':
		return read_direction(word, &values->direction, "hv");
	case 'D':
		return read_direction(word, &values->direction, "hvm");
	case 'i':
		values->icon = icon_find(word);
		return values->icon ? NULL : "Invalid icon name";
	case 'v':
		values->value = word_number(word);
		return NULL;
	case 's':
		values->speed = word_number(word);
		return NULL;
	case 't':
		setting->text = word;
		return NULL;
	default:
		setting->end_text = word;
		return NULL;
	}
}

static void set_widget(struct client *client, struct widget *widget, int count, char **words)
{
	const struct syntax *syntax = &syntaxes[widget->type];
	struct setting setting = { .text = "", .end_text = "" };
	int most = strlen(syntax->words);

	if (count > most || count < most - syntax->optional) {
		client_send(client, "huh? Wrong number of arguments");
		return;
	}
	for (int i = 0; i < count; i++) {
		const char *complaint = read_word(&setting, syntax->words[i], words[i]);

		if (complaint) {
			client_send(client, "huh? %s%s", complaint,
				    syntax->always_succeeds ? "\nsuccess" : "");
			return;
		}
	}
	if (strchr(syntax->words, 't') && !client_set_string(client, &widget->text, setting.text))
		return;
	if (strchr(syntax->words, 'e') &&
	    !client_set_string(client, &widget->end_text, setting.end_text))
		return;
	widget->values = setting.values;
	client_send(client, "success");
}

void command_widget_set(struct client *client, int count, char **words)
{
	struct screen *screen = screen_find(client, words[0]);
	struct widget *widget = screen ? widget_find(&screen->widgets, words[1]) : NULL;

	if (!widget) {
		client_send(client, "huh? Unknown %s id", screen ? "widget" : "screen");
		return;
	}
	set_widget(client, widget, count - 2, words + 2);
	screen->changed = true;
}
