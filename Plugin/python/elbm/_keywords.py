"""What the build wrote into _signatures.py from the table of properties and the proxies' XML."""
import importlib
import inspect
from collections.abc import Callable
from typing import Any, TypeVar

_Function = TypeVar("_Function", bound=Callable[..., Any])


def _written(name: str) -> Any:
    return getattr(importlib.import_module("._signatures", __package__), name)


def version() -> str:
    return str(_written("__version__"))


def unit_of(name: str) -> str:
    """Empty for a pure number, or for what is no property."""
    return str(_written("_UNITS").get(name, ""))


def default_of(name: str) -> Any:
    return _written("solve").__kwdefaults__[name]


def described(function: _Function) -> _Function:
    """Shows each keyword in help() and to completion. The function still gets only those given."""
    model = _written(function.__name__)
    setattr(function, "__signature__", inspect.signature(model))
    function.__annotations__ = model.__annotations__
    function.__doc__ = model.__doc__
    return function
