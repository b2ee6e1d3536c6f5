#!/usr/bin/env bash
# tour.sh [PICTURE]: what "./run demo" does, with the programs on PATH. It starts a daemon of its
# own, with this machine's readings, demo.sh and the web view as clients. It shows the panel in the
# terminal, or saves the readings as PICTURE.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
picture=${1:-}

folder=$(mktemp -d)
export TRIPLANE_SERVER=$folder/sock
started=()

finish() {
	((${#started[@]} == 0)) || kill "${started[@]}" 2>/dev/null || true
	wait
	rm -rf "$folder"
}
trap finish EXIT
trap 'exit 0' INT TERM

# start NAME PATTERN COMMAND...: runs it in the background, until its output matches.
start() {
	local log=$folder/$1.log pattern=$2

	: >"$log"
	"${@:3}" >>"$log" 2>&1 &
	started+=($!)
	until [[ -z $pattern ]] || grep -q "$pattern" "$log"; do
		kill -0 $! 2>/dev/null || { cat "$log" >&2 && exit 1; }
		sleep 0.05
	done
}

# Text cannot be read once it is reduced, so a small terminal gets a panel that it can show whole.
panel=hs320240a hint=
if [[ -z $picture && -t 1 ]] && read -r rows columns < <(stty size 2>/dev/null) &&
	((rows > 0 && (rows < 63 || columns < 160))); then
	panel=sed1335:160x80 hint=' (a 160x63 terminal gets a 320x240 panel)'
	((rows < 44)) || panel=edm1628
fi

start daemon serving triplaned --config /dev/null --panel "$panel" --socket "$TRIPLANE_SERVER"

# The readings come first, so that their screen has the first turn.
STATE_DIRECTORY=$folder start collect '' triplane-collect --user "$(id -un)" "$here/sources/pi.conf"
until [[ $(triplane readings) =~ CPU\ +[0-9] ]]; do
	kill -0 $! 2>/dev/null || { cat "$folder/collect.log" >&2 && exit 1; }
	sleep 0.05
done
if [[ -n $picture ]]; then
	start tiles '' triplane-tiles
else
	start tiles '' triplane-tiles --at 0,11%+2 --dwell 8
fi
until [[ $(triplane list) == *tiles* ]]; do
	kill -0 $! 2>/dev/null || { cat "$folder/tiles.log" >&2 && exit 1; }
	sleep 0.05
done

if [[ -n $picture ]]; then
	triplane screenshot --glass "$picture"
	triplane readings
	echo "These come from examples/sources/pi.conf. The simulated panel is in $picture"
	exit
fi

start web http: triplane-web --listen 127.0.0.1:0
start demo '' "$here/demo.sh"
start status '' triplane-status --pages overview --at 0,11%+2

caption="In a browser: $(grep -m1 http: "$folder/web.log")$hint
Join in: $(realpath -s --relative-base=. "$(command -v triplane)") --server $TRIPLANE_SERVER put Hello 42%"
echo "$caption"
triplane watch --caption "$caption"
