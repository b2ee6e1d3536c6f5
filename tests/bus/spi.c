/* The ST7920 through spidev, with a stand-in for the kernel that clocks bits into the simulator. */
#include <errno.h>
#include <linux/spi/spidev.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "daemon/panel/controller.h"
#include "tests/bus/spy.h"

static struct {
	char device[64];
	struct spy spy;
	uint8_t mode;
	size_t bufsiz, largest;
	unsigned int transfers;
	int failure;
} kernel;

static int transfer(const struct spi_ioc_transfer *message)
{
	const uint8_t *bytes = (const uint8_t *)(uintptr_t)message->tx_buf;
	uint32_t half_ns = 500000000 / message->speed_hz;
	struct sim *sim = kernel.spy.sim;

	errno = message->len > kernel.bufsiz ? EMSGSIZE : kernel.failure;
	if (errno)
		return -1;
	ck_assert_uint_eq(kernel.mode, SPI_MODE_3);
	if (!sim)
		return (int)message->len;
	/* As the kernel does, at the first transfer. */
	sim_set(sim, SIM_RD, SIM_RD);
	sim_wait(sim, half_ns);
	kernel.transfers++;
	kernel.largest = MAX(kernel.largest, message->len);
	for (size_t bit = 0; bit < message->len * 8; bit++) {
		sim_set(sim, SIM_RD | SIM_WR, bytes[bit / 8] << bit % 8 & 0x80 ? SIM_WR : 0);
		sim_wait(sim, half_ns);
		sim_set(sim, SIM_RD, SIM_RD);
		sim_wait(sim, half_ns);
	}
	return (int)message->len;
}

/* Takes the place of the C library's, for this program. */
int ioctl(int fd, unsigned long request, ...)
{
	va_list arguments;
	void *argument;

	(void)fd;
	va_start(arguments, request);
	argument = va_arg(arguments, void *);
	va_end(arguments);
	if (request == SPI_IOC_MESSAGE(1))
		return transfer(argument);
	errno = request == SPI_IOC_WR_MODE ? kernel.failure : ENOTTY;
	if (errno)
		return -1;
	kernel.mode = *(uint8_t *)argument;
	return 0;
}

static void set_up(void)
{
	memset(&kernel, 0, sizeof(kernel));
	kernel.bufsiz = 4096;
	strcpy(kernel.device, "/tmp/triplane-spidev-XXXXXX");
	close(mkstemp(kernel.device));
}

static void tear_down(void)
{
	unlink(kernel.device);
}

static struct panel_config spi_config(uint32_t speed_hz)
{
	struct panel_config config = rig_config(RIG_SERIAL);

	config.bus.kind = BUS_KIND_SPI;
	config.bus.spi_speed_hz = speed_hz;
	memcpy(config.bus.spi_device, kernel.device, sizeof(kernel.device));
	return config;
}

static struct bus *open_spi(uint32_t speed_hz)
{
	struct panel_config config = spi_config(speed_hz);

	return spy_open(&kernel.spy, &config);
}

START_TEST(default_speed_sends_a_frame_in_one_transfer)
{
	struct bus *bus = open_spi(0);

	rig_assert_draws(bus, kernel.spy.sim, 1);
	kernel.transfers = 0;
	rig_draw(bus, 64, 2);
	ck_assert_uint_eq(kernel.transfers, 1);
	ck_assert(rig_shows(kernel.spy.sim, bus_get_config(bus), 64, 2));
	rig_assert_no_violation(kernel.spy.sim);
	spy_close(&kernel.spy, bus);
}

START_TEST(every_speed_gives_the_chip_its_time)
{
	static const uint32_t speeds_hz[] = { 1000, 188235, 189000, 200000, 1000000, 2500000 };
	struct bus *bus = open_spi(speeds_hz[_i]);

	rig_assert_draws(bus, kernel.spy.sim, 8);
	spy_close(&kernel.spy, bus);
}

START_TEST(transfers_stay_within_bufsiz)
{
	struct bus *bus;

	kernel.bufsiz = _i ? 100 : 4096;
	bus = open_spi(0);
	rig_assert_draws(bus, kernel.spy.sim, 64);
	for (int i = 0; i < 3000; i++)
		bus_command(bus, 0x36);
	bus_wait(bus, 0);
	ck_assert_pstr_eq(bus_failure(bus), NULL);
	ck_assert_uint_gt(kernel.largest, kernel.bufsiz / 2);
	ck_assert_uint_eq(sim_stats(kernel.spy.sim)->commands, bus_get_counts(bus)->commands);
	rig_assert_no_violation(kernel.spy.sim);
	spy_close(&kernel.spy, bus);
}

