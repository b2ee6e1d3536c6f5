#!/bin/sh
# Made-up readings of a greenhouse, for triplane-tiles to lay out on a panel of any size.
# Needs a running daemon, and triplane on PATH. With --once it sends the first values and exits.
set -eu

case "${1-}" in
'') once=false ;;
--once) once=true ;;
*) echo "usage: $0 [--once]" >&2 && exit 2 ;;
esac

wave() { # MIDDLE SWING FORMAT FIRST LAST
	awk -v middle="$1" -v swing="$2" -v format="$3" -v first="$4" -v last="$5" 'BEGIN {
		for (t = first; t <= last; t++)
			printf format "\n", middle + swing * (sin(t / 7) * .7 + sin(t / 2.3) * .2)
	}'
}

triplane put Air 21.5°C --icon thermometer
triplane put Soil 64% --icon leaf
wave 420 300 %.0f 0 60 | triplane put Solar - --unit W --icon sun --as graph
triplane put Tank 560 --unit L --max 800 --icon water
triplane put Vent open --icon fan
# Nothing sends this one again, so it is soon crossed out.
triplane put Outside 8.5°C --icon cloud --stale 20s
$once && exit

# Options are remembered, so a later value needs only the name.
step=60
while sleep 1; do
	step=$((step + 1))
	triplane put Air "$(wave 21 2 %.1f°C $step $step)"
	triplane put Solar "$(wave 420 300 %.0f $step $step)"
done
