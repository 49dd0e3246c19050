"""Defaults that were saved in the GUI, which ParaView gives to every new proxy of a script too."""
from typing import Any

from paraview import servermanager

from ._update import is_ours, upstream_of


def _saved_names(proxy: Any) -> list[str]:
    """The XML names of the properties that have one."""
    settings = servermanager.vtkSMSettings.GetInstance()
    prefix = f".{proxy.GetXMLGroup()}.{proxy.GetXMLName()}"
    if not settings.HasSetting(prefix):
        return []
    names = (each.SMProperty.GetXMLName() for each in proxy if each is not None
             and each.SMProperty.IsA("vtkSMVectorProperty"))
    return [name for name in names if settings.HasSetting(f"{prefix}.{name}")]


def forget_saved(proxy: Any) -> bool:
    """Returns whether there were any."""
    names = _saved_names(proxy)
    for name in names:
        proxy.SMProxy.GetProperty(name).ResetToXMLDefaults()
    return bool(names)


def saved_in_use(last: Any) -> list[str]:
    """A warning for each of the plugin's proxies, up to that one, that holds such a default."""
    doubts = []
    for proxy in filter(is_ours, upstream_of(last)):
        names = [name for name in _saved_names(proxy)
                 if not proxy.SMProxy.GetProperty(name).IsValueDefault()]
        if not names:
            continue
        fresh = type(proxy)(no_update=True)
        servermanager.vtkSMSettings.GetInstance().GetProxySettings(fresh.SMProxy)
        held = [f"{name} = {proxy.GetProperty(name)}" for name in names
                if list(proxy.GetProperty(name)) == list(fresh.GetProperty(name))]
        if held:
            doubts.append(f"{proxy.GetXMLLabel()} has {', '.join(held)}, as in the defaults that "
                          "were saved in the GUI. To leave those out, start ParaView or pvpython "
                          "with --dr, or use elbm.solve.")
    return doubts
