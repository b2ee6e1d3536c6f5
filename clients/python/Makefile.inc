EXTRA_DIST += clients/python/pyproject.toml clients/python/site-folder.py

if WITH_PYTHON
python_packagedir = $(pythondir)/triplane
dist_python_package_DATA = \
	clients/python/triplane/__init__.py \
	clients/python/triplane/_channel.py \
	clients/python/triplane/_dial.py \
	clients/python/triplane/_errors.py \
	clients/python/triplane/_panel.py \
	clients/python/triplane/_records.py \
	clients/python/triplane/_surface.py \
	clients/python/triplane/_tls.py \
	clients/python/triplane/_wire.py \
	clients/python/triplane/luma.py \
	clients/python/triplane/py.typed
endif

# The module and the library must send the same bytes. This is the library's half.
unit_tests += tests/vectors/library
tests_vectors_library_SOURCES = tests/vectors/library.c tests/vectors/server.c tests/vectors/server.h
tests_vectors_library_LDADD = clients/lib/libtriplane.la $(test_libs)
EXTRA_DIST += tests/vectors/wire.txt
