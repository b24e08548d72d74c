# A small network with vehicles to spare, for wrsn stress: every request must be served once faults stop.
protocol:
  name: coverage
  interval: 30 min
  refresh: 4
  warning: 1 h
  turnaround: 30 min
  stop_at_death: false
  serve_within: 10 h
duration: 36 h
field: {width: 300 m, height: 300 m}
sensors: {count: 14, connected: true, battery: 1080 J, cutoff: 54 J, initial: [50 %, 100 %], drain: 20 mW}
targets: {count: 4, range: 70 m}
vehicles: {count: 2, battery: 40 kJ}
radio: {range: 110 m}
