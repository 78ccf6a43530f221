title: A thin stream of four 1448 B writes a second
source: Paaby 2006 §5.4, workload B
runs: 6
statistic: mean
metrics: [resend-delay, resend-delay-min, resend-delay-max, resend-delay-sd]

# A tenth of the thesis's packets were resent, so its 5% loss struck both directions.
path: {rate: 100Mbps, delay: 100ms, queue: 1000 packets, loss: 0.05}
host: {mss: 1448B, timestamps: true, nagle: true}
timer: {estimator: linux-2.4, initial: 3s, minimum: 200ms, maximum: 120s, tick: 4ms, restart: [fast-retransmit]}
receiver: {window: 64 segments, echo-duplicates: true}
flows: [{bursts: {writes: 4, size: 1448B, every: 1s}}]
duration: 30min

# The thesis pools six runs, with and without SACK. Ours all have it.
# Full segments cannot be bundled, so the third change is left off.
senders:
  - {name: stock, variant: sack}
  - {name: no backoff, variant: sack backoff=thin-linear}
  - {name: all three, variant: sack backoff=thin-linear loss=thin-dupack}
paper:
  stock: {resend-delay: 598.8, resend-delay-min: 295.2, resend-delay-max: 2908.5, resend-delay-sd: 277.1}
  no backoff: {resend-delay: 537.7, resend-delay-min: 205.9, resend-delay-max: 1867.0, resend-delay-sd: 171.8}
  all three: {resend-delay: 437.6, resend-delay-min: 203.8, resend-delay-max: 1610.1, resend-delay-sd: 201.8}
