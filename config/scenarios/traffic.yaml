# Ten sensors within earshot of each other load an IEEE 802.15.4 channel. docs/channel.md compares it with ns-3.
protocol: {name: traffic, variant: sink, rate: 10 /s, span: 10 s, payload: 50}
field: {width: 20 m, height: 20 m}
sensors: {count: 10}
radio:
  mac: csma
  power: 0 dBm
  range: 90 m
  path_loss: 3
  control_energy: charged
  csma: {cutoff: -120 dBm, queue: 1000000} # as good as unbounded, like ns-3's
