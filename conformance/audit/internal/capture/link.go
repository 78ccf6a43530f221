package capture

import (
	"encoding/binary"
	"fmt"

	"github.com/gopacket/gopacket/layers"
)

// skipped names what a packet is, if it is no readable TCP.
type skipped string

const (
	unknownLink skipped = "unknown link type"
	cutShort    skipped = "cut short within the headers"
	malformed   skipped = "malformed"
	fragment    skipped = "IP fragment"
	notIP       skipped = "not IP"
)

const knownLinks = "Ethernet, Linux cooked, raw IP, loopback, PPP and FDDI"

// The link types that gopacket has no name for, or one that depends on the system.
const (
	linkRawBSD     = 12
	linkRawOpenBSD = 14
	linkRaw        = 101
)

func linkName(link layers.LinkType) string {
	names := map[layers.LinkType]string{
		6: "Token Ring", 8: "SLIP", 104: "Cisco HDLC", 105: "802.11", 107: "Frame Relay", 117: "pflog",
		119: "802.11 with Prism", 127: "802.11 with radiotap", 189: "USB", 192: "PPI", 197: "ERF", 201: "Bluetooth",
		220: "USB", 239: "NFLOG", 258: "PKTAP",
	}
	if name, known := names[link]; known {
		return fmt.Sprintf("%d (%s)", link, name)
	}
	return fmt.Sprintf("%d", link)
}

var be = binary.BigEndian

// stripLink returns the IP packet in a frame.
func stripLink(link layers.LinkType, frame []byte) ([]byte, skipped) {
	switch link {
	case layers.LinkTypeEthernet:
		return stripTyped(frame, 12, 14)
	case layers.LinkTypeLinuxSLL:
		return stripTyped(frame, 14, 16)
	case layers.LinkTypeLinuxSLL2:
		return stripTyped(frame, 0, 20)
	case linkRaw, linkRawBSD, linkRawOpenBSD, layers.LinkTypeIPv4, layers.LinkTypeIPv6:
		return frame, ""
	case layers.LinkTypeNull, layers.LinkTypeLoop:
		return stripLoopback(frame)
	case layers.LinkTypePPP, layers.LinkTypePPP_HDLC:
		return stripPPP(frame)
	case layers.LinkTypeFDDI:
		return stripSNAP(frame[min(13, len(frame)):])
	}
	return nil, unknownLink
}

// stripTyped takes off a header that has an EtherType.
func stripTyped(frame []byte, typeAt, size int) ([]byte, skipped) {
	for len(frame) >= size {
		kind := layers.EthernetType(be.Uint16(frame[typeAt:]))
		frame = frame[size:]
		switch kind {
		case layers.EthernetTypeIPv4, layers.EthernetTypeIPv6:
			return frame, ""
		case layers.EthernetTypeDot1Q, layers.EthernetTypeQinQ, 0x9100:
			typeAt, size = 2, 4
		case layers.EthernetTypePPPoESession:
			return stripPPP(frame[min(6, len(frame)):])
		case layers.EthernetTypeMPLSUnicast, layers.EthernetTypeMPLSMulticast:
			return nil, "MPLS"
		case layers.EthernetTypeARP:
			return nil, "ARP"
		default:
			return nil, notIP
		}
	}
	return nil, cutShort
}

func stripSNAP(llc []byte) ([]byte, skipped) {
	if len(llc) > 0 && llc[0] != 0xaa {
		return nil, notIP
	}
	return stripTyped(llc, 6, 8)
}

func stripLoopback(frame []byte) ([]byte, skipped) {
	if len(frame) < 4 {
		return nil, cutShort
	}
	switch frame[0] | frame[3] { // the family is in the writer's byte order, and each system has its own for IPv6
	case 2, 10, 23, 24, 28, 30:
		return frame[4:], ""
	}
	return nil, notIP
}

func stripPPP(frame []byte) ([]byte, skipped) {
	if len(frame) >= 2 && frame[0] == 0xff && frame[1] == 0x03 {
		frame = frame[2:]
	}
	if len(frame) > 0 && frame[0] == 0 { // the protocol's first byte may be left out
		frame = frame[1:]
	}
	switch {
	case len(frame) == 0:
		return nil, cutShort
	case frame[0] == 0x21 || frame[0] == 0x57:
		return frame[1:], ""
	case frame[0] == 0x2d || frame[0] == 0x2f || frame[0] == 0xfd:
		return nil, "compressed PPP"
	}
	return nil, notIP
}
