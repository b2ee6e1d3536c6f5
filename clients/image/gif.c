/* Decodes the frames of a GIF. */
#include <gif_lib.h>
#include <stdlib.h>
#include <string.h>

#include "clients/image/decoder.h"
#include "clients/image/gif-file.h"

struct gif_player {
	const struct buffer *file;
	size_t position;
	GifFileType *gif;
	/* Of the last frame read. */
	GraphicsControlBlock control;
	/* Grey and alpha. */
	uint8_t colours[256][2], row[UINT16_MAX][2];
	uint8_t indexes[UINT16_MAX];
};

static int damaged(int code, struct error *error)
{
	const char *reason = GifErrorString(code);

	return error_set(error, "the GIF image is damaged: %s", reason ? reason : "bad data");
}

static int on_read(GifFileType *gif, GifByteType *out, int wanted)
{
	struct gif_player *player = gif->UserData;
	size_t size = MIN((size_t)wanted, player->file->size - player->position);

	memcpy(out, player->file->data + player->position, size);
	player->position += size;
	return size;
}

static int rewind_player(struct gif_player *player, struct error *error)
{
	int code = 0;

	if (player->gif)
		DGifCloseFile(player->gif, &code);
	player->position = 0;
	player->gif = DGifOpen(player, on_read, &code);
	return player->gif ? 0 : damaged(code, error);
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

static int paint_rows(struct gif_player *player, struct animation *animation, int first_y, int step)
{
	const GifImageDesc *area = &player->gif->Image;

	for (int y = first_y; y < area->Height; y += step) {
		if (DGifGetLine(player->gif, player->indexes, area->Width) != GIF_OK)
			return -1;
		for (int x = 0; x < area->Width; x++)
			memcpy(player->row[x], player->colours[player->indexes[x]], 2);
		animation_paint(animation, y, 0, 1, (const uint8_t *)player->row, 2);
	}
	return 0;
}

static int paint_passes(struct gif_player *player, struct animation *animation)
{
	if (!player->gif->Image.Interlace)
		return paint_rows(player, animation, 0, 1);

	int result = paint_rows(player, animation, 0, 8);

	for (int step = 8; step > 1 && result == 0; step /= 2)
		result = paint_rows(player, animation, step / 2, step);
	return result;
}

static void set_colours(struct gif_player *player, const ColorMapObject *palette)
{
	for (int i = 0; i < 256; i++) {
		GifColorType colour =
			i < palette->ColorCount ? palette->Colors[i] : (GifColorType){ 0 };

		player->colours[i][0] = grey_of_rgb(colour.Red, colour.Green, colour.Blue);
		player->colours[i][1] = i == player->control.TransparentColor ? 0 : 255;
	}
}

static int paint(struct decoding *decoding, size_t index, struct error *error)
{
	struct gif_player *player = decoding->state;

	if (index == 0 && rewind_player(player, error) < 0)
		return -1;
	if (read_frame_header(player) < 0)
		return damaged(player->gif->Error, error);

	const GifImageDesc *area = &player->gif->Image;
	const ColorMapObject *palette = area->ColorMap ? area->ColorMap : player->gif->SColorMap;
	struct animation_frame frame = { area->Left, area->Top, area->Width, area->Height,
					 .delay_ms = player->control.DelayTime * 10 };

	if (player->control.DisposalMode == DISPOSE_BACKGROUND)
		frame.disposal = DISPOSAL_CLEAR;
	else if (player->control.DisposalMode == DISPOSE_PREVIOUS)
		frame.disposal = DISPOSAL_UNDO;
	if (!palette)
		return damaged(D_GIF_ERR_NO_COLOR_MAP, error);
	set_colours(player, palette);
	if (animation_begin_frame(decoding, &frame, error) < 0)
		return -1;
	return paint_passes(player, &decoding->animation) < 0 ? damaged(player->gif->Error, error)
							      : 0;
}

static int start(struct decoding *decoding, struct error *error)
{
	struct gif_player *player = decoding->state = calloc(1, sizeof(*player));

	if (!player)
		return error_set(error, "out of memory");
	player->file = &decoding->file;
	decoding->animation = (struct animation){ .orientation = 1, .paint = paint };
	return gif_file_load(decoding, error);
}

static int next_frame(struct decoding *decoding, struct error *error)
{
	if (!decoding->started && start(decoding, error) < 0)
		return -1;
	return animation_next(decoding, error);
}

static void finish(void *state)
{
	struct gif_player *player = state;

	if (player && player->gif)
		DGifCloseFile(player->gif, NULL);
	free(player);
}

const struct image_decoder decoder_gif = { .next = next_frame, .finish = finish };
