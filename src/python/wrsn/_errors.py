BAD_INPUT = 2


class Error(Exception):
    """The base of this package's errors."""


class InputError(Error, ValueError):
    """A scenario, experiment, option or action is wrong."""


class RunError(Error):
    """A run could not finish."""


class EngineError(Error):
    """The wrsn command is missing, does not match this package, or died."""


def error_for(status: int, message: str) -> Error:
    return InputError(message) if status == BAD_INPUT else RunError(message)
