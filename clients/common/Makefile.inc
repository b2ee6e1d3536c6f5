noinst_LIBRARIES += clients/common/liblink.a
clients_common_liblink_a_SOURCES = \
	clients/common/job.c clients/common/job.h \
	clients/common/link.c clients/common/link.h \
	clients/common/loop.c clients/common/loop.h \
	clients/common/signals.h \
	clients/common/value.c clients/common/value.h \
	clients/common/watch.c clients/common/watch.h

# Goes before the widgets' library.
noinst_LIBRARIES += clients/common/libprogram.a
clients_common_libprogram_a_SOURCES = \
	clients/common/choice.c clients/common/choice.h \
	clients/common/field.c clients/common/field.h \
	clients/common/json.c clients/common/json.h \
	clients/common/program.c clients/common/program.h
