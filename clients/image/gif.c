/* Plays GIF: paints each frame over what the last one left, on a canvas of greys. */
#include <gif_lib.h>
#include <stdlib.h>
#include <string.h>

#include "clients/image/decoder.h"
#include "clients/image/gif-file.h"

#define WHITE 255

/* Files are made for browsers, which take a delay under two hundredths of a second as a tenth. */
#define SHORTEST_DELAY_MS 20
#define DEFAULT_DELAY_MS 100

struct gif_player {
	struct gif_file file;
	GifFileType *gif;
	size_t position, frames_played;
	/* `saved` is the canvas as it was, while a frame asks to be undone. */
	uint8_t *canvas, *saved;
	/* Of the last frame read. */
	GraphicsControlBlock control;
	uint8_t row[UINT16_MAX];
};

static int damaged(int code, struct error *error)
{
	const char *reason = GifErrorString(code);

	return error_set(error, "the GIF image is damaged: %s", reason ? reason : "bad data");
}

static int on_read(GifFileType *gif, GifByteType *out, int wanted)
{
	struct gif_player *player = gif->UserData;
	size_t size = MIN((size_t)wanted, player->file.bytes.size - player->position);

	memcpy(out, player->file.bytes.data + player->position, size);
	player->position += size;
	return size;
}

static size_t canvas_size(const struct gif_player *player)
{
	return (size_t)player->file.width * player->file.height;
}

static int rewind_player(struct gif_player *player, struct error *error)
{
	int code = 0;

	if (player->gif)
		DGifCloseFile(player->gif, &code);
	player->position = player->frames_played = 0;
	player->control.DisposalMode = DISPOSAL_UNSPECIFIED;
	memset(player->canvas, WHITE, canvas_size(player));
	player->gif = DGifOpen(player, on_read, &code);
	return player->gif ? 0 : damaged(code, error);
}

/* The part of the last frame's row y that is on the canvas. Returns its length. */
static int visible_row(const struct gif_player *player, int y, uint8_t **row)
{
	const GifImageDesc *area = &player->gif->Image;

	*row = player->canvas;
	if (area->Top + y >= player->file.height || area->Left >= player->file.width)
		return 0;
	*row += (size_t)(area->Top + y) * player->file.width + area->Left;
	return MIN(area->Width, player->file.width - area->Left);
}

static void dispose(struct gif_player *player)
{
	if (player->control.DisposalMode == DISPOSE_PREVIOUS)
		memcpy(player->canvas, player->saved, canvas_size(player));
	if (player->control.DisposalMode != DISPOSE_BACKGROUND)
		return;
	/* Browsers clear to transparent, whatever background colour the file names. */
	for (int y = 0; y < player->gif->Image.Height; y++) {
		uint8_t *row;
		int length = visible_row(player, y, &row);

		memset(row, WHITE, length);
	}
}

static int read_extension(struct gif_player *player)
{
	GifByteType *block;
	int label;

	if (DGifGetExtension(player->gif, &label, &block) != GIF_OK)
		return -1;
	if (label == GRAPHICS_EXT_FUNC_CODE && block)
		DGifExtensionToGCB(block[0], block + 1, &player->control);
	while (block)
		if (DGifGetExtensionNext(player->gif, &block) != GIF_OK)
			return -1;
	return 0;
}

static int read_frame_header(struct gif_player *player)
{
	GifRecordType type;

	player->control = (GraphicsControlBlock){ .TransparentColor = NO_TRANSPARENT_COLOR };
	do {
		if (DGifGetRecordType(player->gif, &type) != GIF_OK ||
		    (type == EXTENSION_RECORD_TYPE && read_extension(player) < 0))
			return -1;
	} while (type != IMAGE_DESC_RECORD_TYPE);
	if (DGifGetImageDesc(player->gif) != GIF_OK)
		return -1;
	/* giflib would keep every frame's header and palette. */
	GifFreeSavedImages(player->gif);
	player->gif->ImageCount = 0;
	return 0;
}

