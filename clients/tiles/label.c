#include "clients/tiles/label.h"

#include <stdio.h>
#include <string.h>
#include <unictype.h>
#include <unistr.h>

#include "common/macros.h"

/* A word that is cut to this many letters can still be guessed. */
#define SHORT_WORD 4

/* The characters with the lowest rank are left out first. */
enum rank {
	/* Of a word at the end that another label has too. */
	RANK_SHARED,
	/* Less the place in the word, so that the longest words are cut first. */
	RANK_WORD_END = LABEL_SIZE,
	/* Plus how far the word is from the end. */
	RANK_WORD,
	/* Less the place in the word. */
	RANK_WORD_START = RANK_WORD + LABEL_SIZE + SHORT_WORD,
	/* Plus the place in the label. */
	RANK_TELLS,
};

struct character {
	int start, size, rank;
	bool is_letter, is_kept;
};

struct characters {
	struct character list[LABEL_SIZE];
	int count;
};

void label_init(struct label *label, const char *text)
{
	*label = (struct label){ 0 };
	snprintf(label->text, sizeof(label->text), "%s", text);
	label->shared_end = strlen(label->text);
	label->shape = text_shape(label->text);
}

/* A label that is the start of the other is told by its last character. */
static void mark(struct label *label, size_t at)
{
	at -= at > 0 && !label->text[at];
	while (at > 0 && ((label->text[at] & 0xc0) == 0x80))
		at--;
	at += strspn(label->text + at, " (");
	label->tells[at] = true;
}

void label_tell_apart(struct label *first, struct label *second)
{
	size_t at = 0;

	while (first->text[at] && first->text[at] == second->text[at])
		at++;
	if (first->text[at] == second->text[at])
		return;
	mark(first, at);
	mark(second, at);
	for (size_t a = strlen(first->text), b = strlen(second->text);
	     MIN(a, b) > at && first->text[--a] == second->text[--b];) {
		first->shared_end = MIN(first->shared_end, a);
		second->shared_end = MIN(second->shared_end, b);
	}
}

static bool is_digit(char character)
{
	return character >= '0' && character <= '9';
}

/* A number is kept whole or not at all, since a part of it would be another number. */
static bool tells(const struct label *label, int at)
{
	bool any = label->tells[at];

	for (int i = at; i >= 0 && is_digit(label->text[i]); i--)
		any |= label->tells[i];
	for (int i = at; is_digit(label->text[i]); i++)
		any |= label->tells[i];
	return any;
}

/* `word` has `count` characters, with the space or the dash before it. */
static void rank_word(const struct label *label, struct character *word, int count, bool is_first)
{
	bool stays = is_first;
	int place = 0;

	for (int i = 0; i < count; i++)
		stays |= tells(label, word[i].start);
	for (int i = 0; i < count; i++) {
		bool is_telling = tells(label, word[i].start);

		place = is_telling || (i > 0 && !word[i - 1].is_letter) ? 0 : place + (i > 0);
		if (is_telling)
			word[i].rank = RANK_TELLS + word[i].start;
		else if (!stays && (size_t)word->start >= label->shared_end)
			word[i].rank = RANK_SHARED;
		else if (place >= SHORT_WORD && word[i].is_letter)
			word[i].rank = RANK_WORD_END - place;
		else if (!stays)
			word[i].rank = RANK_WORD + LABEL_SIZE - 1 - word->start;
		else
			word[i].rank = RANK_WORD_START - (word[i].is_letter ? place : 0);
	}
}

static void rank_characters(const struct label *label, struct characters *characters)
{
	struct character *list = characters->list;
	int count = 0, word = 0;

	for (int at = 0; label->text[at]; at += list[count++].size) {
		ucs4_t code;
		int size = u8_mbtouc(&code, (const uint8_t *)label->text + at, LABEL_SIZE - at);

		if (count > word && strchr(" _-/", label->text[at])) {
			rank_word(label, list + word, count - word, word == 0);
			word = count;
		}
		list[count] = (struct character){
			.start = at,
			.size = size,
			.is_letter = uc_is_alpha(code) || uc_combining_class(code),
			.is_kept = true,
		};
	}
	rank_word(label, list + word, count - word, word == 0);
	characters->count = count;
}

