# The campaign behind "Retry settings" in docs/coverage.md:
#   ./reprise inject config/coverage-retry.yaml --out coverage-retry
trials: 2000
aimed: true
placement: same-core
guard: on-error
cores: [1, 2]
retry: [adaptive, 0 attempts, 1 attempt, 3 attempts]

cases:
  - {workload: brake, fault: [permanent, intermittent]}

  # The guard often misses this fault, so a retry can repeat a wrong result between two guards that pass.
  - {workload: matrix, fault: intermittent, activation: 0.01, jobs: 5}
