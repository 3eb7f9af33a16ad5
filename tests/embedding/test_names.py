"""Finding the patches of a file by their names."""
import tempfile
import unittest
from pathlib import Path

from .package import rm

NAMES = ["rib 1", "rib [2]", "Tr\\X\\E4ger", "crib"]


def step_strips():
    """A product "wing" with a set "box" of unit squares, one of each name."""
    lines = ["#1=PRODUCT('','wing','',())", "#2=PRODUCT_DEFINITION_FORMATION('','',#1)",
             "#3=PRODUCT_DEFINITION('','',#2,$)", "#4=PRODUCT_DEFINITION_SHAPE('','',#3)",
             "#5=SHAPE_DEFINITION_REPRESENTATION(#4,#6)", "#6=SHAPE_REPRESENTATION('',(#7),$)",
             "#7=GEOMETRIC_SET('box',(#10,#20,#30,#40))"]
    for k, name in enumerate(NAMES, 1):
        lines += [f"#{k}0=BEZIER_SURFACE('{name}',1,1,((#{k}1,#{k}2),(#{k}3,#{k}4)),.UNSPECIFIED.,.F.,.F.,.F.)"]
        lines += [f"#{k}{corner}=CARTESIAN_POINT('',({k + x}.,{y}.,0.))"
                  for corner, (x, y) in enumerate([(0, 0), (0, 1), (1, 0), (1, 1)], 1)]
    return ";\n".join(["ISO-10303-21", "HEADER", "ENDSEC", "DATA", *lines, "ENDSEC", "END-ISO-10303-21", ""])


class Names(unittest.TestCase):
    def setUp(self):
        self.geometry = rm.Geometry()
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "wing.step")
            path.write_text(step_strips())
            self.geometry.read(path)

    def test_a_name_is_text(self):
        self.assertEqual(self.geometry.patch_name(2), "wing/box/Träger")
        with self.assertRaisesRegex(rm.ArgumentError, "no patch 4"):
            self.geometry.patch_name(4)

    def test_a_pattern_matches_whole_names_anywhere_in_the_path(self):
        for pattern, patches in [("rib*", [0, 1]), ("rib [2]", [1]), ("box", [0, 1, 2, 3]), ("Tr?ger", [2]),
                                 ("wing/box/crib", [3]), ("*rib", [3])]:
            self.assertEqual(self.geometry.find_patches(pattern), patches, pattern)

    def test_a_pattern_that_matches_nothing_is_an_error(self):
        with self.assertRaisesRegex(rm.ArgumentError, "no patch is named 'rib'.*'wing/box/rib 1'"):
            self.geometry.find_patches("rib")
