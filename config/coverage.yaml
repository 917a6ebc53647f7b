# The campaign behind "With no settings" in docs/coverage.md:
#   ./reprise inject config/coverage.yaml --out coverage
trials: 1000
protection: [none, tem]
cores: [1, 2]

# A law's lowest activation is the least that health() claims for it on the simulated processor.
cases:
  - {workload: brake, fault: [permanent, intermittent], activation: [0.5, 0.1, 0.018]}
  - {workload: kalman, fault: [permanent, intermittent], activation: [0.5, 0.1, 0.036]}
  - {workload: matrix, fault: [permanent, intermittent], activation: [0.5, 0.1, 0.006]}
  - {workload: filter, fault: [permanent, intermittent], activation: [0.5, 0.1, 0.0072]}
  - {workload: thermal, fault: [permanent, intermittent], activation: [0.5, 0.1, 0.018]}

  # A short fault would mostly fall between jobs, so these are aimed at the time when the job runs.
  - {workload: brake, fault: transient, aimed: true, activation: [0.5, 0.1, 0.018]}
  - {workload: kalman, fault: transient, aimed: true, activation: [0.5, 0.1, 0.036]}
  - {workload: matrix, fault: transient, aimed: true, activation: [0.5, 0.1, 0.006]}
  - {workload: filter, fault: transient, aimed: true, activation: [0.5, 0.1, 0.0072]}
  - {workload: thermal, fault: transient, aimed: true, activation: [0.5, 0.1, 0.018]}
  - {workload: [brake, kalman, matrix, filter, thermal], fault: [memory, hang], aimed: true}
