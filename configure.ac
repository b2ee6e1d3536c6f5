AC_PREREQ([2.69])
AC_INIT([Triplane], [1.2.0], [], [triplane])
AC_CONFIG_SRCDIR([daemon/draw/bitmap.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([m4])
AC_CONFIG_HEADERS([config.h])
AM_INIT_AUTOMAKE([1.16 foreign subdir-objects tar-ustar dist-xz no-dist-gzip -Wall -Wno-portability])
AM_SILENT_RULES([yes])

AC_PROG_CC
AC_USE_SYSTEM_EXTENSIONS
AC_SYS_LARGEFILE
: "${AR_FLAGS=cr}" "${ARFLAGS=cr}"
AC_SUBST([ARFLAGS])
AM_PROG_AR
LT_INIT([disable-static])
PKG_PROG_PKG_CONFIG
PKG_INSTALLDIR

# TRIPLANE_PART(name, help): a part that is built unless --disable-name is given.
AC_DEFUN([TRIPLANE_PART], [
	AC_ARG_ENABLE([$1], [AS_HELP_STRING([--disable-$1], [do not build $2])], [], [enable_$1=yes])
	AM_CONDITIONAL([WITH_]m4_toupper([$1]), [test "$enable_$1" = yes])
])
TRIPLANE_PART([web], [triplane-web and triplane-webhook])
TRIPLANE_PART([mqtt], [triplane-mqtt])
TRIPLANE_PART([collect], [triplane-collect])
TRIPLANE_PART([man], [the manual pages])

# TRIPLANE_LIBRARY(VARIABLE, library, function, package): for libraries with no pkg-config file.
AC_DEFUN([TRIPLANE_LIBRARY], [
	AC_CHECK_LIB([$2], [$3], [AC_SUBST([$1_LIBS], [-l$2])],
		[AC_MSG_ERROR([lib$2 was not found; install $4])])
])

PKG_CHECK_MODULES([UV], [libuv >= 1.44])
PKG_CHECK_MODULES([FREETYPE], [freetype2])
PKG_CHECK_MODULES([ZLIB], [zlib])
PKG_CHECK_MODULES([SYSTEMD], [libsystemd])
PKG_CHECK_MODULES([EVDEV], [libevdev])
PKG_CHECK_MODULES([GPIOD], [libgpiod >= 1.6])
AM_CONDITIONAL([WITH_GPIOD2], [$PKG_CONFIG --atleast-version=2 libgpiod])
PKG_CHECK_MODULES([OPENSSL], [openssl >= 3.0])
PKG_CHECK_MODULES([FRIBIDI], [fribidi])
PKG_CHECK_MODULES([HARFBUZZ], [harfbuzz])
PKG_CHECK_MODULES([DRM], [libdrm])
TRIPLANE_LIBRARY([UNISTRING], [unistring], [u8_normalize], [libunistring-dev])

PKG_CHECK_MODULES([PNG], [libpng])
PKG_CHECK_MODULES([JPEG], [libjpeg])
PKG_CHECK_MODULES([WEBP], [libwebpdemux])
PKG_CHECK_MODULES([VTERM], [vterm])
PKG_CHECK_MODULES([EXIF], [libexif])
PKG_CHECK_MODULES([QRENCODE], [libqrencode])
PKG_CHECK_MODULES([JANSSON], [jansson])
PKG_CHECK_MODULES([PCRE], [libpcre2-8])
TRIPLANE_LIBRARY([GIF], [gif], [DGifOpen], [libgif-dev])
AS_IF([test "$enable_web" = yes], [PKG_CHECK_MODULES([MICROHTTPD], [libmicrohttpd])])
AS_IF([test "$enable_mqtt" = yes], [PKG_CHECK_MODULES([MOSQUITTO], [libmosquitto])])
AS_IF([test "$enable_collect" = yes], [PKG_CHECK_MODULES([CURL], [libcurl >= 7.85])])

AS_IF([test "$enable_man" = yes], [
	AC_CHECK_PROG([SCDOC], [scdoc], [scdoc])
	AS_IF([test -z "$SCDOC"], [AC_MSG_ERROR([scdoc was not found; install it, or use --disable-man])])
])

# AM_PATH_PYTHON chooses folders that Debian's Python does not search.
AC_ARG_VAR([PYTHON], [the Python for which the module is installed])
AC_ARG_VAR([pythondir], [where the Python module is installed])
AC_PATH_PROG([PYTHON], [python3], [no], [/usr/bin$PATH_SEPARATOR$PATH])
AS_IF([test -z "$pythondir" && test "$PYTHON" != no], [
	AS_IF([test "$prefix" = NONE], [python_prefix=$ac_default_prefix], [python_prefix=$prefix])
	pythondir='${prefix}'/$("$PYTHON" "$srcdir/clients/python/site-folder.py" "$python_prefix") ||
		AC_MSG_ERROR([$PYTHON did not say where modules go; set pythondir])
])
AM_CONDITIONAL([WITH_PYTHON], [test -n "$pythondir"])

PKG_CHECK_MODULES([CHECK], [check], [have_check=yes],
	[AC_MSG_WARN([Check was not found, so "make check" has no tests to run])])
AM_CONDITIONAL([WITH_CHECK], [test "$have_check" = yes])

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [treat compiler warnings as errors])])
WARNING_CFLAGS="-Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla"
AS_IF([test "$enable_werror" = yes], [WARNING_CFLAGS="$WARNING_CFLAGS -Werror"])
AC_SUBST([WARNING_CFLAGS])

AC_ARG_ENABLE([fuzzers], [AS_HELP_STRING([--enable-fuzzers], [build the libFuzzer targets (needs clang)])])
AM_CONDITIONAL([WITH_FUZZERS], [test "$enable_fuzzers" = yes])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
