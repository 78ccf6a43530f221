title: Responses to spurious timeouts on a fast path
source: Gurtov and Ludwig, Responding to Spurious Timeouts in TCP, Tables 1 to 4
runs: 100
statistic: mean
metrics: [time, segments, spurious-timeouts, necessary-timeouts]

path:
  rate: 2Mbps
  delay: 150ms
  queue: 75 packets
  spikes: [{every: uniform(20s to 40s), length: uniform(3s to 15s)}]
# What the paper leaves out is as we take ns-2 to have had it, for all senders.
host: {mss: 1000B, timestamps: true, handshake: false, initial-window: 2}
timer: {estimator: rfc6298, initial: 3s, minimum: 1s, maximum: 64s, tick: 10ms, restart: [fast-retransmit]}
receiver: {window: 150000B, ack-delay: 100ms}
flows: [{transfer: 5MB}]

cases:
  - name: clear
    senders:
      - {name: Reno-SACK, variant: reno-sack cc=half-cwnd-each-timeout}
      - {name: Reno-SACK + Eifel, variant: reno-sack cc=half-cwnd-each-timeout detector=eifel-2000 response=eifel-1}
    paper:
      Reno-SACK: {time: 138, segments: 5234, spurious-timeouts: 4.68, necessary-timeouts: 0}
      Reno-SACK + Eifel: {time: 39, segments: 5088, spurious-timeouts: 1.37, necessary-timeouts: 0.03}
  - name: congested
    cross: [{rate: 1Mbps, packet: 210B}] # the size is not given; this is ns-2's default
    senders:
      - {name: Reno-SACK, variant: reno-sack cc=half-cwnd-each-timeout}
      - {name: Reno-SACK + Eifel, variant: reno-sack cc=half-cwnd-each-timeout detector=eifel-2000 response=eifel-1}
      - {name: NewReno-SACK, variant: newreno-sack cc=half-cwnd-each-timeout}
      - {name: NewReno-SACK + Eifel, variant: newreno-sack cc=half-cwnd-each-timeout detector=eifel-2000 response=eifel-1}
      - {name: FACK, variant: fack cc=half-cwnd-each-timeout}
      - {name: FACK + Eifel, variant: fack cc=half-cwnd-each-timeout detector=eifel-2000 response=eifel-1}
      - {name: FACK + option 2, variant: fack cc=half-cwnd-each-timeout detector=eifel-2000 response=eifel-2}
      - {name: FACK + option 3, variant: fack cc=half-cwnd-each-timeout detector=eifel-2000 response=eifel-3}
      - {name: FACK + option 4, variant: fack cc=half-cwnd-each-timeout detector=eifel-2000 response=eifel-4}
      - {name: FACK + reseed, variant: fack cc=half-cwnd-each-timeout detector=eifel-2000 response=eifel-1, timer: {adaptation: reseed}}
      - {name: FACK + keep-backoff, variant: fack cc=half-cwnd-each-timeout detector=eifel-2000 response=eifel-1, timer: {adaptation: keep-backoff}}
      - {name: FACK + raise-minimum, variant: fack cc=half-cwnd-each-timeout detector=eifel-2000 response=eifel-1, timer: {adaptation: raise-minimum}}
    paper:
      Reno-SACK: {time: 191, segments: 5251, spurious-timeouts: 5.79, necessary-timeouts: 0.68}
      Reno-SACK + Eifel: {time: 331, segments: 5237, spurious-timeouts: 6.02, necessary-timeouts: 4.98}
      NewReno-SACK: {time: 191, segments: 5251, spurious-timeouts: 5.78, necessary-timeouts: 0.69}
      NewReno-SACK + Eifel: {time: 146, segments: 5192, spurious-timeouts: 4.35, necessary-timeouts: 0.57}
      FACK: {time: 191, segments: 5251, spurious-timeouts: 5.74, necessary-timeouts: 0.7}
      FACK + Eifel: {time: 108, segments: 5225, spurious-timeouts: 3.24, necessary-timeouts: 0.38}
      FACK + option 2: {time: 540, segments: 5325, spurious-timeouts: 8.48, necessary-timeouts: 8.43}
      FACK + option 3: {time: 912, segments: 5558, spurious-timeouts: 11.19, necessary-timeouts: 14.68}
      FACK + option 4: {time: 109, segments: 5226, spurious-timeouts: 3.26, necessary-timeouts: 0.38}
      FACK + reseed: {time: 109, segments: 5225, spurious-timeouts: 3.24, necessary-timeouts: 0.38}
      FACK + keep-backoff: {time: 113, segments: 5166, spurious-timeouts: 1.92, necessary-timeouts: 0.4}
      FACK + raise-minimum: {time: 114, segments: 5168, spurious-timeouts: 2.41, necessary-timeouts: 0.43}
