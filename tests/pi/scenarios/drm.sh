# shellcheck shell=dash
# A DRM card of 640x480 with the text console on it. QEMU's Pi has none, so this runs on its generic
# board. The screen there gets only the rectangles that the guest sends.

modprobe -a virtio_mmio virtio-gpu
wait_for test -c /dev/fb0
triplaned --detect | grep -F 'model = kernel:/dev/dri/card0'

# The card's driver gives a framebuffer too, which sends the pages that were written.
for device in /dev/dri/card0 /dev/fb0; do
	start_daemon --panel kernel:$device --set kernel.ink=black --set kernel.paper=e0f0c0 \
		--trace /tmp/trace
	triplane image /pictures/320x240-under.pbm --name under
	screen_shows 320x240-under.pbm 2 000000 e0f0c0
	triplane image /pictures/over.pbm --name over --at 3,5 --z 1 --blend xor
	grep damage /tmp/trace | tail -n 1 | grep -F '22x86 at 6,10'
	print_on_console
	screen_shows 320x240-both.pbm 2 000000 e0f0c0
	triplane power off
	triplane remove over
	triplane power on
	screen_shows 320x240-under.pbm 2 000000 e0f0c0
	stop_daemon
done

# A second daemon waits for the card, and takes it when the first has stopped.
triplaned --socket /tmp/first.sock --panel kernel:/dev/dri/card0 2>/tmp/first.log &
first=$!
wait_for grep serving /tmp/first.log
start_daemon --panel kernel:/dev/dri/card0
logged 'another program, such as a desktop, is using /dev/dri/card0'
kill $first
wait_for logged 'works again'
triplane image /pictures/320x240-under.pbm
screen_shows 320x240-under.pbm 2 ffffff 000000
stop_daemon
