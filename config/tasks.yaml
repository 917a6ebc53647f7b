# A task set in YAML. It has the same columns as one in CSV:
#   ./reprise plan config/tasks.yaml --html plan.html
tasks:
  - name: fast
    period: 400Hz
    wcet: 200.5us
    operations: [50us, 100us]   # when in a run the unit that may fail is used; or a count
  - name: slow
    period: 5ms
    wcet: 300us
    protection: ted
    operations: 4
