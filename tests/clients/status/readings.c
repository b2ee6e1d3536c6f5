/* What triplane-status makes of the kernel's files, in a scratch folder. */
#include <arpa/inet.h>
#include <fcntl.h>
#include <ftw.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "clients/status/addresses.h"
#include "clients/status/tiles.h"
#include "tests/support/suite.h"

static char folder[64];
static struct machine machine;

static void set_up(void)
{
	snprintf(folder, sizeof(folder), "/tmp/triplane-status-XXXXXX");
	ck_assert_ptr_nonnull(mkdtemp(folder));
	machine = (struct machine){ .root = open(folder, O_RDONLY | O_DIRECTORY) };
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
	(void)status;
	(void)kind;
	(void)walk;
	return remove(path);
}

static void tear_down(void)
{
	close(machine.root);
	nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

static void put(const char *path, const char *text)
{
	for (const char *slash = path; (slash = strchr(slash, '/')); slash++) {
		char parent[128];

		snprintf(parent, sizeof(parent), "%.*s", (int)(slash - path), path);
		mkdirat(machine.root, parent, 0700);
	}

	int fd = openat(machine.root, path, O_WRONLY | O_CREAT | O_TRUNC, 0600);

	ck_assert_int_eq(write(fd, text, strlen(text)), strlen(text));
	close(fd);
}

static double latest(enum measure measure)
{
	return series_latest(&machine.series[measure]);
}

START_TEST(nothing_to_read)
{
	put("proc/stat", "cpu  busy\n");
	put("proc/meminfo", "MemTotal: 0 kB\n");
	put("proc/loadavg", "nan\n");
	machine_sample(&machine, 1000);
	machine_sample(&machine, 2000);
	for (int measure = 0; measure < MEASURE_COUNT; measure++)
		ck_assert(!machine.series[measure].present && machine.series[measure].count == 0);
}

START_TEST(processor_and_memory)
{
	put("proc/stat", "cpu  100 0 100 800 0 0 0 0 0 0\ncpu0 1 1 1 1\n");
	put("proc/meminfo", "MemTotal:  8000000 kB\nMemFree:  100 kB\nMemAvailable:  6000000 kB\n");
	put("proc/loadavg", "0.50 0.40 0.30 1/99 1234\n");
	machine_sample(&machine, 1000);
	ck_assert(machine.series[MEASURE_CPU].present && isnan(latest(MEASURE_CPU)));

	/* Waiting for a disk is idle, and a guest's time is in the user's already. */
	put("proc/stat", "cpu  120 5 110 850 10 2 3 0 20 0\n");
	machine_sample(&machine, 2000);
	ck_assert_double_eq(latest(MEASURE_CPU), 40);
	ck_assert_double_eq(latest(MEASURE_MEMORY), 25);
	ck_assert_double_eq(latest(MEASURE_LOAD), 0.5);
}

START_TEST(history_is_bounded)
{
	for (int i = 1; i <= SERIES_LENGTH + 5; i++) {
		char text[16];

		snprintf(text, sizeof(text), "%d\n", i);
		put("proc/loadavg", text);
		machine_sample(&machine, 1000 * i);
	}
	ck_assert_double_eq(machine.series[MEASURE_LOAD].values[0], 6);
	ck_assert_double_eq(latest(MEASURE_LOAD), SERIES_LENGTH + 5);
}

static void sample_network(uint64_t now_ms, long long bytes)
{
	char text[512];

	snprintf(text, sizeof(text),
		 "Inter-|   Receive  |  Transmit\n face |bytes packets|bytes packets\n"
		 "    lo: %1$lld 0 0 0 0 0 0 0 %1$lld 0\n  eth0:%1$lld 0 0 0 0 0 0 0 %2$lld 0\n"
		 "   wg0: %1$lld 0 0 0 0 0 0 0 0 0\n",
		 bytes, bytes / 2);
	put("proc/net/dev", text);
	machine_sample(&machine, now_ms);
}

START_TEST(network_rates)
{
	sample_network(1000, 5000000000);
	sample_network(3000, 5000004000);
	ck_assert_double_eq(latest(MEASURE_RECEIVED), 4000);

	put("sys/class/net/eth0/device", "");
	sample_network(4000, 9000000000);
	sample_network(5000, 100);
	ck_assert_uint_eq(machine.series[MEASURE_RECEIVED].count, 1);
	sample_network(6000, 700);
	ck_assert_double_eq(latest(MEASURE_RECEIVED), 600);
	ck_assert_double_eq(latest(MEASURE_SENT), 300);

	machine.interface = "wlan0";
	sample_network(7000, 800);
	ck_assert(!machine.series[MEASURE_SENT].present);
}

START_TEST(disk_rates_count_each_transfer_once)
{
	put("sys/block/mmcblk0/device", "");
	put("proc/diskstats", " 179 0 mmcblk0 0 0 0 0 0 0 0 0\n 179 1 mmcblk0p1 0 0 0 0 0 0 0 0\n");
	machine_sample(&machine, 1000);
	put("proc/diskstats", " 179 0 mmcblk0 1 0 2 0 1 0 8 0\n 179 1 mmcblk0p1 1 0 2 0 1 0 8 0\n");
	machine_sample(&machine, 2000);
	ck_assert_double_eq(latest(MEASURE_READ), 1024);
	ck_assert_double_eq(latest(MEASURE_WRITTEN), 4096);
}

START_TEST(sensors_come_and_go)
{
	machine_sample(&machine, 1000);
	put("sys/class/thermal/thermal_zone0/type", "acpitz\n");
	put("sys/class/thermal/thermal_zone0/temp", "20000\n");
	put("sys/class/hwmon/hwmon3/name", "cpu_thermal\n");
	put("sys/class/hwmon/hwmon3/temp1_input", "48500\n");
	machine_sample(&machine, 60000);
	ck_assert_double_eq(latest(MEASURE_TEMPERATURE), 48.5);

	put("sys/class/hwmon/hwmon3/temp1_input", "-274000\n");
	machine_sample(&machine, 61000);
	ck_assert(isnan(latest(MEASURE_TEMPERATURE)));
	machine.fahrenheit = true;
	machine_sample(&machine, 120000);
	ck_assert_double_eq(latest(MEASURE_TEMPERATURE), 68);
	ck_assert(isnan(machine.series[MEASURE_TEMPERATURE].values[1]));

	ck_assert(sensor_find(&machine.sensor, machine.root, "acpitz"));
	ck_assert(!sensor_find(&machine.sensor, machine.root, "acpi"));
}

START_TEST(useful_addresses_come_first)
{
	static const struct {
		char *name, *address;
		unsigned int flags;
	} given[] = {
		{ "lo", "127.0.0.1", IFF_RUNNING | IFF_LOOPBACK },
		{ "docker0", "198.51.100.1", IFF_RUNNING },
		{ "eth0", "192.0.2.9", 0 },
		{ "wlan0", "fe80::1", IFF_RUNNING },
		{ "wlan0", "2001:db8::1", IFF_RUNNING },
		{ "wlan0", "192.0.2.1", IFF_RUNNING },
	};
	struct sockaddr_in ipv4[ARRAY_SIZE(given)];
	struct sockaddr_in6 ipv6[ARRAY_SIZE(given)];
	struct ifaddrs all[ARRAY_SIZE(given) + 1] = { [ARRAY_SIZE(given)].ifa_name = "tun0" };

	for (size_t i = 0; i < ARRAY_SIZE(given); i++) {
		ipv4[i].sin_family = AF_INET;
		ipv6[i].sin6_family = AF_INET6;
		all[i] = (struct ifaddrs){ .ifa_next = &all[i + 1],
					   .ifa_name = given[i].name,
					   .ifa_flags = given[i].flags,
					   .ifa_addr = (struct sockaddr *)&ipv4[i] };
		if (inet_pton(AF_INET6, given[i].address, &ipv6[i].sin6_addr) == 1)
			all[i].ifa_addr = (struct sockaddr *)&ipv6[i];
		else
			inet_pton(AF_INET, given[i].address, &ipv4[i].sin_addr);
	}

	struct addresses chosen = addresses_choose(all, NULL);

	ck_assert_int_eq(chosen.count, 3);
	ck_assert_str_eq(chosen.list[0].text, "192.0.2.1");
	ck_assert_str_eq(chosen.list[1].text, "2001:db8::1");
	ck_assert_str_eq(chosen.list[2].interface, "docker0");
	ck_assert_int_eq(addresses_choose(all, "lo").count, 1);
}

START_TEST(figures_in_words)
{
	char text[SHEET_TEXT_SIZE];

	format_bytes(text, 0, true, "/s");
	ck_assert_str_eq(text, "0B/s");
	format_bytes(text, 999999, false, "/s");
	ck_assert_str_eq(text, "1.0 MB/s");
	format_bytes(text, 9.96e9, true, " free");
	ck_assert_str_eq(text, "10G free");
	format_uptime(text, 3 * 86400 + 4 * 3600 + 59);
	ck_assert_str_eq(text, "up 3d 4h");
	format_uptime(text, 3660);
	ck_assert_str_eq(text, "up 1h 1m");
	format_uptime(text, NAN);
	ck_assert_str_eq(text, "");
}

Suite *test_suite(void)
{
	Suite *suite = suite_create("status readings");
	TCase *tests = tcase_create("readings");

	tcase_add_checked_fixture(tests, set_up, tear_down);
	tcase_add_test(tests, nothing_to_read);
	tcase_add_test(tests, processor_and_memory);
	tcase_add_test(tests, history_is_bounded);
	tcase_add_test(tests, network_rates);
	tcase_add_test(tests, disk_rates_count_each_transfer_once);
	tcase_add_test(tests, sensors_come_and_go);
	tcase_add_test(tests, useful_addresses_come_first);
	tcase_add_test(tests, figures_in_words);
	suite_add_tcase(suite, tests);
	return suite;
}
