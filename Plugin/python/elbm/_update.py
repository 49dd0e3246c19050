"""Runs a pipeline, and turns what it would only log into exceptions and lines of text."""
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from paraview import servermanager
from vtkmodules.vtkCommonCore import VTK_STRING, vtkOutputWindow

from ._errors import Error, printable
from ._formats.surfaces import decimal_points
from ._progress import ProgressBar, on_terminal


def update(proxy: Any, time: float | None = None) -> list[str]:
    """Returns the warnings."""
    ours = list(filter(is_ours, upstream_of(proxy)))
    with ExitStack() as stack:
        logged = stack.enter_context(logged_errors())
        stack.enter_context(decimal_points())
        for each in ours:
            stack.enter_context(muted(each))
            if on_terminal():
                bar = stack.enter_context(ProgressBar(each.GetXMLLabel()))
                stack.enter_context(_observed(each.GetClientSideObject(), "ProgressEvent", bar))
        proxy.UpdatePipeline(time)
    # One failure brings on others downstream, so the first tells the cause. A server's log cannot
    # be muted, and repeats each Status.
    statuses = [text for each in ours if (text := text_of(each, "Status"))]
    others = [line for line in logged if not any(line.rstrip(".") in text for text in statuses)]
    if others or statuses:
        raise Error(" ".join(others[:1] + statuses[:1]))
    return [line for each in ours for line in text_of(each, "Warnings").splitlines()]


def text_of(proxy: Any, name: str) -> str:
    return printable(proxy.SMProxy.GetProperty(name).GetElement(0) or "")


@contextmanager
def muted(proxy: Any) -> Iterator[None]:
    """Keeps what one of the plugin's proxies has in Status and Warnings out of the log."""
    algorithm = proxy.GetClientSideObject() if is_ours(proxy) else None
    with _observed(algorithm, "ErrorEvent", _ignore), _observed(algorithm, "WarningEvent", _ignore):
        yield


@contextmanager
def logged_errors(event: str = "ErrorEvent") -> Iterator[list[str]]:
    """Collects the errors of ParaView's own readers and writers, which have no Status."""
    errors: list[str] = []

    def note(_window: Any, _event: str, text: str | bytes | None = None) -> None:
        message = printable(text or "").strip().split("): ", 1)[-1]
        if message.startswith("Generic Warning"):  # whose first line names only its source file
            message = message.partition("\n")[2]
        message = message.partition("\n")[0]
        # VTK passes on no text that is not UTF-8.
        errors.append(message.rstrip(". ") + "." if message else
                      "ParaView's log names the file that failed, and the cause.")

    setattr(note, "CallDataType", VTK_STRING)
    with _observed(vtkOutputWindow.GetInstance(), event, note):
        yield errors


def is_ours(proxy: Any) -> bool:
    return bool(proxy.GetXMLName().startswith("ELBM"))


def upstream_of(proxy: Any) -> list[Any]:
    """The proxy and all that feed it, each after its inputs."""
    chain = []
    for each in proxy:
        if isinstance(each, servermanager.InputProperty):
            chain += [link for source in each if source for link in upstream_of(source)]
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
