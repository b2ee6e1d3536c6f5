#include "clients/table/csv.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "clients/table/row.h"
#include "common/text/similar.h"
#include "common/value/number.h"

#define MAX_COLUMN 999
#define MAX_TITLE_LINES 50
#define MAX_ROW_LINES 50
#define FIRST_YEAR 1990
#define LAST_YEAR 2050

int csv_init(struct csv *csv, const char *column, struct error *error)
{
	int64_t number;

	*csv = (struct csv){ .started = !column };
	if (!column)
		return 0;
	if (number_parse_integer(column, -MAX_COLUMN, MAX_COLUMN, &number, error) < 0)
		csv->heading = column;
	else
		csv->column = (int)number;
	if (!column[0] || (!csv->heading && csv->column < 1))
		return error_set(error, "give the column's heading, or its number from 1");
	return 0;
}

void csv_finish(struct csv *csv)
{
	buffer_finish(&csv->heading_row);
	buffer_finish(&csv->row);
	buffer_finish(&csv->cell);
}

/* NULL if the row has too few. */
static char *find_cell(struct csv *csv, char separator, int column)
{
	const char *at = (const char *)csv->row.data;
	char *cell = (char *)csv->cell.data;

	for (; at && column > 0; column--)
		at = row_read_cell(at, separator, cell);
	return column == 0 ? cell : NULL;
}

static bool is_listed(const char *word, const char *const *list)
{
	while (*list && strcasecmp(word, *list) != 0)
		list++;
	return *list;
}

static bool find_heading(struct csv *csv)
{
	char *cell = (char *)csv->cell.data;

	/* First with no separator, for a table of one column. */
	for (const char *separator = "\n" ROW_SEPARATORS; *separator; separator++) {
		const char *at = (const char *)csv->row.data;

		for (int column = 1; at; column++) {
			at = row_read_cell(at, *separator, cell);
			if (!similar_but_for_case(cell, csv->heading))
				continue;
			csv->separator = *separator;
			csv->column = column;
			return true;
		}
	}
	return false;
}

/* The number of the cell that is under the heading, or -1. */
static int match_heading(struct csv *csv, struct error *error)
{
	int column =
		row_match_heading((const char *)csv->row.data, (const char *)csv->heading_row.data,
				  csv->separator, csv->column, (char *)csv->cell.data);

	if (column)
		return column;
	return error_set(
		error,
		"'%.60s' does not line up with the headings, so it is not clear which value "
		"is under '%.40s'; give --column as a number, counted in this row",
		(const char *)csv->row.data, csv->heading);
}

/* Headings, a row of units and empty cells come before the first value. */
static bool has_value_in(struct csv *csv, int column)
{
	char *value = find_cell(csv, csv->separator, column);

	return value && value[0] &&
	       (marks_are_ambiguous(value) || number_parse_reading(value).kind != NUMBER_TEXT);
}

static bool has_value(struct csv *csv)
{
	struct error error;
	int column = csv->heading ? match_heading(csv, &error) : csv->column;

	if (column > 0)
		return has_value_in(csv, column);
	/* Such a row is refused, unless it has no number near the heading, as a title has none. */
	return has_value_in(csv, csv->column) || has_value_in(csv, csv->column + 1) ||
	       has_value_in(csv, MAX(csv->column - 1, 1));
}

static int find_year(struct csv *csv, int column)
{
	const char *cell = column > 0 ? find_cell(csv, csv->separator, column) : NULL;
	struct error error;
	int64_t year;

	return cell && number_parse_integer(cell, FIRST_YEAR, LAST_YEAR, &year, &error) == 0 ? year
											     : 0;
}

static bool is_total(struct csv *csv)
{
	static const char *const words[] = { "total", "totals",	 "grand total",
					     "sum",   "average", NULL };
	char *cell = find_cell(csv, csv->separator, 1);

	cell[strcspn(cell, ":")] = '\0';
	return csv->column > 1 && is_listed(cell, words);
}

static bool is_month_or_day(const char *word)
{
	struct tm time;
	const char *month = strptime(word, "%b", &time), *day = strptime(word, "%a", &time);

	return (month && !*month) || (day && !*day);
}

