"""The timestep as a library that needs no Python, and the FMU that is made of it. Start with `library.py`.

numba turns the same Python functions that every run uses into LLVM's text. Zig's compiler links that text with the
FMI layer in `fmu_src`, for each platform. See docs/development.md.
"""
