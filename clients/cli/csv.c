#include "clients/cli/csv.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unicase.h>

#include "common/value/number.h"

/* In the order in which they are tried. A space stands for any run of spaces. */
#define SEPARATORS "\t;,| "
#define MAX_COLUMN 999
#define MAX_TITLE_LINES 50
#define MAX_ROW_LINES 50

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
	buffer_finish(&csv->row);
	buffer_finish(&csv->cell);
}

/* Copies a quoted text from after its opening quote. Returns what follows it, or NULL. */
static const char *unquote(const char *at, char **out)
{
	for (; *at; at++) {
		if (*at == '"' && *++at != '"')
			return at;
		if (out)
			*(*out)++ = *at;
	}
	return NULL;
}

/* Copies the cell at `at` to `cell`, with no quotes or outer spaces. Returns the next, or NULL. */
static const char *read_cell(const char *at, char separator, char *cell)
{
	char *out = cell;

	at += strspn(at, " ");
	if (*at == '"')
		at = unquote(at + 1, &out);
	while (at && *at && *at != separator)
		*out++ = *at++;
	while (out > cell && out[-1] == ' ')
		out--;
	*out = '\0';
	return at && *at ? at + 1 : NULL;
}

/* NULL if the row has too few. */
static char *find_cell(struct csv *csv, char separator, int column)
{
	const char *at = (const char *)csv->row.data;
	char *cell = (char *)csv->cell.data;

	for (; at && column > 0; column--)
		at = read_cell(at, separator, cell);
	return column == 0 ? cell : NULL;
}

/* For a `wanted` of NUL: whether every quote is closed. */
static bool has_outside_quotes(const char *row, char wanted)
{
	for (const char *at = row; at; at++) {
		if (*at == '"' && (at == row || strchr(SEPARATORS, at[-1])))
			at = unquote(at + 1, NULL);
		if (!at || *at == wanted || !*at)
			return at && *at == wanted;
	}
	return false;
}

static bool is_same_word(const char *a, const char *b)
{
	int order = 1;

	u8_casecmp((const uint8_t *)a, strlen(a), (const uint8_t *)b, strlen(b), NULL, UNINORM_NFC,
		   &order);
	return order == 0;
}

static void find_heading(struct csv *csv)
{
	char *cell = (char *)csv->cell.data;

	/* First with no separator, for a table of one column. */
	for (const char *separator = "\n" SEPARATORS; *separator; separator++) {
		const char *at = (const char *)csv->row.data;

		for (int column = 1; at; column++) {
			at = read_cell(at, *separator, cell);
			if (!is_same_word(cell, csv->heading))
				continue;
			csv->separator = *separator;
			csv->column = column;
			return;
		}
	}
}

/* Spreadsheets put semicolons between columns where the comma is the decimal mark. */
static const char *find_value(struct csv *csv)
{
	char *cell = find_cell(csv, csv->separator, csv->column);
	char *comma = cell && csv->separator == ';' ? strchr(cell, ',') : NULL;

	if (comma && !strchr(cell, '.') && !strchr(comma + 1, ','))
		*comma = '.';
	return cell;
}

/* Headings, a row of units and empty cells come before the first value. */
static bool has_value(struct csv *csv)
{
	const char *value = find_value(csv);

	return value && value[0] && number_parse_reading(value).kind != NUMBER_TEXT;
}

/* Spaces separate only a plain row that starts with a number, so that a title is not read. */
static bool find_separator(struct csv *csv)
{
	const char *row = (const char *)csv->row.data;
	bool is_plain = true;

	for (const char *separator = SEPARATORS; *separator != ' '; separator++) {
		if (!has_outside_quotes(row, *separator))
			continue;
		is_plain = false;
		csv->separator = *separator;
		if (has_value(csv))
			return true;
	}
	csv->separator = strchr("0123456789+-", row[strspn(row, " ")]) ? ' ' : '\n';
	return is_plain && has_value(csv);
}

static bool is_total(struct csv *csv)
{
	static const char *const words[] = { "total", "totals", "grand total", "sum", "average" };
	char *cell = find_cell(csv, csv->separator, 1);

	cell[strcspn(cell, ":")] = '\0';
	for (size_t i = 0; csv->column > 1 && i < ARRAY_SIZE(words); i++)
		if (strcasecmp(cell, words[i]) == 0)
			return true;
	return false;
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

	if (!strpbrk(csv->headings, "\t;,|"))
		snprintf(csv->headings, sizeof(csv->headings), "%s", row);
	/* Once the heading is found, its column may stay empty for any time. */
	if (csv->heading && csv->column && csv->skipped_lines)
		return 0;
	return ++csv->skipped_lines > MAX_TITLE_LINES ? refuse_column(csv, error) : 0;
}

static int take_row(struct csv *csv, const char **value, struct error *error)
{
	const char *row = (const char *)csv->row.data;

	if (!row[strspn(row, SEPARATORS "\"")] && (!csv->started || csv->separator != '\n'))
		return 0;
	if (!csv->started) {
		if (!csv->column)
			find_heading(csv);
		else
			csv->started = csv->heading ? has_value(csv) : find_separator(csv);
		if (!csv->started)
			return pass_over(csv, error);
	}
	if (is_total(csv))
		return 0;
	*value = find_value(csv);
	if (!*value)
		return error_set(error, "'%.40s' has no column %d", row, csv->column);
	return !csv->heading || strcasecmp(*value, csv->heading) != 0;
}

/*
 * 21,5 is one number or two columns. A first column is a time or a count, which does not repeat. So
 * these are numbers once a line has no comma, or has the same digits before it as the last line.
 */
static void judge_comma(struct csv *csv, const char *line)
{
	const char *comma = has_outside_quotes(line, ',') ? strchr(line, ',') : NULL;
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

int csv_take_line(struct csv *csv, const char *line, const char **value, struct error *error)
{
	bool has_columns = csv->heading || csv->column;

	if (csv->row_lines++)
		csv->row.data[csv->row.size - 1] = ' ';
	else
		csv->row.size = 0;
	if (!buffer_append(&csv->row, line, strlen(line) + 1) ||
	    !buffer_reserve(&csv->cell, csv->row.size))
		return error_set(error, "out of memory");
	if (has_columns && !has_outside_quotes((const char *)csv->row.data, '\0')) {
		if (csv->row_lines < MAX_ROW_LINES)
			return 0;
		csv->row_lines = 0;
		return error_set(error, "a quote is not closed within %d lines", MAX_ROW_LINES);
	}
	csv->row_lines = 0;
	if (!csv->row.data[strspn((const char *)csv->row.data, " \t")])
		return 0;
	if (has_columns)
		return take_row(csv, value, error);
	*value = find_cell(csv, '\n', 1);
	if (!csv->may_have_columns)
		judge_comma(csv, line);
	return 1;
}

int csv_check_end(const struct csv *csv, struct error *error)
{
	if (csv->row_lines)
		return error_set(error, "a quote in the last row is not closed");
	return !csv->started && csv->skipped_lines ? refuse_column(csv, error) : 0;
}
