# shellcheck shell=dash
# i2c-dev and spidev, with the kernel's i2c-gpio and spi-gpio behind them.

tell module none
modprobe -a i2c-dev i2c-gpio spidev spi-gpio
wait_for test -c /dev/i2c-1 -a -c /dev/spidev0.0

# check_bus BUS MODEL INTERFACE PINS [OPTION...]
check_bus() {
	local bus="$1" model="$2" size="${2#*:}"
	tell module "$bus/$model" "$3" "$size" "$4"
	shift 4
	start_daemon --bus "$bus" --panel "$model" "$@"
	draw_twice "$size"
	stop_daemon
}

check_bus i2c ssd1306:128x64 i2c:ssd1306 '- - - - - - - - -'
tell shows 128x64-blank.pbm
check_bus i2c sh1106:128x64 i2c:sh1106 '- - - - - - - - -'

dc_and_reset='- 24 - - - 25 - - -'
check_bus spi sh1106:128x64 spi:sh1106 "$dc_and_reset"
check_bus spi pcd8544:84x48 spi:pcd8544 "$dc_and_reset"
use_path gpiod2
check_bus spi st7567:128x64 spi:st7567 "$dc_and_reset"

check_bus spi st7920:64x64 serial '- - 10 11 27 - - - -' --set pins.cs=27

tell module none
rmmod spi_gpio i2c_gpio
