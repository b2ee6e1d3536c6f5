#include "tests/clients/image/encoders.h"

#include <check.h>
#include <gif_lib.h>
#include <png.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include <jpeglib.h>

#define MAX_WIDTH 512
#define EXIF_SIZE 32

static int width_of(const char *rows)
{
	return strcspn(rows, "/");
}

static int height_of(const char *rows)
{
	return (strlen(rows) + 1) / (width_of(rows) + 1);
}

static char pixel_at(const char *rows, int x, int y)
{
	return rows[y * (width_of(rows) + 1) + x];
}

static void make_exif(uint8_t exif[EXIF_SIZE], int orientation)
{
	memcpy(exif, "Exif\0\0MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\0\0\0\0\0\0",
	       EXIF_SIZE);
	exif[25] = orientation;
}

static void on_png_write(png_structp png, png_bytep data, size_t size)
{
	ck_assert(buffer_append(png_get_io_ptr(png), data, size));
}

/* A byte for each sample, or two at a depth of 16. */
static void make_png_row(const char *rows, int y, struct png_kind kind, int channels, uint8_t *row)
{
	int sample_size = kind.depth == 16 ? 2 : 1;
	int full = kind.depth >= 8 ? 255 : (1 << kind.depth) - 1;

	for (int x = 0; x < width_of(rows); x++) {
		bool ink = pixel_at(rows, x, y) == '#';

		for (int channel = 0; channel < channels; channel++, row += sample_size) {
			int value = ink ? 0 : kind.transparent ? 1 : full;

			if (kind.colour_type == PNG_COLOR_TYPE_PALETTE)
				value = ink;
			else if (kind.colour_type & PNG_COLOR_MASK_ALPHA && channel == channels - 1)
				value = ink || !kind.transparent ? full : 0;
			memset(row, value, sample_size);
		}
	}
}

struct buffer encode_png(const char *rows, struct png_kind kind, bool interlaced, int orientation)
{
	struct buffer file = { 0 };
	png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
	png_infop info = png_create_info_struct(png);
	uint8_t row[MAX_WIDTH * 8], exif[EXIF_SIZE];
	int paper = kind.transparent ? 0 : 255, key = kind.depth == 16 ? 0x101 : 1;

	png_set_write_fn(png, &file, on_png_write, NULL);
	png_set_IHDR(png, info, width_of(rows), height_of(rows), kind.depth, kind.colour_type,
		     interlaced, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
	if (kind.colour_type == PNG_COLOR_TYPE_PALETTE)
		png_set_PLTE(png, info, (png_color[]){ { paper, paper, paper }, { 0, 0, 0 } }, 2);
	if (kind.transparent && !(kind.colour_type & PNG_COLOR_MASK_ALPHA))
		png_set_tRNS(png, info, (png_byte[]){ 0 }, 1,
			     &(png_color_16){ 0, key, key, key, key });
	make_exif(exif, orientation);
	if (orientation)
		png_set_eXIf_1(png, info, EXIF_SIZE - 6, exif + 6);
	png_write_info(png, info);
	png_set_packing(png);
	for (int pass = png_set_interlace_handling(png); pass > 0; pass--) {
		for (int y = 0; y < height_of(rows); y++) {
			make_png_row(rows, y, kind, png_get_channels(png, info), row);
			png_write_row(png, row);
		}
	}
	png_write_end(png, NULL);
	png_destroy_write_struct(&png, &info);
	return file;
}

static void write_apng_pixels(png_structp png, const char *rows, uint32_t *sequence)
{
	uint8_t pixels[256], chunk[4 + 512], *next = pixels;
	unsigned long size = sizeof(chunk) - 4;

	for (const char *pixel = rows; *pixel; pixel++) {
		if (pixel == rows || *pixel == '/')
			*next++ = PNG_FILTER_VALUE_NONE;
		if (*pixel == '/')
			continue;
		*next++ = *pixel == '.' ? 255 : 0;
		*next++ = *pixel == ' ' ? 0 : *pixel == '+' ? 100 : 255;
	}
	ck_assert_int_eq(compress(chunk + 4, &size, pixels, next - pixels), Z_OK);
	if (sequence) {
		png_save_uint_32(chunk, (*sequence)++);
		png_write_chunk(png, (png_const_bytep) "fdAT", chunk, size + 4);
	} else {
		png_write_chunk(png, (png_const_bytep) "IDAT", chunk + 4, size);
	}
}

static void write_apng_control(png_structp png, const struct apng_frame *frame, uint32_t sequence)
{
	uint32_t numbers[] = {
		sequence, width_of(frame->rows),       height_of(frame->rows), frame->x,
		frame->y, frame->delay_ms << 16 | 1000
	};
	uint8_t chunk[26] = { [24] = frame->disposal, frame->blends };

	for (int i = 0; i < 6; i++)
		png_save_uint_32(chunk + 4 * i, numbers[i]);
	png_write_chunk(png, (png_const_bytep) "fcTL", chunk, sizeof(chunk));
}

struct buffer encode_apng(int plays, const struct apng_frame *frames)
{
	struct buffer file = { 0 };
	png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
	uint8_t header[13] = { [3] = width_of(frames->rows),
			       [7] = height_of(frames->rows),
			       8,
			       PNG_COLOR_TYPE_GRAY_ALPHA };
	uint8_t counts[8] = { [7] = plays };
	uint32_t sequence = 0;

