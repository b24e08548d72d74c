# Figures 5 to 10 of "Maximize Lifetime of Wireless Rechargeable Sensor Networks with Mobile Energy-Limited Charging Device".
# A network either dies within days or lasts all 30, so read life beside the share that survived.
title: Coverage-aware charging
scenario: coverage
set: {sensors.connected: true}
compare: [pa, core-edf, edf, njn]
seeds: 20
figures:
  - {metric: lifetime_s, divide_by: 86400, y_label: "Life (days, at most 30)"}
  - {metric: survived, statistic: share, y_label: Share of networks alive after 30 days}
  - {metric: travel_m_per_day, divide_by: 1000, y_label: Travel (km a day)}
  - {metric: charging_efficiency, y_label: Charging efficiency}
studies:
  - name: coverage-5-sensors
    title: "Coverage figure 5: number of sensors"
    vary:
      sensors.count: [100, 200, 300, 500]
  - name: coverage-6-power
    title: "Coverage figure 6: charging power, of which half reaches the sensor"
    vary:
      Power sent (W): {vehicles.charge_power: [0.5 W, 2.5 W, 5 W], labels: [1, 5, 10]}
  - name: coverage-7-rate
    title: "Coverage figure 7: greatest data rate"
    vary:
      Greatest rate (kbit/s):
        sensors.data_rate: [[1 kbit/s, 5 kbit/s], [1 kbit/s, 10 kbit/s], [1 kbit/s, 20 kbit/s]]
        labels: [5, 10, 20]
  - name: coverage-8-targets
    title: "Coverage figure 8: number of targets"
    vary:
      targets.count: [5, 10, 20]
  - name: coverage-9-battery
    title: "Coverage figure 9: the vehicle's battery"
    vary:
      vehicles.battery: [81 kJ, 162 kJ, 324 kJ]
  - name: coverage-10-energy
    title: "Coverage figure 10: energy left in the sensors"
    compare: [pa, core-edf, edf, njn, none]
    set: {protocol.stop_at_death: false}
    vary:
      Days: {duration: [2 d, 4 d, 8 d], labels: [2, 4, 8]}
    figures:
      - {metric: residual_energy_j, divide_by: 1000, y_label: Energy in all sensors (kJ)}
  - name: coverage-turnaround
    title: Coverage, by the time at the sink between trips
    seeds: 40
    compare: [pa, core-edf, edf, njn, none]
    vary:
      Turnaround (h): {protocol.turnaround: [12 h, 24 h], labels: [12, 24]}
