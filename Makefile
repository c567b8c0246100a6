VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo unknown)
GOBUILD := -ldflags '-X qwoac/internal/version.revision=$(VERSION)'

# Builds, tests and linters all compile alike, so that they share one build cache.
export CGO_ENABLED := 0
export GOFLAGS += -trimpath
# The compiler, the linter and the tests make much garbage and keep little of it.
test test-race lint lint-mpi apidiff: export GOGC := 400

VENV     ?= .cache/venv
PYTHON   := $(VENV)/bin/python
WORKERS  ?= 2
LINT_TAG := v2.12.2
GOLANGCI ?= .cache/$(LINT_TAG)/golangci-lint

# The last release, whose exported names must keep working.
RELEASE  := 8e2c7b6
APIDIFF  ?= .cache/apidiff/apidiff
DIFF_TAG := v0.0.0-20261211212107-2c960c75c82f

BENCHMARKS ?= $(basename $(notdir $(wildcard bench/bench_*.py)))
PLATFORMS  ?= $(foreach os,linux darwin windows,$(os)-amd64 $(os)-arm64)

.PHONY: build install dist docs fuzz test test-race lint apidiff interop bench

build:
	go build $(GOBUILD) -o bin/qwoac ./cmd/qwoac

install:
	go install $(GOBUILD) ./cmd/qwoac

# For each platform, an archive with a static binary, the manual and the examples, and a Python wheel.
# `make dist WHEEL=true` makes only the archives, and needs no Python.
DIST  ?= dist
WHEEL ?= python3 -m pip wheel --quiet --no-deps
dist:
	rm -f $(DIST)/qwoac-*.tar.gz $(DIST)/qwoac-*.whl
	set -e; for platform in $(PLATFORMS); do \
		name=qwoac-$(VERSION)-$$platform; \
		export GOOS=$${platform%-*} GOARCH=$${platform#*-}; \
		go build $(GOBUILD) -o $(DIST)/$$name/ ./cmd/qwoac; \
		cp -R README.md docs examples $(DIST)/$$name; \
		tar -C $(DIST) -czf $(DIST)/$$name.tar.gz $$name; \
		rm -r $(DIST)/$$name; \
		QWOAC_REVISION=$(VERSION) $(WHEEL) --wheel-dir $(DIST) .; \
	done

# The generated parts of the manual.
docs: build
	go test ./cmd/internal/cli -run TestCommandReference -update
	bin/qwoac scaling --both-walks --plot docs/img/scaling.svg
	bin/qwoac draw examples/small.vrp --layers 2 -o docs/img/circuit.svg

FUZZTIME ?= 5m
fuzz:
	set -e; grep -ro --include='*_test.go' '^func Fuzz[A-Za-z0-9]*' . | while IFS=': ' read -r file _ name; do \
		go test $$(dirname $$file) -run '^$$' -fuzz "^$$name\$$" -fuzztime $(FUZZTIME); \
	done

test:
	go test ./...

# The race detector is slow, so it takes the packages that share work among goroutines, and of the
# whole program's tests those that reach that work. Then the simulators run with the assembly turned off.
CONCURRENT := ./circuit/route ./cmd/qwoac ./forecast ./internal/... ./qasm ./sim/... ./synth ./verify/...
RACE_TESTS := RandomCircuits|EveryPass|AnyNumberOfCores|RoutedFiles|ItsOriginal|Checkpoint|ForecastHasARow|FailedWrite
test-race:
	CGO_ENABLED=1 go test -race -short $(CONCURRENT)
	CGO_ENABLED=1 go test -race -short -run '$(RACE_TESTS)' . ./cmd/internal/cli
	go test -tags purego -short ./sim/... ./verify/...

lint: $(GOLANGCI)
	go vet ./...
	$(GOLANGCI) run ./...

apidiff: $(APIDIFF)
	rm -rf .cache/release && mkdir -p .cache/release
	git archive $(RELEASE) | tar -x -C .cache/release
	cd .cache/release && $(abspath $(APIDIFF)) -m -w ../release.api qwoac
	$(APIDIFF) -m -incompatible .cache/release.api qwoac > .cache/apidiff.txt 2>&1 || { cat .cache/apidiff.txt; exit 1; }
	! grep -v '^Ignoring internal package' .cache/apidiff.txt

interop: build $(VENV)/ready
	$(PYTHON) -m ruff check python interop bench examples
	$(PYTHON) -m ruff format --check python interop bench examples
	$(PYTHON) -m mypy --strict python
	$(PYTHON) -m mypy bench examples
	OMP_NUM_THREADS=1 $(PYTHON) -m pytest -q --numprocesses $(WORKERS) --dist worksteal

bench: build $(VENV)/ready
	set -e; for name in $(BENCHMARKS); do $(PYTHON) bench/$$name.py; done
	$(if $(filter bench_verify,$(BENCHMARKS)),$(PYTHON) -m pytest -q -m slow)

$(GOLANGCI):
	GOBIN=$(abspath $(@D)) go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_TAG)

$(APIDIFF):
	GOBIN=$(abspath $(@D)) go install golang.org/x/exp/cmd/apidiff@$(DIFF_TAG)

$(VENV)/ready: interop/requirements.txt
	python3 -m venv $(VENV)
	$(PYTHON) -m pip install --quiet --disable-pip-version-check --requirement $<
	touch $@

# The table of machines in docs/backends.md. It takes minutes.
.PHONY: machines
machines: build $(VENV)/ready
	$(PYTHON) bench/machines.py docs/backends.md

# The measurements in docs/tuning.md and docs/results.md. Each takes minutes, and goes on where it was stopped.
.PHONY: defaults results

defaults:
	go run ./cmd/internal/study penalty margin schedules sizes carry variants
	rm -r .cache/study

results:
	go run ./cmd/internal/study results
	rm -r .cache/study

# bin/qwoac-mpi spreads simulate and tune over the ranks of an MPI job. MPICC is the C compiler of the system's MPI.
MPICC    ?= mpicc
WITH_MPI := CGO_ENABLED=1 CC=$(MPICC)
MPI_CODE := ./cmd/qwoac/... ./internal/cluster/...

.PHONY: build-mpi test-mpi test-mpi-large lint-mpi

build-mpi:
	$(WITH_MPI) go build -tags mpi $(GOBUILD) -o bin/qwoac-mpi ./cmd/qwoac

test-mpi: build build-mpi
	go test -tags launch -count 1 ./cmd/qwoac/mpitest

# What CI cannot ask for: network namespaces, which need root, and a message of over 2 GiB.
test-mpi-large: build build-mpi
	go test -tags launch -count 1 -v ./cmd/qwoac/mpitest -run TestOverTCP -namespaces
	$(WITH_MPI) go test -tags mpi -count 1 -v ./internal/cluster/mpi

lint-mpi: $(GOLANGCI)
	$(WITH_MPI) go vet -tags mpi,launch $(MPI_CODE)
	$(WITH_MPI) $(GOLANGCI) run --build-tags mpi,launch $(MPI_CODE)
