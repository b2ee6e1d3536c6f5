#!/bin/sh
triplane text --name title --size 100%x13% --inverse --bold --align center "$(uname -n)"
triplane bar --name disk --screen space --at 0,16% --size 100%x20% --label Disk "$(df --output=pcent / | tail -1)"
triplane qr --screen space --at bottom --size 100%x62% "ssh://$(uname -n)"
triplane notify --title Dashboard 'Up and running'
while cut -d' ' -f1 /proc/loadavg; do sleep 1; done |
	triplane graph --screen load --at 0,14% --label Load --min 0
