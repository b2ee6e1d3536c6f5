# shellcheck shell=dash
# E-paper through spidev, with the kernel's spi-gpio behind it, and with a BUSY line.

tell module none
modprobe -a spidev spi-gpio
wait_for test -c /dev/spidev0.0

# QEMU shows what is written to the set and clear registers as the level of an input, too.
busy_high() {
	devmem 0x3f20001c 32 $((1 << 24))
}

busy_low() {
	devmem 0x3f200028 32 $((1 << 24))
}

# Nothing here can see when a refresh begins, so BUSY rises and falls all the time.
pulse_busy() {
	set +x
	while [ -e /tmp/pulsing ]; do
		busy_low
		sleep 0.2
		busy_high
		sleep 0.1
	done
}

for path in gpiod1 gpiod2; do
	use_path $path
	tell module spi/$path/waveshare-2in13-v4 epaper 250x122 '- 25 - - - 17 - - 18'
	busy_high
	start_daemon --bus spi --panel waveshare-2in13-v4 --set epaper.min_interval=1s
	wait_for logged 'BUSY line (GPIO 24) is still high'
	tell got-nothing

	touch /tmp/pulsing
	pulse_busy &
	pulsing=$!
	wait_for logged 'works again'
	draw_twice 250x122
	triplane power off
	stop_daemon
	rm /tmp/pulsing
	wait $pulsing
	if logged 'did not rise'; then
		false
	fi
	tell shows 250x122-blank.pbm
	tell left-input 24
done

tell module none
busy_low
rmmod spi_gpio
