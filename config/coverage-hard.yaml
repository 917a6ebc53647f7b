# The campaign behind "Harder faults" in docs/coverage.md:
#   ./reprise inject config/coverage-hard.yaml --out coverage-hard
trials: 2000
workload: [brake, kalman]
fault: permanent
jobs: 5

cases:
  # The same fault on both of two cores.
  - {every-core: true, activation: 0.01, protection: none}
  - {every-core: true, activation: 0.01, placement: [same-core, parallel], guard: [on-error, always, auto]}
  - {every-core: true, activation: 0.01, placement: [same-core, parallel], guard-activation: 0.01}

  # A pattern of 7 bits, for which the guard is sized, and one of 20, for which it is far too short.
  - {pattern: true, activation: [0.01, 0.000001], protection: none}
  - {pattern: true, activation: [0.01, 0.000001], placement: same-core, guard: [on-error, always, auto]}
  - {pattern: true, activation: [0.01, 0.000001], placement: same-core, guard-activation: 0.01}
  - {pattern: true, activation: [0.01, 0.000001], placement: parallel, guard: [on-error, auto]}
