triplane-collect(1)

# NAME

triplane-collect - turn each section of a sources file into a reading

# SYNOPSIS

*triplane-collect* [_option_]... [_file_]

# DESCRIPTION

*triplane-collect* gets values from this machine, from commands, files and web
servers, and from monitoring plug-ins. It reports them to the daemon as
readings, in the order of the file, and *triplane-tiles*(1) shows them. The
default _file_ is _/etc/triplane/sources.conf_.

```
[Temp]
system = temperature
warn = above 70

[UPS]
command = upsc ups ups.status
every = 30s
words = OL=Mains, OB=Battery
critical = OB
```

A source that fails, takes too long or has no such value shows *--*, and its
cause is logged once. Output, files and replies may have 2 MiB.

The file is read again when it is saved, and on SIGHUP. A mistake is logged with
its line, and the last good file stays in use. At the start, a mistake ends the
program. If a section is removed, its reading is removed too.

It waits for a daemon that is not running, and sends its values again after one
restarts.

# OPTIONS

*--check*
	Run each source once, print its value or its error, and exit. This needs no
	daemon. Run it with *sudo*, to see what the service's user sees.

*--user* _name_
	The user that root becomes, before the file is read. The default is
	*triplane-collect*. If there is no such user, it stays root and says so.

*--server* _path_|[*tls://*]_host_:_port_
	The daemon. The default is *$TRIPLANE_SERVER*, or else its usual socket.

*--help*, *--version*
	Print that, and exit.

# SOURCES

A section has one of these. The syntax is that of *triplane.conf*(5).

*system* = _what_
	One of *hostname*, *address*, *uptime*, *cpu*, *load*, *memory*,
	*temperature*, *throttled*, *received*, *sent*, *read*, *written* and *disk*.
	*disk* can take a path, and *temperature* a sensor. *address*, *received* and
	*sent* can take an interface. Each has its own icon, unit and limits by
	default.

*command* = _command_
	What _/bin/sh_ prints for it, in the folder of the file and the locale
	C.UTF-8. An exit status other than 0 is a failure.

*file* = _path_
	The contents of the file.

*url* = _url_
	The reply to an HTTP or HTTPS GET. Certificates are checked.

*check* = _command_
	A monitoring plug-in. Its exit status is the level. The value is its first
	figure, or the one that *field* names, or else its text.

*topic* = _topic_
	*triplane-mqtt*(1) reads these sections, and their keys *availability* and
	*time_field*.

# OTHER KEYS

Any option of *triplane put* is a key too, without its dashes. A key with no
value removes a default.

*every* = _time_
	How often. The default is 10s for a command or a file, and 1m for a URL or a
	check. The default of *stale* is three times this, and at least 3s.
	Sections with the same command, file or URL share one run, at the shortest
	*every* that they give.

*timeout* = _time_
	The default is 10s, and 15s for a check. A command's process group then gets
	SIGTERM, and after a second SIGKILL.

*field* = _path_
	Pick a field of JSON, such as *a.b.0* or *$.a.b[0]*, or the rest of a line
	that starts with _path_ and a colon or an equals sign.

*match* = _expression_
	Pick the first group of a Perl-compatible regular expression. Quotes around
	the whole of it are not part of it.

*metric* = _name_*{*_label_*="*_value_*"}*
	Pick one series of Prometheus metrics.

*max_field*, *max_match*, *max_metric*
	Pick the maximum in the same way.

*rate* = *yes*
	Show how much the value grows in a second.

*stream* = *yes*
	The command keeps running, and each line is a value. Add *stale = 0* if it
	prints only changes.

*where* = _field_*=*_value_
	Take only those lines of a stream, or messages of a topic.

*header* = _name_*:* _value_
	Send this header with a URL. Redirects are then not followed.

*secret_file* = _path_
	Its one line replaces *{secret}* in the URL and the headers, or else is sent
	as a Bearer token. Redirects are then not followed.

*ca_file* = _path_
	Trust this certificate, in place of the system's authorities.

# ENVIRONMENT

*TRIPLANE_SERVER*, *TRIPLANE_TOKEN_FILE*, *TRIPLANE_CA_FILE*
	As for *triplane*(1).

*http_proxy*, *https_proxy*, *no_proxy*
	As for *curl*(1).

*STATE_DIRECTORY*, *XDG_STATE_HOME*
	Where the names of the readings are remembered, so that a section can be
	removed while the program is stopped. The default is
	_~/.local/state/triplane_.

# FILES

_/etc/triplane/sources.conf_, _/etc/triplane/sources@NAME.conf_
	The files of the services *triplane-collect* and *triplane-collect@*_NAME_.

_/etc/default/triplane-collect_
	The service takes its environment, and its options from *ARGS*, in this file.

_/usr/share/doc/triplane-collect/sources.md_
	Examples, and how to give the commands more rights.

# EXIT STATUS

0 after SIGINT or SIGTERM, 1 if it cannot start or a source fails *--check*, 2
for wrong usage.

# SEE ALSO

*triplane*(1), *triplane-tiles*(1), *triplane-mqtt*(1), *triplaned*(8)
