title: F-RTO under link outages
source: Sarolahti's dissertation, Table 4.3
runs: 30
statistic: median
metrics: [time, retransmissions, losses]

path:
  rate: 28.8kbps
  delay: 200ms
  queue: 7 packets
  send-buffer: 1776B
  receive-buffer: 1776B
  blackouts: [{after: uniform(0.1s to 20s), length: exponential(3.5s)}]
host: {mtu: 296B}
timer: {estimator: linux-2.4, initial: 3s, minimum: 200ms, maximum: 120s, tick: 10ms, restart: [fast-retransmit]}
# The paper gives neither the window nor the number of quick ACKs.
receiver: {window: 64 segments, ack-delay: 200ms, adaptive-delay: true, quick-acks: 16}
flows: [{transfer: 100KiB}]

senders:
  - {name: NewReno, variant: newreno limited-transmit=on}
  - {name: NewReno + F-RTO, variant: frto-2003 limited-transmit=on}
  - {name: NewReno + Eifel, variant: eifel-2000 limited-transmit=on}
  - {name: SACK, variant: sack}
  - {name: SACK + F-RTO, variant: sack detector=frto-2003}
  - {name: SACK + Eifel, variant: sack detector=eifel-2000 response=revert}
paper:
  NewReno: {time: 74.48, retransmissions: 43, losses: 42}
  NewReno + F-RTO: {time: 67.8, retransmissions: 43, losses: 39}
  NewReno + Eifel: {time: 80.03, retransmissions: 42, losses: 42}
  SACK: {time: 71.23, retransmissions: 39, losses: 42}
  SACK + F-RTO: {time: 64.94, retransmissions: 40, losses: 42}
  SACK + Eifel: {time: 123.89, retransmissions: 45, losses: 50}
