# Every target sets up what it needs in $(VENV). Only Python and a C++ compiler must be installed.

PYTHON ?= python3
VENV ?= .venv
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)

BIN := $(abspath $(VENV))/bin
STAMPS := $(VENV)/stamps
KERNEL := $(wildcard $(addprefix sage_dfinite/kernel/*.,pyx pxd pxi h))
DOCTESTED = sage_dfinite $(shell find doc -name '*.rst' -not -path 'doc/_build/*') $(STAMPS)/README.rst

# Sage's scripts look for Python and for each other on the path.
export PATH := $(BIN):$(PATH)

# The polynomial reaches the demo through the environment, unread by make and by the shell.
override F := $(value F)
export F

.PHONY: demo sage test pytest doctest lint doc tour notebook benchmark clean
.NOTPARALLEL:
.DELETE_ON_ERROR:
.PRECIOUS: $(STAMPS)/extra-%

demo: $(STAMPS)/built
	@"$(BIN)/python" examples/demo.py

# A prompt with Sage's names and the package's. Symbolic expressions and plots come with it.
sage: $(STAMPS)/built $(STAMPS)/extra-prompt
	@SAGE_STARTUP_FILE="$(CURDIR)/examples/prompt.py" "$(BIN)/sage" -q

test: pytest doctest

pytest: $(STAMPS)/built $(STAMPS)/extra-test
	"$(BIN)/python" -m pytest

doctest: $(STAMPS)/built $(STAMPS)/extra-test $(STAMPS)/README.rst
	"$(BIN)/sage" -t -p $(JOBS) --environment=sage.all__sagemath_singular $(DOCTESTED)

lint: $(STAMPS)/extra-lint
	"$(BIN)/ruff" check
	"$(BIN)/cython-lint" $(filter-out %.h,$(KERNEL))
	"$(BIN)/mypy"

doc: $(STAMPS)/built $(STAMPS)/extra-doc
	"$(BIN)/python" -m sphinx -W --keep-going -b html doc doc/_build

# Run every cell of the notebook, and fail if one does.
tour: $(STAMPS)/built $(STAMPS)/extra-doc
	"$(BIN)/jupyter" execute --timeout=600 doc/tour.ipynb

notebook: $(STAMPS)/built $(STAMPS)/extra-notebook
	"$(BIN)/jupyter" notebook doc/tour.ipynb

benchmark: $(STAMPS)/built $(STAMPS)/extra-prompt
	"$(BIN)/python" -m benchmarks $(ARGS)

clean:
	rm -rf build dist doc/_build *.egg-info $(STAMPS)/built sage_dfinite/kernel/*.cpp sage_dfinite/kernel/*.so

$(STAMPS)/venv:
	$(PYTHON) -m venv $(VENV)
	mkdir -p $(STAMPS)
	touch $@

# Install an extra of pyproject.toml without building the package again.
$(STAMPS)/extra-%: pyproject.toml | $(STAMPS)/venv
	"$(BIN)/python" -c 'import tomllib; project = tomllib.load(open("pyproject.toml", "rb"))["project"]; \
	print(*project["dependencies"], *project["optional-dependencies"]["$*"], sep="\n")' > $@.txt
	"$(BIN)/python" -m pip install --disable-pip-version-check --quiet --requirement $@.txt
	touch $@

$(STAMPS)/built: setup.py $(KERNEL) $(STAMPS)/extra-passagemath
	@echo "Compiling the kernel."
	"$(BIN)/python" -m pip install --disable-pip-version-check --quiet --no-deps --editable .
	touch $@

# Sage's doctester reads no Markdown: make the README one literal block, whose examples end where their fences do.
$(STAMPS)/README.rst: README.md | $(STAMPS)/venv
	sed -e 's/^ *```.*//' -e 's/^./    &/' -e '1s/.*/::/' $< > $@
