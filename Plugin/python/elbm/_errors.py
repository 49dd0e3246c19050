"""What the package raises and warns."""


class Error(RuntimeError):
    """A refused input or a failed run. The text names the property, its value and the remedy."""

    __module__ = "elbm"


class ResultWarning(UserWarning):
    """What to know before trusting a result, such as that it has not converged."""

    __module__ = "elbm"
