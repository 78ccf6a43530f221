# The rates of RFC 3481. The delay puts the bandwidth-delay product within its 8 to 50 kB.
delay: 150ms
queue: 50kB
data: {rate: 384kbps}
acks: {rate: 64kbps}
