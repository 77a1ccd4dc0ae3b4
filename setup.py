"""The two optional C kernels. Without a compiler the package installs all the same, and uses numpy."""

import sys

from setuptools import Extension, setup

setup(
    ext_modules=[
        Extension(
            f"{folder.replace('/', '.')}._kernel",
            [f"{folder}/kernel.c"],
            extra_compile_args=[] if sys.platform == "win32" else ["-O3", "-g0"],
            libraries=[] if sys.platform == "win32" else ["m"],
            py_limited_api=True,
            optional=True,
        )
        for folder in ("glazing_core/thermal/runtime", "glazing_core/coupling")
    ]
)
