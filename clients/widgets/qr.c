/* A QR code, as large as whole pixels allow, over its caption. */
#include <errno.h>
#include <qrencode.h>
#include <stdlib.h>
#include <string.h>

#include "clients/widgets/painter.h"

/* The standard asks for four blank modules all round; readers manage with two. */
#define QUIET_MODULES 4
#define FEWEST_QUIET_MODULES 2
#define ECI_UTF8 26

static int module_pixels(const QRcode *code, int side)
{
	return side / (code->width + 2 * FEWEST_QUIET_MODULES);
}

static bool is_ascii(const char *text)
{
	while (*text && !(*text & 0x80))
		text++;
	return !*text;
}

/* Unless the code says that it is UTF-8, a reader guesses, and may settle on Shift JIS. */
static QRcode *encode_at(const char *text, QRecLevel level)
{
	QRinput *input;
	QRcode *code = NULL;

	if (is_ascii(text))
		return QRcode_encodeString(text, 0, level, QR_MODE_8, 1);
	input = QRinput_new2(0, level);
	if (input && QRinput_appendECIheader(input, ECI_UTF8) == 0 &&
	    QRinput_append(input, QR_MODE_8, (int)strlen(text), (const uint8_t *)text) == 0)
		code = QRcode_encodeInput(input);
	QRinput_free(input);
	return code;
}

/* On a small panel, larger modules help a camera more than error correction does. */
static QRcode *encode(struct painter *painter, int side)
{
	const char *text = painter->widget->text;
	QRcode *plain = encode_at(text, QR_ECLEVEL_L), *sturdy;

	if (plain && module_pixels(plain, side) > 0) {
		sturdy = encode_at(text, QR_ECLEVEL_M);
		if (sturdy && module_pixels(sturdy, side) == module_pixels(plain, side)) {
			QRcode_free(plain);
			return sturdy;
		}
		QRcode_free(sturdy);
		return plain;
	}
	if (plain)
		error_format(
			painter->error, 0,
			"a QR code of these %zu bytes needs %d pixels a side, and there are %d; shorten the text or give it more room",
			strlen(text), plain->width + 2 * FEWEST_QUIET_MODULES, MAX(side, 0));
	else if (!text[0])
		error_format(painter->error, 0, "a QR code needs some text");
	else if (errno == ERANGE)
		error_format(painter->error, 0, "%zu bytes are too many for a QR code",
			     strlen(text));
	else
		error_format(painter->error, 0, "cannot make a QR code: %s", strerror(errno));
	QRcode_free(plain);
	painter->failed = true;
	return NULL;
}

static void draw_modules(struct painter *painter, const QRcode *code, int x, int y, int pixels)
{
	for (int row = 0; row < code->width; row++) {
		const unsigned char *modules = code->data + row * code->width;

		for (int start = 0, end; start < code->width; start = end + 1) {
			for (end = start; end < code->width && (modules[end] & 1);)
				end++;
			painter_fill(painter,
				     (struct box){ x + start * pixels, y + row * pixels,
						   (end - start) * pixels, pixels },
				     TRIPLANE_INK_SET);
		}
	}
}

struct box qr_measure_widget(struct painter *painter, struct box room)
{
	struct heading caption = heading_fit(painter, "", room.width, painter->theme.text_height);
	int side = MIN(room.width, room.height - caption.height);
	QRcode *code = encode(painter, side);

	if (code)
		side = MIN(side, module_pixels(code, side) * (code->width + 2 * QUIET_MODULES));
	QRcode_free(code);
	return (struct box){
		.width = CLAMP(caption.label_width, side, room.width),
		.height = side + caption.height,
	};
}

void qr_draw_widget(struct painter *painter, struct box box)
{
	struct heading caption = heading_fit(painter, "", box.width, painter->theme.text_height);
	int side = MIN(box.width, box.height - caption.height);
	int top = box.y + (box.height - caption.height - side) / 2;
	QRcode *code = encode(painter, side);
	struct box modules;
	int pixels;

	if (!code)
		return;
	pixels = module_pixels(code, side);
	modules = (struct box){ box.x + (box.width - pixels * code->width) / 2,
				top + (side - pixels * code->width) / 2, pixels * code->width,
				pixels * code->width };
	draw_modules(painter, code, modules.x, modules.y, pixels);
	/* Many readers need dark modules on a light ground. */
	if (triplane_get_info(painter->triplane)->features & TRIPLANE_FEATURE_INK_IS_LIGHT) {
		int quiet = MIN(QUIET_MODULES * pixels, (side - modules.width) / 2);

		painter_fill(painter, box_inset(modules, -quiet, -quiet), TRIPLANE_INK_INVERT);
	}
	QRcode_free(code);
	painter_text(painter, (struct box){ box.x, top + side, box.width, caption.height },
		     caption.label, &caption.label_font,
		     TRIPLANE_TEXT_CENTER | TRIPLANE_TEXT_ELLIPSIS);
}
