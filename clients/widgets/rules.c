#include "clients/widgets/rules.h"

#include <string.h>

#include "common/value/number.h"

unsigned int rules_align(const struct geometry *geometry)
{
	static const unsigned int across[] = { TRIPLANE_TEXT_LEFT, TRIPLANE_TEXT_CENTER,
					       TRIPLANE_TEXT_RIGHT };

	return across[geometry->horizontal.anchor];
}

unsigned int rules_valign(const struct geometry *geometry, const struct widget *text)
{
	static const unsigned int down[] = { TRIPLANE_TEXT_TOP, TRIPLANE_TEXT_MIDDLE,
					     TRIPLANE_TEXT_BOTTOM };

	if (text->inverse || text->border || text->font_size == WIDGET_FONT_FIT)
		return TRIPLANE_TEXT_MIDDLE;
	return down[geometry->vertical.anchor];
}

int rules_set_bar(struct widget *bar, const char *text, struct error *error)
{
	struct number_reading reading;

	if (number_parse_measurement(text, bar->unit, &reading, error) < 0)
		return -1;
	bar->value = reading.value;
	if (strcmp(reading.unit, "%") == 0 && !(bar->unit && strcmp(bar->unit, "%") == 0))
		bar->value =
			bar->range.min + bar->value * ((bar->range.max - bar->range.min) / 100);
	return 0;
}