static bool is_next_to_year(struct csv *csv, int column)
{
	int year = find_year(csv, column);

	return abs(find_year(csv, column - 1) - year) == 1 ||
	       abs(find_year(csv, column + 1) - year) == 1;
}

/* Whether the first row with a number is headings, such as Month,2025 or Shop,2024,2025. */
static bool has_years_as_headings(struct csv *csv)
{
	static const char *const corners[] = { "",	"month", "week",    "day",
					       "date",	"time",	 "quarter", "period",
					       "year",	"name",	 "item",    "category",
					       "monat", "mois",	 "mes",	    NULL };
	int year = find_year(csv, csv->column);
	const char *corner;

	if (!year || csv->first_year[0])
		return false;
	snprintf(csv->first_year, sizeof(csv->first_year), "%d", year);
	if (!csv->has_heading && is_next_to_year(csv, 1))
		return true;
	corner = find_cell(csv, csv->separator, 1);
	if (strpbrk(corner, "0123456789") || is_month_or_day(corner))
		return false;
	snprintf(csv->first_name, sizeof(csv->first_name), "%s", corner);
	if (is_listed(corner, corners) || is_next_to_year(csv, csv->column))
		return true;
	if (!is_total(csv))
		csv->doubt = CSV_DOUBT_WAITING;
	return false;
}

/* Spaces separate only a plain row that starts with a number, so that a title is not read. */
static bool find_separator(struct csv *csv)
{
	const char *row = (const char *)csv->row.data;
	bool is_plain = true;

	for (const char *separator = ROW_SEPARATORS; *separator != ' '; separator++) {
		if (!row_has_unquoted(row, *separator))
			continue;
		is_plain = false;
		csv->separator = *separator;
		if (has_value(csv))
			return true;
	}
	if (!is_plain)
		return false;
	csv->separator = strchr("0123456789+-", row[strspn(row, " ")]) ? ' ' : '\n';
	return has_value(csv);
}

static int refuse_column(const struct csv *csv, struct error *error)
{
	if (!csv->column)
		return error_set(error, "no column has the heading '%.100s' in '%s'", csv->heading,
				 csv->headings);
	return error_set(error, "column %d has no numbers, in lines such as '%s'", csv->column,
			 csv->headings);
}

static int pass_over(struct csv *csv, struct error *error)
{
	const char *row = (const char *)csv->row.data;
	const char *cell = csv->heading ? NULL : find_cell(csv, csv->separator, csv->column);

	/* A title may have a comma too, but with a space after it. */
	csv->has_heading |= cell && cell[0] && !strstr(row, ", ");
	if (!strpbrk(csv->headings, "\t;,|"))
		snprintf(csv->headings, sizeof(csv->headings), "%s", row);
	/* Once the heading is found, its column may stay empty for any time. */
	if (csv->heading && csv->column && csv->skipped_lines)
		return 0;
	return ++csv->skipped_lines > MAX_TITLE_LINES ? refuse_column(csv, error) : 0;
}

/* A row with one cell, or with only spaces between its words, may be a title that has the word. */
static bool has_sure_headings(const struct csv *csv)
{
	const char *end =
		csv->column ? strpbrk((const char *)csv->heading_row.data, "\t;,|") : NULL;

	return end && end[strspn(end, ROW_SEPARATORS)];
}

static int find_start(struct csv *csv, struct error *error)
{
	if (!csv->heading)
		csv->started = find_separator(csv) && !has_years_as_headings(csv);
	else if (csv->column)
		csv->started = has_value(csv);
	if (csv->heading && !csv->started && !has_sure_headings(csv) && find_heading(csv)) {
		csv->heading_row.size = 0;
		if (!buffer_append(&csv->heading_row, csv->row.data, csv->row.size))
			return error_set(error, "out of memory");
	}
	return csv->started ? 0 : pass_over(csv, error);
}

/*
 * Says whether the row before was a value. A sensor's name comes again, and a heading does not.
 * Under other headings, it is a value if this one is of a like size.
 */
