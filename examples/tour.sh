#!/usr/bin/env bash
# tour.sh BUILD [--once]: what "./run demo" does once everything is built.
# Starts a daemon of its own in a scratch folder, with demo.sh and the web view as its clients.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
build=$(cd "$1" && pwd)
picture=$(dirname "$build")/demo.png

folder=$(mktemp -d)
PATH=$build/daemon:$build/clients/cli:$build/clients/status:$build/clients/web:$PATH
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

start daemon serving triplaned --config /dev/null --socket "$TRIPLANE_SERVER"

if [[ ${2:-} == --once ]]; then
	"$here/demo.sh" --once
	triplane screenshot --glass "$picture"
	echo "The simulated panel is in $picture"
	exit
fi

start web http: triplane-web --listen 127.0.0.1:0
start demo '' "$here/demo.sh"
start status '' triplane-status --pages overview --at 0,11% --size 100%x89%

caption="In a browser: $(grep -m1 http: "$folder/web.log")   From a shell: export TRIPLANE_SERVER=$TRIPLANE_SERVER"
echo "$caption"
triplane watch --caption "$caption"
