#!/bin/sh
# Makes the daemon's key and certificate and one client's token, where they do not exist yet.
set -eu
umask 077

usage() {
	echo "Usage: triplane-tls-setup [--folder FOLDER] CLIENT HOST...

Makes tls.key, tls.crt and a line in tokens, in FOLDER (default @sysconfdir@/triplane).
It keeps those that exist. It writes the client's copies, panel.crt and
CLIENT.token, to the current folder.

  CLIENT  a name for the token, such as laptop
  HOST    each name or IP address that clients use for this machine"
}

fail() {
	printf 'triplane-tls-setup: %s\n' "$1" >&2
	exit "${2:-1}"
}

is_address() {
	printf '%s\n' "$1" | grep -Eq '^[0-9.]+$|:'
}

# give OWNER FILE: only root can, and the owner may not exist without the package.
give() {
	if [ "$(id -u)" = 0 ] && id "$1" >/dev/null 2>&1; then
		chown --no-dereference "$1:" "$2"
	fi
}

make_certificate() {
	names=
	for host; do
		if is_address "$host"; then names=$names,IP:$host; else names=$names,DNS:$host; fi
	done
	if [ ! -e "$key" ]; then
		openssl genpkey -algorithm EC -pkeyopt ec_paramgen_curve:P-256 -out "$key"
		give triplane "$key"
	fi
	openssl req -x509 -key "$key" -days 3650 -subj "/CN=Triplane $(openssl rand -hex 4)" \
		-addext "subjectAltName=${names#,}" -addext basicConstraints=critical,CA:FALSE \
		-out "$certificate" || fail "cannot make a certificate for: $*"
	chmod 644 "$certificate"
	echo "Made $certificate, for $*. It is valid for 10 years."
}

check_certificate() {
	for host; do
		if is_address "$host"; then check=-checkip; else check=-checkhost; fi
		openssl x509 -in "$certificate" -noout "$check" "$host" | grep -q 'does match' ||
			fail "$certificate is not for $host; to replace it, remove it and run this again"
	done
}

find_token() {
	[ ! -e "$tokens" ] || sed '1s/^\xEF\xBB\xBF//; s/\r/\n/g' "$tokens" |
		awk -v name="$client" '$1 == name "" && NF == 2 { print $2; exit }'
}

add_token() {
	if [ ! -e "$tokens" ]; then
		: >"$tokens"
		give triplane "$tokens"
	fi
	[ "$(tr -cd '\0' <"$tokens" | wc -c)" = 0 ] || fail "save $tokens as UTF-8 first"
	[ -z "$(tail -c 1 "$tokens")" ] || echo >>"$tokens"
	echo "$client $(openssl rand -hex 16)" >>"$tokens"
	echo "Added the token '$client' to $tokens."
}

# write_copy MODE FILE: from standard input. A different file of that name is renamed, not lost.
write_copy() {
	copy=$(mktemp ./triplane.XXXXXX)
	cat >"$copy"
	chmod "$1" "$copy"
	give "${SUDO_USER:-root}" "$copy"
	if cmp -s "$copy" "$2"; then rm "$copy"; else mv -T --backup=numbered "$copy" "$2"; fi
}

folder=@sysconfdir@/triplane
case ${1-} in
-h | --help) usage && exit ;;
--folder) [ $# -lt 2 ] || { folder=$2 && shift 2; } ;;
esac
[ $# -ge 2 ] || fail "give a client's name and a host, as in: laptop pi.local; see --help" 2
client=$1
shift
case $client in
'' | -* | *[!A-Za-z0-9._-]*) fail "a client's name may have letters, digits, '.', '_' and '-'" 2 ;;
esac
[ ${#client} -le 32 ] || fail "a client's name may have at most 32 characters" 2
for host; do
	case $host in
	'' | -* | *[!A-Za-z0-9.:_-]*) ;;
	*:*:*) continue ;;
	*:*) ;;
	*) continue ;;
	esac
	fail "'$host' is not a name or an IP address; give it with no port and no brackets" 2
done
command -v openssl >/dev/null || fail "install the package openssl"
[ -d "$folder" ] || fail "there is no folder $folder"
[ -w "$folder" ] || fail "cannot write to $folder; run this with sudo"
[ -w . ] || fail "cannot write the client's files to the current folder"

key=$folder/tls.key certificate=$folder/tls.crt tokens=$folder/tokens
if [ -e "$certificate" ]; then check_certificate "$@"; else make_certificate "$@"; fi
[ -n "$(find_token)" ] || add_token
write_copy 644 ./panel.crt <"$certificate"
find_token | write_copy 600 "./$client.token"
echo "Copy panel.crt and $client.token from this folder to the client."
