# shellcheck shell=dash disable=SC2034 # init reads default_wiring.
# Each way to the pins, on both of the SED1335's buses. The driver starts by clearing every
# row of memory, so a narrow panel saves most of the writes.

# No two data lines are neighbours, and they span three function select registers.
scrambled='9,25,4,22,17,27,11,6 23 5 24 16 12 - - -'
fewest_8080='4,5,6,7,8,9,10,11 12 13 - - - - - -'
fewest_6800='27,26,25,24,23,22,21,20 19 - 18 - - - - -'

for path in gpiod1 gpiod2 registers; do
	for interface in 8080 6800; do
		draw_and_check $path sed1335:16x64 $interface 16x64 "$scrambled"
		stop_daemon
	done
done

draw_and_check gpiod2 sed1335:16x64 8080 16x64 "$fewest_8080" --set pins.chip=/dev/gpiochip0
stop_daemon
draw_and_check gpiod1 sed1335:16x64 6800 16x64 "$fewest_6800" --set pins.chip=pinctrl-bcm2835
stop_daemon

# A whole module on the wiring in docs/wiring.md, with no pin named but the optional two.
default_wiring='--set pins.backlight=18 --set pins.power=5'
draw_and_check registers hs320240a 8080 320x240 '20,21,22,23,24,25,26,27 17 16 19 13 12 - 18 5'
tell backlight on
triplane backlight off
tell backlight off
triplane power off
tell shows 320x240-blank.pbm
triplane power on
tell shows 320x240-both.pbm
stop_daemon
