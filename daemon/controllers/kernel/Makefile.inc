daemon_panel_libpanel_a_SOURCES += \
	daemon/controllers/kernel/console.c daemon/controllers/kernel/console.h \
	daemon/controllers/kernel/device.c daemon/controllers/kernel/device.h \
	daemon/controllers/kernel/drm.c \
	daemon/controllers/kernel/family.c \
	daemon/controllers/kernel/fbdev.c \
	daemon/controllers/kernel/kernel.c daemon/controllers/kernel/kernel.h

unit_tests += tests/kernel/kernel
tests_kernel_kernel_SOURCES = tests/kernel/kernel.c tests/kernel/display.c tests/kernel/display.h
tests_kernel_kernel_LDADD = $(config_libs) $(test_libs)
