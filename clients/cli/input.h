/* Reads a command's text from its arguments or standard input. */
#ifndef TRIPLANE_CLI_INPUT_H
#define TRIPLANE_CLI_INPUT_H

#include "clients/actions/content.h"
#include "clients/cli/session.h"
#include "common/text/decode.h"

/* Appends the arguments from `first` on to `out`, with spaces between and a NUL after. */
int input_join(const struct options *options, int first, struct buffer *out, struct error *error);

/* Makes the widget's text of the arguments, or of standard input for none or "-". */
int input_read_text(struct content *content, const struct session *session,
		    const struct options *options, struct error *error);

/* Rids that text of what was meant for a terminal, and of more than any panel can show. */
int input_clean_text(struct content *content, struct error *error);

/* For a stream in --encoding. */
struct decoder *input_create_decoder(const struct options *options, struct error *error);

/* At the end of a stream: an error if any of its lines were reported and passed over. */
int input_count_bad_lines(size_t count, struct error *error);

#endif
