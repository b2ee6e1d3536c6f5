/* Runs a command or a check through the shell, in a process group of its own. */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "clients/collect/fetch.h"
#include "clients/collect/shell.h"
#include "common/descriptor.h"
#include "common/text/printable.h"

/* Little at a time, so that a command that prints without end leaves time for the others. */
#define READ_SIZE 4096

struct output {
	uv_poll_t poll;
	/* -1 when closed. */
	int fd;
	struct buffer bytes;
};

struct command {
	struct fetch fetch;
	/* While it is running. */
	pid_t pid;
	uv_signal_t child_signal;
	uv_timer_t grace;
	struct output out, errors;
	int open_handles;
	bool is_running, is_aborted;
};

static void on_closed(uv_handle_t *handle)
{
	struct command *command = handle->data;

	command->fetch.is_busy = --command->open_handles > 0;
}

static void adopt(struct command *command, void *handle)
{
	((uv_handle_t *)handle)->data = command;
	command->open_handles++;
	command->fetch.is_busy = true;
}

static void close_output(struct output *output)
{
	if (output->fd < 0)
		return;
	uv_close((uv_handle_t *)&output->poll, on_closed);
	close(output->fd);
	output->fd = -1;
}

static void close_all(struct command *command)
{
	close_output(&command->out);
	close_output(&command->errors);
	buffer_finish(&command->out.bytes);
	buffer_finish(&command->errors.bytes);
	uv_close((uv_handle_t *)&command->grace, on_closed);
	uv_close((uv_handle_t *)&command->child_signal, on_closed);
}

static void on_grace_over(uv_timer_t *timer)
{
	struct command *command = timer->data;

	kill(-command->pid, SIGKILL);
	/* libuv drops signals when very many come at once, so one may have been missed. */
	raise(SIGCHLD);
}

static void command_abort(struct fetch *fetch)
{
	struct command *command = (struct command *)fetch;

	if (command->is_running && !command->is_aborted) {
		kill(-command->pid, SIGTERM);
		uv_timer_start(&command->grace, on_grace_over, FETCH_GRACE_MS, 0);
	}
	command->is_aborted = true;
}

static void give_up(struct command *command, const char *cause)
{
	struct error error;

	error_format(&error, 0, "%s", cause);
	command_abort(&command->fetch);
	close_output(&command->out);
	fetch_fail(&command->fetch, &error);
}

static void report_line(struct command *command, const uint8_t *line, size_t size)
{
	command->fetch.report(command->fetch.data,
			      &(struct fetched){ .data = line, .size = size, .is_line = true });
}

/* The bytes before `checked` have no line end. */
static void report_lines(struct command *command, size_t checked)
{
	struct buffer *bytes = &command->out.bytes;
	size_t start = 0;

	for (size_t at = checked; at < bytes->size; at++) {
		if (bytes->data[at] == '\n') {
			report_line(command, bytes->data + start, at - start);
			start = at + 1;
		}
	}
	buffer_consume(bytes, start);
}

/* Returns whether there may be more to read now. */
static bool read_output(struct command *command, struct output *output)
{
	struct buffer *bytes = &output->bytes;
	size_t before = bytes->size;
	uint8_t chunk[READ_SIZE];
	ssize_t size = output->fd < 0 ? 0 : read(output->fd, chunk, sizeof(chunk));

	if (size == 0 || (size < 0 && errno != EAGAIN && errno != EINTR))
		close_output(output);
	if (size <= 0 || command->is_aborted)
		return false;
	if (!buffer_append(bytes, chunk, size))
		give_up(command, "out of memory");
	else if (output == &command->errors)
		buffer_consume(bytes, bytes->size - MIN(bytes->size, READ_SIZE));
	else if (bytes->size > FETCH_MAX_SIZE)
		give_up(command, "the command printed more than " FETCH_MAX_SIZE_TEXT);
	else if (command->fetch.source->stream)
		report_lines(command, before);
	return true;
}

static void on_readable(uv_poll_t *poll, int status, int events)
{
	(void)status, (void)events;
	read_output(poll->data, CONTAINER_OF(poll, struct output, poll));
}

/* Of what it printed on standard error, or else on standard output. May be "". */
static const char *last_line(struct command *command)
{
	struct buffer *bytes =
		command->errors.bytes.size ? &command->errors.bytes : &command->out.bytes;
	char *text, *end;

	if (!buffer_append(bytes, "", 1))
		return "";
	text = (char *)bytes->data;
	end = text + printable_strip(text);
	while (end > text && strchr(" \t\n", end[-1]))
		*--end = '\0';
	end = strrchr(text, '\n');
	return end ? end + 1 : text;
}

/*
 * The shell too ends with 1 or 2, at a mistake in the command, but a plug-in prints its result. A
 * pipeline has the status of its last part, so one that prints only a complaint has failed too.
 */
