noinst_LIBRARIES += clients/common/liblink.a
clients_common_liblink_a_SOURCES = clients/common/link.c clients/common/link.h
