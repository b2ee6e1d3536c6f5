#include "clients/web/assets.h"

#include <string.h>

#include "common/macros.h"

/* Made from page/ by the build: an array for each file, named after it. */
#include "clients/web/page.inc"

static const struct asset assets[] = {
	{ "/", "text/html; charset=utf-8", index_html, sizeof(index_html) },
	{ "/icon.svg", "image/svg+xml", icon_svg, sizeof(icon_svg) },
	{ "/lcd.js", "text/javascript; charset=utf-8", lcd_js, sizeof(lcd_js) },
	{ "/page.js", "text/javascript; charset=utf-8", page_js, sizeof(page_js) },
	{ "/style.css", "text/css; charset=utf-8", style_css, sizeof(style_css) },
};

const struct asset *asset_find(const char *path)
{
	for (size_t i = 0; i < ARRAY_SIZE(assets); i++)
		if (strcmp(path, assets[i].path) == 0)
			return &assets[i];
	return NULL;
}
