"""Build the Cython kernel. It does not use Sage, so one build serves every Sage distribution and release."""

import os
from glob import glob

from Cython.Build import cythonize
from setuptools import Extension, setup

KERNEL = "sage_dfinite/kernel"

extensions = [
    Extension(
        source.removesuffix(".pyx").replace("/", "."),
        [source],
        depends=sorted(glob(f"{KERNEL}/*.h") + glob(f"{KERNEL}/*.pxd")),
        include_dirs=[KERNEL],
        language="c++",
        extra_compile_args=["-std=c++17", "-O3", "-g0"],
    )
    for source in sorted(glob(f"{KERNEL}/*.pyx"))
]

setup(
    ext_modules=cythonize(extensions, compiler_directives={"language_level": 3}),
    options={"build_ext": {"parallel": os.cpu_count()}},
)
