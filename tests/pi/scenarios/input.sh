# shellcheck shell=dash disable=SC2034,SC2154 # init reads $daemon, and sets $daemon_pid.
# Touch, buttons and encoders through the kernel's own evdev, made with uinput.

modprobe -a evdev uinput
tell module none

# plug KIND NAME: a device that sends the frames written to /tmp/KIND, until it is unplugged.
plug() {
	mkfifo "/tmp/$1" "/tmp/$1.sent"
	input "$1" "$2" <>"/tmp/$1" 1<>"/tmp/$1.sent" &
	echo $! >"/tmp/$1.pid"
	wait_for node_of "$2"
}

unplug() {
	kill "$(cat "/tmp/$1.pid")"
	rm "/tmp/$1" "/tmp/$1.sent"
}

node_of() {
	local node
	node=$(grep -l -x -F "$1" /sys/class/input/event*/device/name | cut -d / -f 5)
	[ -n "$node" ] && [ -c "/dev/input/$node" ] && echo "/dev/input/$node"
}

# As udev does, some time after the node has appeared.
permit() {
	chmod 644 "$(node_of "$1")"
	wait_for logged "using \"$1\" ("
	opened "$1"
}

opened() {
	# shellcheck disable=SC2010 # The names are numbers.
	ls -l "/proc/$daemon_pid/fd" | grep -q " $(node_of "$1")\$"
}

# send KIND FRAME...: returns once the kernel has them.
send() {
	local kind="$1" frame
	shift
	for frame; do
		echo "$frame" >"/tmp/$kind"
		read -r _ <"/tmp/$kind.sent"
	done
}

has_lines() {
	[ "$(wc -l </tmp/events)" -ge "$1" ]
}

# hear LINE...: exactly these are the next that "triplane events" prints.
heard=0
hear() {
	wait_for has_lines $((heard + $#))
	printf '%s\n' "$@" >/tmp/expected
	tail -n +$((heard + 1)) /tmp/events | diff /tmp/expected -
	heard=$((heard + $#))
}

# The kernel makes /dev/input again with the first device, and each node for root alone.
rm -rf /dev/input
daemon='start-stop-daemon -S -c 65534:65534 -p /tmp/none -x triplaned --'
start_daemon --set panel.rotation=90 --state-dir /tmp/input-state \
	--set 'input.devices=ADS7846 Touchscreen, button@e, rotary@2, /tmp/by-path/dial' \
	--set 'input.calibration=-1 0 1 0 1 0'
logged 'waiting for the input device "button@e"'
triplane text --name one --screen one --dwell 1h --at 40,100 --size 60x60 One
triplane text --name two --screen two --dwell 1h Two
triplane events >/tmp/events &
events=$!
hear 'screen shown one'

plug buttons 'Not named'
chmod 644 "$(node_of 'Not named')"
plug touch 'ADS7846 Touchscreen'
wait_for logged 'waiting for permission to read /dev/input/event1'
permit 'ADS7846 Touchscreen'
if opened 'Not named'; then false; fi
unplug buttons

# Mirrored by the calibration, this is 200,60 on the glass. The daemon is held meanwhile, so that
# no pause of the machine's can pass for the finger resting on the wild first sample.
kill -STOP "$daemon_pid"
send touch '1 330 1 3 0 900 3 1 1200 3 24 20000' '3 0 1529 3 1 1032' '3 0 1530 3 1 1033' \
	'3 0 1525 3 1 1028' '3 0 1534 3 1 1037' '3 0 3000 3 1 90' '1 330 0 3 24 0'
kill -CONT "$daemon_pid"
hear 'touch down one 20 19' 'touch up one 20 19'

# The first press only wakes the panel, and a second reader of the grabbed device gets neither.
plug buttons button@e
permit button@e
cat "$(node_of button@e)" >/tmp/overheard &
wait_for sh -c "ls -l /proc/$!/fd | grep -q /dev/input"
triplane power off
send buttons '1 108 1' '1 108 0'
hear 'key down KEY_DOWN 108' 'key up KEY_DOWN 108'
send buttons '1 108 1'
hear 'key down KEY_DOWN 108' 'screen shown two'
[ ! -s /tmp/overheard ]

# Far more than the kernel queues, with the release lost among them.
kill -STOP "$daemon_pid"
send buttons '1 108 0'
for _ in $(seq 20); do
	send buttons '1 28 1 1 28 0 1 28 1 1 28 0 1 28 1 1 28 0 1 28 1 1 28 0'
done
kill -CONT "$daemon_pid"
hear 'key up KEY_DOWN 108'

send buttons '1 103 1'
hear 'key down KEY_UP 103' 'screen shown one'
unplug buttons
hear 'key up KEY_UP 103'
: >/tmp/daemon.log
plug buttons button@e
permit button@e

# With one screen left, keys switch nothing.
triplane remove two
plug relative rotary@2
permit rotary@2
send relative '2 0 1' '2 0 -1'
hear 'key down KEY_SCROLLDOWN 178' 'key up KEY_SCROLLDOWN 178' \
	'key down KEY_SCROLLUP 177' 'key up KEY_SCROLLUP 177'

plug absolute rotary@5
mkdir /tmp/by-path
ln -s "$(node_of rotary@5)" /tmp/by-path/dial
permit rotary@5
send absolute '3 0 23' '3 0 0'
hear 'key down KEY_SCROLLUP 177' 'key up KEY_SCROLLUP 177' \
	'key down KEY_SCROLLDOWN 178' 'key up KEY_SCROLLDOWN 178'

# With four devices open and nothing happening, the loop's thread is not woken.
switches() {
	grep ^voluntary "/proc/$daemon_pid/status"
}
stays_asleep() {
	before=$(switches)
	sleep 2
	[ "$(switches)" = "$before" ]
}
wait_for stays_asleep

kill $events
stop_daemon
for kind in touch buttons relative absolute; do unplug $kind; done
