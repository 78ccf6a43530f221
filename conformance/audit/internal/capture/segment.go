package capture

import (
	"net/netip"
	"time"

	"github.com/gopacket/gopacket/layers"
	"github.com/zeebo/xxh3"
)

// Flags are those of the TCP header.
type Flags uint8

// The flags that matter to loss recovery.
const (
	FIN Flags = 1 << iota
	SYN
	RST
	PSH
	ACK
)

// Block is a SACK block.
type Block struct{ Start, End uint32 }

// Segment is what the headers of a TCP packet say. They are decoded here because gopacket's layers reject a packet
// whose options are cut short, and captures of headers alone are full of those.
type Segment struct {
	Frame    int
	Time     time.Time
	From, To netip.AddrPort
	// ID is IPv4's identification. Zero tells nothing.
	ID       uint16
	Seq, Ack uint32
	Flags    Flags
	Window   uint16
	// Length is that of the payload on the wire, however much of it was captured.
	Length int
	// Digest is equal for two sightings of one packet.
	Digest uint64

	MSS           uint16
	Scale         uint8
	SACKPermitted bool
	Stamped       bool
	Stamp, Echo   uint32
	blocks        [4]Block
	blockCount    int
}

// Has reports whether one of the flags is set.
func (s *Segment) Has(flags Flags) bool { return s.Flags&flags != 0 }

// Blocks are the SACK blocks that were captured whole.
func (s *Segment) Blocks() []Block { return s.blocks[:s.blockCount] }

func (s *Segment) decodeIP(packet []byte, onWire int) skipped {
	switch {
	case len(packet) < 20:
		return cutShort
	case packet[0]>>4 == 4:
		return s.decodeIPv4(packet, onWire)
	case packet[0]>>4 == 6:
		return s.decodeIPv6(packet, onWire)
	}
	return malformed
}

func (s *Segment) decodeIPv4(packet []byte, onWire int) skipped {
	header, total := int(packet[0]&15)*4, int(be.Uint16(packet[2:]))
	if total == 0 { // left for the network card to fill in
		total = onWire
	}
	switch protocol := layers.IPProtocol(packet[9]); {
	case protocol != layers.IPProtocolTCP:
		return protocolName(protocol)
	case be.Uint16(packet[6:])&0x3fff != 0:
		return fragment
	case header < 20:
		return malformed
	}
	s.ID = be.Uint16(packet[4:])
	from, to := netip.AddrFrom4([4]byte(packet[12:])), netip.AddrFrom4([4]byte(packet[16:]))
	return s.decodeTCP(from, to, packet[min(header, len(packet)):], total-header)
}

func (s *Segment) decodeIPv6(packet []byte, onWire int) skipped {
	if len(packet) < 40 {
		return cutShort
	}
	at, total := 40, 40+int(be.Uint16(packet[4:]))
	if total == 40 { // a jumbogram, or offloaded
		total = onWire
	}
	for next := layers.IPProtocol(packet[6]); next != layers.IPProtocolTCP; {
		switch {
		case next == layers.IPProtocolIPv6Fragment:
			return fragment
		case next != layers.IPProtocolIPv6HopByHop && next != layers.IPProtocolIPv6Routing && next != layers.IPProtocolIPv6Destination:
			return protocolName(next)
		case len(packet) < at+2:
			return cutShort
		}
		next, at = layers.IPProtocol(packet[at]), at+8+8*int(packet[at+1])
	}
	from, to := netip.AddrFrom16([16]byte(packet[8:])), netip.AddrFrom16([16]byte(packet[24:]))
	return s.decodeTCP(from, to, packet[min(at, len(packet)):], total-at)
}

func protocolName(protocol layers.IPProtocol) skipped {
	switch protocol {
	case layers.IPProtocolIPv4, layers.IPProtocolIPv6:
		return "IP in IP"
	case layers.IPProtocolUDP, layers.IPProtocolICMPv4, layers.IPProtocolICMPv6, layers.IPProtocolGRE,
		layers.IPProtocolESP, layers.IPProtocolAH, layers.IPProtocolSCTP:
		return skipped(protocol.String())
	}
	return "other IP"
}

func (s *Segment) decodeTCP(from, to netip.Addr, tcp []byte, onWire int) skipped {
	const upToWindow = 16
	if len(tcp) < upToWindow {
		return cutShort
	}
	header := int(tcp[12]>>4) * 4
	if header < 20 || header > onWire || onWire > maxRecord {
		return malformed
	}
	s.From, s.To = netip.AddrPortFrom(from, be.Uint16(tcp)), netip.AddrPortFrom(to, be.Uint16(tcp[2:]))
	s.Seq, s.Ack, s.Flags, s.Window = be.Uint32(tcp[4:]), be.Uint32(tcp[8:]), Flags(tcp[13]), be.Uint16(tcp[14:])
	s.Length = onWire - header
	options := tcp[min(20, len(tcp)):min(header, len(tcp))]
	// The checksum stays out: a card may fill it in between two sightings.
	s.Digest = xxh3.HashSeed(options, xxh3.HashSeed(tcp[:upToWindow], uint64(s.Length)<<16|uint64(s.ID)))
	s.decodeOptions(options)
	return ""
}

func (s *Segment) decodeOptions(options []byte) {
	for len(options) >= 2 && options[0] != layers.TCPOptionKindEndList {
		kind, size := options[0], int(options[1])
		if kind == layers.TCPOptionKindNop {
			options = options[1:]
			continue
		}
		if size < 2 {
			return
		}
		value := options[2:min(size, len(options))]
		options = options[2+len(value):]
		switch {
		case kind == layers.TCPOptionKindMSS && len(value) == 2:
			s.MSS = be.Uint16(value)
		case kind == layers.TCPOptionKindWindowScale && len(value) == 1:
			s.Scale = min(value[0], 14)
		case kind == layers.TCPOptionKindSACKPermitted:
			s.SACKPermitted = true
		case kind == layers.TCPOptionKindTimestamps && len(value) == 8:
			s.Stamped, s.Stamp, s.Echo = true, be.Uint32(value), be.Uint32(value[4:])
		case kind == layers.TCPOptionKindSACK && size%8 == 2:
			for ; len(value) >= 8 && s.blockCount < len(s.blocks); value = value[8:] {
				s.blocks[s.blockCount] = Block{be.Uint32(value), be.Uint32(value[4:])}
				s.blockCount++
			}
		}
	}
}
