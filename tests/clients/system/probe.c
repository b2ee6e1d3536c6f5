/* What the probes make of the kernel's files, in a scratch folder. */
#include <arpa/inet.h>
#include <fcntl.h>
#include <ftw.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "clients/system/addresses.h"
#include "clients/system/probe.h"
#include "tests/support/suite.h"

static char folder[64];
static int root;
static struct probe *probes[16];
static size_t probe_count;
static struct probe_value value;
static struct error error;

static void set_up(void)
{
	snprintf(folder, sizeof(folder), "/tmp/triplane-system-XXXXXX");
	ck_assert_ptr_nonnull(mkdtemp(folder));
	root = open(folder, O_RDONLY | O_DIRECTORY);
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
	while (probe_count > 0)
		probe_destroy(probes[--probe_count]);
	close(root);
	nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

static void put(const char *path, const char *text)
{
	for (const char *slash = path; (slash = strchr(slash, '/')); slash++) {
		char parent[128];

		snprintf(parent, sizeof(parent), "%.*s", (int)(slash - path), path);
		mkdirat(root, parent, 0700);
	}

	int fd = openat(root, path, O_WRONLY | O_CREAT | O_TRUNC, 0600);

	ck_assert_int_eq(write(fd, text, strlen(text)), strlen(text));
	close(fd);
}

static struct probe *create(const char *what)
{
	probes[probe_count] = probe_create(what, folder, &error);
	ck_assert_msg(probes[probe_count], "%s", error.text);
	return probes[probe_count++];
}

static int ask(struct probe *probe, uint64_t now_ms)
{
	return probe_read(probe, now_ms, &value, &error);
}

/* For a probe that has a thread. */
static int wait_for(struct probe *probe, uint64_t now_ms)
{
	int result;

	while ((result = ask(probe, now_ms)) == PROBE_LATER)
		usleep(1000);
	return result;
}

static double number(struct probe *probe, uint64_t now_ms)
{
	ck_assert_int_eq(ask(probe, now_ms), 0);
	return value.number;
}

static const char *text(struct probe *probe, uint64_t now_ms)
{
	ck_assert(isnan(number(probe, now_ms)));
	return value.text;
}

static void expect_failure(int result, const char *cause)
{
	ck_assert_int_eq(result, -1);
	ck_assert_msg(strstr(error.text, cause), "%s", error.text);
}

START_TEST(mistakes_are_named)
{
	ck_assert_ptr_null(probe_create("temp", NULL, &error));
	expect_failure(-1, "no reading 'temp'; choose from hostname, address, uptime");
	ck_assert_ptr_null(probe_create("cpu 0", NULL, &error));
	expect_failure(-1, "nothing may follow 'cpu'");
}

START_TEST(what_cannot_be_read_has_a_cause)
{
	static const char *const causes[][2] = {
		{ "hostname", "/proc/sys/kernel/hostname" },
		{ "uptime", "/proc/uptime" },
		{ "cpu", "/proc/stat" },
		{ "load", "/proc/loadavg" },
		{ "memory", "/proc/meminfo" },
		{ "temperature", "no temperature sensor" },
		{ "throttled", "only a Raspberry Pi" },
		{ "sent", "/proc/net/dev" },
		{ "read", "/proc/diskstats" },
		{ "disk /proc", "not on a disk" },
		{ "disk /dev/null", "is a device" },
		{ "disk /no/such/folder", "No such file" },
	};

	put("proc/stat", "cpu  busy\n");
	put("proc/meminfo", "MemTotal: 0 kB\n");
	put("proc/loadavg", "nan\n");
	for (size_t i = 0; i < ARRAY_SIZE(causes); i++)
		expect_failure(wait_for(create(causes[i][0]), 1000), causes[i][1]);
}

START_TEST(plain_values)
{
	put("proc/meminfo", "MemTotal:  8000000 kB\nMemFree:  100 kB\nMemAvailable:  6000000 kB\n");
	put("proc/loadavg", "0.50 0.40 0.30 1/99 1234\n");
	put("proc/uptime", "1051200.25 99.00\n");
	put("proc/sys/kernel/hostname", "pantry.example.org\n");
	ck_assert_double_eq(number(create("memory"), 0), 25);
	ck_assert_double_eq(value.free_bytes, 6000000 * 1024.0);
	ck_assert_double_eq(number(create("load"), 0), 0.5);
	ck_assert_double_eq(number(create("Uptime"), 0), 1051200.25);
	ck_assert_str_eq(text(create("hostname"), 0), "pantry");
	ck_assert_str_eq(text(create("address no-such-one"), 0), "no network");
}

START_TEST(a_file_that_stays_open_gives_new_values)
{
	struct probe *uptime = probes[probe_count++] = probe_create("uptime", NULL, &error);
	double first = number(uptime, 0);

	usleep(20000);
	ck_assert_double_gt(number(uptime, 20), first);
}

START_TEST(processor)
{
	struct probe *cpu = create("cpu");

	put("proc/stat", "cpu  100 0 100 800 0 0 0 0 0 0\ncpu0 1 1 1 1\n");
	ck_assert_int_eq(ask(cpu, 1000), PROBE_LATER);
	ck_assert_int_eq(ask(cpu, 1001), PROBE_LATER);
	/* Waiting for a disk is idle, and a guest's time is in the user's already. */
	put("proc/stat", "cpu  120 5 110 850 10 2 3 0 20 0\n");
	ck_assert_double_eq(number(cpu, 2000), 40);
}

static void put_traffic(long long bytes)
{
	char lines[512];

	snprintf(lines, sizeof(lines),
		 "Inter-|   Receive  |  Transmit\n face |bytes packets|bytes packets\n"
		 "    lo: %1$lld 0 0 0 0 0 0 0 %1$lld 0\n  eth0:%1$lld 0 0 0 0 0 0 0 %2$lld 0\n"
		 "   wg0: %1$lld 0 0 0 0 0 0 0 0 0\n",
		 bytes, bytes / 2);
	put("proc/net/dev", lines);
}

START_TEST(network_speeds)
{
	struct probe *received = create("received"), *sent = create("sent  eth0");

	put_traffic(5000000000);
	ck_assert_int_eq(ask(received, 1000), PROBE_LATER);
	ck_assert_int_eq(ask(sent, 1000), PROBE_LATER);
	put_traffic(5000004000);
	ck_assert_double_eq(number(received, 3000), 4000);
	ck_assert_double_eq(number(sent, 3000), 1000);

	/* Other interfaces are counted from here on, and then the counters start again. */
	put("sys/class/net/eth0/device", "");
	put_traffic(90000000000);
	ck_assert_int_eq(ask(received, 4000), PROBE_LATER);
	put_traffic(100);
	ck_assert_int_eq(ask(received, 5000), PROBE_LATER);
	put_traffic(700);
	ck_assert_double_eq(number(received, 6000), 600);
	expect_failure(ask(create("sent wlan0"), 6000), "no interface 'wlan0'");
}

START_TEST(disk_speeds_count_each_transfer_once)
{
	struct probe *reading = create("read"), *writing = create("written");

	put("sys/block/mmcblk0/device", "");
	put("proc/diskstats", " 179 0 mmcblk0 0 0 0 0 0 0 0 0\n 179 1 mmcblk0p1 0 0 0 0 0 0 0 0\n");
	ask(reading, 1000);
	ask(writing, 1000);
	put("proc/diskstats", " 179 0 mmcblk0 1 0 2 0 1 0 8 0\n 179 1 mmcblk0p1 1 0 2 0 1 0 8 0\n");
	ck_assert_double_eq(number(reading, 2000), 1024);
	ck_assert_double_eq(number(writing, 2000), 4096);
}

START_TEST(no_sensor_stands_in_for_another)
{
	struct probe *temperature = create("temperature");

	ck_assert_int_eq(ask(temperature, 1000), -1);
	put("sys/class/thermal/thermal_zone0/type", "acpitz\n");
	put("sys/class/thermal/thermal_zone0/temp", "20000\n");
	put("sys/class/hwmon/hwmon3/name", "cpu_thermal\n");
	put("sys/class/hwmon/hwmon3/temp1_input", "48500\n");
	ck_assert_double_eq(number(temperature, 60000), 48.5);

	put("sys/class/hwmon/hwmon3/temp1_input", "-274000\n");
	expect_failure(ask(temperature, 120000), "no sensor named 'cpu_thermal'");
	put("sys/class/hwmon/hwmon4/name", "cpu_thermal\n");
	put("sys/class/hwmon/hwmon4/temp1_input", "50000\n");
	probe_use_fahrenheit(temperature);
	ck_assert_double_eq(number(temperature, 180000), 122);
	ck_assert_str_eq(probe_get_defaults(temperature)->unit, "°F");

	ck_assert_int_eq(wait_for(create("temperature acpitz"), 0), 0);
	ck_assert_double_eq(value.number, 20);
	expect_failure(wait_for(create("temperature acpi"), 0), "no sensor named 'acpi'");
}

START_TEST(throttling)
{
	struct probe *throttled = create("throttled");

	put("sys/class/thermal/thermal_zone0/type", "cpu-thermal\n");
	put("sys/class/thermal/thermal_zone0/temp", "79900\n");
	put("sys/class/hwmon/hwmon1/name", "rpi_volt\n");
	put("sys/class/hwmon/hwmon1/in0_lcrit_alarm", "0\n");
	ck_assert_str_eq(text(throttled, 0), "OK");
	put("sys/class/thermal/thermal_zone0/temp", "80000\n");
	ck_assert_str_eq(text(throttled, 0), probe_get_defaults(throttled)->warn);
	put("sys/class/hwmon/hwmon1/in0_lcrit_alarm", "1\n");
	ck_assert_str_eq(text(throttled, 0), probe_get_defaults(throttled)->critical);
}

static struct probe *create_disk(const char *name)
{
	char what[128];

	snprintf(what, sizeof(what), "disk %s/%s", folder, name);
	return create(what);
}

START_TEST(a_disk_that_is_not_mounted_has_no_value)
{
	char line[128];

	put("my disk/films/a", "");
	put("my disks/a", "");
	snprintf(line, sizeof(line), "/dev/sda1 %s/my\\040disk/ ext4 nofail 0 2\n", folder);
	put("etc/fstab", line);
	expect_failure(wait_for(create_disk("my disk"), 0), "is not mounted");
	expect_failure(wait_for(create_disk("my disk/films"), 0), "is not mounted");
	ck_assert_int_eq(wait_for(create_disk("my disks"), 0), 0);
	ck_assert(value.number >= 0 && value.number <= 100 && value.free_bytes > 0);
}

/* Opening a pipe that has no writer hangs, as a call on a dead network mount does. */
START_TEST(a_disk_that_hangs_stops_nothing)
{
	struct probe *disk = create_disk("etc");

	mkdirat(root, "etc", 0700);
	ck_assert_int_eq(mkfifoat(root, "etc/fstab", 0600), 0);
	ck_assert_int_eq(ask(disk, 1000), PROBE_LATER);
	ck_assert_int_eq(ask(disk, 1250), PROBE_LATER);
	expect_failure(ask(disk, 5000), "/etc' does not answer");

	close(openat(root, "etc/fstab", O_WRONLY));
	while (ask(disk, 6000) < 0)
		usleep(1000);
	ck_assert(value.free_bytes > 0);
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

Suite *test_suite(void)
{
	Suite *suite = suite_create("system");
	TCase *tests = tcase_create("probes");

	tcase_add_checked_fixture(tests, set_up, tear_down);
	tcase_add_test(tests, mistakes_are_named);
	tcase_add_test(tests, what_cannot_be_read_has_a_cause);
	tcase_add_test(tests, plain_values);
	tcase_add_test(tests, a_file_that_stays_open_gives_new_values);
	tcase_add_test(tests, processor);
	tcase_add_test(tests, network_speeds);
	tcase_add_test(tests, disk_speeds_count_each_transfer_once);
	tcase_add_test(tests, no_sensor_stands_in_for_another);
	tcase_add_test(tests, throttling);
	tcase_add_test(tests, a_disk_that_is_not_mounted_has_no_value);
	tcase_add_test(tests, a_disk_that_hangs_stops_nothing);
	tcase_add_test(tests, useful_addresses_come_first);
	suite_add_tcase(suite, tests);
	return suite;
}