	for (const struct apng_frame *frame = frames; frame->rows; frame++)
		counts[3] += !frame->hidden;
	png_set_write_fn(png, &file, on_png_write, NULL);
	png_write_sig(png);
	png_write_chunk(png, (png_const_bytep) "IHDR", header, sizeof(header));
	png_write_chunk(png, (png_const_bytep) "acTL", counts, sizeof(counts));
	for (const struct apng_frame *frame = frames; frame->rows; frame++) {
		if (!frame->hidden)
			write_apng_control(png, frame, sequence++);
		write_apng_pixels(png, frame->rows, frame == frames ? NULL : &sequence);
	}
	png_write_chunk(png, (png_const_bytep) "IEND", NULL, 0);
	png_destroy_write_struct(&png, NULL);
	return file;
}

static void write_jpeg_rows(struct jpeg_compress_struct *jpeg, const char *rows, int zoom)
{
	uint8_t row[MAX_WIDTH * 4];
	int channels = jpeg->input_components;

	for (unsigned int y = 0; y < jpeg->image_height; y++) {
		memset(row, 255, sizeof(row));
		for (unsigned int x = 0; x < jpeg->image_width; x++) {
			if (pixel_at(rows, x / zoom, y / zoom) != '#')
				continue;
			/* In CMYK, black is the K ink alone in some columns and the rest in others.
			 */
			if (channels == 4 && x / zoom % 2)
				row[x * 4 + 3] = 0;
			else
				memset(row + x * channels, 0, channels == 1 ? 1 : 3);
		}
		jpeg_write_scanlines(jpeg, &(JSAMPROW){ row }, 1);
	}
}

struct buffer encode_jpeg(const char *rows, int zoom, int colour_space, bool progressive,
			  int orientation)
{
	struct jpeg_error_mgr errors;
	struct jpeg_compress_struct jpeg = { .err = jpeg_std_error(&errors) };
	bool cmyk = colour_space == JCS_CMYK || colour_space == JCS_YCCK;
	uint8_t *data = NULL, exif[EXIF_SIZE];
	unsigned long size = 0;

	jpeg_create_compress(&jpeg);
	jpeg_mem_dest(&jpeg, &data, &size);
	jpeg.image_width = width_of(rows) * zoom;
	jpeg.image_height = height_of(rows) * zoom;
	jpeg.input_components = cmyk ? 4 : colour_space == JCS_GRAYSCALE ? 1 : 3;
	jpeg.in_color_space = cmyk			      ? JCS_CMYK
			      : colour_space == JCS_GRAYSCALE ? JCS_GRAYSCALE
							      : JCS_RGB;
	jpeg_set_defaults(&jpeg);
	jpeg_set_colorspace(&jpeg, colour_space);
	jpeg_set_quality(&jpeg, 98, TRUE);
	if (progressive)
		jpeg_simple_progression(&jpeg);
	jpeg_start_compress(&jpeg, TRUE);
	make_exif(exif, orientation);
	if (orientation)
		jpeg_write_marker(&jpeg, JPEG_APP0 + 1, exif, EXIF_SIZE);
	write_jpeg_rows(&jpeg, rows, zoom);
	jpeg_finish_compress(&jpeg);
	jpeg_destroy_compress(&jpeg);
	return (struct buffer){ data, size, size };
}

static int on_gif_write(GifFileType *gif, const GifByteType *data, int size)
{
	ck_assert(buffer_append(gif->UserData, data, size));
	return size;
}

static void write_gif_frame(GifFileType *gif, const struct gif_frame *frame)
{
	static const char colours[] = ".# ";
	static const int passes[][2] = { { 0, 1 }, { 0, 8 }, { 4, 8 }, { 2, 4 }, { 1, 2 } };
	GraphicsControlBlock control = { frame->disposal, false, frame->delay_cs, 2 };
	int width = width_of(frame->rows), height = height_of(frame->rows);
	uint8_t block[4];

	EGifPutExtension(gif, GRAPHICS_EXT_FUNC_CODE, EGifGCBToExtension(&control, block), block);
	EGifPutImageDesc(gif, frame->x, frame->y, width, height, frame->interlaced, NULL);
	for (int pass = frame->interlaced; pass < (frame->interlaced ? 5 : 1); pass++)
		for (int y = passes[pass][0]; y < height; y += passes[pass][1])
			for (int x = 0; x < width; x++)
				EGifPutPixel(gif, strchr(colours, pixel_at(frame->rows, x, y)) -
							  colours);
}

struct buffer encode_gif(int width, int height, int loop_count, const struct gif_frame *frames)
{
	struct buffer file = { 0 };
	ColorMapObject *palette = GifMakeMapObject(4, (GifColorType[4]){ { 255, 255, 255 } });
	GifFileType *gif = EGifOpen(&file, on_gif_write, NULL);

	EGifSetGifVersion(gif, true);
	EGifPutScreenDesc(gif, width, height, 2, 1, palette);
	if (loop_count >= 0) {
		EGifPutExtensionLeader(gif, APPLICATION_EXT_FUNC_CODE);
		EGifPutExtensionBlock(gif, 11, "NETSCAPE2.0");
		EGifPutExtensionBlock(gif, 3, (uint8_t[]){ 1, loop_count, 0 });
		EGifPutExtensionTrailer(gif);
	}
	for (; frames->rows; frames++)
		write_gif_frame(gif, frames);
	EGifCloseFile(gif, NULL);
	GifFreeMapObject(palette);
	return file;
}
