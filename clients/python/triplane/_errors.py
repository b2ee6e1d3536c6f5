"""The exceptions, and the protocol's error code for each."""


class Error(Exception):
    """Any failure. `code` is the protocol's, or 0 where the daemon gave none."""

    code = 0


class InvalidError(Error, ValueError):
    """An argument is wrong."""

    code = 2


class NotFoundError(Error):
    """There is no such kept surface, screen, font or reading."""

    code = 4


class DeniedError(Error):
    """The surface is another's, or the token is wrong."""

    code = 5


class LimitError(Error):
    """One of the daemon's limits was reached. The text names the setting."""

    code = 6


class ConflictError(Error):
    """Another client changed it first; try again."""

    code = 7


class PanelError(Error):
    """The commit was applied, but the bus is failing."""

    code = 10


class DisconnectedError(Error, ConnectionError):
    """The daemon cannot be reached, has gone, or does not answer. Connect again."""


def error_for(code: int, text: str) -> Error:
    kinds = (InvalidError, NotFoundError, DeniedError, LimitError, ConflictError, PanelError)
    error = {kind.code: kind for kind in kinds}.get(code, Error)(text)
    error.code = code
    return error
