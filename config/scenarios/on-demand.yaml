# A network that drains a little faster than one charger can fill it, so that the scheduler decides how long it lives.
protocol: {name: on-demand, variant: njnp}
duration: 3 d
field: {width: 300 m, height: 300 m}
sensors:
  count: 100
  connected: true
  battery: 1080 J
  cutoff: 54 J
  revives: false
  drain: 2 mW
  data_rate: 56 bit/s
targets: {count: 30, range: 40 m}
vehicles:
  count: 1
  speed: 2 m/s
  battery: 50 kJ
  move_cost: 1 J/m
  charge_power: 2 W
  charge_range: 1 m
radio:
  range: 60 m
  control_reach: 6 # the sink and the chargers hear each other across the field
  transmit: 50 uJ/bit
  receive: 100 uJ/bit
  amplifier: 10 nJ/bit/m2
