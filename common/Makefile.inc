noinst_LIBRARIES += common/libcommon.a
common_libcommon_a_SOURCES = \
	common/address.c common/address.h \
	common/buffer.c common/buffer.h \
	common/clock.h \
	common/decode.c common/decode.h \
	common/encoding.c common/encoding.h \
	common/error.c common/error.h \
	common/list.h \
	common/log.c common/log.h \
	common/macros.h \
	common/number.c common/number.h \
	common/printable.c common/printable.h \
	common/setting.c common/setting.h \
	common/shared_object.c common/shared_object.h \
	common/token_file.c common/token_file.h

unit_tests += tests/common/address tests/common/decode tests/common/number
tests_common_address_LDADD = $(test_libs)
tests_common_decode_LDADD = $(test_libs)
tests_common_number_LDADD = $(test_libs)

fuzzers += tests/fuzz/decode
tests_fuzz_decode_LDADD = common/libcommon.a $(UNISTRING_LIBS)
tests_fuzz_decode_LDFLAGS = -fsanitize=fuzzer