static bool has_succeeded(const struct command *command, int status)
{
	if (command->fetch.source->kind == SOURCE_CHECK)
		return status <= TRIPLANE_LEVEL_CRITICAL && command->out.bytes.size > 0;
	return status == 0 && !command->fetch.source->stream &&
	       (command->out.bytes.size > 0 || command->errors.bytes.size == 0);
}

static void report_end(struct command *command, int status, int signal)
{
	struct fetch *fetch = &command->fetch;
	struct buffer *out = &command->out.bytes;
	struct error error;
	const char *line;

	if (!signal && has_succeeded(command, status)) {
		fetch->report(
			fetch->data,
			&(struct fetched){ .data = out->data, .size = out->size, .level = status });
		return;
	}
	line = last_line(command);
	error_format(&error, 0, "the command ended with %s %d%s%.200s",
		     signal ? "signal" : "status", signal ? signal : status, *line ? ": " : "",
		     line);
	fetch_fail(fetch, &error);
}

/* What has left the group could keep a pipe full for ever. */
static void drain(struct command *command, struct output *output)
{
	for (int turns = FETCH_MAX_SIZE / READ_SIZE; turns >= 0; turns--)
		if (!read_output(command, output))
			break;
}

static void on_child_signal(uv_signal_t *handle, int number)
{
	struct command *command = handle->data;
	int status;

	(void)number;
	if (!command->is_running || waitpid(command->pid, &status, WNOHANG) <= 0)
		return;
	command->is_running = false;
	kill(-command->pid, SIGKILL);
	drain(command, &command->out);
	drain(command, &command->errors);
	if (!command->is_aborted)
		report_end(command, WEXITSTATUS(status),
			   WIFSIGNALED(status) ? WTERMSIG(status) : 0);
	close_all(command);
}

/* Sets *end to the end that the command writes to, for the caller to close. */
static int open_output(struct command *command, struct output *output, int *end)
{
	int ends[2], result;

	if (pipe2(ends, O_CLOEXEC) < 0)
		return uv_translate_sys_error(errno);
	*end = descriptor_lift(ends[1]);
	result = *end < 0 ? UV_EMFILE : uv_poll_init(command->fetch.uv, &output->poll, ends[0]);
	if (result < 0) {
		close(ends[0]);
		return result;
	}
	adopt(command, &output->poll);
	output->fd = ends[0];
	return uv_poll_start(&output->poll, UV_READABLE, on_readable);
}

static int spawn(struct command *command)
{
	const struct source *source = command->fetch.source;
	int ends[] = { -1, -1 };
	int result = uv_signal_start(&command->child_signal, on_child_signal, SIGCHLD);

	if (result == 0)
		result = open_output(command, &command->out, &ends[0]);
	if (result == 0)
		result = open_output(command, &command->errors, &ends[1]);
	if (result == 0) {
		command->pid = shell_start(source->text, source->folder, ends[0], ends[1]);
		result = command->pid < 0 ? uv_translate_sys_error(errno) : 0;
	}
	for (size_t i = 0; i < ARRAY_SIZE(ends); i++)
		if (ends[i] >= 0)
			close(ends[i]);
	return result;
}

static void command_start(struct fetch *fetch, uint32_t timeout_ms)
{
	struct command *command = (struct command *)fetch;
	struct error error;
	int result;

	(void)timeout_ms;
	uv_timer_init(fetch->uv, &command->grace);
	adopt(command, &command->grace);
	uv_signal_init(fetch->uv, &command->child_signal);
	adopt(command, &command->child_signal);
	result = spawn(command);
	command->is_aborted = false;
	command->is_running = result == 0;
	if (result < 0) {
		close_all(command);
		error_format(&error, 0, "cannot start the command: %s", uv_strerror(result));
		fetch_fail(fetch, &error);
	}
}

static struct fetch *command_create(const struct fetch *fetch, struct error *error)
{
	struct command *command = malloc(sizeof(*command));

	if (!command) {
		error_format(error, 0, "out of memory");
		return NULL;
	}
	*command = (struct command){ .fetch = *fetch, .out.fd = -1, .errors.fd = -1 };
	return &command->fetch;
}

static void command_destroy(struct fetch *fetch)
{
	struct command *command = (struct command *)fetch;
	struct output *outputs[] = { &command->out, &command->errors };

	if (command->is_running)
		kill(-command->pid, SIGKILL);
	for (size_t i = 0; i < ARRAY_SIZE(outputs); i++) {
		if (outputs[i]->fd >= 0)
			close(outputs[i]->fd);
		buffer_finish(&outputs[i]->bytes);
	}
	free(command);
}

#define OPERATIONS command_create, command_start, command_abort, command_destroy

const struct fetch_type fetch_command = { OPERATIONS, .every_ms = 10000, .timeout_ms = 10000 };
/* A plug-in's own limit is 10 s, and it then has a result to report. */
const struct fetch_type fetch_check = { OPERATIONS, .every_ms = 60000, .timeout_ms = 15000 };
