PYTHON ?= python3
BIN := .venv/bin
PEERS := .venv-peers/bin
JAX := .venv-hyperbolix/bin
PYTHON312 ?= python3.12
WITH_JAX := $(shell $(PYTHON312) -c "print(1)" 2>/dev/null)
JOBS ?= 2
TORCH ?= torch

.PHONY: report test lint coq generate certificates reference speed rates bench scores mutate

report: .venv/ready  ## check every claim and write reports/index.html
	$(BIN)/horoball report --jobs $(JOBS)

# The processes already fill the cores, and the many that tests start should not compile the project anew.
test: .venv/ready
	OPENBLAS_NUM_THREADS=1 PYTHONDONTWRITEBYTECODE= $(BIN)/pytest -n auto --dist worksteal -r fEs

lint: .venv/ready
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/horoball generate --check

coq: .venv/ready  ## have Coq check the proofs, and list those that it accepts for the report
	$(BIN)/horoball export --coq build/coq
	$(MAKE) -C build/coq -j$(JOBS)
	cp build/coq/theorems.json derivations/horoball_derive/certificates/coq.json

generate: .venv/ready
	$(BIN)/horoball generate

certificates: .venv/ready  ## find and store what new or changed proofs need
	$(BIN)/python -m horoball_derive.papers

reference: .venv/ready  ## pin new public names, and list them in the manual
	$(BIN)/python tests/surface.py | { grep -vxFf tests/data/public.txt || true; } >> tests/data/public.txt
	$(BIN)/python tests/reference_page.py > docs/reference.md

mutate: .venv/tensors  ## plant faults, and report which check catches each
	$(BIN)/python -m mutation

speed: .venv/ready .venv-peers/ready $(WITH_JAX:%=.venv-hyperbolix/ready)  ## time the libraries again, for the report
	$(BIN)/python benchmarks/speed $(PEERS)/python $(WITH_JAX:%=$(JAX)/python) --store
	$(BIN)/python benchmarks/speed/matrices.py $(PEERS)/python
	HOROBALL_THREADS=1 OPENBLAS_NUM_THREADS=1 $(BIN)/python benchmarks/speed/products.py

rates: .venv/ready  ## the best constants of three methods, beside PEPit's
	$(BIN)/pip install --quiet PEPit
	$(BIN)/python benchmarks/rates.py

bench: .venv/tensors .venv-peers/ready
	$(BIN)/python benchmarks/accuracy.py
	$(BIN)/python benchmarks/constrained_mean.py
	$(BIN)/python benchmarks/enclosing_ball.py
	$(BIN)/python benchmarks/many_digits.py
	$(BIN)/python benchmarks/groups.py
	$(BIN)/python benchmarks/certificates.py
	$(BIN)/python benchmarks/search
	$(BIN)/python benchmarks/overheads.py
	$(BIN)/python benchmarks/reading.py
	$(BIN)/python benchmarks/tensors.py
	$(BIN)/python benchmarks/tensor_filter.py $(PEERS)/python
	$(MAKE) speed

scores: .venv/ready .venv-peers/ready .venv-hyperbolix/ready  ## audit the libraries again, for the report
	PYTHONPATH=reference $(PEERS)/python benchmarks/conventions.py
	$(BIN)/python benchmarks/scores.py $(PEERS)/python $(JAX)/python

.venv/ready: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable '.[test]'
	touch $@

.venv/tensors: .venv/ready
	$(BIN)/pip install --quiet '$(TORCH)' jax geoopt
	touch $@

# The peers live apart: geomstats 2.8 does not import with NumPy 2.4.
.venv-peers/ready:
	$(PYTHON) -m venv .venv-peers
	$(PEERS)/pip install --quiet '$(TORCH)' 'numpy<2.4' geoopt geomstats pymanopt pyriemann
	touch $@

# flax 0.12.12, which hyperbolix needs, does not import with JAX 0.12.2.
.venv-hyperbolix/ready:
	$(PYTHON312) -m venv .venv-hyperbolix
	$(JAX)/pip install --quiet hyperbolix 'jax<0.12'
	touch $@
