# The campaign behind "Rare faults" in docs/coverage.md:
#   ./reprise inject config/coverage-guard.yaml --out coverage-guard
trials: 2000
workload: [brake, kalman, matrix, filter]
fault: permanent
jobs: 5

# A simulated operation takes 10 ns, so a screening for 0.001 needs a longer period here than on a real core.
cases:
  - {activation: 0.01, cores: 1, guard-activation: 0.01}
  - {activation: 0.01, cores: 1, guard: never}
  - {activation: 0.001, period: 2ms, cores: 1, guard-activation: 0.001}
  - {activation: 0.001, period: 2ms, cores: 1, guard: never}

  # The same fault on both of two cores.
  - {activation: 0.01, every-core: true, placement: cross-core, guard-activation: 0.01}
  - {activation: 0.01, every-core: true, placement: cross-core, guard: never}
  - {activation: 0.001, period: 2ms, every-core: true, placement: cross-core, guard-activation: 0.001}
  - {activation: 0.001, period: 2ms, every-core: true, placement: cross-core, guard: never}
