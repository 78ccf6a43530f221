title: Responses to a spurious timeout at 384 kbps, with basic F-RTO
source: Sarolahti's dissertation, Table 5.5
runs: 30
statistic: mean
metrics: [throughput-low, throughput-high, losses, retransmissions]

path:
  rate: 384kbps
  delay: 200ms
  queue: 30 packets
  # Each link buffer is one bandwidth-delay product.
  send-buffer: 19200B
  receive-buffer: 19200B
  stalls: {probability: 0.01, length: exponential(3.5s)}
host: {mtu: 1500B}
timer: {estimator: rfc6298, initial: 3s, minimum: 1s, maximum: 120s, tick: 10ms, restart: [fast-retransmit]}
receiver: {window: 64KiB, ack-delay: 200ms, adaptive-delay: true, quick-acks: 16}
flows: [{count: 3, transfer: 200KiB}]

senders:
  - {name: Regular, variant: sack}
  - {name: CC 1, variant: sack detector=frto response=halve}
  - {name: CC 2, variant: sack detector=frto response=revert}
  - {name: CC 3, variant: sack detector=frto response=slow-start}
paper:
  Regular: {throughput-low: 4939, throughput-high: 6131, losses: 29.5, retransmissions: 104.2}
  CC 1: {throughput-low: 5514, throughput-high: 7086, losses: 31.2, retransmissions: 52.1}
  CC 2: {throughput-low: 5899, throughput-high: 7420, losses: 31.5, retransmissions: 48.8}
  CC 3: {throughput-low: 5359, throughput-high: 6466, losses: 23.9, retransmissions: 43.9}
