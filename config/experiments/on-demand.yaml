# Every scheduler of on-demand, on networks that drain faster than one charger fills them. A baseline's life depends
# on the threshold, so each runs at four; tests/benchmarks/schedulers.py tabulates each at its best.
title: On-demand schedulers
scenario: on-demand
set:
  duration: 6 h
  field: {width: 200 m, height: 200 m}
  sensors.count: 40
  sensors.data_rate: 400 bit/s
  protocol.interval: 1 min
compare:
  - lookahead
  - cycle
  - {label: njnp 50 %, set: {protocol.variant: njnp, protocol.threshold: 50 %}}
  - {label: njnp 70 %, set: {protocol.variant: njnp, protocol.threshold: 70 %}}
  - {label: njnp 90 %, set: {protocol.variant: njnp, protocol.threshold: 90 %}}
  - {label: njnp 99 %, set: {protocol.variant: njnp, protocol.threshold: 99 %}}
  - {label: fcfs 50 %, set: {protocol.variant: fcfs, protocol.threshold: 50 %}}
  - {label: fcfs 70 %, set: {protocol.variant: fcfs, protocol.threshold: 70 %}}
  - {label: fcfs 90 %, set: {protocol.variant: fcfs, protocol.threshold: 90 %}}
  - {label: fcfs 99 %, set: {protocol.variant: fcfs, protocol.threshold: 99 %}}
  - {label: edf 50 %, set: {protocol.variant: edf, protocol.threshold: 50 %}}
  - {label: edf 70 %, set: {protocol.variant: edf, protocol.threshold: 70 %}}
  - {label: edf 90 %, set: {protocol.variant: edf, protocol.threshold: 90 %}}
  - {label: edf 99 %, set: {protocol.variant: edf, protocol.threshold: 99 %}}
  - {label: tadp 50 %, set: {protocol.variant: tadp, protocol.threshold: 50 %}}
  - {label: tadp 70 %, set: {protocol.variant: tadp, protocol.threshold: 70 %}}
  - {label: tadp 90 %, set: {protocol.variant: tadp, protocol.threshold: 90 %}}
  - {label: tadp 99 %, set: {protocol.variant: tadp, protocol.threshold: 99 %}}
  - {label: inma 50 %, set: {protocol.variant: inma, protocol.threshold: 50 %}}
  - {label: inma 70 %, set: {protocol.variant: inma, protocol.threshold: 70 %}}
  - {label: inma 90 %, set: {protocol.variant: inma, protocol.threshold: 90 %}}
  - {label: inma 99 %, set: {protocol.variant: inma, protocol.threshold: 99 %}}
seeds: 5
figures:
  - {metric: lifetime_s, divide_by: 3600, y_label: "Life (h, at most 6)"}
  - {metric: [lifetime_s, first_death_bound_s], only: {variant: lookahead}, divide_by: 3600, y_label: Life and its bound (h)}
  - charging_efficiency
tiny: {protocol.serve_within: null, protocol.steps: 100, duration: 1 h, sensors.data_rate: 40 bit/s, sensors.drain: 50 mW}
studies:
  - name: on-demand-size
    title: On-demand, by the number of sensors
    vary: {sensors.count: [30, 40, 80]}
  - name: on-demand-chargers
    title: On-demand, by the number of chargers for 80 sensors
    set: {sensors.count: 80}
    vary: {vehicles.count: [1, 2, 3]}
  - name: on-demand-loss
    title: On-demand, by message loss
    set: {faults: [{loss: 0 %}]}
    vary: {faults.0.loss: [10 %, 30 %]}
  - name: on-demand-radio
    title: On-demand, by radio
    # A shared channel carries a tenth of the data, so each bit costs ten times as much and the drains stay.
    set: {sensors.data_rate: 40 bit/s, radio: {transmit: 500 uJ/bit, receive: 1 mJ/bit, amplifier: 100 nJ/bit/m2}}
    vary:
      Radio:
        radio.model: [log-distance, disc]
        radio.mac: [none, csma]
        labels: [shadowing, csma]
