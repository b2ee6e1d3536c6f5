/* The numbers that Triplane's protocol and library share. None of them ever changes. */
#ifndef TRIPLANE_PROTOCOL_H
#define TRIPLANE_PROTOCOL_H

#define TRIPLANE_PROTOCOL_VERSION 1

/* The longest name of a surface, a screen, a font, a reading or a client, in bytes. */
#define TRIPLANE_MAX_NAME 128
#define TRIPLANE_MAX_ANNOTATION 4096
#define TRIPLANE_MAX_POINTS 1024
/* Of a surface. It bounds the time that one request can take. */
#define TRIPLANE_MAX_SIDE 8192
/* Of a reading: the bytes of its value, and the numbers in its history. */
#define TRIPLANE_MAX_VALUE 1024
#define TRIPLANE_MAX_HISTORY 320
/* The bytes of its words, and of each list of limits. */
#define TRIPLANE_MAX_WORDS 512
#define TRIPLANE_MAX_DECIMALS 9
/* As the number was written, but a machine's long float is rounded. */
#define TRIPLANE_DECIMALS_AUTO (-1)

enum triplane_error {
	TRIPLANE_ERROR_UNKNOWN_REQUEST = 1,
	/* A bad argument. */
	TRIPLANE_ERROR_INVALID = 2,
	/* A surface id that is not in use on this connection. */
	TRIPLANE_ERROR_NO_SURFACE = 3,
	/* No kept surface, screen, font or reading has that name. */
	TRIPLANE_ERROR_NOT_FOUND = 4,
	TRIPLANE_ERROR_DENIED = 5,
	TRIPLANE_ERROR_LIMIT = 6,
	/* Another client changed it first. Trying again may work. */
	TRIPLANE_ERROR_CONFLICT = 7,
	/* A commit changed nothing, because one of its requests had failed. */
	TRIPLANE_ERROR_ABORTED = 8,
	TRIPLANE_ERROR_UNSUPPORTED = 9,
	/* The commit was applied, but the bus is failing. */
	TRIPLANE_ERROR_PANEL = 10,
	/* Broken framing or a wrong version: the connection is closed. */
	TRIPLANE_ERROR_PROTOCOL = 11,
	TRIPLANE_ERROR_NO_MEMORY = 12,
	/* The client did not read, and messages to it were dropped. */
	TRIPLANE_ERROR_OVERFLOW = 13,

	/* These arise in a client and never cross the wire. */
	TRIPLANE_ERROR_CONNECT = 1000,
	TRIPLANE_ERROR_DISCONNECTED = 1001,
	TRIPLANE_ERROR_TIMEOUT = 1002,
};

enum triplane_feature {
	/* The panel is simulated, so its glass can be read. */
	TRIPLANE_FEATURE_SIMULATED = 1 << 0,
	/* A grid goes to the controller's own text mode. Without this it is drawn. */
	TRIPLANE_FEATURE_NATIVE_TEXT = 1 << 1,
	/* Input devices are configured. */
	TRIPLANE_FEATURE_INPUT = 1 << 2,
	/* The daemon keeps readings. */
	TRIPLANE_FEATURE_READINGS = 1 << 3,
	/* When this connection was made, a program was showing them. */
	TRIPLANE_FEATURE_READINGS_SHOWN = 1 << 4,
	/* TRIPLANE_CONTROL_CONTRAST works on this panel. */
	TRIPLANE_FEATURE_CONTRAST = 1 << 5,
	/* Ink is seen as light on dark, as on an OLED. */
	TRIPLANE_FEATURE_INK_IS_LIGHT = 1 << 6,
	/* A surface can have a picture for when it is stale. */
	TRIPLANE_FEATURE_STALE = 1 << 7,
	/* A reading can say what it means: limits, words, a span and so on. */
	TRIPLANE_FEATURE_DETAILS = 1 << 8,
	/* The panel needs a second or more between pictures, as e-paper does. */
	TRIPLANE_FEATURE_SLOW = 1 << 9,
	/* A screen can come forward for an alarm. */
	TRIPLANE_FEATURE_ALARMS = 1 << 10,
	/* A client can ask to be the owner of its token, on any socket. */
	TRIPLANE_FEATURE_TOKEN_OWNER = 1 << 11,
};

enum triplane_ink {
	TRIPLANE_INK_SET = 0,
	TRIPLANE_INK_CLEAR = 1,
	TRIPLANE_INK_INVERT = 2,
	/* Only for text, a pattern or a bitmap: the rest of its box is cleared too. */
	TRIPLANE_INK_COPY = 3,
};

enum triplane_blend {
	TRIPLANE_BLEND_OPAQUE = 0,
	TRIPLANE_BLEND_OR = 1,
	TRIPLANE_BLEND_XOR = 2,
};

