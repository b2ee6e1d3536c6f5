# shellcheck shell=dash
# Each way to the pins, on the ST7920's three interfaces. Calls to an emulated kernel are slow, so
# libgpiod gets a narrow glass.

for path in gpiod1 gpiod2 registers; do
	model=st7920:16x64 size=16x64
	[ $path != registers ] || model=ocmj4x4c size=64x64
	draw_and_check $path $model 8bit $size '9,25,4,22,17,27,11,6 23 5 24 - 12 - - -'
	stop_daemon
	draw_and_check $path $model 4bit $size '17,27,11,6 23 - 24 - - - - -'
	stop_daemon
	draw_and_check $path $model serial $size '- - 22 4 27 - - - -'
	stop_daemon
done
