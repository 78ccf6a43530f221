title: A thin stream of four 100 B writes a second
source: Paaby 2006 §5.4, workload A
runs: 20
statistic: mean
metrics: [resend-delay, resend-delay-min, resend-delay-max, resend-delay-sd]

# A tenth of the thesis's packets were resent, so its 5% loss struck both directions.
path: {rate: 100Mbps, delay: 100ms, queue: 1000 packets, loss: 0.05}
host: {mss: 1448B, timestamps: true, nagle: true}
timer: {estimator: linux-2.4, initial: 3s, minimum: 200ms, maximum: 120s, tick: 4ms, restart: [fast-retransmit]}
receiver: {window: 64 segments, echo-duplicates: true}
flows: [{bursts: {writes: 4, size: 100B, every: 1s}}]
duration: 30min

# The thesis pools six runs, with and without SACK. Ours all have it.
senders:
  - {name: stock, variant: sack}
  - {name: no backoff, variant: sack backoff=thin-linear}
  - {name: all three, variant: sack backoff=thin-linear loss=thin-dupack bundling=on-retransmit}
paper:
  stock: {resend-delay: 467.0, resend-delay-min: 412.1, resend-delay-max: 1954.8, resend-delay-sd: 178.3}
  no backoff: {resend-delay: 417.4, resend-delay-min: 412.1, resend-delay-max: 529.8, resend-delay-sd: 7.7}
  all three: {resend-delay: 417.4, resend-delay-min: 412.1, resend-delay-max: 551.3, resend-delay-sd: 8.4}
