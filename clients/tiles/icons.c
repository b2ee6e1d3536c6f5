#include "clients/tiles/icons.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistr.h>

#define NAMES_PATH "/usr/share/fonts-font-awesome/scss/_variables.scss"

struct icon {
	char name[48], text[ICON_SIZE];
};

static const struct {
	const char *word, *name;
} words[] = {
	{ "alarm", "bell" },	     { "artist", "user" },
	{ "cpu", "microchip" },	     { "disk", "hdd-o" },
	{ "door", "sign-in" },	     { "energy", "bolt" },
	{ "fan", "refresh" },	     { "humidity", "tint" },
	{ "light", "lightbulb-o" },  { "memory", "th" },
	{ "network", "exchange" },   { "power", "bolt" },
	{ "pressure", "dashboard" }, { "rain", "umbrella" },
	{ "snow", "snowflake-o" },   { "temperature", "thermometer" },
	{ "time", "clock-o" },	     { "volume", "volume-up" },
	{ "water", "tint" },	     { "wind", "flag" },
};

int icons_read(struct icons *icons, FILE *file, struct error *error)
{
	char line[128], digits[5];

	while (fgets(line, sizeof(line), file)) {
		struct icon icon = { 0 };

		/* $fa-var-music: "\f001"; */
		if (sscanf(line, "$fa-var-%47[a-z0-9-]: \"\\%4[0-9a-f]", icon.name, digits) != 2 ||
		    u8_uctomb((uint8_t *)icon.text, strtoul(digits, NULL, 16), ICON_SIZE - 1) < 0)
			continue;
		if (!buffer_append(&icons->list, &icon, sizeof(icon)))
			return error_set(error, "out of memory");
	}
	return 0;
}

int icons_load(struct icons *icons, struct error *error)
{
	FILE *file = fopen(NAMES_PATH, "re");
	int result;

	if (!file)
		return error_set(error, "cannot open %s: %s; install fonts-font-awesome",
				 NAMES_PATH, strerror(errno));
	result = icons_read(icons, file, error);
	fclose(file);
	return result;
}

void icons_finish(struct icons *icons)
{
	buffer_finish(&icons->list);
}

static const struct icon *icon_at(const struct icons *icons, size_t index)
{
	const struct icon *list = (const struct icon *)icons->list.data;

	return index < icons->list.size / sizeof(*list) ? &list[index] : NULL;
}

static const struct icon *find(const struct icons *icons, const char *name, const char *ending)
{
	size_t size = strlen(name);
	const struct icon *icon;

	for (size_t i = 0; (icon = icon_at(icons, i)); i++)
		if (strncasecmp(icon->name, name, size) == 0 &&
		    strcmp(icon->name + size, ending) == 0)
			return icon;
	return NULL;
}

bool icons_find(const struct icons *icons, const char *name, char out[ICON_SIZE])
{
	size_t size = strlen(name);
	const struct icon *icon;

	out[0] = '\0';
	if (size < ICON_SIZE && u8_mbsnlen((const uint8_t *)name, size) == 1) {
		memcpy(out, name, size + 1);
		return true;
	}
	if (strncasecmp(name, "fa-", strlen("fa-")) == 0)
		name += strlen("fa-");
	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		if (strcasecmp(name, words[i].word) == 0)
			name = words[i].name;
	icon = find(icons, name, "");
	/* Some icons exist only as outlines: sun-o, clock-o. */
	if (!icon)
		icon = find(icons, name, "-o");
	if (icon)
		memcpy(out, icon->text, ICON_SIZE);
	return icon != NULL;
}

void icons_print(const struct icons *icons, FILE *out)
{
	const struct icon *icon;

	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		fprintf(out, "%s\n", words[i].word);
	for (size_t i = 0; (icon = icon_at(icons, i)); i++)
		fprintf(out, "%s\n", icon->name);
}
