title: A GSM link whose losses rise after 40 s
source: "Kojo and others, Seawind: a Wireless Network Emulator, §7"
runs: 20
statistic: median
metrics: [time, throughput, retransmissions, data-losses]

path:
  rate: 9600bps
  delay: 200ms
  queue: 7 packets
  send-buffer: 4 packets
  receive-buffer: 4 packets
  loss: 0.01
  changes: [{at: 40s, loss: 0.1}]
# The hosts are not described. They are those of frto-spikes, which ran on the same emulator.
host: {mtu: 296B}
timer: {estimator: linux-2.4, initial: 3s, minimum: 200ms, maximum: 120s, tick: 10ms, restart: [fast-retransmit]}
receiver: {window: 64 segments, ack-delay: 200ms, adaptive-delay: true, quick-acks: 16}
flows: [{transfer: 100KiB}]

senders:
  - {name: Linux 2.4, variant: linux-2.4}
paper:
  Linux 2.4: {time: 170.51, throughput: 601, retransmissions: 65, data-losses: 47}
