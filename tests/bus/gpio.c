/*
 * Finding the chip and choosing the path. A scratch folder stands in for /dev, and the functions
 * of lines.h are replaced; tests/pi runs the real ones.
 */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "daemon/bus/lines.h"
#include "tests/bus/rig.h"

#define CHIPS 3

static struct {
	char folder[64];
	/* Of gpiochip0 and so on. */
	const char *labels[CHIPS];
	int open_result, request_result;
	unsigned int held_offset;
	const char *holder;

	char requested[128];
	/* Sets so far, and those of them that no read has pushed out to the pins. */
	int requests, sets, posted;
	char log[512];
} board;

const char *lines_library_version(void)
{
	return "0.0";
}

int lines_describe_chip(const char *path, struct gpiochip_info *info)
{
	if (access(path, F_OK) < 0)
		return -errno;
	snprintf(info->label, sizeof(info->label), "%s",
		 board.labels[path[strlen(path) - 1] - '0']);
	info->line_count = 54;
	return board.open_result;
}

bool lines_find_holder(const char *path, unsigned int offset, char holder[LINES_NAME_SIZE])
{
	(void)path;
	snprintf(holder, LINES_NAME_SIZE, "%s", board.holder ? board.holder : "");
	return board.holder && offset == board.held_offset;
}

int lines_request(struct lines **out, const char *path, const struct pin_map *map, bool turnable)
{
	(void)map, (void)turnable;
	if (board.request_result)
		return board.request_result;
	snprintf(board.requested, sizeof(board.requested), "%s", strrchr(path, '/') + 1);
	board.requests++;
	*out = (struct lines *)&board;
	return 0;
}

void lines_release(struct lines *lines)
{
	board.requests -= lines != NULL;
}

int lines_set(struct lines *lines, uint32_t mask, uint32_t levels)
{
	(void)lines, (void)mask, (void)levels;
	board.sets++;
	board.posted++;
	return 0;
}

int lines_read_back(struct lines *lines)
{
	(void)lines;
	board.posted = 0;
	return 0;
}

int lines_read(struct lines *lines, uint8_t *data)
{
	(void)lines, (void)data;
	return -ENOSYS;
}

int lines_read_busy(struct lines *lines, bool *high)
{
	(void)lines, (void)high;
	return -ENOSYS;
}

int lines_drive_data(struct lines *lines, bool drive, uint32_t levels)
{
	(void)lines, (void)drive, (void)levels;
	return -ENOSYS;
}

static const char *const files[] = {
	"gpiochip0", "gpiochip1", "gpiochip2", "gpiomem", "gpiomem0", "log",
};

static const char *path_of(const char *name)
{
	static char path[128];

	snprintf(path, sizeof(path), "%s/%s", board.folder, name);
	return path;
}

static void set_up(void)
{
	memset(&board, 0, sizeof(board));
	strcpy(board.folder, "/tmp/triplane-dev-XXXXXX");
	ck_assert_ptr_nonnull(mkdtemp(board.folder));
	board.labels[0] = "gpio-brcmstb@107d508500";
	board.labels[1] = "pinctrl-bcm2711";
	board.labels[2] = "raspberrypi-exp-gpio";
	for (size_t i = 0; i < ARRAY_SIZE(files); i++) {
		int fd = creat(path_of(files[i]), 0600);

		ck_assert_int_eq(ftruncate(fd, 0x30000), 0);
		close(fd);
	}
}

static void tear_down(void)
{
	for (size_t i = 0; i < ARRAY_SIZE(files); i++)
		unlink(path_of(files[i]));
	rmdir(board.folder);
	ck_assert_int_eq(board.requests, 0);
}

static struct pins *open_logged(struct panel_config *config, struct error *error)
{
	int saved = dup(STDERR_FILENO), fd = open(path_of("log"), O_RDWR | O_TRUNC);
	struct log *log = log_create("test");
	struct pins *pins;

	rig_resolve(config);
	dup2(fd, STDERR_FILENO);
	pins = pins_gpio_open(&config->bus, board.folder, log, error);
	log_destroy(log);
	dup2(saved, STDERR_FILENO);
	memset(board.log, 0, sizeof(board.log));
	ck_assert_int_ge(pread(fd, board.log, sizeof(board.log) - 1, 0), 0);
	close(fd);
	close(saved);
	return pins;
}

static void assert_path(struct panel_config config, bool registers, const char *reason)
{
	struct error error;
	struct pins *pins = open_logged(&config, &error);

	ck_assert_msg(pins, "%s", error.text);
	ck_assert_int_eq(board.requests, 1);
	board.sets = 0;
	pins->operations->set(pins, PINS_A0, PINS_A0);
	ck_assert_int_eq(board.sets, !registers);
	assert_contains(board.log, registers ? "through its registers" : "through libgpiod");
	assert_contains(board.log, reason);
	pins->operations->destroy(pins);
}

