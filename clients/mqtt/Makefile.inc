if WITH_MQTT
noinst_LIBRARIES += clients/mqtt/libmqtt.a
clients_mqtt_libmqtt_a_SOURCES = \
	clients/mqtt/backlog.c clients/mqtt/backlog.h \
	clients/mqtt/bridge.c clients/mqtt/bridge.h \
	clients/mqtt/broker.c clients/mqtt/broker.h \
	clients/mqtt/discovery.c clients/mqtt/discovery.h \
	clients/mqtt/filter.c clients/mqtt/filter.h \
	clients/mqtt/login.c clients/mqtt/login.h \
	clients/mqtt/options.c clients/mqtt/options.h \
	clients/mqtt/report.c clients/mqtt/report.h \
	clients/mqtt/retained.c clients/mqtt/retained.h \
	clients/mqtt/sensor.c clients/mqtt/sensor.h \
	clients/mqtt/sensors.c clients/mqtt/sensors.h

mqtt_libs = clients/mqtt/libmqtt.a $(sources_libs)

bin_PROGRAMS += clients/mqtt/triplane-mqtt
clients_mqtt_triplane_mqtt_SOURCES = clients/mqtt/main.c
clients_mqtt_triplane_mqtt_LDADD = $(mqtt_libs) $(MOSQUITTO_LIBS) $(OPENSSL_LIBS) $(UV_LIBS)

unit_tests += tests/clients/mqtt/backlog tests/clients/mqtt/sensor
tests_clients_mqtt_backlog_LDADD = $(mqtt_libs) $(test_libs)
tests_clients_mqtt_sensor_LDADD = $(mqtt_libs) $(test_libs)

fuzzers += tests/fuzz/mqtt
tests_fuzz_mqtt_LDFLAGS = -fsanitize=fuzzer
tests_fuzz_mqtt_LDADD = $(mqtt_libs)
endif
