# Every key, at its default unless marked. docs/configuration.md explains each.
# Paths count from this file's directory.
journal: journal                  # default: none
journal-limit: 256MiB
estimates-file: journal/estimates
jmx: brake-controller             # default: none

# A second process with the same directory takes over. docs/standby.md explains.
standby: standby                  # default: none
takeover-after: 100ms
resume-within: 10s
candidate: false                  # docs/updating.md explains
fail-safe-on-close: true          # default: unless a standby takes over

# How cores are thought to fail before any fault is seen, in executing time.
prior:
  permanent-interval: 100h
  transient-interval: 1h
  intermittent-interval: 10h
  transient-active: 20us
  intermittent-active: 50us
  intermittent-benign: 200us
  weight: 1
half-life: 1h
symptoms: 4

diagnosis-time: 2ms
setup-time: 0us
test-period: 1s

tasks:
  brake:
    period: 1000Hz                # required, here or in the code
    deadline: 800us               # default: the period
    hang-timeout: 100ms
    max-elapsed: 5ms              # default: no cap
    max-age: {}                   # for each link, such as {estimator: 20ms}
    max-jitter: 100us             # in a plan; default: no limit
    criticality: 0                # the lowest lose their protection first when a core is lost
    priority: 1                   # in a preemptive plan; default: by deadline
    protection: tem
    placement: cross-core         # default: auto
    replicas: 2                   # 3 needs placement: parallel
    same-core-fallback: true      # for a parallel job whose worker is late
    guard: always                 # default: auto
    guard-activation: 0.001       # default: none
    retry: adaptive               # or a time (200us), or a count (3 attempts)
    checkpoint-interval: 0
    rollbacks-to-last: 1
    rollbacks-to-earlier: 1
    reset-after: 0
    pause-after: 0
    deliver-late: true
    state-limit: 2MiB
    constant: []                  # such as [planner.map]
    scratch: []                   # such as [filter.cache]
    tunable: []                   # such as [Gains.TABLE]
    start-anew: []
