noinst_LIBRARIES += clients/image/libimage.a
clients_image_libimage_a_SOURCES = \
	clients/image/animation.c clients/image/animation.h \
	clients/image/apng.c clients/image/apng.h \
	clients/image/bmp.c \
	clients/image/decoder.c clients/image/decoder.h \
	clients/image/dither.c clients/image/dither.h \
	clients/image/gif-file.c clients/image/gif-file.h \
	clients/image/gif.c \
	clients/image/image.h \
	clients/image/jpeg.c \
	clients/image/png.c \
	clients/image/pnm.c \
	clients/image/reader.c \
	clients/image/resample.c clients/image/resample.h \
	clients/image/source.c clients/image/source.h \
	clients/image/svg.c \
	clients/image/webp.c \
	clients/image/writer.c \
	clients/image/xbm.c

# Goes before common/libcommon.a. A program that only writes pictures needs only the first two.
image_libs = clients/image/libimage.a $(PNG_LIBS) $(JPEG_LIBS) $(GIF_LIBS) $(EXIF_LIBS) $(ZLIB_LIBS)

unit_tests += tests/clients/image/formats tests/clients/image/picture
image_test_sources = tests/clients/image/sample.c tests/clients/image/sample.h
tests_clients_image_formats_SOURCES = tests/clients/image/formats.c $(image_test_sources) \
	tests/clients/image/encoders.c tests/clients/image/encoders.h
tests_clients_image_formats_LDADD = $(image_libs) $(test_libs)
tests_clients_image_picture_SOURCES = tests/clients/image/picture.c $(image_test_sources)
tests_clients_image_picture_LDADD = $(image_libs) $(test_libs)

fuzzers += tests/fuzz/image
tests_fuzz_image_LDFLAGS = -fsanitize=fuzzer
tests_fuzz_image_LDADD = $(image_libs) common/libcommon.a $(UNISTRING_LIBS)

benchmarks += tests/bench/image
tests_bench_image_LDADD = $(image_libs) common/libcommon.a $(UNISTRING_LIBS)
