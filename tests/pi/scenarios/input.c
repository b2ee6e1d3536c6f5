/*
 * In the guest: a uinput device shaped as the Pi's overlays make them, which lasts until standard
 * input ends. Each line there is one frame of events, as "TYPE CODE VALUE" again and again, and
 * is answered with a line.
 */
#include <err.h>
#include <fcntl.h>
#include <linux/uinput.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const struct control {
	const char *kind;
	int type, code, maximum;
} controls[] = {
	{ "touch", EV_KEY, BTN_TOUCH, 0 },   { "touch", EV_ABS, ABS_X, 4095 },
	{ "touch", EV_ABS, ABS_Y, 4095 },    { "touch", EV_ABS, ABS_PRESSURE, 65535 },
	{ "buttons", EV_KEY, KEY_ENTER, 0 }, { "buttons", EV_KEY, KEY_UP, 0 },
	{ "buttons", EV_KEY, KEY_DOWN, 0 },  { "relative", EV_REL, REL_X, 0 },
	{ "absolute", EV_ABS, ABS_X, 24 },
};

static void add(int fd, const struct control *control)
{
	static const unsigned long requests[] = {
		[EV_KEY] = UI_SET_KEYBIT, [EV_REL] = UI_SET_RELBIT, [EV_ABS] = UI_SET_ABSBIT
	};
	struct uinput_abs_setup axis = { .code = (__u16)control->code,
					 .absinfo.maximum = control->maximum };

	if (ioctl(fd, UI_SET_EVBIT, control->type) < 0 ||
	    ioctl(fd, requests[control->type], control->code) < 0 ||
	    (control->type == EV_ABS && ioctl(fd, UI_ABS_SETUP, &axis) < 0))
		err(1, "cannot add a control");
}

static void emit(int fd, struct input_event event)
{
	if (write(fd, &event, sizeof(event)) < 0)
		err(1, "cannot send an event");
}

int main(int argc, char **argv)
{
	struct uinput_setup setup = { .id.bustype = BUS_HOST };
	int fd = open("/dev/uinput", O_WRONLY);
	char line[256];

	if (argc != 3)
		errx(2, "usage: input touch|buttons|relative|absolute NAME");
	if (fd < 0)
		err(1, "/dev/uinput");
	for (size_t i = 0; i < sizeof(controls) / sizeof(*controls); i++)
		if (strcmp(controls[i].kind, argv[1]) == 0)
			add(fd, &controls[i]);
	snprintf(setup.name, sizeof(setup.name), "%s", argv[2]);
	if (ioctl(fd, UI_DEV_SETUP, &setup) < 0 || ioctl(fd, UI_DEV_CREATE) < 0)
		err(1, "cannot create the device");

	while (fgets(line, sizeof(line), stdin)) {
		for (char *at = line; *at >= '0';) {
			struct input_event event = { .type = (__u16)strtol(at, &at, 10) };

			event.code = (__u16)strtol(at, &at, 10);
			event.value = (__s32)strtol(at, &at, 10);
			emit(fd, event);
			at += strspn(at, " ");
		}
		emit(fd, (struct input_event){ .type = EV_SYN, .code = SYN_REPORT });
		puts("sent");
		fflush(stdout);
	}
	return 0;
}
