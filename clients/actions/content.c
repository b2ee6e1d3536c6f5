#include "clients/actions/content.h"

#include <string.h>

#include "common/text/utf8.h"

/* Text follows its anchor, and sits in the middle of a box that can be seen or that it fills. */
static unsigned int alignment(const struct options *options, const struct widget *widget)
{
	static const unsigned int across[] = { TRIPLANE_TEXT_LEFT, TRIPLANE_TEXT_CENTER,
					       TRIPLANE_TEXT_RIGHT };
	static const unsigned int down[] = { TRIPLANE_TEXT_TOP, TRIPLANE_TEXT_MIDDLE,
					     TRIPLANE_TEXT_BOTTOM };
	unsigned int horizontal = across[options->geometry.horizontal.anchor];
	unsigned int vertical = down[options->geometry.vertical.anchor];

	/* Native text has no box to be in the middle of. */
	if (!options_has(options, OPTION_NATIVE) &&
	    (widget->inverse || widget->border || widget->font_size == WIDGET_FONT_FIT))
		vertical = TRIPLANE_TEXT_MIDDLE;
	if (options_has(options, OPTION_ALIGN))
		horizontal = options->number[OPTION_ALIGN];
	if (options_has(options, OPTION_VALIGN))
		vertical = options->number[OPTION_VALIGN];
	return horizontal | vertical;
}

int content_init(struct content *content, enum widget_kind kind, const struct options *options,
		 struct error *error)
{
	struct widget *widget = &content->widget;

	*content = (struct content){ 0 };
	*widget = (struct widget){
		.kind = kind,
		.font = options->text[OPTION_FONT],
		.font_size = options->number[OPTION_FONT_SIZE],
		.bold = options_has(options, OPTION_BOLD),
		.inverse = options_has(options, OPTION_INVERSE),
		.border = options_has(options, OPTION_BORDER),
		.text = "",
		.no_wrap = options_has(options, OPTION_NO_WRAP),
		.marquee = options_has(options, OPTION_MARQUEE),
		.range = options->range,
		.direction = options->number[OPTION_DIRECTION],
		.points = options->number[OPTION_POINTS],
		.style = options->number[OPTION_STYLE],
		.urgent = options_has(options, OPTION_URGENT),
	};
	widget->align = alignment(options, widget);
	if (options_decode(options, kind == WIDGET_NOTICE ? OPTION_TITLE : OPTION_LABEL,
			   &content->label, &widget->label, error) < 0 ||
	    options_decode(options, OPTION_UNIT, &content->unit, &widget->unit, error) < 0)
		return -1;
	return options_decode(options, OPTION_READING, &content->reading, &widget->reading, error);
}

void content_finish(struct content *content)
{
	buffer_finish(&content->text);
	buffer_finish(&content->label);
	buffer_finish(&content->unit);
	buffer_finish(&content->reading);
}

bool content_shorten(char *text, size_t most, const char *ending)
{
	if (strlen(text) <= most || most < strlen(ending))
		return false;
	memcpy(text + utf8_boundary(text, most - strlen(ending)), ending, strlen(ending) + 1);
	return true;
}
