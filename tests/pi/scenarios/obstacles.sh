# shellcheck shell=dash disable=SC2154 # init sets $daemon.
# What the daemon says when the kernel will not give it the pins.

# refused USER MESSAGE OPTION...
refused() {
	local user="$1" message="$2"
	shift 2
	if su "$user" -c "timeout 60 $daemon --socket /tmp/$user.sock --bus gpio $*" >/tmp/said 2>&1; then
		false
	fi
	cat /tmp/said
	grep -q -F -e "$message" /tmp/said
}

tell module none
for path in gpiod1 gpiod2; do
	use_path $path
	refused root 'set pins.chip to one of: pinctrl-bcm2835' --set pins.chip=pinctrl-rp1
	refused root 'cannot open /dev/null as a GPIO chip' --set pins.chip=/dev/null
	refused root 'has only 54 lines' --set pins.backlight=54
	refused nobody 'permission to open /dev/gpiochip0 was denied'

	start_daemon --bus gpio --panel st7920:16x32
	refused root 'pin 20 (pins.data) of pinctrl-bcm2835 is held by triplaned; stop the other daemon'
	stop_daemon
done
