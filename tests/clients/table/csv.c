/* The values that a table's column gives, or the words in which it is refused. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "clients/table/csv.h"
#include "common/value/number.h"
#include "tests/support/suite.h"

#define FREE                                                                                 \
	"               total        used        free      shared  buff/cache   available\n" \
	"Mem:            3794         412        2270          31        1112        3282\n"
#define DF                                                   \
	"Filesystem      Size  Used Avail Use% Mounted on\n" \
	"/dev/root        58G   19G   37G  34% /\n"          \
	"/dev/sda1       1.8T  900G  930G  50% /media/my disk\n"

static const struct {
	const char *column, *table;
	/* The numbers with spaces between. Or "!" and a part of the first error. */
	const char *expected;
} cases[] = {
	{ "used", FREE, "412" },
	{ "total", FREE, "3794" },
	{ "available", FREE, "3282" },
	{ "3", FREE, "!column 3 has no numbers" },
	{ "Use%", DF, "34 50" },
	{ "Used", "Disk label   Used   Free\nroot         12     88\nmy data      40     60\n",
	  "12 40" },
	{ "Free", "Disk label   Used   Free\nroot         12     88\n", "88" },
	{ "Temp", "Raum      Temp\nKüche ost 21.5\n", "21.5" },
	{ "Used", "Disk label Used Free\nroot 12 88\n", "!does not line up" },
	{ "Used", "Disk label  Used  Free  Mount\nroot        12    88    /my disk\n",
	  "!does not line up" },
	{ "hum", "temp hum\n1 21 50\n", "!does not line up" },
	{ "hum", "temp hum note\n21 50 all is well\n22 51 ok\n", "50 51" },
	{ "cs", " r   free   in   cs us\n 1 123456789012  17   20  3\n", "20" },
	{ "b", "a b c\n1 2 3\na b c\n4 5 6\n", "2 5" },
	{ "Watt", "Time,Watt\n10:00,950,5\n", "!does not line up" },
	{ "Watt", "Time,Watt\n10:00,950,checked\n10:05,960,,\n", "950 960" },
	{ "Watt", "Watt\nHour,Watt\n1,95\n2,96\n", "95 96" },
	{ "Watt", "Watt,,\nHour,Watt,\n1,95,\n", "95" },
	{ "Watt", "Hour,Watt,Note\n1,,Watt\n2,950,5\n", "950" },
	{ "Watt", "Power in Watt\n\nHour;Watt\n1;950\n", "950" },

	{ "kWh", "Tag;kWh\n1;812,5\n2;1.400\n3;3.150,5\n4;1,250\n", "812.5 1400 3150.5 1.25" },
	{ "kWh", "Tag\tkWh\n1\t812,5\n2\t-1.400 kWh\n3\t1,250\n", "812.5 -1400 1.25" },
	{ "kWh", "Tag;kWh\n1;2.000.000\n2;1.400\n", "2e+06 1400" },
	{ "kWh", "Tag;kWh\n1;1.400\n", "!'1.400' may be 1400, or have three decimals" },
	{ "kWh", "Tag;kWh\n1;1,400\n2;0.250\n", "!was read as 1.2" },
	{ "kWh", "Day;kWh\n1;0.250\n2;1.400\n3;1,400\n", "0.25 1.4 1400" },
	{ "kWh", "Day,kWh\n1,1.400\n2,\"1,400.5\"\n3,\"1,400\"\n", "1.4 1400.5 1400" },
	{ "2", "1;1,400\n", "1.4" },
	{ NULL, "812,5\n1.400\n", "812.5 1400" },
	{ NULL, "1.400\n812,5\n", "!was read as 1.2" },
	{ NULL, "1.400\n1.401\n", "1.4 1.401" },
	{ NULL, "5,\n1.250\n", "5 1.25" },

	{ "2", "Month,2025\nJan,12\nFeb,14\n", "12 14" },
	{ "3", "Shop;2024;2025\nNorth;1;2100\n", "2100" },
	{ "2", ",2025\nJan,1990\n", "1990" },
	{ "2025", "Shop,2025\nNorth,12\n", "12" },
	{ "2", "Shop,2025\nNorth,12\n", "12" },
	{ "2", "Sales, by shop\nShop,2025\nNorth,1900\nSouth,2000\n", "1900 2000" },
	{ "1", "2024,2025\n1,2\n", "1" },
	{ "2", "2024,2025\n1,2\n", "2" },
	{ "1", "2000,5\n2001,6\n", "2000 2001" },
	{ "2", "Shop,Sales\nNorth,2025\nSouth,1200\n", "2025 1200" },
	{ "Sales", "Shop,Sales\nNorth,2025\nSouth,12\n", "2025 12" },
	{ "2", "Details,Values\nShop,2025\nNorth,12\n", "12" },
	{ "2", "Month,2025\nQ,2000\nR,3\n", "2000 3" },
	{ "2", "fan,2000\nfan,0\n", "2000 0" },
	{ "2", "Jan,2025\nFeb,1800\n", "2025 1800" },
	{ "2", "fan,2000\n", "2000" },
	{ "2", "10:00,2025\n10:05,3\n", "2025 3" },
};

START_TEST(a_column_is_read_or_refused)
{
	char *table = strdup(cases[_i].table), *rest = table, numbers[256] = "";
	const char *expected = cases[_i].expected, *line, *values[2];
	struct error error;
	struct csv csv;
	int result = 0;

	ck_assert_int_eq(csv_init(&csv, cases[_i].column, &error), 0);
	while (result >= 0 && (line = strsep(&rest, "\n"))) {
		result = csv_take_line(&csv, line, values, &error);
		for (int i = 0; i < result; i++)
			sprintf(strchr(numbers, '\0'), " %g",
				number_parse_reading(values[i]).value);
	}
	if (csv_last_value(&csv))
		sprintf(strchr(numbers, '\0'), " %s", csv_last_value(&csv));
	if (result >= 0)
		result = csv_check_end(&csv, &error);
	if (expected[0] == '!') {
		ck_assert_msg(result < 0, "it gave%s", numbers);
		ck_assert_msg(strstr(error.text, expected + 1), "%s", error.text);
	} else {
		ck_assert_msg(result >= 0, "%s", error.text);
		ck_assert_str_eq(numbers + 1, expected);
	}
	csv_finish(&csv);
	free(table);
}
END_TEST

Suite *test_suite(void)
{
	Suite *suite = suite_create("clients/table/csv");
	TCase *tests = tcase_create("csv");

	tcase_add_loop_test(tests, a_column_is_read_or_refused, 0, ARRAY_SIZE(cases));
	suite_add_tcase(suite, tests);
	return suite;
}
