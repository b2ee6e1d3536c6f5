/* put FACTOR NAME VALUE...: puts readings through libtriplane, and prints how each is shown. */
#include <stdio.h>
#include <stdlib.h>
#include <triplane.h>

int main(int argc, char **argv)
{
	struct triplane *panel = triplane_create();
	const struct triplane_readings *all = NULL;

	if (triplane_connect(panel, NULL, "put") == 0) {
		for (int i = 2; i + 1 < argc; i += 2)
			triplane_put_detailed(panel, argv[i],
					      &(struct triplane_put_details){
						      { TRIPLANE_PUT_VALUE | TRIPLANE_PUT_MULTIPLY,
							.value = argv[i + 1] },
						      .multiply = strtod(argv[1], NULL),
					      });
		if (triplane_commit(panel, TRIPLANE_WAIT_APPLIED) == 0)
			all = triplane_get_readings(panel, TRIPLANE_READINGS_DETAILS);
	}
	for (size_t i = 0; all && i < all->count; i++)
		puts(triplane_reading_get_details(all->readings[i])->shown);
	if (!all)
		fprintf(stderr, "%s\n", triplane_error_text(panel));
	triplane_destroy(panel);
	return !all;
}
