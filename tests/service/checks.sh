# shellcheck shell=bash
# What the steps of service-test and install-test are written with. The first failure ends them.
set -Eeuo pipefail
shopt -s inherit_errexit

patience_s=60

report() {
	echo "FAILED at line $1: $2" >&2
	journalctl --no-pager --lines=40 --unit='triplane*' >&2
}
trap 'report "$LINENO" "$BASH_COMMAND"' ERR

as() {
	setpriv --reuid="$1" --regid="$1" --init-groups timeout "$patience_s" "${@:2}"
}

# says PATTERN COMMAND...: it succeeds, and its output matches.
says() {
	local output
	output=$("${@:2}" 2>&1) && grep -qiE -- "$1" <<<"$output" && return
	echo "expected '$1' from '${*:2}', but got: $output" >&2
	return 1
}

fails() {
	! "$@"
}

eventually() {
	local deadline=$((SECONDS + patience_s))
	until "$@" >/dev/null 2>&1; do
		[ "$SECONDS" -lt "$deadline" ] || { "$@" && return; } || return 1
		sleep 0.1
	done
}

property() {
	systemctl show --value --property="$1" "${2-triplane.service}"
}

journal() {
	journalctl --no-pager --output=cat --unit=triplane.service "$@"
}

quietly() {
	"$@" >/tmp/output 2>&1 || { cat /tmp/output >&2 && return 1; }
}
