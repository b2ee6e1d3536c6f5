noinst_LIBRARIES += daemon/draw/libdraw.a
daemon_draw_libdraw_a_SOURCES = \
	daemon/draw/area.c daemon/draw/shapes.c daemon/draw/draw.h daemon/draw/words.h \
	daemon/draw/bitmap.c daemon/draw/bitmap.h \
	daemon/draw/fonts.h daemon/draw/grid.h daemon/draw/text.h

# What a program that draws links, before common/libcommon.a.
draw_libs = daemon/draw/libdraw.a $(FREETYPE_LIBS) $(ZLIB_LIBS) $(UNISTRING_LIBS) -lm
