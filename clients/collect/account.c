#include "clients/collect/account.h"

#include <errno.h>
#include <grp.h>
#include <pwd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* What systemd gives a service, and the monitoring plug-ins. */
#define USUAL_PATH \
	"/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin:/usr/lib/nagios/plugins"

static int become(const struct passwd *user, struct error *error)
{
	if (initgroups(user->pw_name, user->pw_gid) < 0 || setgid(user->pw_gid) < 0 ||
	    setuid(user->pw_uid) < 0)
		return error_set(error, "cannot become the user %s: %s", user->pw_name,
				 strerror(errno));
	setenv("HOME", user->pw_dir, 1);
	setenv("USER", user->pw_name, 1);
	setenv("LOGNAME", user->pw_name, 1);
	unsetenv("XDG_STATE_HOME");
	unsetenv("PATH");
	return 0;
}

static int choose_user(const char *name, struct log *log, struct error *error)
{
	const struct passwd *user;

	if (!name && geteuid() != 0)
		return 0;
	user = getpwnam(name ? name : ACCOUNT_SERVICE_USER);
	if (!user && name)
		return error_set(error, "there is no user '%.80s'", name);
	if (!user)
		log_warning(log, "there is no user " ACCOUNT_SERVICE_USER
				 ", so commands run as root; choose a user with --user");
	return user && user->pw_uid != geteuid() ? become(user, error) : 0;
}

/* In other locales, commands translate their words and write numbers in other ways. */
static void set_locale(void)
{
	static const char *const names[] = {
		"LANGUAGE",   "LC_ALL",	     "LC_COLLATE", "LC_CTYPE",
		"LC_NUMERIC", "LC_MONETARY", "LC_TIME",	   "LC_MESSAGES",
	};

	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		unsetenv(names[i]);
	setenv("LANG", "C.UTF-8", 1);
}

static int extend_path(struct error *error)
{
	const char *own = getenv("PATH");
	char *path;

	if (asprintf(&path, "%s%s" USUAL_PATH, own ? own : "", own && *own ? ":" : "") < 0)
		return error_set(error, "out of memory");
	setenv("PATH", path, 1);
	free(path);
	return 0;
}

int account_enter(const char *user, struct log *log, struct error *error)
{
	if (choose_user(user, log, error) < 0)
		return -1;
	set_locale();
	return extend_path(error);
}

bool account_differs_from_service(void)
{
	const struct passwd *user = getpwnam(ACCOUNT_SERVICE_USER);

	return user && user->pw_uid != geteuid();
}
