# The campaign behind the named settings in docs/coverage.md:
#   ./reprise inject config/coverage-settings.yaml --out coverage-settings
trials: 2000
workload: [brake, kalman, matrix, filter]
activation: [0.5, 0.1, 0.01, 0.001]
placement: same-core
guard: on-error

cases:
  # Lasting faults begin at any time in the period.
  - {fault: [permanent, intermittent], protection: none}
  - {fault: [permanent, intermittent], placement: cross-core, cores: 3}
  - {fault: permanent, guard: [never, always]}

  # A short fault would mostly fall between jobs, so these are aimed at the time when the job runs.
  - {fault: [transient, memory], aimed: true, protection: none}
  - {fault: [transient, memory], aimed: true, placement: cross-core, cores: 3}
  - {fault: memory, aimed: true}
  - {fault: transient, active: 0us, activation: 0.5, aimed: true, protection: [none, tem]}
  - {fault: hang, placement: cross-core, cores: 3}

  # The other settings on one core, on one law.
  - {workload: brake, fault: permanent}
  - {workload: brake, fault: permanent, protection: ted, guard: never}
  - {workload: brake, fault: permanent, idle-tests: true}
  - {workload: brake, fault: permanent, placement: cross-core, cores: 2}
  - {workload: brake, fault: intermittent, guard: [never, always]}
  - {workload: brake, fault: transient, active: [1us, 20us, 500us], activation: 0.5, aimed: true, protection: [none, tem], guard: [on-error, always]}

  # The agent's own comparing and voting, on the faulty unit too.
  - {workload: brake, target: agent, fault: [permanent, transient], activation: 0.5, aimed: true, placement: [same-core, cross-core], guard: always, cores: 3}
