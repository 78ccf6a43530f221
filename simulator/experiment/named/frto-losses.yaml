title: F-RTO under 5% loss
source: Sarolahti's dissertation, Table 4.2
runs: 30
statistic: median
metrics: [time, retransmissions, losses]

path:
  rate: 28.8kbps
  delay: 200ms
  queue: 7 packets
  send-buffer: 1776B
  receive-buffer: 1776B
  loss: 0.05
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
  NewReno: {time: 82.38, retransmissions: 26, losses: 36}
  NewReno + F-RTO: {time: 81.67, retransmissions: 26, losses: 36}
  NewReno + Eifel: {time: 89.64, retransmissions: 27, losses: 38}
  SACK: {time: 76.18, retransmissions: 22, losses: 36}
  SACK + F-RTO: {time: 75.69, retransmissions: 24, losses: 36}
  SACK + Eifel: {time: 80.68, retransmissions: 26, losses: 39}
