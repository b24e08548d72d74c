# A small network with chargers to spare, for wrsn stress: every request must be served once faults stop.
protocol: {name: on-demand, interval: 2 min, threshold: 70 %, stop_at_death: false, serve_within: 1 h}
duration: 4 h
field: {width: 150 m, height: 150 m}
sensors: {count: 14, battery: 400 J, cutoff: 20 J, initial: [60 %, 100 %], drain: 10 mW, data_rate: 8 bit/s}
targets: {count: 4}
vehicles: {count: 2, battery: 1.5 kJ, refill_time: 2 min}
radio: {control_reach: 1} # so the far sensors relay between the sink and the chargers
