#include "clients/table/row.h"

#include <string.h>
#include <uniwidth.h>

#include "common/value/number.h"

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

const char *row_read_cell(const char *at, char separator, char *cell)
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

bool row_has_unquoted(const char *row, char wanted)
{
	for (const char *at = row; at; at++) {
		if (*at == '"' && (at == row || strchr(ROW_SEPARATORS, at[-1])))
			at = unquote(at + 1, NULL);
		if (!at || *at == wanted || !*at)
			return at && *at == wanted;
	}
	return false;
}

static bool is_number(const char *cell)
{
	return number_parse_reading(cell).kind == NUMBER_VALUE;
}

/* Where a cell is on a terminal: its first character cell, and the one after its last. */
struct extent {
	int left, right;
};

/* What a row says of how its cells go with the headings. */
struct row_shape {
	int count;
	/* How many cells at the start are numbers, and whether the last is one. */
	int leading_numbers;
	bool ends_in_number;
	/* Of the chosen column's cell, by counting. */
	struct extent chosen;
	/* The last cell that shares an edge with the heading, and how many reach under that. */
	int aligned, overlapping;
};

static int width_of(const char *start, const char *end)
{
	return u8_width((const uint8_t *)start, (size_t)(end - start), "UTF-8");
}

static struct row_shape find_shape(const char *at, char separator, int chosen,
				   struct extent heading, char *cell)
{
	struct row_shape shape = { 0 };

	for (int column = 1, x = 0; at; column++) {
		const char *start = at + strspn(at, " "),
			   *next = row_read_cell(at, separator, cell);
		struct extent extent = { .left = x + width_of(at, start) };

		extent.right = extent.left + width_of(start, next ? next - 1 : strchr(start, '\0'));
		x = extent.right + 1;
		at = next;
		if (!cell[0])
			continue;
		shape.count = column;
		shape.ends_in_number = is_number(cell);
		shape.leading_numbers +=
			shape.ends_in_number && shape.leading_numbers == column - 1;
		if (column == chosen)
			shape.chosen = extent;
		if (extent.left == heading.left || extent.right == heading.right)
			shape.aligned = column;
		shape.overlapping += extent.left < heading.right && extent.right > heading.left;
	}
	return shape;
}

/*
 * Between spaces, words cannot simply be counted: a heading or a cell may have two, and the first
 * column may have no heading. Such a table is padded, so a value stands under its heading.
 */
int row_match_heading(const char *text, const char *headings, char separator, int column,
		      char *cell)
{
	struct row_shape top = find_shape(headings, separator, column, (struct extent){ 0 }, cell);
	struct row_shape row = find_shape(text, separator, column, top.chosen, cell);
	bool is_padded = strstr(headings, "  ");
	int under = is_padded && row.overlapping == 1 ? row.aligned : 0;
	bool has_note = row.count > top.count && !row.ends_in_number;
	bool counting_is_safe;

	if (separator != ' ')
		counting_is_safe = row.count <= top.count || has_note;
	else if (row.count == top.count)
		/* A number that is too wide pushes the others away from their headings. */
		counting_is_safe = !under || under == column || row.leading_numbers >= column;
	else if (under)
		return under;
	else if (row.chosen.left < top.chosen.right && row.chosen.right > top.chosen.left)
		counting_is_safe = row.overlapping == 1 && (is_padded || has_note);
	else
		counting_is_safe = has_note && row.leading_numbers >= column;
	return counting_is_safe ? column : 0;
}
