# pip or the Debian package installs the module, since only they know where Python looks.
EXTRA_DIST += \
	clients/python/pyproject.toml \
	clients/python/triplane/__init__.py \
	clients/python/triplane/_channel.py \
	clients/python/triplane/_dial.py \
	clients/python/triplane/_errors.py \
	clients/python/triplane/_panel.py \
	clients/python/triplane/_records.py \
	clients/python/triplane/_surface.py \
	clients/python/triplane/_wire.py \
	clients/python/triplane/luma.py \
	clients/python/triplane/py.typed
