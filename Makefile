# The front door. CMake does the building; see README.md.

PREFIX ?= /usr/local
BUILD ?= build
CMAKE_FLAGS ?=
BENCH_FLAGS ?=
FUZZ_SECONDS ?= 60
FUZZ_TARGETS ?=
JOBS ?= $(shell nproc)

configure = cmake -S . -B $(BUILD) -G Ninja --log-level=WARNING $(CMAKE_FLAGS)
compile = cmake --build $(BUILD) --parallel $(JOBS)

.PHONY: all demo test test-threads test-aarch64 fuzz docs bench install package clean
.NOTPARALLEL:

all:
	@scripts/install-packages build
	@test -f $(BUILD)/build.ninja -a -z "$(CMAKE_FLAGS)" || $(configure)
	@$(compile) --target dosix dosix_shared manuals

demo:
	@scripts/install-packages build demo
	@$(MAKE) --no-print-directory all
	@demo/run $(BUILD)

test:
	@scripts/install-packages build test
	@$(configure) -DDOSIX_TESTS=ON
	@$(compile)
	@scripts/run-tests $(BUILD) $(JOBS)

test-threads:
	@$(MAKE) --no-print-directory test BUILD=$(BUILD)-threads \
		CMAKE_FLAGS="$(CMAKE_FLAGS) -DDOSIX_SANITIZE_THREADS=ON '-DDOSIX_TEST_FOLDERS=library;support'"

test-aarch64:
	@scripts/install-packages build test aarch64
	@scripts/test-aarch64 $(BUILD)-aarch64 $(JOBS) $(CMAKE_FLAGS)

fuzz: BUILD = build-fuzz
fuzz:
	@scripts/install-packages build fuzz
	@$(configure) -DDOSIX_FUZZ=ON -DCMAKE_CXX_COMPILER=clang++
	@$(compile) --target fuzz
	@tests/fuzz/run $(BUILD) $(JOBS) $(FUZZ_SECONDS) $(FUZZ_TARGETS)

docs: all
	$(BUILD)/dosix --services-page >docs/services.md

bench:
	@scripts/install-packages build bench
	@$(MAKE) --no-print-directory all
	@bench/run $(BUILD)/dosix $(BENCH_FLAGS)

install: all
	DESTDIR="$(DESTDIR)" cmake --install $(BUILD) --prefix "$(PREFIX)"

package:
	@scripts/install-packages build package
	@$(MAKE) --no-print-directory all
	@cd $(BUILD) && umask 022 && cpack

clean:
	rm -rf $(BUILD)
