"""Proxies that ParaView does not list, and that go when Python lets go of them."""
from typing import Any

from paraview import servermanager, simple

from ._errors import Error
from ._properties import assign
from ._update import muted


def blank(group: str, name: str) -> Any:
    """A proxy of "sources", "filters" or "writers", by its name in scripts, for initialise()."""
    if not hasattr(simple, "ELBMSource"):
        raise Error("The ELBM plugin is not loaded. Call LoadPlugin, or set PV_PLUGIN_PATH.")
    return getattr(getattr(servermanager, group), name)(no_update=True)


def initialise(proxy: Any, properties: dict[str, Any]) -> Any:
    controller = servermanager.ParaViewPipelineController()
    controller.PreInitializeProxy(proxy)
    assign(proxy, properties)
    with muted(proxy):
        controller.PostInitializeProxy(proxy)
    return proxy


def create(group: str, name: str, **properties: Any) -> Any:
    return initialise(blank(group, name), properties)
