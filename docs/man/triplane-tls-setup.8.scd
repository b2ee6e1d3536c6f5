triplane-tls-setup(8)

# NAME

triplane-tls-setup - make a certificate for triplaned and a token for a client

# SYNOPSIS

*triplane-tls-setup* [*--folder* _FOLDER_] _CLIENT_ _HOST_...

# DESCRIPTION

Makes the files that a client on another machine needs to connect with TLS.
_CLIENT_ is a name for its token. Each _HOST_ is a name or an IP address that
clients use for this machine.

It makes these files in _FOLDER_, which is _/etc/triplane_ by default. It keeps
those that exist, so run it again for each new client.

_tls.key_
	The daemon's private key. Only the user *triplane* can read it.

_tls.crt_
	A self-signed certificate for each _HOST_, valid for 10 years. To replace
	it, remove it first.

_tokens_
	Gets a line for _CLIENT_.

It writes _panel.crt_ and _CLIENT.token_ to the current folder. Copy them to the
client, and name them there in *TRIPLANE_CA_FILE* and *TRIPLANE_TOKEN_FILE*.

It does not change the daemon's settings. Add these to _triplane.conf_, and
restart the daemon:

```
listen.tls = 0.0.0.0:7336
listen.cert_file = tls.crt
listen.key_file = tls.key
```

# EXIT STATUS

0 on success, 1 on failure, and 2 for wrong usage.

# SEE ALSO

*triplaned*(8), *triplane.conf*(5), *triplane*(1)
