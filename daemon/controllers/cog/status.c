#include "daemon/controllers/cog/status.h"

#include "daemon/bus/transfers.h"
#include "daemon/controllers/cog/commands.h"

enum {
	/* The outputs follow "display on" after about 100 ms. */
	LIGHTING_NS = 150000000,
	BUSY_PAUSE_NS = 1000000,
	/* One answer may be noise. */
	ANSWERS_NEEDED = 2,
	UNUSABLE_MAX = 5,
};

enum answer {
	ANSWER_OFF,
	ANSWER_ON,
	/* None, or "busy". A line that nothing drives reads as busy too. */
	ANSWER_UNUSABLE,
};

static enum answer ask(const struct cog_status *status, struct bus *bus)
{
	uint64_t now_ns = bus_now_ns(bus);
	uint8_t byte;

	if (now_ns < status->lit_ns)
		bus_wait(bus, MIN(status->lit_ns - now_ns, LIGHTING_NS));
	if (!transfers_read_status(bus, &byte) || byte & COG_STATUS_BUSY)
		return ANSWER_UNUSABLE;
	return byte & COG_STATUS_OFF ? ANSWER_OFF : ANSWER_ON;
}

void cog_status_note_lit(struct cog_status *status, struct bus *bus)
{
	/* The command may still be queued. */
	bus_wait(bus, 0);
	status->lit_ns = bus_now_ns(bus) + LIGHTING_NS;
	status->offs = status->unusable = 0;
}

bool cog_status_says(const struct cog_status *status, struct bus *bus, bool on)
{
	int agreeing = 0;

	for (int unusable = 0; agreeing < ANSWERS_NEEDED && unusable < UNUSABLE_MAX;) {
		enum answer answer = ask(status, bus);

		if (answer == ANSWER_UNUSABLE) {
			unusable++;
			bus_wait(bus, BUSY_PAUSE_NS);
		} else if ((answer == ANSWER_ON) == on) {
			agreeing++;
		} else {
			return false;
		}
	}
	return agreeing == ANSWERS_NEEDED;
}

enum cog_poll cog_status_poll(struct cog_status *status, struct bus *bus)
{
	enum answer answer = ask(status, bus);

	if (answer == ANSWER_UNUSABLE)
		return ++status->unusable < UNUSABLE_MAX ? COG_POLL_NO_CHANGE : COG_POLL_SILENT;
	status->unusable = 0;
	if (answer == ANSWER_ON) {
		status->offs = status->resets = 0;
		return COG_POLL_NO_CHANGE;
	}
	if (++status->offs < ANSWERS_NEEDED)
		return COG_POLL_NO_CHANGE;
	if (status->resets++ == 0)
		return COG_POLL_RESET;
	status->resets = 0;
	return COG_POLL_UNTRUE;
}