static bool go_together(const struct label *label, const struct character *first,
			const struct character *second)
{
	bool whole_word = second->rank == RANK_SHARED ||
			  (second->rank >= RANK_WORD && second->rank < RANK_WORD + LABEL_SIZE);

	return first->rank == second->rank &&
	       (whole_word ||
		(is_digit(label->text[first->start]) && is_digit(label->text[second->start])));
}

/* Leaves out the last of the lowest, with the rest of its word or number. False if one is left. */
static bool leave_out_more(const struct label *label, struct characters *characters)
{
	struct character *end = characters->list + characters->count, *lowest = NULL;
	int kept = 0;

	for (struct character *each = characters->list; each < end; each++) {
		kept += each->is_kept;
		if (each->is_kept && (!lowest || each->rank <= lowest->rank))
			lowest = each;
	}
	if (kept <= 1)
		return false;
	lowest->is_kept = false;
	for (struct character *each = lowest; each-- > characters->list;) {
		if (each->is_kept && !go_together(label, each, lowest))
			break;
		each->is_kept = false;
	}
	return true;
}

/* With `marks`, a word that is cut ends with a point, and an ellipsis stands for words of its own.
 */
static void join(const struct label *label, const struct characters *characters, bool marks,
		 char out[LABEL_SIZE])
{
	const struct character *list = characters->list;
	size_t size = 0;

	for (int i = 0; i < characters->count;) {
		const char *part = label->text + list[i].start;
		size_t part_size = (size_t)list[i].size;
		bool ends_word = i > 0 && list[i - 1].is_letter && !label->shape.borrows;

		if (list[i].is_kept) {
			i++;
		} else {
			bool is_shared = list[i].rank == RANK_SHARED;

			for (; i < characters->count && !list[i].is_kept; i++)
				ends_word &= list[i].is_letter;
			part = ends_word ? "." : ELLIPSIS;
			part_size = marks && !is_shared ? strlen(part) : 0;
		}
		if (size + part_size >= LABEL_SIZE)
			break;
		memcpy(out + size, part, part_size);
		size += part_size;
	}
	out[size] = '\0';
}

/* A point in place of one letter would save nothing worth the loss. */
static bool lacks_one_letter(const struct characters *characters)
{
	const struct character *list = characters->list;

	for (int i = 1; i < characters->count; i++)
		if (!list[i].is_kept && list[i].is_letter && list[i].rank < RANK_WORD &&
		    list[i - 1].is_kept && (i + 1 == characters->count || list[i + 1].is_kept))
			return true;
	return false;
}

/* Whether the next to go is one that tells it apart, or its first. */
static bool is_down_to_little(const struct characters *characters)
{
	for (int i = 0; i < characters->count; i++)
		if (characters->list[i].is_kept && characters->list[i].rank < RANK_WORD_START)
			return false;
	return true;
}

const char *label_shorten(const struct label *label, const struct canvas *canvas,
			  const struct crisp_font *font, int width, char out[LABEL_SIZE])
{
	struct characters characters;

	if (text_width(canvas, label->text, font) <= width)
		return label->text;
	rank_characters(label, &characters);
	do {
		if (lacks_one_letter(&characters))
			continue;
		for (int marks = 1; marks >= !is_down_to_little(&characters); marks--) {
			struct shape shape;

			join(label, &characters, marks, out);
			shape = text_shape(out);
			/* The estimate saves questions to the daemon. */
			if (shape_width(&shape, font) <= 2 * width &&
			    text_width(canvas, out, font) <= width)
				return out;
		}
	} while (leave_out_more(label, &characters));
	return "";
}