static bool settle_doubt(struct csv *csv)
{
	const char *cell = find_cell(csv, csv->separator, csv->column);
	double ratio = number_parse_reading(cell ? cell : "").value /
		       number_parse_reading(csv->first_year).value;
	const char *name = find_cell(csv, csv->separator, 1);
	bool is_value = strncmp(name, csv->first_name, sizeof(csv->first_name) - 1) == 0 ||
			(csv->has_heading && ratio > 0.25 && ratio < 4);

	csv->doubt = is_value ? CSV_NO_DOUBT : CSV_DOUBT_SKIPPED;
	return is_value;
}

static int take_row(struct csv *csv, const char *values[2], struct error *error)
{
	const char *row = (const char *)csv->row.data;
	int column = csv->column, count = 0;
	char *cell;

	if (!row[strspn(row, ROW_SEPARATORS "\"")] && (!csv->started || csv->separator != '\n'))
		return 0;
	if (!csv->started) {
		if (find_start(csv, error) < 0)
			return -1;
		if (!csv->started || csv->doubt == CSV_DOUBT_WAITING)
			return 0;
	}
	if (is_total(csv))
		return 0;
	if (csv->doubt == CSV_DOUBT_WAITING && settle_doubt(csv))
		values[count++] = csv->first_year;
	if (csv->heading && (column = match_heading(csv, error)) < 0)
		return -1;
	values[count++] = cell = find_cell(csv, csv->separator, column);
	if (!cell)
		return error_set(error, "'%.40s' has no column %d", row, column);
	if (csv->heading && strcasecmp(cell, csv->heading) == 0)
		return 0;
	return marks_resolve(&csv->marks, cell, csv->separator == ';', error) < 0 ? -1 : count;
}

/*
 * 21,5 is one number or two columns. A first column is a time or a count, which does not repeat. So
 * these are numbers once a line has no comma, or has the same digits before it as the last line.
 */
static void judge_comma(struct csv *csv, const char *line)
{
	const char *comma = row_has_unquoted(line, ',') ? strchr(line, ',') : NULL;
	long whole = strtol(line, NULL, 10);

	if (number_parse_reading((const char *)csv->cell.data).kind != NUMBER_VALUE)
		return;
	csv->has_one_column |= !comma || (csv->has_last_whole && whole == csv->last_whole);
	if (!comma || csv->has_one_column)
		return;
	csv->may_have_columns = csv->has_last_whole || strspn(comma + 1, "0123456789") > 1;
	csv->has_last_whole = true;
	csv->last_whole = whole;
}

int csv_take_line(struct csv *csv, const char *line, const char *values[2], struct error *error)
{
	bool has_columns = csv->heading || csv->column;

	if (csv->row_lines++)
		csv->row.data[csv->row.size - 1] = ' ';
	else
		csv->row.size = 0;
	if (!buffer_append(&csv->row, line, strlen(line) + 1) ||
	    !buffer_reserve(&csv->cell, csv->row.size))
		return error_set(error, "out of memory");
	if (has_columns && !row_has_unquoted((const char *)csv->row.data, '\0')) {
		if (csv->row_lines < MAX_ROW_LINES)
			return 0;
		csv->row_lines = 0;
		return error_set(error, "a quote is not closed within %d lines", MAX_ROW_LINES);
	}
	csv->row_lines = 0;
	if (!csv->row.data[strspn((const char *)csv->row.data, " \t")])
		return 0;
	if (has_columns)
		return take_row(csv, values, error);
	values[0] = find_cell(csv, '\n', 1);
	if (!csv->may_have_columns)
		judge_comma(csv, line);
	return marks_resolve(&csv->marks, (char *)csv->cell.data, false, error) < 0 ? -1 : 1;
}

const char *csv_last_value(const struct csv *csv)
{
	return csv->doubt == CSV_DOUBT_WAITING ? csv->first_year : NULL;
}

int csv_check_end(const struct csv *csv, struct error *error)
{
	if (csv->row_lines)
		return error_set(error, "a quote in the last row is not closed");
	return !csv->started && csv->skipped_lines ? refuse_column(csv, error) : 0;
}
