/*
 * Runs standard input against a 20x4 model, on a clock of its own, and prints the replies. A line
 * is a command, "!press KEY", or "!look", which prints the display and lets one tick pass.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/lcdproc/rig.h"

#define PRESS "!press "

int main(void)
{
	struct rig rig;
	char *line = NULL;
	size_t size = 0;

	rig_init(&rig, 20, 4);
	while (getline(&line, &size, stdin) > 0) {
		if (strcmp(line, "!look\n") == 0) {
			printf("|%s|\n", rig_look(&rig));
			fputs(rig_wait(&rig, 1), stdout);
		} else if (strncmp(line, PRESS, strlen(PRESS)) == 0) {
			fputs(rig_press(&rig, line + strlen(PRESS)), stdout);
		} else {
			fputs(rig_say(&rig, line), stdout);
		}
	}
	free(line);
	rig_finish(&rig);
	return 0;
}
