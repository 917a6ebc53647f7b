# What each setting buys against a permanent fault. Every key is also a flag, and a list is a sweep:
#   ./reprise inject config/campaign.yaml --out results
workload: brake          # or your own law: com.example.Arm, with classpath: target/classes
fault: permanent         # transient, intermittent, permanent, memory or hang
activation: [0.5, 0.01]  # the share of operands that activate it
trials: 500
seed: 1

# Each case adds to the keys above, or replaces them.
cases:
  - protection: none
  - cores: [1, 2]        # the defaults
  - {placement: same-core, guard: [never, on-error, always]}
