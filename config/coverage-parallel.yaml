# The campaign behind the parallel lanes and the frames in docs/coverage.md:
#   ./reprise inject config/coverage-parallel.yaml --out coverage-parallel
trials: 2000
workload: [brake, kalman, matrix, filter]
activation: [0.5, 0.1, 0.01, 0.001]
placement: parallel
guard: on-error
replicas: [2, 3]
cores: 3

cases:
  - {fault: [permanent, intermittent, hang]}
  - {fault: [transient, memory], aimed: true}

  # The vote and the frame's assembly, on the faulty unit too.
  - {workload: brake, target: agent, frames: true, fault: [permanent, transient], activation: [0.5, 0.1], aimed: true, placement: [cross-core, parallel]}
