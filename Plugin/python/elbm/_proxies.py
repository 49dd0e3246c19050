"""Proxies that ParaView does not list, and that go when Python lets go of them."""
from pathlib import Path
from typing import Any

from paraview import servermanager, simple

from ._defaults import forget_saved
from ._errors import Error
from ._properties import assign
from ._update import muted


def is_remote() -> bool:
    return bool(connection().IsRemote())


def connection() -> Any:
    """The active one, with the plugin in it."""
    active = servermanager.ActiveConnection
    if not active:
        raise Error("ParaView has no session. Call paraview.simple.Connect() for a built-in one.")
    definitions = active.Session.GetProxyDefinitionManager()
    if definitions.HasDefinition("sources", "ELBMSource"):
        return active
    if active.IsRemote():
        raise Error("The server has not loaded the ELBM plugin. Start it with PV_PLUGIN_PATH set, "
                    "or call LoadPlugin with the plugin's path there and remote=True.")
    # The package was imported first, as by a plain python3 or a newly started worker.
    folder = Path(__file__).resolve().parents[2]
    for plugin in (folder / "ELBM.so", folder / "ELBM.dll"):
        if plugin.exists():
            simple.LoadPlugin(bytes(plugin), remote=False)
            return active
    raise Error("The ELBM plugin is not loaded. Call LoadPlugin, or set PV_PLUGIN_PATH.")


def blank(group: str, name: str) -> Any:
    """A proxy of "sources", "filters" or "writers", by its name in scripts, for initialise()."""
    return getattr(getattr(connection().ProxiesNS, group), name)(no_update=True)


def initialise(proxy: Any, properties: dict[str, Any]) -> Any:
    controller = servermanager.ParaViewPipelineController()
    controller.PreInitializeProxy(proxy)
    forget_saved(proxy)
    assign(proxy, properties)
    with muted(proxy):
        controller.PostInitializeProxy(proxy)
    # ParaView 6 sets the saved defaults only now, even over a keyword that is the plugin's default.
    if forget_saved(proxy):
        assign(proxy, properties)
        proxy.UpdateVTKObjects()
    return proxy


def create(group: str, name: str, /, **properties: Any) -> Any:
    return initialise(blank(group, name), properties)
