title: Eifel under GPRS cell reselections
source: Gurtov and Ludwig, Evaluating the Eifel Algorithm for TCP in a GPRS Network
runs: 100
statistic: mean
metrics: [time, goodput]

path: {rate: 30kbps, delay: 300ms}
# What the paper leaves out is as we take ns-2 to have had it, for all senders.
host: {mss: 1000B, timestamps: true, handshake: false, initial-window: 2}
timer: {estimator: rfc6298, initial: 3s, minimum: 1s, maximum: 64s, tick: 10ms, restart: [fast-retransmit]}
receiver: {window: 20 segments, ack-delay: 100ms}
flows: [{transfer: 300kB}]

senders:
  - {name: Reno, variant: reno cc=half-cwnd-each-timeout}
  - {name: NewReno, variant: newreno guard=none cc=half-cwnd-each-timeout}
  - {name: SACK, variant: reno-sack guard=none cc=half-cwnd-each-timeout}
  - {name: Reno + Eifel, variant: reno cc=half-cwnd-each-timeout detector=eifel-2000 response=eifel-original}
  - {name: NewReno + Eifel, variant: newreno guard=none cc=half-cwnd-each-timeout detector=eifel-2000 response=eifel-original}
  - {name: SACK + Eifel, variant: reno-sack guard=none cc=half-cwnd-each-timeout detector=eifel-2000 response=eifel-original}
cases:
  - name: 10 kB, easy
    path: {queue: 10kB, spikes: [{every: uniform(80s to 140s), length: uniform(3s to 15s)}]}
    paper:
      Reno: {time: 108, goodput: 0.96}
      NewReno: {time: 101, goodput: 0.97}
      SACK: {time: 98, goodput: 0.98}
      Reno + Eifel: {time: 122, goodput: 0.97}
      NewReno + Eifel: {time: 100, goodput: 1.00}
      SACK + Eifel: {time: 98, goodput: 1.00}
  - name: 10 kB, mediocre
    path: {queue: 10kB, spikes: [{every: uniform(40s to 80s), length: uniform(3s to 15s)}]}
    paper:
      Reno: {time: 118, goodput: 0.94}
      NewReno: {time: 113, goodput: 0.94}
      SACK: {time: 110, goodput: 0.96}
      Reno + Eifel: {time: 130, goodput: 0.97}
      NewReno + Eifel: {time: 110, goodput: 0.99}
      SACK + Eifel: {time: 106, goodput: 0.99}
  - name: 10 kB, difficult
    path: {queue: 10kB, spikes: [{every: uniform(20s to 40s), length: uniform(3s to 15s)}]}
    paper:
      Reno: {time: 145, goodput: 0.90}
      NewReno: {time: 145, goodput: 0.87}
      SACK: {time: 142, goodput: 0.90}
      Reno + Eifel: {time: 184, goodput: 0.96}
      NewReno + Eifel: {time: 136, goodput: 0.99}
      SACK + Eifel: {time: 131, goodput: 0.99}
  - name: 100 kB, easy
    path: {queue: 100kB, spikes: [{every: uniform(80s to 140s), length: uniform(3s to 15s)}]}
    paper:
      Reno: {time: 99, goodput: 0.96}
      NewReno: {time: 103, goodput: 0.92}
      SACK: {time: 98, goodput: 0.96}
      Reno + Eifel: {time: 95, goodput: 1.00}
      NewReno + Eifel: {time: 95, goodput: 1.00}
      SACK + Eifel: {time: 95, goodput: 1.00}
  - name: 100 kB, mediocre
    path: {queue: 100kB, spikes: [{every: uniform(40s to 80s), length: uniform(3s to 15s)}]}
    paper:
      Reno: {time: 112, goodput: 0.92}
      NewReno: {time: 125, goodput: 0.85}
      SACK: {time: 113, goodput: 0.93}
      Reno + Eifel: {time: 103, goodput: 0.99}
      NewReno + Eifel: {time: 103, goodput: 0.99}
      SACK + Eifel: {time: 103, goodput: 0.99}
  - name: 100 kB, difficult
    path: {queue: 100kB, spikes: [{every: uniform(20s to 40s), length: uniform(3s to 15s)}]}
    paper:
      Reno: {time: 142, goodput: 0.87}
      NewReno: {time: 157, goodput: 0.80}
      SACK: {time: 143, goodput: 0.87}
      Reno + Eifel: {time: 125, goodput: 0.99}
      NewReno + Eifel: {time: 125, goodput: 0.99}
      SACK + Eifel: {time: 125, goodput: 0.99}
