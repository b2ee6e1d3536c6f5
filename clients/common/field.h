/* Readers for the rows of a table of options: each turns text into one field of a struct. */
#ifndef TRIPLANE_CLIENTS_FIELD_H
#define TRIPLANE_CLIENTS_FIELD_H

#include "common/error.h"

/* Returns 0, or -1 with an error that does not name the option. */
typedef int field_reader(void *field, const char *text, struct error *error);

/* A const char *, which then points at the text. A name must be one that the daemon would take. */
field_reader field_string, field_name;

/* The same, for a socket's path, HOST:PORT or tls://HOST:PORT. */
field_reader field_server;

/* A bool, for an option with no value. */
field_reader field_true, field_false;

/* An int. */
field_reader field_priority, field_z;

/* A uint32_t of milliseconds. */
field_reader field_duration;

/* A struct geometry. */
field_reader field_position, field_size;

/* A struct address. */
field_reader field_address;

#endif
