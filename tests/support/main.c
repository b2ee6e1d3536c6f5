/* The entry point of every Check suite. */
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "tests/support/suite.h"

int test_rounds(int usual)
{
	const char *percent = getenv("TRIPLANE_ROUNDS_PERCENT");
	int rounds = percent ? (int)(usual * strtol(percent, NULL, 10) / 100) : usual;

	return rounds > 0 ? rounds : 1;
}

void test_skip(const char *reason)
{
	printf("Skipped: %s\n", reason);
	fflush(stdout);
}

bool test_find_peer_file(const char *pattern, int index, char path[PATH_MAX])
{
	const char *shared = getenv("TRIPLANE_SHARED"), *source = getenv("TRIPLANE_SOURCE");
	glob_t found;
	int size;

	if (shared)
		size = snprintf(path, PATH_MAX, "%s/peer-traces/", shared);
	else
		size = snprintf(path, PATH_MAX, "%s/../shared/peer-traces/", source ? source : ".");
	if (access(path, F_OK) < 0) {
		test_skip("there is no ../shared/peer-traces");
		return false;
	}
	snprintf(path + size, PATH_MAX - (size_t)size, "%s", pattern);
	ck_assert_msg(glob(path, 0, NULL, &found) == 0 && (size_t)index < found.gl_pathc,
		      "too few files match %s", path);
	snprintf(path, PATH_MAX, "%s", found.gl_pathv[index]);
	globfree(&found);
	return true;
}

int main(void)
{
	/* Only there to end a hang: sanitizers and emulators are far slower than Check's 4 s. */
	setenv("CK_DEFAULT_TIMEOUT", "300", 0);

	SRunner *runner = srunner_create(test_suite());

	srunner_run_all(runner, CK_ENV);
	int failed = srunner_ntests_failed(runner);
	srunner_free(runner);
	return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
