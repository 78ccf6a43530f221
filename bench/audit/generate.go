package main

import (
	"bufio"
	"errors"
	"math/rand/v2"
	"net"
	"os"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"
)

const (
	openAtOnce  = 100
	flights     = 50
	flightSize  = 10
	segmentSize = 1460
	snapLength  = 96
)

// generator writes transfers as their senders would capture them, a flight of each in turn.
type generator struct {
	out    *pcapgo.Writer
	buffer gopacket.SerializeBuffer
	random *rand.Rand
	err    error

	packets, resent int
}

type transfer struct {
	client, flights int
	next            uint32
	ids             [2]uint16
}

// generate writes whole transfers until there are enough packets. It returns how many, and how many were resent.
func generate(path string, atLeast int) (packets, resent int, err error) {
	file, err := os.Create(path)
	if err != nil {
		return 0, 0, err
	}
	out := bufio.NewWriter(file)
	g := generator{out: pcapgo.NewWriter(out), buffer: gopacket.NewSerializeBuffer(), random: rand.New(rand.NewPCG(1, 1))}
	g.err = g.out.WriteFileHeader(snapLength, layers.LinkTypeEthernet)
	for clients := 0; g.packets < atLeast && g.err == nil; clients += openAtOnce {
		var open [openAtOnce]transfer
		for range flights {
			for i := range open {
				open[i].client = clients + i
				g.advance(&open[i])
			}
		}
	}
	return g.packets, g.resent, errors.Join(g.err, out.Flush(), file.Close())
}

func (g *generator) advance(t *transfer) {
	data := func(seq uint32) { g.write(t, false, layers.TCP{Seq: seq, Ack: 1, ACK: true}, segmentSize) }
	ack := func(next uint32) { g.write(t, true, layers.TCP{Seq: 1, Ack: next, ACK: true}, 0) }
	if t.flights == 0 {
		t.next = g.random.Uint32()
		g.write(t, false, layers.TCP{Seq: t.next - 1, SYN: true}, 0)
		g.write(t, true, layers.TCP{Ack: t.next, SYN: true, ACK: true}, 0)
		g.write(t, false, layers.TCP{Seq: t.next, Ack: 1, ACK: true}, 0)
	}
	first, losesFirst := t.next, g.random.IntN(10) == 0
	for range flightSize {
		data(t.next)
		t.next += segmentSize
	}
	for i := range uint32(flightSize - 1) {
		if losesFirst {
			ack(first)
		} else {
			ack(first + (i+1)*segmentSize)
		}
	}
	if losesFirst {
		data(first)
		g.resent++
	}
	ack(t.next)
	if t.flights++; t.flights == flights {
		g.write(t, false, layers.TCP{Seq: t.next, Ack: 1, ACK: true, FIN: true}, 0)
		g.write(t, true, layers.TCP{Seq: 1, Ack: t.next + 1, ACK: true, FIN: true}, 0)
		g.write(t, false, layers.TCP{Seq: t.next + 1, Ack: 2, ACK: true}, 0)
	}
}

var payload [segmentSize]byte

func (g *generator) write(t *transfer, reply bool, tcp layers.TCP, length int) {
	mac := net.HardwareAddr{2, 0, 0, 0, 0, 1}
	ip := layers.IPv4{Version: 4, TTL: 64, Protocol: layers.IPProtocolTCP,
		SrcIP: net.IP{10, byte(t.client >> 16), byte(t.client >> 8), byte(t.client)}, DstIP: net.IP{192, 0, 2, 1}}
	tcp.SrcPort, tcp.DstPort, tcp.Window = 50000, 50001, 65535
	side := 0
	if reply {
		side, ip.SrcIP, ip.DstIP, tcp.SrcPort, tcp.DstPort = 1, ip.DstIP, ip.SrcIP, tcp.DstPort, tcp.SrcPort
	}
	t.ids[side]++
	ip.Id = t.ids[side]
	err := gopacket.SerializeLayers(g.buffer, gopacket.SerializeOptions{FixLengths: true},
		&layers.Ethernet{SrcMAC: mac, DstMAC: mac, EthernetType: layers.EthernetTypeIPv4}, &ip, &tcp, gopacket.Payload(payload[:length]))
	frame := g.buffer.Bytes()
	g.packets++
	info := gopacket.CaptureInfo{Timestamp: time.Unix(1e9, int64(g.packets)*50_000), Length: len(frame), CaptureLength: min(len(frame), snapLength)}
	g.err = errors.Join(g.err, err, g.out.WritePacket(info, frame[:info.CaptureLength]))
}
