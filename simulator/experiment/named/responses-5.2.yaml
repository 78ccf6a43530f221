title: Responses to a spurious timeout at 128 kbps, with a long queue
source: Sarolahti's dissertation, Table 5.2
runs: 30
statistic: mean
metrics: [throughput-low, throughput-high, losses, retransmissions]

path:
  rate: 128kbps
  delay: 200ms
  queue: 30 packets
  # Each link buffer is one bandwidth-delay product.
  send-buffer: 6400B
  receive-buffer: 6400B
  stalls: {probability: 0.01, length: exponential(3.5s)}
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
  Regular: {throughput-low: 4600, throughput-high: 5358, losses: 22.0, retransmissions: 47.3}
  CC 1: {throughput-low: 4864, throughput-high: 5485, losses: 23.5, retransmissions: 27.6}
  CC 2: {throughput-low: 4885, throughput-high: 5409, losses: 28.6, retransmissions: 33.1}
  CC 3: {throughput-low: 5256, throughput-high: 5847, losses: 22.9, retransmissions: 28.5}
