title: Responses to a spurious timeout when hand-offs change the rate
source: Sarolahti's dissertation, Table 5.4
runs: 30
statistic: mean
metrics: [throughput-low, throughput-high, losses, retransmissions]

path:
  rate: 64kbps
  delay: 200ms
  queue: 7 packets
  # Each link buffer is one bandwidth-delay product at the highest rate.
  send-buffer: 6400B
  receive-buffer: 6400B
  # The queue and the first rate are not given.
  spikes: [{after: geometric(2s at 0.3), length: exponential(3.5s), rates: [28.8kbps, 64kbps, 128kbps]}]
host: {mtu: 1500B}
timer: {estimator: rfc6298, initial: 3s, minimum: 1s, maximum: 120s, tick: 10ms, restart: [fast-retransmit]}
receiver: {window: 64KiB, ack-delay: 200ms, adaptive-delay: true, quick-acks: 16}
flows: [{count: 2, transfer: 200KiB}]

senders:
  - {name: Regular, variant: sack}
  - {name: CC 1, variant: sack detector=frto-sack response=halve}
  - {name: CC 2, variant: sack detector=frto-sack response=revert}
  - {name: CC 3, variant: sack detector=frto-sack response=slow-start}
paper:
  Regular: {throughput-low: 2660, throughput-high: 3305, losses: 22.6, retransmissions: 38.1}
  CC 1: {throughput-low: 2587, throughput-high: 3535, losses: 19.0, retransmissions: 22.5}
  CC 2: {throughput-low: 2654, throughput-high: 3590, losses: 21.5, retransmissions: 25.4}
  CC 3: {throughput-low: 2878, throughput-high: 3789, losses: 20.6, retransmissions: 24.5}
