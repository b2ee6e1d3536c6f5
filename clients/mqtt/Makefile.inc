if WITH_MQTT
noinst_LIBRARIES += clients/mqtt/libmqtt.a
clients_mqtt_libmqtt_a_SOURCES = \
	clients/mqtt/apply.c clients/mqtt/apply.h \
	clients/mqtt/base64.c clients/mqtt/base64.h \
	clients/mqtt/bridge.c clients/mqtt/bridge.h \
	clients/mqtt/broker.c clients/mqtt/broker.h \
	clients/mqtt/command.c clients/mqtt/command.h \
	clients/mqtt/discovery.c clients/mqtt/discovery.h \
	clients/mqtt/history.c clients/mqtt/history.h \
	clients/mqtt/login.c clients/mqtt/login.h \
	clients/mqtt/members.c clients/mqtt/members.h \
	clients/mqtt/options.c clients/mqtt/options.h \
	clients/mqtt/picture.c clients/mqtt/picture.h \
	clients/mqtt/report.c clients/mqtt/report.h \
	clients/mqtt/retained.c clients/mqtt/retained.h \
	clients/mqtt/sensor.c clients/mqtt/sensor.h

mqtt_libs = clients/mqtt/libmqtt.a clients/common/libprogram.a $(widgets_libs) $(image_libs) \
	$(JANSSON_LIBS)

bin_PROGRAMS += clients/mqtt/triplane-mqtt
clients_mqtt_triplane_mqtt_SOURCES = clients/mqtt/main.c
clients_mqtt_triplane_mqtt_LDADD = $(mqtt_libs) clients/common/liblink.a \
	clients/lib/libtriplane.la common/libcommon.a $(UNISTRING_LIBS) $(MOSQUITTO_LIBS) \
	$(OPENSSL_LIBS) $(UV_LIBS)

unit_tests += tests/clients/mqtt/command
tests_clients_mqtt_command_LDADD = $(mqtt_libs) $(test_libs)

fuzzers += tests/fuzz/mqtt
tests_fuzz_mqtt_LDFLAGS = -fsanitize=fuzzer
tests_fuzz_mqtt_LDADD = $(mqtt_libs) common/libcommon.a $(UNISTRING_LIBS)
endif