enum triplane_property {
	/* Higher is on top; of two equals, the newer. Starts at 0. */
	TRIPLANE_PROPERTY_Z = 0,
	/* An enum triplane_blend. Starts opaque. */
	TRIPLANE_PROPERTY_BLEND = 1,
	/* 0 or 1. Starts at 1. */
	TRIPLANE_PROPERTY_VISIBLE = 2,
	/* 0 or 1: whether the surface is left out in the dark phase of the blink. */
	TRIPLANE_PROPERTY_BLINK = 3,
	/* 0 or 1: whether it takes touches. */
	TRIPLANE_PROPERTY_INPUT = 4,
	/*
	 * 0 for an ordinary surface. Of the visible surfaces with a rank from 1 to 255, only one is
	 * seen at a time: the highest, then the oldest. Its time to live runs only while it is.
	 */
	TRIPLANE_PROPERTY_QUEUE = 5,
};

/* What "triplane notify" uses. */
#define TRIPLANE_QUEUE_NORMAL 100
#define TRIPLANE_QUEUE_URGENT 200
#define TRIPLANE_Z_NOTICE 1000000

enum triplane_keep_flag {
	/* Fail with a conflict, where the default is to replace a surface of that name. */
	TRIPLANE_KEEP_EXCLUSIVE = 1 << 0,
	/* The server adds "-" and a number that makes the name a new one. */
	TRIPLANE_KEEP_UNIQUE = 1 << 1,
	/* It is a further page of the notice before it. */
	TRIPLANE_KEEP_FURTHER_PAGE = 1 << 2,
};

enum triplane_open_flag {
	/* The next commit fails with a conflict if another client has changed the surface since. */
	TRIPLANE_OPEN_GUARDED = 1 << 0,
};

/* Any number from 0 to 255 will do. */
enum triplane_priority {
	/* Never shown, unless pinned. */
	TRIPLANE_PRIORITY_HIDDEN = 0,
	TRIPLANE_PRIORITY_BACKGROUND = 64,
	TRIPLANE_PRIORITY_NORMAL = 128,
	TRIPLANE_PRIORITY_FOREGROUND = 160,
	/* From here up, a screen goes over a pinned one. */
	TRIPLANE_PRIORITY_ALERT = 192,
};

enum triplane_switch {
	/* Ends a pin. */
	TRIPLANE_SWITCH_AUTO = 0,
	TRIPLANE_SWITCH_PIN = 1,
	TRIPLANE_SWITCH_NEXT = 2,
	TRIPLANE_SWITCH_PREVIOUS = 3,
	/* Gives a screen its turn now, if it is among those that take turns. */
	TRIPLANE_SWITCH_SHOW = 4,
	/*
	 * Lights the panel, and keeps a screen in front for a while, even over a pin. It does
	 * nothing for an owner that may only draw. Needs TRIPLANE_FEATURE_ALARMS.
	 */
	TRIPLANE_SWITCH_ALARM = 5,
};

enum triplane_control {
	TRIPLANE_CONTROL_BACKLIGHT = 0,
	TRIPLANE_CONTROL_POWER = 1,
	/* Initialises the controller again. The value is ignored. */
	TRIPLANE_CONTROL_REINIT = 2,
	/* The value is from 0 to 100 percent, or TRIPLANE_CONTRAST_DEFAULT. */
	TRIPLANE_CONTROL_CONTRAST = 3,
};

/* Goes back to the panel's own contrast. */
#define TRIPLANE_CONTRAST_DEFAULT 255

/* What a put gives. The reading keeps the rest as it was. */
enum triplane_put_field {
	TRIPLANE_PUT_VALUE = 1 << 0,
	TRIPLANE_PUT_LABEL = 1 << 1,
	TRIPLANE_PUT_UNIT = 1 << 2,
	TRIPLANE_PUT_ICON = 1 << 3,
	TRIPLANE_PUT_STYLE = 1 << 4,
	TRIPLANE_PUT_MIN = 1 << 5,
	TRIPLANE_PUT_MAX = 1 << 6,
	TRIPLANE_PUT_SCREEN = 1 << 7,
	TRIPLANE_PUT_STALE = 1 << 8,
	/* Not a field: if the reading has this value already, its age and history stay. */
	TRIPLANE_PUT_REPEATED = 1 << 9,

	/* From here on, each needs TRIPLANE_FEATURE_DETAILS. */
	TRIPLANE_PUT_MULTIPLY = 1 << 10,
	TRIPLANE_PUT_DECIMALS = 1 << 11,
	TRIPLANE_PUT_WORDS = 1 << 12,
	TRIPLANE_PUT_WARN = 1 << 13,
	TRIPLANE_PUT_CRITICAL = 1 << 14,
	TRIPLANE_PUT_LEVEL = 1 << 15,
	TRIPLANE_PUT_SPAN = 1 << 16,
	TRIPLANE_PUT_AGE = 1 << 17,
	TRIPLANE_PUT_TTL = 1 << 18,
	/* Not a field: no label is shown, until a later put gives one. */
	TRIPLANE_PUT_NO_LABEL = 1 << 19,
	/* Not a field: the reading gets a new id, so it comes after all the others. */
	TRIPLANE_PUT_LAST = 1 << 20,
};

