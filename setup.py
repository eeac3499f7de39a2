"""`setup.cfg` describes the package. This only keeps a build from picking up the leftovers of the last."""

import shutil
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py


class BuildAfresh(build_py):
    """setuptools never removes a module from `build/`, so one that was moved would be installed twice."""

    def run(self) -> None:
        shutil.rmtree(Path(self.build_lib, "roofsun"), ignore_errors=True)
        super().run()


setup(cmdclass={"build_py": BuildAfresh})
