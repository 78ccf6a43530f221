# The peak rates, usual round trip and buffers that Gurtov and others measured in a live network.
delay: 350ms
data: {rate: 43kbps, queue: 50kB}
acks: {rate: 21kbps, queue: 30kB}
