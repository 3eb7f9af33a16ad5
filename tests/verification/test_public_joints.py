"""The joints of public CAD files, in the folder that RMSHELL_GEOMETRY names."""
import unittest

from embedding.package import rm
from verification.test_public_files import FOLDER, read

SOLIDS = ["acis_dimpled_cube.igs", "ideas_box_143.igs", "occ_hollow_pipe.iges", "occ_shaft_periodic.iges",
          "occ_solid_with_flags.iges", "rounded_cube.igs", "solidworks_impeller.igs"]
WINGS = ["goldfish_pegasus_wing.iges", "occ_goldfish_pav_wing.igs"]


@unittest.skipUnless(FOLDER, "RMSHELL_GEOMETRY is not set")
class PublicJoints(unittest.TestCase):
    def test_solids_have_no_free_edge(self):
        for name in SOLIDS:
            self.assertEqual(read("iges/" + name).survey(rm.Survey.FREE_EDGES), 0, name)

    def test_sound_models_neither_cross_nor_overlap(self):
        for name in SOLIDS + WINGS:
            found = read("iges/" + name).warnings()
            self.assertEqual([str(line) for line in found if "patches:" in str(line)], [], name)
