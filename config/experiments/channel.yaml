# Each paper's main comparison on the ideal radio and on an IEEE 802.15.4 channel. Every frame is emulated, so the three
# protocols that move megabits run for less time, or at a lower data rate, than in their own studies.
title: The papers on a real channel
seeds: 20
vary:
  radio.mac: [none, csma]
studies:
  - name: channel-ames
    title: AMES
    scenario: ames
    compare: [ames, neighborless, greedy-neighborhood, greedy]
    figures:
      - {metric: mean_aoi_s, y_label: Mean age of information (s)}
      - {metric: energy_efficiency, y_label: Energy efficiency}
      - {metric: control_energy_j, y_label: Energy of control messages (J)}
  - name: channel-hmdg
    title: HMDG
    scenario: hmdg
    compare: [distance-sensitive, mtsp, tsp]
    figures:
      - {metric: latency_s, y_label: Latency (s)}
      - {metric: mean_lifetime_rounds, divide_by: 1e6, y_label: Mean lifetime (million rounds)}
      - {metric: control_energy_j, y_label: Energy of control messages (J)}
  - name: channel-mdg-eh
    title: MDG-EH, for one hour from 9:00
    scenario: mdg-eh
    set: {protocol: {periods: 1, horizon: 1}, harvest.start: 9 h}
    compare: [admm, wang]
    seeds: 10
    tiny: {harvest.area: 0.01 cm2}
    figures:
      - {metric: mean_rate_bps, y_label: Geometric mean rate (bit/s)}
      - {metric: delivered_bits, divide_by: 1e6, y_label: Data delivered (Mbit)}
      - {metric: control_energy_j, y_label: Energy of control messages (J)}
  - name: channel-jmdc
    title: JMDC, in one region
    scenario: jmdc
    set: {sensors.count: 60, field.width: 58 m, field.height: 64 m, vehicles.count: 2}
    compare:
      - {label: control free, set: {radio.control_energy: free}}
      - {label: control charged, set: {radio.control_energy: charged}}
    seeds: 10
    tiny: {protocol.rounds: 10, protocol.link_rate: 100 bit/s}
    figures:
      - {metric: fair_rate_bps, y_label: Geometric mean rate (bit/s)}
      - {metric: delivered_bits, divide_by: 1e6, y_label: Data delivered (Mbit)}
      - {metric: control_energy_j, y_label: Energy of control messages (J)}
  # The paper's 1.1 Mbit/s is eight times what the channel carries. A 5,000th of the data, at 5,000 times the cost of a
  # bit, drains the batteries as fast. Control messages are free, and their reported energy is as many times too high.
  - name: channel-coverage
    title: Coverage-aware charging, with a 5,000th of the data
    scenario: coverage
    set:
      duration: 8 d
      sensors: {data_rate: [0.2 bit/s, 2 bit/s], sensing: 250 uJ/bit}
      radio: {transmit: 250 uJ/bit, receive: 250 uJ/bit, amplifier: 50 nJ/bit/m2}
    compare: [pa, edf]
    seeds: 6
    figures:
      - {metric: lifetime_s, statistic: median, divide_by: 86400, y_label: Network lifetime (days)}
      - {metric: control_energy_j, divide_by: 5000, y_label: Energy of control messages at the paper's costs (J)}
