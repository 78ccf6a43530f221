# 802.11b at the 7 Mbps of Wu's thesis, with one user. The delay and the queue are our choice.
rate: 7Mbps
delay: 10ms
queue: 50 packets
