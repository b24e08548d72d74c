# What the papers leave out: each protocol's preset when messages are lost, and when control messages drain the batteries.
title: Message loss and the cost of control messages
seeds: 20
set: {faults: [{loss: 0 %}]}
compare:
  - {label: control free, set: {radio.control_energy: free}}
  - {label: control charged, set: {radio.control_energy: charged}}
vary:
  loss: {faults.0.loss: [0 %, 10 %, 30 %, 50 %]}
studies:
  - name: loss-ames
    title: AMES under message loss
    scenario: ames
    figures:
      - {metric: mean_aoi_s, y_label: Mean age of information (s)}
      - {metric: visiting_ratio, y_label: Visiting ratio}
      - {metric: control_energy_j, y_label: Energy of control messages (J)}
  - name: loss-mdg-eh
    title: MDG-EH under message loss
    scenario: mdg-eh
    figures:
      - {metric: utility, y_label: Utility}
      - {metric: delivered_bits, divide_by: 1e6, y_label: Data delivered (Mbit)}
      - {metric: control_energy_j, y_label: Energy of control messages (J)}
  - name: loss-jmdc
    title: JMDC under message loss
    scenario: jmdc
    set: {sensors.count: 60, field.width: 58 m, field.height: 64 m, vehicles.count: 2} # one small region, to save time
    figures:
      - {metric: delivered_bits, divide_by: 1e6, y_label: Data delivered (Mbit)}
      - {metric: utility, y_label: Utility}
      - {metric: control_energy_j, y_label: Energy of control messages (J)}
  - name: control-jmdc
    title: JMDC with control messages charged, over longer runs
    scenario: jmdc
    set: {sensors.count: 60, field.width: 58 m, field.height: 64 m, vehicles.count: 2}
    vary: {duration: [1 h, 8 h]}
    tiny: {duration: 10 min}
    seeds: 10
    figures:
      - {metric: delivered_bits, divide_by: 1e6, y_label: Data delivered (Mbit)}
      - {metric: dead_sensors, y_label: Sensors that ran empty}
      - {metric: charges, y_label: Charges}
  - name: loss-hmdg
    title: HMDG under message loss
    scenario: hmdg
    figures:
      - {metric: travel_m, y_label: Travel (m)}
      - {metric: visiting_ratio, y_label: Visiting ratio}
      - {metric: latency_s, y_label: Latency (s)}
      - {metric: control_energy_j, y_label: Energy of control messages (J)}
  - name: loss-coverage
    title: Coverage-aware charging under message loss
    scenario: coverage
    figures:
      - {metric: survived, statistic: share, y_label: Share of networks alive after 30 days}
      - {metric: lifetime_s, statistic: median, divide_by: 86400, y_label: Network lifetime (days)}
      - {metric: control_energy_j, y_label: Energy of control messages (J)}
