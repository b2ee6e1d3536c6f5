# shellcheck shell=dash
# Each way to the pins, on the ST7920's three interfaces.

for path in gpiod1 gpiod2 registers; do
	draw_and_check $path ocmj4x4c 8bit 64x64 '9,25,4,22,17,27,11,6 23 5 24 - 12 - - -'
	stop_daemon
	draw_and_check $path ocmj4x4c 4bit 64x64 '17,27,11,6 23 - 24 - - - - -'
	stop_daemon
	draw_and_check $path ocmj4x4c serial 64x64 '- - 22 4 27 - - - -'
	stop_daemon
done
