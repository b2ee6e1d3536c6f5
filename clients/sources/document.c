#include "clients/sources/document.h"

#include <string.h>

#include "common/text/decode.h"

/* One bad byte, such as a Latin-1 degree sign, must not lose the values beside it. */
static int decode_damaged(const void *data, size_t size, struct buffer *out, struct error *error)
{
	struct decoder *decoder = decoder_create(&(struct decode_options){ 0 }, error);
	const char *text = NULL;
	int result = -1;

	if (decoder && decoder_feed(decoder, data, size, error) == 0 &&
	    decoder_feed(decoder, "", 0, error) == 0)
		text = decoder_take_all(decoder, error);
	out->size = 0;
	if (text)
		result = decode_text(text, strlen(text), "utf-8", out, error);
	decoder_destroy(decoder);
	return result;
}

int document_init(struct document *document, const void *data, size_t size, struct error *error)
{
	int result;

	*document = (struct document){ 0 };
	size = decode_size_without_padding(data, size);
	result = decode_text(size ? data : "", size, NULL, &document->text, error);
	document->is_damaged = result == DECODE_INVALID;
	if (document->is_damaged)
		result = decode_damaged(data, size, &document->text, error);
	return result < 0 ? -1 : 0;
}

void document_finish(struct document *document)
{
	buffer_finish(&document->text);
	buffer_finish(&document->picked);
	json_decref(document->json);
	*document = (struct document){ 0 };
}

const char *document_get_text(const struct document *document)
{
	const char *text = (const char *)document->text.data;

	return text + strspn(text, " \t\n");
}

json_t *document_get_json(struct document *document, struct error *error)
{
	if (!document->json && !document->json_error.text[0])
		document->json = json_text_load((const char *)document->text.data, JSON_ALLOW_NUL,
						&document->json_error);
	if (!document->json)
		*error = document->json_error;
	return document->json;
}
