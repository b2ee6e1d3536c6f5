# shellcheck shell=dash
# A framebuffer of 640x480 with the text console on it, checked by QEMU's screen dumps.

console_switch=/sys/class/vtconsole/vtcon1/bind

tell module none
triplaned --detect | grep -F 'model = kernel:/dev/fb0'

start_daemon --panel kernel:/dev/fb0
triplane image /pictures/320x240-under.pbm --name under
screen_shows 320x240-under.pbm 2 ffffff 000000
triplane image /pictures/over.pbm --name over --at 3,5 --z 1 --blend xor
print_on_console
screen_shows 320x240-both.pbm 2 ffffff 000000
stop_daemon
grep 1 $console_switch

start_daemon --panel kernel:/dev/fb0 --set kernel.size=64x64 --set kernel.zoom=3 \
	--set kernel.ink=2040a0 --set kernel.paper=amber --set repair.interval=1
triplane image /pictures/64x64-under.pbm
screen_shows 64x64-under.pbm 3 2040a0 ffb000
echo 1 >$console_switch
print_on_console
screen_shows 64x64-under.pbm 3 2040a0 ffb000
stop_daemon

said=$(su nobody -c 'timeout 60 triplaned --socket /tmp/nobody.sock --panel kernel:/dev/fb0' 2>&1) || true
echo "$said" | grep -F 'add this user to the group video'
