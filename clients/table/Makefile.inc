noinst_LIBRARIES += clients/table/libtable.a
clients_table_libtable_a_SOURCES = \
	clients/table/csv.c clients/table/csv.h \
	clients/table/marks.c clients/table/marks.h \
	clients/table/row.c clients/table/row.h

unit_tests += tests/clients/table/csv
tests_clients_table_csv_LDADD = clients/table/libtable.a $(test_libs)

fuzzers += tests/fuzz/csv
tests_fuzz_csv_LDFLAGS = -fsanitize=fuzzer
tests_fuzz_csv_LDADD = clients/table/libtable.a common/libcommon.a $(UNISTRING_LIBS)
