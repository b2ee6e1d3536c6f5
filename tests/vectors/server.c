#include "tests/vectors/server.h"

#include <check.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

/* Sends a byte at a time, since a message may arrive in any pieces. */
static bool play_line(int peer, const char *line)
{
	const char *digits = line + 1;

	for (;; digits += 2) {
		digits += strspn(digits, " ");
		if (strchr("#\n", *digits))
			return true;

		unsigned char byte = strtoul((char[]){ digits[0], digits[1], 0 }, NULL, 16), got;

		if (line[0] == '<' ? write(peer, &byte, 1) != 1
				   : read(peer, &got, 1) != 1 || got != byte) {
			fprintf(stderr, "it differs at column %td of:\n%s", digits - line + 1,
				line);
			return false;
		}
	}
}

static bool play(int peer, FILE *file, const char *conversation)
{
	char line[256], name[32] = "", more;

	while (fgets(line, sizeof(line), file)) {
		if (sscanf(line, "== %31s", name) == 1 || (line[0] != '<' && line[0] != '>'))
			continue;
		if ((strcmp(name, "hello") == 0 || strcmp(name, conversation) == 0) &&
		    !play_line(peer, line))
			return false;
	}
	return read(peer, &more, 1) == 0;
}

void server_start(struct server *server, const char *conversation)
{
	const char *source = getenv("TRIPLANE_SOURCE");
	int listener = socket(AF_UNIX, SOCK_STREAM, 0);
	char path[PATH_MAX];
	FILE *file;

	snprintf(path, sizeof(path), "%s/tests/vectors/wire.txt", source ? source : ".");
	file = fopen(path, "r");
	ck_assert_msg(file, "cannot open %s", path);

	*server = (struct server){ "/tmp/triplane-XXXXXX", .address.sun_family = AF_UNIX };
	ck_assert_ptr_nonnull(mkdtemp(server->folder));
	snprintf(server->address.sun_path, sizeof(server->address.sun_path), "%s/sock",
		 server->folder);
	ck_assert_int_eq(
		bind(listener, (struct sockaddr *)&server->address, sizeof(server->address)), 0);
	ck_assert_int_eq(listen(listener, 1), 0);
	server->pid = fork();
	ck_assert_int_ge(server->pid, 0);
	if (server->pid == 0)
		_exit(play(accept(listener, NULL, NULL), file, conversation) ? 0 : 1);
	close(listener);
	fclose(file);
}

void server_finish(struct server *server)
{
	int status;

	ck_assert_int_eq(waitpid(server->pid, &status, 0), server->pid);
	unlink(server->address.sun_path);
	rmdir(server->folder);
	ck_assert_msg(status == 0, "the client did not send what wire.txt says");
}
