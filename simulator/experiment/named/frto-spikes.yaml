title: F-RTO under delay spikes
source: Sarolahti's dissertation, Table 4.1
runs: 30
statistic: median
metrics: [time, retransmissions, losses]

path:
  rate: 28.8kbps
  delay: 200ms
  queue: 7 packets
  send-buffer: 1776B
  receive-buffer: 1776B
  stalls: {probability: 0.02, length: exponential(3.5s)}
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
  NewReno: {time: 90.72, retransmissions: 60, losses: 10}
  NewReno + F-RTO: {time: 75.18, retransmissions: 13, losses: 6}
  NewReno + Eifel: {time: 79.21, retransmissions: 19, losses: 11}
  SACK: {time: 94.13, retransmissions: 57, losses: 9}
  SACK + F-RTO: {time: 76.23, retransmissions: 12, losses: 4}
  SACK + Eifel: {time: 77.94, retransmissions: 16, losses: 11}
