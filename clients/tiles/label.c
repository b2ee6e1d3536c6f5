#include "clients/tiles/label.h"

#include <stdio.h>
#include <string.h>
#include <unictype.h>
#include <unistr.h>

#include "common/macros.h"

/* A word that is cut to this many letters can still be guessed, and with the second often. */
#define SHORT_WORD 4
#define SHORTEST_WORD 3

/* The characters with the lowest rank are left out first. */
enum rank {
	/* Of a word at the end that another label has too. */
	RANK_SHARED,
	/* Less the place in the word, so that the longest words are cut first. */
	RANK_WORD_END = LABEL_SIZE,
	/* Plus how far the word is from the end. */
	RANK_WORD,
	/* Less the place in the word. The space before a number goes early: Bed1, and not Be 1. */
	RANK_WORD_START = RANK_WORD + LABEL_SIZE + SHORT_WORD,
	/* Plus the place in the label. */
	RANK_TELLS,
};

enum marks {
	MARK_NOTHING,
	/* A word that is cut ends with a point, and an ellipsis stands for words in the middle. */
	MARK_CUTS,
	/* Also for those at the end. */
	MARK_LAST_WORDS,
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

static bool is_digit(char character)
{
	return character >= '0' && character <= '9';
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
	/* The 1 of "Room 1 west" tells it from "Room 12". */
	if (at > 0 && is_digit(first->text[at - 1]) &&
	    is_digit(first->text[at]) != is_digit(second->text[at]))
		first->tells[at - 1] = second->tells[at - 1] = true;
	for (size_t a = strlen(first->text), b = strlen(second->text);
	     MIN(a, b) > at && first->text[--a] == second->text[--b];) {
		first->shared_end = MIN(first->shared_end, a);
		second->shared_end = MIN(second->shared_end, b);
	}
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
		else if (i == 0 && !is_first && word[-1].is_letter &&
			 is_digit(label->text[word->start + 1]))
			word[i].rank = RANK_WORD_START - (SHORTEST_WORD - 1);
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

static bool goes_as_word(const struct character *character)
{
	return character->rank == RANK_SHARED ||
	       (character->rank >= RANK_WORD && character->rank < RANK_WORD + LABEL_SIZE);
}

/* A word is cut after a consonant: Mem., and not Memo. */
static bool is_last_vowel(const struct label *label, const struct characters *characters,
			  const struct character *letter)
{
	bool is = letter->rank < RANK_TELLS && strchr("aeiou", label->text[letter->start]) &&
		  letter[1].is_letter && letter - characters->list >= SHORTEST_WORD;

	for (int i = 1; is && i <= SHORTEST_WORD; i++)
		is = letter[-i].is_letter && letter[-i].is_kept;
	return is;
}

static bool go_together(const struct label *label, const struct characters *characters,
			const struct character *first, const struct character *second)
{
	if (goes_as_word(second))
		return first->rank == second->rank;
	if (is_digit(label->text[second->start]))
		return first->rank == second->rank && is_digit(label->text[first->start]);
	return is_last_vowel(label, characters, first);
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
		if (each->is_kept && !go_together(label, characters, each, lowest))
			break;
		each->is_kept = false;
	}
	/* With a word less, the others may have room to be whole again. */
	for (struct character *each = characters->list + 1; goes_as_word(lowest) && each < end;
	     each++)
		each->is_kept |= each->is_letter && each[-1].is_letter && each[-1].is_kept;
	return true;
}

/* What stands for the characters that are left out from `*at` on. Moves that past them. */
static const char *take_mark(const struct label *label, const struct characters *characters,
			     enum marks marks, int *at)
{
	const struct character *list = characters->list, *first = &list[*at];
	bool ends_word = *at > 0 && first[-1].is_letter && first->is_letter, has_word = false;

	for (; *at < characters->count && !list[*at].is_kept; ++*at)
		has_word |= goes_as_word(&list[*at]);
	if (marks == MARK_NOTHING || first->rank == RANK_SHARED)
		return "";
	if (has_word && *at < characters->count)
		return ELLIPSIS;
	if (has_word && !ends_word && marks != MARK_LAST_WORDS)
		return "";
	return ends_word && !label->shape.borrows ? "." : ELLIPSIS;
}

static void join(const struct label *label, const struct characters *characters, enum marks marks,
		 char out[LABEL_SIZE])
{
	size_t size = 0;

	for (int i = 0; i < characters->count;) {
		const struct character *next = &characters->list[i];
		const char *part = next->is_kept ? label->text + next->start
						 : take_mark(label, characters, marks, &i);
		size_t part_size = next->is_kept ? (size_t)next->size : strlen(part);

		if (size + part_size >= LABEL_SIZE)
			break;
		memcpy(out + size, part, part_size);
		size += part_size;
		i += next->is_kept;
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

/* Whether marks are no longer worth their room. Between two kept parts they are for longest. */
static bool is_down_to_little(const struct characters *characters)
{
	const struct character *list = characters->list;
	int lowest = RANK_TELLS, letters = SHORTEST_WORD;
	bool has_lost_word = false;

	for (int i = 0; i < characters->count; i++) {
		has_lost_word |= !list[i].is_kept && goes_as_word(&list[i]);
		if (!list[i].is_kept)
			continue;
		lowest = MIN(lowest, list[i].rank);
		if (has_lost_word ||
		    (i > 0 && list[i].is_letter && list[i - 1].is_letter && !list[i - 1].is_kept))
			letters = 1;
	}
	return lowest > RANK_WORD_START - letters;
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
		for (int marks = MARK_LAST_WORDS;
		     marks >= (is_down_to_little(&characters) ? MARK_NOTHING : MARK_CUTS);
		     marks--) {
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