enum triplane_level {
	TRIPLANE_LEVEL_OK = 0,
	TRIPLANE_LEVEL_WARNING = 1,
	TRIPLANE_LEVEL_CRITICAL = 2,
};

/* How a reading asks to be shown. */
enum triplane_reading_style {
	/* A bar for a percentage or a number with a maximum, and otherwise text. */
	TRIPLANE_READING_AUTO = 0,
	TRIPLANE_READING_TEXT = 1,
	TRIPLANE_READING_BAR = 2,
	TRIPLANE_READING_GRAPH = 3,
	/* From here on, each needs TRIPLANE_FEATURE_DETAILS. Lines, with tabs between columns. */
	TRIPLANE_READING_LIST = 4,
	/* Seconds, as "3d 4h". */
	TRIPLANE_READING_DURATION = 5,
	/* ISO 8601 or seconds since 1970, as "14:05" and as "12m ago". */
	TRIPLANE_READING_TIME = 6,
	TRIPLANE_READING_AGE = 7,
};

enum triplane_drop_flag {
	/* It is no error if the owner has no reading of that name. */
	TRIPLANE_DROP_IF_PRESENT = 1 << 0,
};

enum triplane_readings_flag {
	TRIPLANE_READINGS_HISTORY = 1 << 0,
	/* Only those that have changed since this connection last asked with this flag. */
	TRIPLANE_READINGS_CHANGED = 1 << 1,
	/* With their details. Without this, values and styles are those that 1.1 can show. */
	TRIPLANE_READINGS_DETAILS = 1 << 2,
};

/* One across, one down, and any of the rest. */
enum triplane_text_flag {
	TRIPLANE_TEXT_LEFT = 0,
	TRIPLANE_TEXT_CENTER = 1,
	TRIPLANE_TEXT_RIGHT = 2,
	TRIPLANE_TEXT_TOP = 0,
	TRIPLANE_TEXT_MIDDLE = 1 << 2,
	TRIPLANE_TEXT_BOTTOM = 2 << 2,
	TRIPLANE_TEXT_WRAP = 1 << 4,
	TRIPLANE_TEXT_ELLIPSIS = 1 << 5,
};

enum triplane_cell_flag {
	TRIPLANE_CELL_INVERSE = 1 << 0,
	/* Text goes on in the next row. */
	TRIPLANE_CELL_WRAP = 1 << 1,
};

/* A shape, with or without TRIPLANE_CURSOR_BLINK. */
enum triplane_cursor {
	TRIPLANE_CURSOR_NONE = 0,
	TRIPLANE_CURSOR_LINE = 1,
	TRIPLANE_CURSOR_BLOCK = 2,
	TRIPLANE_CURSOR_BLINK = 1 << 2,
};

/* User glyph n of a grid is written as this code point plus n. */
#define TRIPLANE_FIRST_GLYPH 0xe000
#define TRIPLANE_MAX_GLYPHS 64

enum triplane_screenshot_flag {
	/* The simulated glass, where the default is the composite of the scene. */
	TRIPLANE_SCREENSHOT_GLASS = 1 << 0,
	/* The dark phase of the blink. */
	TRIPLANE_SCREENSHOT_DARK = 1 << 1,
};

/* As a mask, what a client subscribes to. */
enum triplane_event_type {
	/* The panel shows a new frame. */
	TRIPLANE_EVENT_FRAME = 1 << 0,
	/* Another screen is shown. Also sent once on subscribing. */
	TRIPLANE_EVENT_SCREEN = 1 << 1,
	/* Surfaces or screens have changed, seen or not. */
	TRIPLANE_EVENT_SCENE = 1 << 2,
	/* A key that this client has claimed. */
	TRIPLANE_EVENT_KEY = 1 << 3,
	/* A touch on a surface that this client has open. */
	TRIPLANE_EVENT_TOUCH = 1 << 4,
	/* Not a type of its own: every key and touch, whoever else gets it. */
	TRIPLANE_EVENT_ALL_INPUT = 1 << 5,
	/* A reading was put or dropped. */
	TRIPLANE_EVENT_READINGS = 1 << 6,
	/* Not a type of its own: this client shows the readings on the panel. */
	TRIPLANE_EVENT_SHOWS_READINGS = 1 << 7,
};

/* Of a key or a touch. */
enum triplane_action {
	TRIPLANE_ACTION_UP = 0,
	TRIPLANE_ACTION_DOWN = 1,
	/* A key repeats, or a touch moves. */
	TRIPLANE_ACTION_HELD = 2,
};

/* Keys have Linux's input codes. A rotary encoder presses KEY_SCROLLUP or KEY_SCROLLDOWN. */
#define TRIPLANE_ALL_KEYS 0

#endif
