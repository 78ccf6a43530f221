title: Responses to a spurious timeout at 128 kbps, with a short queue
source: Sarolahti's dissertation, Table 5.1
runs: 30
statistic: mean
metrics: [throughput-low, throughput-high, losses, retransmissions]

path:
  rate: 128kbps
  delay: 200ms
  queue: 7 packets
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
  Regular: {throughput-low: 4067, throughput-high: 4891, losses: 25.3, retransmissions: 50.1}
  CC 1: {throughput-low: 4602, throughput-high: 5293, losses: 18.6, retransmissions: 25.2}
  CC 2: {throughput-low: 4480, throughput-high: 5103, losses: 26.6, retransmissions: 31.7}
  CC 3: {throughput-low: 4427, throughput-high: 5052, losses: 25.2, retransmissions: 32.6}
