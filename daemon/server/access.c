#include "daemon/server/access.h"

#include <pwd.h>
#include <stdio.h>
#include <string.h>

#include "common/text/printable.h"
#include "common/text/similar.h"
#include "common/value/number.h"

/* What follows `prefix`, or NULL. */
static const char *after(const char *text, const char *prefix)
{
	size_t size = strlen(prefix);

	return strncasecmp(text, prefix, size) == 0 ? text + size + strspn(text + size, " ") : NULL;
}

static bool has_token(const struct tokens *tokens, const char *name)
{
	for (size_t i = 0; tokens_name(tokens, i); i++)
		if (strcmp(tokens_name(tokens, i), name) == 0)
			return true;
	return false;
}

/* Each fills in the owner's name, and returns whether there is such an owner. */

static bool find_token(char owner[NAME_SIZE], const struct tokens *tokens, const char *name)
{
	snprintf(owner, NAME_SIZE, "token:%s", name);
	return has_token(tokens, name);
}

static bool find_user(char owner[NAME_SIZE], const char *name)
{
	const struct passwd *user = getpwnam(name);

	if (user)
		snprintf(owner, NAME_SIZE, "uid:%u", user->pw_uid);
	return user;
}

static bool find_uid(char owner[NAME_SIZE], const char *text)
{
	struct error error;
	int64_t uid;

	if (number_parse_integer(text, 0, UINT32_MAX, &uid, &error) < 0)
		return find_user(owner, text);
	snprintf(owner, NAME_SIZE, "uid:%u", (uid_t)uid);
	return getpwuid((uid_t)uid);
}

/* A token comes first, so that a name keeps its meaning when such a user is added. */
static bool find_owner(char owner[NAME_SIZE], const char *item, const struct tokens *tokens)
{
	if (find_token(owner, tokens, item))
		return true;
	if (after(item, "token:"))
		return find_token(owner, tokens, after(item, "token:"));
	if (after(item, "user:"))
		return find_user(owner, after(item, "user:"));
	if (after(item, "uid:"))
		return find_uid(owner, after(item, "uid:"));
	if (strcasecmp(item, "tcp") != 0)
		return find_user(owner, item);
	snprintf(owner, NAME_SIZE, "tcp");
	return tokens_empty(tokens);
}

static const char *find_near_token(const struct tokens *tokens, const char *item)
{
	const char *name;

	for (size_t i = 0; (name = tokens_name(tokens, i)); i++)
		if (similar_but_for_case(item, name) ||
		    similar_distance(item, name) <= (strlen(name) + 1) / 3)
			return name;
	return NULL;
}

static void warn_of_nobody(const char *item, const struct tokens *tokens, struct log *log)
{
	const char *near = find_near_token(tokens, item);
	char shown[NAME_SIZE], advice[NAME_SIZE] = "";

	if (after(item, "uid:"))
		snprintf(advice, sizeof(advice), "; \"id -u NAME\" prints a user's number");
	else if (strpbrk(item, "[] \t"))
		snprintf(advice, sizeof(advice), "; write a list with commas and no brackets");
	else if (near)
		snprintf(advice, sizeof(advice), "; did you mean %s?", near);
	else if (tokens_empty(tokens))
		snprintf(advice, sizeof(advice), "; no tokens are loaded (see listen.token_file)");
	log_warning(log, "access.draw_only: '%s' matches no token and no user%s",
		    printable_copy(shown, sizeof(shown), item), advice);
}

int access_init(struct access *access, const struct config_list *items, const struct tokens *tokens,
		struct log *log)
{
	int unknown = 0;

	access->count = items->count;
	for (size_t i = 0; i < items->count; i++) {
		const char *item = items->items[i];

		access->draw_only[i] = access->names[i];
		if (!find_owner(access->names[i], item, tokens)) {
			warn_of_nobody(item, tokens, log);
			unknown++;
		} else if (has_token(tokens, item) && getpwnam(item)) {
			log_warning(
				log,
				"access.draw_only: '%s' restricts the token, and not the user of "
				"that name; write token:%s, user:%s or both",
				item, item, item);
		}
	}
	return unknown;
}