static void assert_presents(struct controller *controller, struct bus *bus, uint64_t seed)
{
	struct frame frame = { .lit = bitmap_create(128, 64), .power = true };
	struct random random = { seed };
	uint8_t picture[128 / 8 * 64], glass[sizeof(picture)];
	struct error error;

	for (size_t i = 0; i < sizeof(picture); i++)
		picture[i] = random_one_in(&random, 4) ? (uint8_t)random_next(&random) : 0;
	bitmap_unpack(frame.lit, picture);
	controller->type->present(controller, &frame, false);
	ck_assert_int_eq(bus_end_frame(bus, &error), 0);
	sim_scan(kernel.spy.sim, SIM_PHASE_LIT, glass, 128 / 8);
	ck_assert_mem_eq(glass, picture, sizeof(picture));
	bitmap_destroy(frame.lit);
}

START_TEST(the_driver_draws_and_repairs_through_spidev)
{
	struct bus *bus = open_spi(_i ? 1000000 : 0);
	struct controller *controller;
	struct panel_config config = rig_config(RIG_SERIAL);
	struct error error;

	controller = controller_create(&config, bus, &error);
	ck_assert_int_eq(controller->type->start(controller, &error), 0);
	assert_presents(controller, bus, 1);
	assert_presents(controller, bus, 2);
	controller->type->repair(controller, 0, 4);
	assert_presents(controller, bus, 2);
	rig_assert_no_violation(kernel.spy.sim);

	sim_inject(kernel.spy.sim, SIM_FAULT_BROWN_OUT, 0);
	bus_wait(bus, 40000000);
	controller->type->repair(controller, 0, 1);
	assert_presents(controller, bus, 2);
	controller_destroy(controller);
	spy_close(&kernel.spy, bus);
}

START_TEST(failed_transfer_fails_the_bus)
{
	struct bus *bus = open_spi(0);

	rig_start(bus);
	kernel.failure = EIO;
	rig_draw(bus, 1, 1);
	assert_contains(bus_failure(bus), "an SPI transfer failed");
	spy_close(&kernel.spy, bus);
}

static void assert_refused(const char *message)
{
	struct panel_config config = spi_config(0);
	struct error error;

	config.bus.control[BUS_CS] = BUS_PIN_NONE;
	rig_resolve(&config);
	ck_assert_ptr_null(bus_open(&config.bus, NULL, &error));
	assert_contains(error.text, message);
}

START_TEST(each_obstacle_has_its_advice)
{
	struct bus *bus = open_spi(0);

	assert_refused("is in use; stop the other triplaned");
	spy_close(&kernel.spy, bus);
	kernel.failure = EINVAL;
	assert_refused("cannot do SPI mode 3");
	kernel.failure = ENOTTY;
	assert_refused("set spi.device to a spidev device");
	unlink(kernel.device);
	assert_refused("dtparam=spi=on");
}

START_TEST(retry_keeps_failing_until_the_device_is_back)
{
	struct panel_config config = spi_config(0);
	struct error error;
	struct bus *bus;

	config.bus.control[BUS_CS] = BUS_PIN_NONE;
	bus = rig_open(&config);
	kernel.failure = ENODEV;
	ck_assert_int_eq(bus_retry(bus, &error), -1);
	rig_start(bus);
	st7920_resynchronise(bus);
	assert_contains(bus_failure(bus), strerror(ENODEV));
	kernel.failure = 0;
	ck_assert_int_eq(bus_retry(bus, &error), 0);
	ck_assert_pstr_eq(bus_failure(bus), NULL);
	bus_close(bus);
}

Suite *test_suite(void)
{
	Suite *suite = suite_create("bus/spi");
	TCase *tests = tcase_create("spi");

	tcase_set_timeout(tests, 60);
	tcase_add_checked_fixture(tests, set_up, tear_down);
	tcase_add_test(tests, default_speed_sends_a_frame_in_one_transfer);
	tcase_add_loop_test(tests, every_speed_gives_the_chip_its_time, 0, 6);
	tcase_add_loop_test(tests, transfers_stay_within_bufsiz, 0, 2);
	tcase_add_loop_test(tests, the_driver_draws_and_repairs_through_spidev, 0, 2);
	tcase_add_test(tests, failed_transfer_fails_the_bus);
	tcase_add_test(tests, each_obstacle_has_its_advice);
	tcase_add_test(tests, retry_keeps_failing_until_the_device_is_back);
	suite_add_tcase(suite, tests);
	return suite;
}
