#include "clients/lcdproc/claims.h"

#include <libevdev/libevdev.h>
#include <string.h>
#include <strings.h>

#include "clients/lcdproc/keys.h"

#define PREFIX "KEY_"

/* Keys that stand for one of LCDd's, beside having a name of their own. */
static const struct alias {
	int code;
	const char *name;
} aliases[] = {
	{ KEY_ESC, "Escape" },	    { KEY_BACK, "Escape" },  { KEY_KPENTER, "Enter" },
	{ KEY_OK, "Enter" },	    { KEY_SELECT, "Enter" }, { KEY_SCROLLUP, "Up" },
	{ KEY_SCROLLDOWN, "Down" },
};

/* KEY_F1 is "F1" and BTN_0 is "BTN_0". NULL for a code that has no name. */
static const char *own_name(int code)
{
	const char *name = libevdev_event_code_get_name(EV_KEY, code);

	return name && strncmp(name, PREFIX, strlen(PREFIX)) == 0 ? name + strlen(PREFIX) : name;
}

static void want(void *data, const char *name)
{
	struct claims *wanted = data;

	for (size_t i = 0; i < ARRAY_SIZE(aliases); i++)
		if (strcasecmp(aliases[i].name, name) == 0)
			wanted->claimed[aliases[i].code] = true;
	for (int code = KEY_RESERVED + 1; code < KEY_CNT; code++) {
		const char *own = own_name(code);

		if (own && strcasecmp(own, name) == 0)
			wanted->claimed[code] = true;
	}
}

int claims_update(struct claims *claims, struct triplane *triplane, const struct model *model)
{
	struct claims wanted = { 0 };
	int result = 0;

	keys_list_wanted(model, want, &wanted);
	for (int code = 0; code < KEY_CNT; code++) {
		if (wanted.claimed[code] && !claims->claimed[code] &&
		    triplane_claim_key(triplane, code, NULL) < 0)
			result = -1;
		else if (!wanted.claimed[code] && claims->claimed[code])
			triplane_release_key(triplane, code, NULL);
	}
	*claims = wanted;
	return result;
}

void claims_press(struct model *model, int code)
{
	const char *own = own_name(code);

	if (own && keys_press(model, own))
		return;
	for (size_t i = 0; i < ARRAY_SIZE(aliases); i++)
		if (aliases[i].code == code)
			keys_press(model, aliases[i].name);
}
