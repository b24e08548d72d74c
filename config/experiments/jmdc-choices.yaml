# The values that the JMDC paper leaves open, each on both sides of ours, for the claims that they bear on.
title: JMDC, the values that the paper leaves open
scenario: jmdc
seeds: 5
studies:
  - name: jmdc-budget-step
    title: "JMDC: the budget, and the printed step"
    set: &region {sensors.count: 130, field.width: 85 m, field.height: 95 m, vehicles.count: 2, protocol.cycles: 1}
    compare:
      - {label: scaled step, set: {protocol.step: scaled}}
      - {label: printed step, set: {protocol.step: printed}}
    vary: {protocol.budget: [1 %, 100 %]}
    figures: [{metric: fair_rate_bps, y_label: Geometric mean of the rates (bit/s)}]
  - name: jmdc-budget-sojourn
    title: "JMDC: figure 9 with our budget in place of the whole battery"
    set: {sensors.count: 130, field: {width: 85, height: 95}, vehicles.count: 2, protocol.rounds: 60, duration: 30 min}
    tiny: {duration: 5 min}
    vary: {protocol.sojourn: [15 s, 60 s, 240 s], vehicles.speed: [3 m/s, 5 m/s]}
    figures: [{metric: delivered_bits, divide_by: 1e6, y_label: Data delivered in 30 min (Mbit)}]
  - name: jmdc-budget-weight
    title: "JMDC: the budget, and a sensor's weight"
    set: *region
    vary: {protocol.watch_weight: [1, 8], protocol.budget: [1 %, 100 %]}
    figures: [{metric: watched_rate_bps, y_label: Data rate of sensor 0 (bit/s)}]
  - name: jmdc-cycle-tours
    title: "JMDC: the cycle, and the tours of the three rankings"
    set: {sensors.count: 130, field: {width: 85, height: 95}, vehicles.count: 2, protocol.rounds: 1, duration: 30 s}
    compare: [as-nae, as-le, as-lw]
    vary: {protocol.cycle: [90 s, 600 s, 1 h]}
    seeds: 20
    figures: [{metric: planned_tour_m, y_label: Tour length (m)}]
  - name: jmdc-drain
    title: "JMDC: the idle drain, and the thresholds"
    scenario: ../scenarios/jmdc-charging.yaml
    compare: &thresholds
      - {label: adaptive, set: {protocol.variant: as-nae}}
      - {label: none, set: {protocol.threshold: 0 %}}
    vary: {sensors.drain: [0.01 mW, 1 mW, 2.5 mW]}
    figures: &deaths [{metric: dead_sensors, y_label: Sensors that ran empty}]
  - name: jmdc-charge-power
    title: "JMDC: the charging power, and the thresholds"
    scenario: ../scenarios/jmdc-charging.yaml
    compare: *thresholds
    vary: {vehicles.charge_power: [0.2 J/min, 1 J/min, 100 J/min]}
    figures: *deaths
  - name: jmdc-driving
    title: "JMDC: the cost of driving, and the thresholds"
    scenario: ../scenarios/jmdc-charging.yaml
    compare: *thresholds
    vary: {vehicles.move_cost: [0 J/m, 50 J/m]}
    figures: *deaths
