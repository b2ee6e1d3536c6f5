noinst_LIBRARIES += common/libcommon.a
common_libcommon_a_SOURCES = \
	common/buffer.c common/buffer.h \
	common/clock.h \
	common/error.c common/error.h \
	common/hash.h \
	common/list.h \
	common/log.c common/log.h \
	common/macros.h \
	common/shared_object.c common/shared_object.h \
	common/net/address.c common/net/address.h \
	common/net/token.h \
	common/net/token_file.c common/net/token_file.h \
	common/settings/ini.c common/settings/ini.h \
	common/settings/setting.c common/settings/setting.h \
	common/text/decode.c common/text/decode.h \
	common/text/encoding.c common/text/encoding.h \
	common/text/printable.c common/text/printable.h \
	common/text/similar.c common/text/similar.h \
	common/text/utf8.h \
	common/value/alarm.c common/value/alarm.h \
	common/value/format.c common/value/format.h \
	common/value/level.c common/value/level.h \
	common/value/meaning.c common/value/meaning.h \
	common/value/number.c common/value/number.h \
	common/value/shown.c common/value/shown.h \
	common/value/timestamp.c common/value/timestamp.h \
	common/value/unit.c common/value/unit.h
# For common/value, in every program that links the library.
LIBS += -lm

unit_tests += tests/common/address tests/common/decode tests/common/number
tests_common_address_LDADD = $(test_libs)
tests_common_decode_LDADD = $(test_libs)
tests_common_number_LDADD = $(test_libs)

unit_tests += tests/common/ini
tests_common_ini_LDADD = $(test_libs)

fuzzers += tests/fuzz/ini
tests_fuzz_ini_LDADD = common/libcommon.a $(UNISTRING_LIBS)
tests_fuzz_ini_LDFLAGS = -fsanitize=fuzzer

fuzzers += tests/fuzz/decode
tests_fuzz_decode_LDADD = common/libcommon.a $(UNISTRING_LIBS)
tests_fuzz_decode_LDFLAGS = -fsanitize=fuzzer

unit_tests += tests/common/shown
tests_common_shown_LDADD = $(test_libs)

fuzzers += tests/fuzz/shown
tests_fuzz_shown_LDADD = common/libcommon.a $(UNISTRING_LIBS)
tests_fuzz_shown_LDFLAGS = -fsanitize=fuzzer
