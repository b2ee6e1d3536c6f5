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
	/* The year that was the first value but may have been a heading, or 0. */
	int doubtful_year;
	size_t rows;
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
 * Returns 1 with a value that is valid until the next call, 0 for a line that has none, such as a
 * title or the headings, or -1. A failure before csv->started means that the column is not there.
 */
int csv_take_line(struct csv *csv, const char *line, const char **value, struct error *error);

/* At the end of the input. Fails for a missing column, an open quote or a doubtful first row. */
int csv_check_end(const struct csv *csv, struct error *error);

#endif
