# shellcheck shell=dash
# How the guests of pi-test and install-test talk to tests/pi/watch.py on the host.

say() {
	echo "guest: $*" >/dev/ttyAMA0
}

# screen_shows FILE.pbm ZOOM INK PAPER
screen_shows() {
	local answer
	{ say "screen $*" && read -r answer; } </dev/ttyAMA0
	[ "$answer" = y ]
}

# Enough to scroll the whole screen, if the console could draw.
print_on_console() {
	seq 70 >/dev/tty1
}
