/* A state file with a good checksum and any contents. What loads must save, and load the same. */
#include <stdlib.h>
#include <zlib.h>

#include "daemon/scene/compose.h"
#include "daemon/state/format.h"
#include "daemon/state/records.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* False if it is refused. */
static bool load_and_save(const struct buffer *in, struct buffer *out)
{
	static const struct moment now = { 1000, 1000 };
	static struct fonts *fonts;
	struct saved_state saved = { 0 };
	struct scene scene;
	struct error error;

	if (!fonts)
		fonts = fonts_create(&(struct fonts_config){ 0 }, &error);
	scene_init(&scene, 128, 64, 8);
	scene.owners.limits[RESOURCE_MEMORY] = 1024 * 1024;

	bool loaded = state_decode(&scene, fonts, now, in->data, in->size, &error) == 0;

	scene_settle(&scene, now.monotonic_ms);
	frame_destroy(compose_frame(&scene, &(struct frame){ 0 }));
	if (loaded ? !saved_state_take(&saved, &scene, now) || !saved_state_encode(&saved, out)
		   : !list_empty(&scene.owners.list))
		abort();
	saved_state_finish(&saved);
	scene_finish(&scene);
	return loaded;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct buffer file = { 0 }, saved = { 0 }, again = { 0 };
	uint8_t checksum[STATE_CHECKSUM_SIZE];

	wire_store(checksum, sizeof(checksum), crc32_z(0, data, size));
	buffer_append(&file, data, size);
	buffer_append(&file, checksum, sizeof(checksum));
	if (load_and_save(&file, &saved) &&
	    (!load_and_save(&saved, &again) || again.size != saved.size))
		abort();
	buffer_finish(&file);
	buffer_finish(&saved);
	buffer_finish(&again);
	return 0;
}
