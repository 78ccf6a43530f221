title: Quick ACKs, rate halving and undo in Linux 2.4
source: Sarolahti's dissertation §3.5
runs: 1
statistic: median
metrics: [time, acked, acks, retransmissions]

path: {rate: 256kbps, delay: 201ms, queue: 7 packets}
host: {mtu: 1500B}
timer: {estimator: linux-2.4, initial: 3s, minimum: 200ms, maximum: 120s, tick: 10ms, restart: [fast-retransmit]}
receiver: {window: 64KiB, ack-delay: 200ms, adaptive-delay: true, quick-acks: 16}
flows: [{transfer: 200KiB}]

cases:
  - name: first 50 KiB
    flows: [{transfer: 50KiB}]
    senders: &acks
      - {name: quick ACKs, variant: linux-2.4}
      - {name: delayed ACKs, variant: linux-2.4, receiver: {quick-acks: 0, adaptive-delay: false}}
    paper: {quick ACKs: {time: 2}, delayed ACKs: {time: 2.5}}
  - name: whole transfer
    senders: *acks
    paper: {quick ACKs: {acks: 109}, delayed ACKs: {acks: 95}}
  - name: first 12 s
    duration: 12s
    senders:
      - {name: rate halving, variant: linux-2.4}
      - {name: sudden halving, variant: linux-2.4 recovery=sack}
    paper: {rate halving: {acked: 160}, sudden halving: {acked: 160}}
  - name: spike
    # The text says only that it comes in the middle of the transfer, which takes about 8 s without it.
    path: &spike {spikes: [{at: 4s, length: 3s}]}
    senders: &undo
      - {name: timestamps, variant: linux-2.4}
      - {name: no timestamps, variant: linux-2.4 detector=none}
    paper: {timestamps: {retransmissions: 16}, no timestamps: {retransmissions: 26}}
  - name: spike, first 10 s
    path: *spike
    duration: 10s
    senders: *undo
    paper: {timestamps: {acked: 175}, no timestamps: {acked: 165}}
