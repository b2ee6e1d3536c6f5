examplesdir = $(pkgdatadir)/examples
dist_examples_DATA = examples/sources/home.conf examples/sources/music.conf \
	examples/sources/nas.conf examples/sources/pi.conf examples/sources/ups.conf

EXTRA_DIST += examples/tour.sh tests/bench/luma_status.py tests/bench/script.py
