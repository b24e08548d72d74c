# The model of the public simulator multi_agent_rl_wrsn. Run it on one of that simulator's files with
#   wrsn run connected-targets.yaml --set sensors.file=hanoi1000n50.yaml
# The file's own figures then replace the battery, ranges, data rate and radio costs below.
protocol:
  name: on-demand
  traffic: target
  life: lost-target
  interval: 1 s
  status_every: 60
duration: 1 d
field: {width: 500 m, height: 500 m}
sensors:
  figures: applied
  battery: 10800 J
  cutoff: 540 J
  revives: false
  drain: 0 W
  data_rate: 400 bit/s # for each target that a sensor covers
targets: {range: 40.1 m}
vehicles:
  count: 1
  speed: 5 m/s
  battery: 108 kJ
  move_cost: 1 J/m
  charge_all: true
  charge_range: 27 m
  charge_power: 5 W # with the falloff, 4500 / (d + 30)^2
  charge_falloff: 30 m
radio:
  range: 80.1 m
  control_reach: 20
  latency: 100 us # with the bit rate, short enough to repair routes within a second
  bit_rate: 54 Mbit/s
  transmit: 50 uJ/bit
  receive: 100 uJ/bit
  amplifier: 10 nJ/bit/m2