static void assert_refused(struct panel_config config, const char *message)
{
	struct error error;

	ck_assert_ptr_null(open_logged(&config, &error));
	assert_contains(error.text, message);
}

START_TEST(chip_is_found_by_label_name_or_path)
{
	struct panel_config config = rig_config(RIG_8080);

	assert_path(config, true, "pinctrl-bcm2711");
	ck_assert_str_eq(board.requested, "gpiochip1");
	strcpy(config.bus.chip, "raspberrypi-exp-gpio");
	assert_path(config, false, "this chip's registers are not known");
	ck_assert_str_eq(board.requested, "gpiochip2");
	strcpy(config.bus.chip, "gpiochip0");
	assert_path(config, false, "gpio-brcmstb");
	snprintf(config.bus.chip, sizeof(config.bus.chip), "%s", path_of("gpiochip1"));
	assert_path(config, true, "gpiomem is there");
}

START_TEST(registers_are_used_where_they_should_be)
{
	struct panel_config config = rig_config(RIG_8080), other = config;

	other.bus.registers = BUS_REGISTERS_OFF;
	assert_path(other, false, "pins.registers is off");
	other = config;
	other.bus.control[BUS_POWER] = 40;
	assert_path(other, false, "the registers do not reach pin 40");
	unlink(path_of("gpiomem"));
	assert_path(config, false, "gpiomem: No such file");

	board.labels[1] = "pinctrl-rp1";
	assert_path(config, false, "need pins.registers = on");
	config.bus.registers = BUS_REGISTERS_ON;
	assert_path(config, true, "gpiomem0 is there and pins.registers is on");
}

/* The wait that gives an edge its width starts when set() returns. */
START_TEST(an_edge_has_arrived_where_writes_are_posted)
{
	static const char *const labels[] = { "pinctrl-bcm2835", "pinctrl-bcm2711", "pinctrl-rp1",
					      "1c20800.pinctrl" };
	struct panel_config config = rig_config(RIG_8080);
	struct error error;
	struct pins *pins;

	board.labels[1] = labels[_i];
	strcpy(config.bus.chip, "gpiochip1");
	config.bus.registers = BUS_REGISTERS_OFF;
	pins = open_logged(&config, &error);
	ck_assert_msg(pins, "%s", error.text);
	ck_assert_int_eq(pins->operations->set(pins, PINS_WR, 0), 0);
	ck_assert_int_eq(board.posted, _i == 0);
	pins->operations->destroy(pins);
}

START_TEST(missing_chip_lists_the_others)
{
	struct panel_config config = rig_config(RIG_8080), named = config;

	strcpy(named.bus.chip, "pinctrl-rp1");
	assert_refused(named,
		       "set pins.chip to one of: gpio-brcmstb@107d508500, pinctrl-bcm2711, r");
	strcpy(named.bus.chip, "gpiochip7");
	assert_refused(named, "gpiochip7 as a GPIO chip: No such file");
	board.labels[1] = "1c20800.pinctrl";
	assert_refused(config, "no Raspberry Pi GPIO chip was found; set pins.chip to one of");
	for (int i = 0; i < CHIPS; i++)
		unlink(path_of(files[i]));
	assert_refused(config, "set panel.bus to sim");
}

START_TEST(each_obstacle_has_its_advice)
{
	struct panel_config config = rig_config(RIG_8080), other = config;

	other.bus.control[BUS_BACKLIGHT] = 54;
	assert_refused(other, "pins.backlight names pin 54, but pinctrl-bcm2711 has only 54 lines");
	board.request_result = -EBUSY;
	assert_refused(config, "see with gpioinfo what has them");
	board.held_offset = 17;
	board.holder = "onewire@0";
	assert_refused(config, "pin 17 (pins.a0) of pinctrl-bcm2711 is held by onewire@0; stop");
	board.holder = "";
	assert_refused(config, "is held by the kernel");
	board.holder = "triplaned";
	assert_refused(config, "stop the other daemon first");
	board.open_result = -EACCES;
	assert_refused(config, "gpiochip0 was denied; run as a user in its group");
}

Suite *test_suite(void)
{
	Suite *suite = suite_create("bus/gpio");
	TCase *tests = tcase_create("gpio");

	tcase_set_timeout(tests, 60);
	tcase_add_checked_fixture(tests, set_up, tear_down);
	tcase_add_test(tests, chip_is_found_by_label_name_or_path);
	tcase_add_test(tests, registers_are_used_where_they_should_be);
	tcase_add_loop_test(tests, an_edge_has_arrived_where_writes_are_posted, 0, 4);
	tcase_add_test(tests, missing_chip_lists_the_others);
	tcase_add_test(tests, each_obstacle_has_its_advice);
	suite_add_tcase(suite, tests);
	return suite;
}
