#!/bin/sh
# Several separate clients share one panel: widgets that they place, screens that take turns, and notices.
# Needs a running daemon, and triplane on PATH. With --once it draws a still scene and exits.
set -eu

case "${1-}" in
'') once=false ;;
--once) once=true ;;
*) echo "usage: $0 [--once]" >&2 && exit 2 ;;
esac

clients=
trap '[ -z "$clients" ] || kill $clients 2>/dev/null || true; wait' EXIT
trap 'exit 0' INT TERM

# Runs one of the functions below as a client of its own, fed by another. When the client is
# stopped, the feed ends at its next write, so no feed sleeps for long.
client() {
	feed=$1
	shift
	if $once; then
		"$feed" | triplane "$@"
	else
		"$feed" | triplane "$@" &
		clients="$clients $!"
	fi
}

# Prints values from the FIRST on, and after the 80th goes on at one every PAUSE seconds.
wave() { # MIDDLE SWING FIRST PAUSE
	step=$3
	while awk -v middle="$1" -v swing="$2" -v from="$step" 'BEGIN {
		for (t = from; t <= (from > 80 ? from : 80); t++)
			printf "%.1f\n", middle + swing * (sin(t / 9) * .6 + sin(t / 3.1) * .25 + sin(t * 1.3) * .08)
	}' && ! $once; do
		step=$((step > 80 ? step + 1 : 81))
		sleep "$4"
	done
}

temperature() { wave 21 4 0 0.5; }
tank() { wave 560 200 80 0.3; }
fan() { wave 40 35 80 0.2; }

journal() {
	while :; do
		for line in 'pump: started' 'valve 2: open' 'flow: 3.2 l/min' 'vent: 40% open' \
			'温室: 湿度正常' 'valve 2: closed' 'pump: stopped after 90 s'; do
			echo "$(date +%T) $line" || return
			sleep 0.6
		done
	done
}

clock() {
	while
		$once && now=09:41 || now=$(date +%R)
		echo "text --name clock --at right,0 --size autox10%+2 --z 1 --inverse --bold $now" &&
			echo commit && ! $once
	do
		sleep 0.5
	done
}

notices() {
	yes "sleep 14
notify --ttl 3 --title Watering 'Bed 2 has had its 5 litres'
commit"
}

triplane text --name title --size 100%x10%+2 --inverse --bold Greenhouse
# The smallest panels have no room for this, and do without.
bars=66%x17%
triplane qr --name link --screen climate --at right,60% --size 34%x40% https://example.org 2>/dev/null ||
	bars=100%x17%
client clock batch
client temperature graph --name air --screen climate --dwell 8 --at 0,11%+2 --size 100%x49%-2 --label Air --unit °C
client tank bar - --name tank --screen climate --at 0,62% --size $bars --label Tank --max 800 --unit l
client fan bar - --name fan --screen climate --at 0,80% --size $bars --label Fan
$once && exit

client journal tail --name journal --screen journal --at 1%,11%+2 --size 98%x77%-4
client true text --name ticker --screen journal --at bottom --size 100%x11%+2 --border --marquee \
	'Each part of this panel is drawn by a separate process. Add yours: triplane put Hello 42%'
client notices batch
wait
