"""Sphinx's settings for the manual."""

import tomllib
from pathlib import Path
from typing import Any, ClassVar

from pygments.lexer import RegexLexer, bygroups, using
from pygments.lexers.python import PythonLexer
from pygments.token import Generic

HERE = Path(__file__).parent

project = "sage_dfinite"
release = tomllib.loads((HERE.parent / "pyproject.toml").read_text())["project"]["version"]

extensions = ["sphinx.ext.autodoc", "sphinx.ext.mathjax"]
exclude_patterns = ["_build"]
default_role = "math"  # as in Sage's docstrings
highlight_language = "sage-session"

add_module_names = False
autodoc_member_order = "bysource"
autodoc_typehints = "none"
toc_object_entries_show_parents = "hide"

html_show_copyright = False
html_theme_options = {"description": "D-modules for SageMath", "page_width": "1100px", "body_max_width": "none"}


class SageSessionLexer(RegexLexer):
    """Python after Sage's prompts, and plain text for the output."""

    tokens: ClassVar = {"root": [
        (r"(sage: |\.\.\.\.: )(.*\n)", bygroups(Generic.Prompt, using(PythonLexer))),
        (r".*\n", Generic.Output),
    ]}


def draw_pictures(app: Any) -> None:
    """Draw the pictures of ``sharing.rst`` with the package itself."""
    from sage_dfinite import WeylAlgebra, bernstein_sato_polynomial, plot_roots, systems

    folder = HERE / "_build" / "pictures"
    folder.mkdir(parents=True, exist_ok=True)
    systems.appell_f4().plot_singular_locus().save(str(folder / "locus.png"))
    plot_roots(bernstein_sato_polynomial("x^5 + x^2*y^2 + y^5")).save(str(folder / "roots.png"))
    WeylAlgebra("x,y").annihilator(["x + y", "x*y", "x^3"]).plot_staircase().save(str(folder / "staircase.png"))


def setup(app: Any) -> None:
    app.add_lexer("sage-session", SageSessionLexer)
    app.connect("builder-inited", draw_pictures)
