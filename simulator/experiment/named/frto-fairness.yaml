title: Three conventional flows, joined by three of the sender
source: Sarolahti's dissertation §4.4.3
runs: 20
statistic: median
metrics: [throughput-low, throughput-high]

path:
  rate: 28.8kbps
  delay: 200ms
  queue: 7 packets
  send-buffer: 1776B
  receive-buffer: 1776B
host: {mtu: 296B}
timer: {estimator: linux-2.4, initial: 3s, minimum: 200ms, maximum: 120s, tick: 10ms, restart: [fast-retransmit]}
# The paper gives neither the window nor the number of quick ACKs.
receiver: {window: 64 segments, ack-delay: 200ms, adaptive-delay: true, quick-acks: 16}
flows:
  - {count: 3, transfer: 50KiB, variant: sack}
  - {count: 3, transfer: 50KiB, start: 3s}

# The paper has only plots, and does not say whether SACK was on.
senders:
  - {name: SACK, variant: sack}
  - {name: SACK + F-RTO, variant: sack detector=frto-2003}
cases:
  - name: spikes, first three
    measure: 1
    path: {stalls: {probability: 0.02, length: exponential(3.5s)}}
  - name: spikes, later three
    measure: 2
    path: {stalls: {probability: 0.02, length: exponential(3.5s)}}
  - name: calm, first three
    measure: 1
  - name: calm, later three
    measure: 2
