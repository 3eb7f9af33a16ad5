"""Hosts on two OpenMPI ranks. An abort in MUMPS ends with status 0, so each test asks for numbers."""
from .outside import OutsideTest, link_flags, numbers, run

# This machine only, with no remote shell, however few its cores and whoever the user is.
MPIRUN = ("mpirun --allow-run-as-root --oversubscribe --bind-to none --timeout 300 -n 2 --mca plm isolated "
          "--mca pml ob1 --mca btl self,vader --mca btl_vader_single_copy_mechanism none "
          "--mca oob_tcp_if_include lo").split()
RATIOS = {"ratio_0_of_2": 1, "ratio_1_of_2": 1}


class TwoRanks(OutsideTest):
    def launch(self, *build):
        return numbers(run(*MPIRUN, self.build(*build), cwd=self.folder, OPENBLAS_NUM_THREADS=1, OMP_NUM_THREADS=1))

    def assert_prints(self, expected, *build):
        found = self.launch(*build)
        self.assertEqual(found.keys(), expected.keys())
        for name, value in expected.items():
            self.assertAlmostEqual(found[name], value, delta=1e-7, msg=name)

    def test_each_solves_its_own_shell_in_c(self):
        self.assert_prints(RATIOS, "mpicc", ["tests/embedding/hosts/ranks.c"], *link_flags())

    def test_each_solves_its_own_shell_in_fortran(self):
        sources = ["tests/embedding/hosts/strip.f90", "tests/embedding/hosts/ranks.f90"]
        for static in (False, True):
            with self.subTest(static=static):
                self.assert_prints(RATIOS, "mpifort", sources, *link_flags(static))

    def test_the_host_may_link_parallel_mumps_in_either_order(self):
        for ours in (link_flags(), link_flags(static=True)):
            for flags in ([*ours, "-ldmumps"], ["-ldmumps", *ours]):
                with self.subTest(flags=flags):
                    self.assert_prints(RATIOS | {"x1": 1, "x2": 2}, "mpicc -DWITH_MUMPS",
                                       ["tests/embedding/hosts/ranks.c"], *flags)

    def test_distributed_mumps_matches_the_built_in_solver(self):
        found = self.launch("mpicc", ["examples/c/distributed_mumps.c"], *link_flags(), "-ldmumps")
        self.assertAlmostEqual(found["distributed"] / found["built_in"], 1, delta=1e-8)
        self.assertAlmostEqual(found["distributed"] / -9.353e-5, 1, delta=0.01)  # the converged value
        self.assertGreater(min(found["flops_on_rank_0"], found["flops_on_rank_1"]), 0)

    def test_distributed_mumps_serves_steps_modes_and_adjoints(self):
        found = self.launch("mpicc", ["tests/embedding/hosts/loops.c"], *link_flags(), "-ldmumps")
        for name in ("step", "frequency", "load_factor", "gradient"):
            self.assertAlmostEqual(found[name], 1, delta=1e-7, msg=name)
            self.assertEqual(found[f"own_flops_of_{name}"], 0, name)
        self.assertGreater(min(found["flops_on_rank_0"], found["flops_on_rank_1"]), 0)
