"""Writes a script for ParaView's test player, and plays it in the real GUI."""
import ast
import subprocess
from pathlib import Path
from xml.etree import ElementTree

WINDOW = "pqClientMainWindow"
PANEL = f"{WINDOW}/propertiesDock/propertiesPanel"
PROPERTIES = (f"{PANEL}/scrollArea/qt_scrollarea_viewport/scrollAreaWidgetContents/"
              "PropertiesFrame/ProxyPanel")
WRITER = f"{WINDOW}/WriterSettingsDialog"


class Player:
    """Each method adds a step, and play() takes them all. Properties go by their names."""

    def __init__(self, folder: Path):
        self.folder = folder
        self._properties = PROPERTIES
        self._steps = ElementTree.Element("pqevents")
        self._event("menubar", "activate", "menu_View")
        self._event("menubar/menu_View", "activate", "Python Shell")
        self.python(f"import os; os.chdir({str(folder)!r})")
        self._event("pythonShellDock/qt_dockwidget_closebutton")

    def _event(self, widget, command="activate", arguments=""):
        path = widget if widget.startswith(WINDOW) else f"{WINDOW}/{widget}"
        ElementTree.SubElement(self._steps, "pqevent", object=path, command=command,
                               arguments=str(arguments))

    def _check(self, path, quality, value):
        ElementTree.SubElement(self._steps, "pqcheck", object=path, property=quality,
                               arguments=str(value).lower() if value in (True, False) else value)

    def create(self, menu, name, submenu="Microflow"):
        self._event("menubar", "activate", f"menu{menu}")
        self._event(f"menubar/menu{menu}/{submenu}", "activate", name)

    def open(self, path, reader=None):
        """File > Open. Name the reader where ParaView asks for one."""
        self._event("menubar", "activate", "menu_File")
        self._event("menubar/menu_File", "activate", "actionFileOpen")
        self._event("FileOpenDialog", "filesSelected", path)
        if reader:
            self._event("pqSelectReaderDialog/listWidget", "currentChangedbyItemName", reader)
            self._event("pqSelectReaderDialog/okButton")

    def select(self, name):
        self.python(f"SetActiveSource(FindSource({name!r})); SetActiveView(GetRenderViews()[0])")

    def show_advanced(self, on=True):
        self._event(f"{PANEL}/SearchBox/AdvancedButton", "set_boolean", str(on).lower())

    def apply(self):
        self._event(f"{PANEL}/Accept")

    def type(self, name, value, field=None):
        field = field or ("DoubleLineEdit0" if isinstance(value, float) else "LineEdit0")
        self._event(f"{self._properties}/{name}/{field}", "set_string", value)

    def choose(self, name, choice):
        self._event(f"{self._properties}/{name}/ComboBox", "activated", choice)

    def tick(self, name, on):
        self._event(f"{self._properties}/{name}/CheckBox", "set_boolean", str(on).lower())

    def press(self, name):
        self._event(f"{self._properties}/{name}/PushButton")

    def toggle(self, name, on):
        self._event(f"{self._properties}/{name}/1QPushButton0", "set_boolean", str(on).lower())

    def begin_saving(self, name):
        """File > Save Data, up to the writer's settings. Properties are then the writer's."""
        self._event("menubar", "activate", "menu_File")
        self._event("menubar/menu_File", "activate", "actionFileSaveData")
        self._event("FileSaveDialog", "filesSelected", self.folder / name)
        self._properties = f"{WRITER}/scrollArea/qt_scrollarea_viewport/Container/ProxyWidget"

    def end_saving(self):
        self._event(f"{WRITER}/widget/OKButton")
        self._properties = PROPERTIES

    def next_frame(self):
        self._event("VCRToolbar/actionVCRNextFrame")

    def wait(self, milliseconds):
        self._event(WINDOW, "pause", milliseconds)

    def python(self, line):
        self._event("pythonShellDock/pythonShell/consoleWidget", "executeCommand", line + "\n")

    def note(self, key, expression):
        """Keeps the value that the expression has at this step, for what play() returns."""
        self.python(f"with open('notes', 'a') as file: print(({key!r}, {expression}), file=file)\n")

    def photograph(self, name):
        """Saves the whole screen, and the active view alone as name-view.png."""
        self.wait(300)
        self.python(f"from PIL import ImageGrab; ImageGrab.grab().save('{name}.png'); "
                    f"SaveScreenshot('{name}-view.png')")

    def expect_shown(self, names, shown=True):
        for name in names.split():
            self._check(f"{self._properties}/{name}", "visible", shown)

    def expect_drawn(self, representation, colour):
        self._check(f"{WINDOW}/representationToolbar/displayRepresentation/comboBox", "currentText",
                    representation)
        self._check(f"{WINDOW}/variableToolbar/displayColor/Variables", "currentText", colour)

    def play(self, timeout=300):
        """Returns the notes. A failed step, and any error in the log, fails the test."""
        script = self.folder / "playback.xml"
        ElementTree.ElementTree(self._steps).write(script)
        log = ""
        with subprocess.Popen(["timeout", str(timeout), "paraview", "-qwindowgeometry",
                               "1600x1200+0+0", "--dr", f"--test-script={script}", "--exit"],
                              text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as gui:
            for line in gui.stdout:
                log += line
                if "ERR|" in line:
                    gui.terminate()  # it would wait at any open dialog
        assert gui.returncode == 0 and "ERR|" not in log, log[:4000]
        return dict(map(ast.literal_eval, (self.folder / "notes").read_text().splitlines()))
