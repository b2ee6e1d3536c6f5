/* The entry point of every Check suite. */
#include <stdlib.h>

#include "tests/support/suite.h"

int test_rounds(int usual)
{
	const char *percent = getenv("TRIPLANE_ROUNDS_PERCENT");
	int rounds = percent ? (int)(usual * strtol(percent, NULL, 10) / 100) : usual;

	return rounds > 0 ? rounds : 1;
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