static int paint_rows(struct gif_player *player, const uint8_t *greys, int first_y, int step)
{
	for (int y = first_y; y < player->gif->Image.Height; y += step) {
		uint8_t *row;
		int length = visible_row(player, y, &row);

		if (DGifGetLine(player->gif, player->row, player->gif->Image.Width) != GIF_OK)
			return -1;
		for (int x = 0; x < length; x++)
			if (player->row[x] != player->control.TransparentColor)
				row[x] = greys[player->row[x]];
	}
	return 0;
}

static int paint(struct gif_player *player, const ColorMapObject *palette)
{
	uint8_t greys[256] = { 0 };

	for (int i = 0; i < palette->ColorCount; i++) {
		GifColorType colour = palette->Colors[i];

		greys[i] = grey_of_rgb(colour.Red, colour.Green, colour.Blue);
	}
	if (!player->gif->Image.Interlace)
		return paint_rows(player, greys, 0, 1);

	int result = paint_rows(player, greys, 0, 8);

	for (int step = 8; step > 1 && result == 0; step /= 2)
		result = paint_rows(player, greys, step / 2, step);
	return result;
}

static int play_frame(struct gif_player *player, struct error *error)
{
	GifFileType *gif = player->gif;

	dispose(player);
	if (read_frame_header(player) < 0)
		return damaged(gif->Error, error);
	if (player->control.DisposalMode == DISPOSE_PREVIOUS) {
		if (!player->saved && !(player->saved = malloc(canvas_size(player))))
			return error_set(error, "out of memory");
		memcpy(player->saved, player->canvas, canvas_size(player));
	}

	const ColorMapObject *palette = gif->Image.ColorMap ? gif->Image.ColorMap : gif->SColorMap;

	if (!palette)
		return damaged(D_GIF_ERR_NO_COLOR_MAP, error);
	if (paint(player, palette) < 0)
		return damaged(gif->Error, error);
	player->frames_played++;
	return 0;
}

static int start(struct decoding *decoding, struct error *error)
{
	struct gif_player *player = decoding->state = calloc(1, sizeof(*player));

	if (!player)
		return error_set(error, "out of memory");
	if (gif_file_load(&player->file, &decoding->source, error) < 0)
		return -1;
	if (decoding->options.once || player->file.frame_count == 1)
		player->file.repeats = 0;
	player->canvas = malloc(canvas_size(player));
	return player->canvas ? rewind_player(player, error) : error_set(error, "out of memory");
}

static int next_frame(struct decoding *decoding, struct error *error)
{
	if (!decoding->started && start(decoding, error) < 0)
		return -1;

	struct gif_player *player = decoding->state;
	struct gif_file *file = &player->file;

	if (player->frames_played == file->frame_count) {
		if (file->repeats == 0)
			return 0;
		if (file->repeats > 0)
			file->repeats--;
		if (rewind_player(player, error) < 0)
			return -1;
	}
	if (play_frame(player, error) < 0 ||
	    resampler_begin(&decoding->picture, &decoding->options, file->width, file->height, 1,
			    error) < 0)
		return -1;
	for (int y = 0; y < file->height; y++)
		resampler_add(&decoding->picture, y, 0, 1,
			      player->canvas + (size_t)y * file->width);

	unsigned int delay_ms = player->control.DelayTime * 10;

	if (file->frame_count > 1)
		decoding->delay_ms = delay_ms < SHORTEST_DELAY_MS ? DEFAULT_DELAY_MS : delay_ms;
	return 1;
}

static void finish(void *state)
{
	struct gif_player *player = state;

	if (!player)
		return;
	if (player->gif)
		DGifCloseFile(player->gif, NULL);
	buffer_finish(&player->file.bytes);
	free(player->canvas);
	free(player->saved);
	free(player);
}

const struct decoder decoder_gif = { .next = next_frame, .finish = finish };
