"""Runs a pipeline, and turns what it would only log into exceptions and warnings."""
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from paraview import servermanager
from vtkmodules.vtkCommonCore import VTK_STRING, vtkOutputWindow

from ._errors import Error, ResultWarning
from ._progress import ProgressBar, on_terminal


def update(proxy: Any, time: float | None = None) -> None:
    """Its warnings point at the caller of its caller."""
    ours = [each for each in _upstream_of(proxy) if _reports(each)]
    with ExitStack() as stack:
        logged = stack.enter_context(logged_errors())
        for each in ours:
            stack.enter_context(muted(each))
            if on_terminal():
                bar = stack.enter_context(ProgressBar(each.GetXMLLabel()))
                stack.enter_context(_observed(each.GetClientSideObject(), "ProgressEvent", bar))
        proxy.UpdatePipeline(time)
    # One failure brings on others downstream, so the first tells the cause.
    failures = logged[:1] + [str(each.Status) for each in ours if str(each.Status)][:1]
    if failures:
        raise Error(" ".join(failures))
    for line in dict.fromkeys(line for each in ours for line in str(each.Warnings).splitlines()):
        warnings.warn(line, ResultWarning, stacklevel=3)


@contextmanager
def muted(proxy: Any) -> Iterator[None]:
    """Keeps what one of the plugin's proxies has in Status and Warnings out of the log."""
    algorithm = proxy.GetClientSideObject() if _reports(proxy) else None
    with _observed(algorithm, "ErrorEvent", _ignore), _observed(algorithm, "WarningEvent", _ignore):
        yield


@contextmanager
def logged_errors() -> Iterator[list[str]]:
    """Collects the errors of ParaView's own readers and writers, which have no Status."""
    errors: list[str] = []

    def note(_window: Any, _event: str, text: str) -> None:
        errors.append(text.strip().split("): ", 1)[-1].rstrip(".") + ".")

    setattr(note, "CallDataType", VTK_STRING)
    with _observed(vtkOutputWindow.GetInstance(), "ErrorEvent", note):
        yield errors


def _reports(proxy: Any) -> bool:
    return bool(proxy.GetXMLName().startswith("ELBM"))


def _upstream_of(proxy: Any) -> list[Any]:
    """The proxy and all that feed it, each after its inputs."""
    chain = []
    for each in proxy:
        if isinstance(each, servermanager.InputProperty):
            chain += [link for source in each if source for link in _upstream_of(source)]
    return chain + [proxy]


def _ignore(_algorithm: Any, _event: str) -> None:
    pass


@contextmanager
def _observed(subject: Any, event: str, callback: Callable[..., None]) -> Iterator[None]:
    """The subject is None where it lives on a remote server."""
    tag = subject and subject.AddObserver(event, callback)
    try:
        yield
    finally:
        if subject:
            subject.RemoveObserver(tag)
