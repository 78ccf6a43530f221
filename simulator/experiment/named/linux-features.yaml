title: Quick ACKs, rate halving and undo in Linux 2.4
source: Sarolahti's dissertation §3.5
runs: 1
statistic: median
metrics: [sent, acked, acks, retransmissions]

path: {rate: 256kbps, delay: 201ms, queue: 7 packets}
host: {mtu: 1500B}
timer: {estimator: linux-2.4, initial: 3s, minimum: 200ms, maximum: 120s, tick: 10ms, restart: [fast-retransmit]}
receiver: {window: 64KiB, ack-delay: 200ms, adaptive-delay: true, quick-acks: 16}
flows: [{transfer: 200KiB}]

cases:
  - name: first 2 s
    duration: 2s
    senders: &acks
      - {name: quick ACKs, variant: linux-2.4}
      - {name: delayed ACKs, variant: linux-2.4, receiver: {quick-acks: 0, adaptive-delay: false}}
    paper: {quick ACKs: {sent: 50}}
  - name: first 2.5 s
    duration: 2.5s
    senders: *acks
    paper: {delayed ACKs: {sent: 50}}
  - name: whole transfer
    senders: *acks
    paper: {quick ACKs: {acks: 109}, delayed ACKs: {acks: 95}}
  - name: first 12 s
    duration: 12s
    senders:
      - {name: rate halving, variant: linux-2.4}
      - {name: sudden halving, variant: linux-2.4 recovery=sack}
    paper: {rate halving: {sent: 160}, sudden halving: {sent: 160}}
  - name: spike
    # The text says only that it comes in the middle of the transfer.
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
