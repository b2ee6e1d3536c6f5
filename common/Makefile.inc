noinst_LIBRARIES += common/libcommon.a
common_libcommon_a_SOURCES = \
	common/buffer.c common/buffer.h \
	common/clock.h \
	common/error.c common/error.h \
	common/list.h \
	common/log.c common/log.h \
	common/macros.h \
	common/printable.c common/printable.h
