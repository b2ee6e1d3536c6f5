/* What a drawing command was given to show, decoded, with the widget that its options describe. */
#ifndef TRIPLANE_CLI_CONTENT_H
#define TRIPLANE_CLI_CONTENT_H

#include "clients/cli/options.h"
#include "clients/cli/session.h"
#include "common/text/decode.h"

/* All zeros may be finished. The widget's strings point into the buffers. */
struct content {
	struct widget widget;
	struct buffer text, label, unit, reading;
};

int content_init(struct content *content, enum widget_kind kind, const struct options *options,
		 struct error *error);
void content_finish(struct content *content);

/* Where the option is given, points `text` at it in `out`, as UTF-8 with no terminal escapes. */
int content_decode_option(const struct options *options, enum option_id id, struct buffer *out,
			  const char **text, struct error *error);

/* Appends the arguments from `first` on to `out`, with spaces between and a NUL after. */
int content_join(const struct options *options, int first, struct buffer *out, struct error *error);

/* Makes the widget's text of the arguments, or of standard input for none or "-". */
int content_read_text(struct content *content, const struct session *session,
		      const struct options *options, struct error *error);

/* Rids that text of what was meant for a terminal, and of more than any panel can show. */
int content_clean_text(struct content *content, struct error *error);

/* Cuts a text that has more than `most` bytes, and ends it with an ellipsis. Says if it did. */
bool content_shorten(struct buffer *text, size_t most);

/* For a stream in --encoding. */
struct decoder *content_create_decoder(const struct options *options, struct error *error);

/* Adds what to do about it to a failure of common/text/decode.h, and is worth -1. */
int content_decode_failure(int result, struct error *error);

/* At the end of a stream: an error if any of its lines were reported and passed over. */
int content_count_bad_lines(size_t count, struct error *error);

#endif
