/* Finds the value in each line of a list of numbers, or of a table as spreadsheets save it. */
#ifndef TRIPLANE_TABLE_CSV_H
#define TRIPLANE_TABLE_CSV_H

#include "clients/table/marks.h"
#include "common/buffer.h"
#include "common/error.h"

struct csv {
	/* The column's heading, or NULL. Its number, from 1, or 0 while that is not known. */
	const char *heading;
	int column;
	/* Whether the values have begun, and then what is between the columns. */
	bool started;
	char separator;
	/* Before they begin: the lines passed over, and the one that looks most like headings. */
	int skipped_lines;
	char headings[128];
	/* The row in which the column's heading was found. */
	struct buffer heading_row;
	/* A line before the values has had text in the column. */
	bool has_heading;
	/* A first row such as Shop,2025 waits until the next shows what it is. */
	enum {
		CSV_NO_DOUBT,
		CSV_DOUBT_WAITING,
		/* It was taken for headings. The caller says so, and sets CSV_NO_DOUBT. */
		CSV_DOUBT_SKIPPED,
	} doubt;
	char first_name[64], first_year[8];
	struct marks marks;
	/* A row goes on over several lines where a quoted cell does. */
	struct buffer row, cell;
	int row_lines;

	/* With no column chosen: whether a comma that was read as part of a number may not be. */
	bool may_have_columns;
	bool has_one_column, has_last_whole;
	long last_whole;
};

/* `column` is a number or a heading, or NULL where a line is one value. It must outlive `csv`. */
int csv_init(struct csv *csv, const char *column, struct error *error);
void csv_finish(struct csv *csv);

/*
 * Returns how many values the line has brought, which are valid until the next call, or -1. A title
 * or the headings bring none, and a line that settles a doubt about the one before it brings two.
 * A failure before csv->started means that the column is not there.
 */
int csv_take_line(struct csv *csv, const char *line, const char *values[2], struct error *error);

/* At the end of the input: the value of an only row that looked like headings, or NULL. */
const char *csv_last_value(const struct csv *csv);

/* Fails for a missing column or an open quote. */
int csv_check_end(const struct csv *csv, struct error *error);

#endif
