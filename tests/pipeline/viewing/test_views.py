"""What Show draws of a result, and what a new solve does to the view."""
import tempfile
import unittest
from pathlib import Path

import elbm
import numpy
from paraview import simple

from pictures_support import cropped, drawn, warm_share
from support import QUICK, main, source

TUBE = dict(Geometry="Tube", Model="Kinetic", Velocities=4, Knudsen=0.05, Tolerance=1e-2)


class Views(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.addCleanup(simple.ResetSession)
        self.view = simple.CreateRenderView(ViewSize=[200, 150], OrientationAxesVisibility=0)

    def shot(self):
        simple.SaveScreenshot(str(self.folder / "view.png"), self.view)
        return self.folder / "view.png"

    def size(self):
        """The width and the height of what is drawn, in pixels."""
        return cropped(drawn(self.shot())[1]).shape[::-1]

    def assert_framed(self, aspect):
        width, height = self.size()
        self.assertTrue(100 < width < 198, width)
        self.assertAlmostEqual(width / height / aspect, 1, delta=0.2)

    def top_colour(self):
        self.view.Update()
        return simple.GetColorTransferFunction("Velocity").RGBPoints[-4]

    def test_a_result_is_shown_alike_wherever_it_comes_from(self):
        flow = elbm.solve(**QUICK)
        flow.save(self.folder / "saved.vti")
        saved = simple.OpenDataFile(str(self.folder / "saved.vti"))
        for proxy in (source(), flow.to_proxy(), saved):
            self.view.CameraPosition = [0, 0, 7]
            display = simple.Show(proxy, self.view)
            self.assertEqual(display.ColorArrayName[1], "Velocity")
            self.assert_framed(4)
            self.assertGreater(warm_share(self.shot()), 0.3)
            simple.Delete(proxy)

    def test_the_camera_follows_a_new_size(self):
        flow = source()
        simple.Show(flow, self.view)
        for height, aspect in ((1e-3, 4), (1e-8, 4), (1e-8, 8)):
            simple.SetProperties(flow, Height=height, Length=aspect * height)
            self.assert_framed(aspect)

    def test_the_users_camera_stays(self):
        flow = source()
        close = dict(CameraPosition=[1e-6, 5e-7, 2e-6], CameraFocalPoint=[1e-6, 5e-7, 0])
        simple.SetProperties(self.view, **close)
        simple.Show(flow, self.view)
        self.shot()
        simple.SetProperties(flow, Knudsen=0.01, Length=6e-6)
        simple.Show(simple.ELBMKnudsen(Input=flow), self.view)
        self.shot()
        self.assertEqual(list(self.view.CameraPosition), close["CameraPosition"])

    def test_the_colours_follow_a_weaker_flow(self):
        flow = source()
        simple.Show(flow, self.view)
        before = warm_share(self.shot())
        flow.PressureRatio = 1.00001
        self.assertAlmostEqual(warm_share(self.shot()), before, delta=0.05)
        self.assertAlmostEqual(self.top_colour() / flow.CellData["Velocity"].GetRange(-1)[1], 1)

    def test_a_range_that_was_set_or_locked_stays(self):
        flow = source()
        simple.Show(flow, self.view)
        colours = simple.GetColorTransferFunction("Velocity")
        top = self.top_colour()
        colours.AutomaticRescaleRangeMode = "Never"
        flow.PressureRatio = 1.0001
        self.assertEqual(self.top_colour(), top)
        colours.AutomaticRescaleRangeMode = "Grow and update on 'Apply'"
        colours.RescaleTransferFunction(0, 5)
        flow.PressureRatio = 1.0002
        self.assertEqual(self.top_colour(), 5)

    def test_a_tube_shows_its_fast_core_also_after_a_channel(self):
        flow = source()
        display = simple.Show(flow, self.view)
        self.shot()
        simple.SetProperties(flow, **TUBE)
        self.assertGreater(warm_share(self.shot()), 0.15)
        flow.Geometry = "Channel"
        self.assert_framed(4)
        flow.Geometry = "Tube"
        simple.Delete(display)
        simple.Show(flow, self.view)
        self.assertGreater(warm_share(self.shot()), 0.15)

    def test_a_long_channel_is_widened_with_its_filters(self):
        flow = source(Model="Kinetic", Length=1e-3)
        simple.Show(flow, self.view)
        self.assert_framed(10)
        half = simple.Clip(Input=flow)
        self.assertEqual(list(simple.Show(half, self.view).Scale), [1, 100, 1])
        simple.Delete(half)
        flow.Length = 4e-6
        self.assert_framed(4)

    def test_arrows_stand_out_from_the_flow_below_them(self):
        self.view.ViewSize = [700, 400]  # an arrow is thinner than a pixel of the small view
        flow = source()
        simple.Show(flow, self.view)
        before, covered = drawn(self.shot())
        simple.Show(simple.Glyph(Input=flow), self.view)
        change = abs(drawn(self.shot())[0] - before).max(axis=2)
        self.assertGreater((change[covered] > 0.3).mean(), 0.02)

    def test_a_display_is_set_up_once_a_refused_case_is_mended(self):
        flow = source(Knudsen=-1)
        simple.Show(flow, self.view)
        flow.Knudsen = 0.02
        self.assert_framed(4)
        self.assertGreater(warm_share(self.shot()), 0.3)

    def test_a_state_keeps_its_displays(self):
        display = simple.Show(source(**TUBE, Length=1e-4), self.view, Representation="Surface",
                              Scale=[1, 1, 1])
        simple.ColorBy(display, ("CELLS", "Pressure"))
        self.view.GetActiveCamera().Dolly(0.2)
        before = drawn(self.shot())[0]
        simple.SaveState(str(self.folder / "state.pvsm"))
        simple.ResetSession()
        simple.LoadState(str(self.folder / "state.pvsm"))
        self.view = simple.GetRenderViews()[0]
        self.view.ViewSize = [200, 150]
        numpy.testing.assert_array_equal(drawn(self.shot())[0], before)

    def test_a_sweeps_curve_is_not_hidden_or_dwarfed(self):
        for case, series in (({}, ["Q", "QReference"]), ({"Drive": "ThermalCreep"}, ["Q"])):
            self.view = simple.CreateXYPlotView(ViewSize=[400, 300], ShowLegend=0)
            sweep = simple.ELBMKnudsenSweep(Resolution=8, Samples=4, **case)
            self.assertEqual(sorted(simple.Show(sweep, self.view).SeriesVisibility), series)
            pixels = drawn(self.shot())[0]
            red = cropped(pixels[..., 0] - pixels[..., 1] > 0.3)
            self.assertGreater(red.any(axis=0).mean(), 0.98)
            self.assertGreater(red.shape[0], 150)


if __name__ == "__main__":
    main()
