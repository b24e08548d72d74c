# AMES, JMDC and coverage-aware charging on one field, with the same batteries, radio and fleet, for 6 hours in periods of 30 minutes.
# No paper has this setting. A full battery lasts 7, 1.7 or 0.9 hours at the three drains.
title: Three protocols on one field
seeds: 20
set:
  duration: 6 h
  field: {width: 100 m, height: 100 m}
  sensors:
    count: 60
    connected: true
    battery: 100 J
    initial: [30 %, 100 %]
    cutoff: 0 J
    sensing: 50 nJ/bit
    data_rate: 100 bit/s # JMDC chooses its own rates
  sink: {at: [50, 50]}
  targets: {count: 10, range: 20 m}
  vehicles: {count: 2, speed: 2 m/s, battery: 100 kJ, move_cost: 5 J/m, charge_power: 2 W, charge_efficiency: 100 %}
  radio: {range: 25 m, latency: 10 ms, bit_rate: 250 kbit/s, transmit: 50 nJ/bit, receive: 50 nJ/bit, amplifier: 10 pJ/bit/m2, control_energy: charged}
compare:
  # A packet is one period's data at 100 bit/s. AMES keeps its preset's control messages, which carry twice as far as data.
  - scenario: ames
    set: {protocol: {rounds: 12, round_length: 30 min, tour_limit: 25 min, packet: 180 kbit}}
  - scenario: jmdc
    set: {protocol: {cycle: 30 min}}
  # Its vehicles refill at once, as the others' do, and the run outlasts a lost target.
  - scenario: coverage
    set: {protocol: {interval: 30 min, warning: 1 h, turnaround: 0 s, stop_at_death: false}}
vary:
  sensors.drain: [4 mW, 16 mW, 32 mW]
figures:
  - {metric: delivered_bits, divide_by: 1e6, y_label: Data delivered (Mbit)}
  - {metric: mean_aoi_s, y_label: Mean age of information (s)}
  - {metric: dead_time_s, divide_by: 12960, y_label: Dead time (% of all sensors' time)}
  - {metric: travel_m, divide_by: 1000, y_label: Travel (km)}
  - {metric: control_bytes, divide_by: 1e6, log: true, y_label: Control messages (MB)}
  - {metric: control_energy_j, log: true, y_label: Energy of control messages (J)}
tiny: {duration: 1 h}
