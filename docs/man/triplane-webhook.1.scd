triplane-webhook(1)

# NAME

triplane-webhook - take readings and notices over HTTP

# SYNOPSIS

*triplane-webhook* [*--server* _server_] [*--listen* _host_:_port_] [*--cert-file* _file_ *--key-file* _file_]

# DESCRIPTION

*triplane-webhook* serves HTTP or HTTPS, and prints its address on standard
output. Its paths are the topics of *triplane-mqtt*(1), with the same payloads.
Options can also be in the query. It takes notices from the senders of ntfy
(/ and /_topic_) and Gotify (/message), and alerts from Alertmanager and Grafana
(/alerts). _/usr/share/doc/triplane-daemon/webhook.md_ has examples.

It has no rights of its own. Each request carries one of the daemon's tokens,
and acts as that token's owner. This is so on loopback too, because any web page
can make a browser send a request. No token is logged.

The token can be in any of these places:

- the header *Authorization: Bearer* _token_;
- the password of Basic authentication, with any user name;
- the header *X-Gotify-Key*;
- the query, as *token=*_token_, or as ntfy's *auth=*.

# OPTIONS

*--server* _path_|[tls://]_host_:_port_
	The daemon, of version 1.2 or later. The default is *$TRIPLANE_SERVER*, or
	else its usual socket.

*--listen* _host_:_port_
	Where to serve. The default is 127.0.0.1:8336, and the service gives
	0.0.0.0:8336. Port 0 takes any free port.

*--cert-file* _file_, *--key-file* _file_
	Serve HTTPS with this certificate and its private key, in PEM form. They are
	read at the start.

*--timeout* _duration_
	How long the head of a request, and then its body, may each take to arrive.
	The default is 10s.

*--help*, *--version*
	Print that, and exit.

# ANSWERS

The body of a refusal says what was wrong. The log has it too, with the sender's
address.

[[ 200
:< Done.
|  400
:  The request has a mistake.
|  401
:  There is no token, or the daemon does not know it.
|  403
:  The token's owner may not do that.
|  404
:  There is no such path or screen.
|  405
:  The path does not take that method.
|  408
:  The body came too slowly. With HTTPS, the connection is only closed.
|  409
:  Another client changed the same thing. Try again.
|  413
:  The body is too large.
|  415
:  The body is a multipart form, as from *curl -F*. Only _/message_ takes one.
|  429
:  The owner has reached one of the daemon's limits.
|  501
:  The daemon is too old for this.
|  503
:  The daemon does not answer, or many large bodies are arriving. Try again.

# LIMITS

A body has at most 4 MiB. For ntfy and Gotify it has at most 64 KiB, with a
message of at most 4096 bytes. A request has at most 64 headers, and 64 members
in its query.

Up to 64 connections are open at once. A further one takes the place of the one
that has waited longest, and first of those that have shown no token.

# ENVIRONMENT

*TRIPLANE_SERVER*
	The default for *--server*.

*TRIPLANE_CA_FILE*
	For *tls://*, a PEM file with the daemon's certificate or its authority's.

# FILES

_/etc/default/triplane-webhook_
	The service takes its options from *ARGS* in this file.

# EXIT STATUS

0 after SIGINT or SIGTERM, 1 if it cannot listen, 2 for wrong usage.

# SEE ALSO

*triplane*(1), *triplane-mqtt*(1), *triplane-tls-setup*(8), *triplaned*(8)
