# The shared library builds these sources again, as position-independent code.
protocol_sources = \
	protocol/checks.h \
	protocol/messages.c protocol/messages.h \
	protocol/wire.c protocol/wire.h

noinst_LIBRARIES += protocol/libprotocol.a
protocol_libprotocol_a_SOURCES = $(protocol_sources)

unit_tests += tests/protocol/wire
tests_protocol_wire_LDADD = protocol/libprotocol.a $(test_libs)
