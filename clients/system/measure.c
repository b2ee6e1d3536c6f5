#include "clients/system/measure.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

/* A sensor's driver may be loaded later, or come back under another number. */
#define SEARCH_PERIOD_MS 30000
/* From here on, a Raspberry Pi's firmware slows the processor down. */
#define THROTTLING_CELSIUS 80

void measurement_finish(struct measurement *measurement)
{
	kernel_close(&measurement->file);
	kernel_close(&measurement->sensor.file);
	kernel_close(&measurement->voltage_alarm.file);
	address_watch_finish(&measurement->addresses);
}

static const char *read_file(struct measurement *measurement, const char *path)
{
	return kernel_read(&measurement->file, measurement->root, path);
}

static int cannot_read(struct measurement *measurement, const char *path)
{
	return error_set(&measurement->error, "cannot read /%s", path);
}

static int give_text(struct measurement *measurement, const char *text)
{
	snprintf(measurement->value.text, sizeof(measurement->value.text), "%s", text);
	return 0;
}

static int give_number_in(struct measurement *measurement, const char *path)
{
	measurement->value.number = kernel_parse_number(read_file(measurement, path));
	return measurement->value.number >= 0 ? 0 : cannot_read(measurement, path);
}

int measure_hostname(struct measurement *measurement)
{
	static const char path[] = "proc/sys/kernel/hostname";
	char *name = measurement->value.text;

	give_text(measurement, read_file(measurement, path));
	name[strcspn(name, ".\n")] = '\0';
	return name[0] ? 0 : cannot_read(measurement, path);
}

int measure_address(struct measurement *measurement)
{
	const struct addresses *addresses =
		address_watch_read(&measurement->addresses, measurement->subject);

	if (!addresses)
		return error_set(&measurement->error, "cannot list the addresses: %s",
				 strerror(errno));
	return give_text(measurement, addresses->count ? addresses->list[0].text : ADDRESSES_NONE);
}

int measure_uptime(struct measurement *measurement)
{
	return give_number_in(measurement, "proc/uptime");
}

int measure_load(struct measurement *measurement)
{
	return give_number_in(measurement, "proc/loadavg");
}

int measure_memory(struct measurement *measurement)
{
	struct counters bytes = kernel_parse_memory(read_file(measurement, "proc/meminfo"));

	if (!bytes.sources)
		return cannot_read(measurement, "proc/meminfo");
	measurement->value.number = 100.0 * (double)bytes.first / (double)bytes.second;
	measurement->value.free_bytes = (double)(bytes.second - bytes.first);
	return 0;
}

struct growth {
	double first, second, seconds;
};

/* NAN where a counter has started again, or a device has come or gone, which looks like a peak. */
static struct growth advance(struct measurement *measurement, struct counters now)
{
	struct counters last = measurement->counters;
	struct growth growth = { NAN, NAN, NAN };

	if (now.sources && now.sources == last.sources && now.first >= last.first &&
	    now.second >= last.second && measurement->now_ms > measurement->counted_ms)
		growth = (struct growth){
			(double)(now.first - last.first),
			(double)(now.second - last.second),
			(double)(measurement->now_ms - measurement->counted_ms) / 1000,
		};
	measurement->counters = now;
	measurement->counted_ms = measurement->now_ms;
	return growth;
}

static int give_ratio(struct measurement *measurement, double part, double whole)
{
	measurement->value.number = whole > 0 ? part / whole : NAN;
	return isnan(measurement->value.number) ? PROBE_LATER : 0;
}

static int give_speed(struct measurement *measurement, double bytes, double seconds)
{
	return give_ratio(measurement, round(bytes / seconds), 1);
}

int measure_cpu(struct measurement *measurement)
{
	struct growth ticks =
		advance(measurement, kernel_parse_cpu(read_file(measurement, "proc/stat")));

	if (!measurement->counters.sources)
		return cannot_read(measurement, "proc/stat");
	return give_ratio(measurement, 100 * ticks.first, ticks.first + ticks.second);
}

static int measure_network(struct measurement *measurement, bool sent)
{
	const char *interface = measurement->subject;
	const char *text = read_file(measurement, "proc/net/dev");
	struct growth bytes =
		advance(measurement, kernel_parse_network(text, measurement->root, interface));

	if (measurement->counters.sources)
		return give_speed(measurement, sent ? bytes.second : bytes.first, bytes.seconds);
	if (!text[0])
		return cannot_read(measurement, "proc/net/dev");
	if (!interface)
		return error_set(&measurement->error, "there is no network interface");
	return error_set(&measurement->error,
			 "there is no interface '%s' now; \"ip link\" lists them", interface);
}

int measure_received(struct measurement *measurement)
{
	return measure_network(measurement, false);
}

int measure_sent(struct measurement *measurement)
{
	return measure_network(measurement, true);
}

static int measure_transfers(struct measurement *measurement, bool written)
{
	const char *text = read_file(measurement, "proc/diskstats");
	struct growth bytes = advance(measurement, kernel_parse_disks(text, measurement->root));

	if (!measurement->counters.sources)
		return error_set(&measurement->error, "/proc/diskstats has no physical disk");
	return give_speed(measurement, written ? bytes.second : bytes.first, bytes.seconds);
}

int measure_read(struct measurement *measurement)
{
	return measure_transfers(measurement, false);
}

int measure_written(struct measurement *measurement)
{
	return measure_transfers(measurement, true);
}

static double read_celsius(struct measurement *measurement)
{
	double celsius = sensor_read_celsius(&measurement->sensor, measurement->root);

	if (!isnan(celsius) || measurement->now_ms < measurement->next_search_ms)
		return celsius;
	measurement->next_search_ms = measurement->now_ms + SEARCH_PERIOD_MS;
	/* Once one is found, another never stands in for it. */
	sensor_find(&measurement->sensor, measurement->root,
		    measurement->sensor.name[0] ? measurement->sensor.name : measurement->subject);
	return sensor_read_celsius(&measurement->sensor, measurement->root);
}

int measure_temperature(struct measurement *measurement)
{
	const char *name = measurement->subject ? measurement->subject : measurement->sensor.name;

	measurement->value.number = read_celsius(measurement);
	if (!isnan(measurement->value.number))
		return 0;
	if (!name[0])
		return error_set(&measurement->error, "this machine has no temperature sensor");
	return error_set(&measurement->error,
			 "no sensor named '%s' answers; the names are in "
			 "/sys/class/thermal/*/type and /sys/class/hwmon/*/name",
			 name);
}

/* The firmware's get_throttled says more, but reading it puts a warning in the kernel's log. */
int measure_throttled(struct measurement *measurement)
{
	struct sensor *alarm = &measurement->voltage_alarm;
	double low_voltage = sensor_read(alarm, measurement->root);

	if (isnan(low_voltage) && sensor_find_voltage_alarm(alarm, measurement->root))
		low_voltage = sensor_read(alarm, measurement->root);
	if (isnan(low_voltage))
		return error_set(&measurement->error,
				 "there is no sensor 'rpi_volt'; only a Raspberry Pi has one");
	if (low_voltage != 0)
		return give_text(measurement, THROTTLED_BY_VOLTAGE);
	if (measure_temperature(measurement) < 0)
		return -1;

	bool hot = measurement->value.number >= THROTTLING_CELSIUS;

	measurement->value.number = NAN;
	return give_text(measurement, hot ? THROTTLED_BY_HEAT : "OK");
}
