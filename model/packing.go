package model

import "encoding/binary"

// packing turns a network into bytes and back, with the oldest unacknowledged segment as First. It leaves out all
// that the variant, the bounds and the property have no use for.
type packing struct {
	truth      Truth
	timestamps bool
	reorders   bool
}

const (
	beforeTimeoutBit = 1 << iota
	needlessAfterTimeoutBit
	originBits = iota

	truthOfAcks = TruthLoad | TruthBeforeTimeout | TruthNeedlessAfterTimeout
)

func appendNumber(data []byte, n uint64) []byte {
	if n < 0x80 {
		return append(data, byte(n))
	}
	return binary.AppendUvarint(data, n)
}

// appendOffset packs a distance that may be negative.
func appendOffset(data []byte, offset Seq) []byte {
	return appendNumber(data, uint64(offset<<1^offset>>63))
}

func (p *packing) append(data []byte, n *network, stamps stampMap) []byte {
	data = append(data, byte(n.unsent-n.oldest), byte(n.receiver.next-n.oldest))
	data = appendNumber(data, n.receiver.above>>1)
	if p.timestamps {
		data = appendNumber(data, uint64(stamps[n.receiver.echo]))
	}
	data = p.appendTruth(data, n)
	if p.reorders {
		data = p.appendHeld(data, n, stamps)
	}
	data = appendNumber(data, uint64(len(n.acks)))
	for i := range n.acks {
		a := &n.acks[i]
		data = appendOffset(data, a.next-n.oldest)
		if p.truth&truthOfAcks != 0 {
			data = appendNumber(data, p.packOrigin(a.origin, a.tellsOf))
		}
		if p.timestamps {
			data = appendNumber(data, uint64(stamps[a.echo]))
		}
	}
	return data
}

func (p *packing) appendTruth(data []byte, n *network) []byte {
	if p.truth&(TruthLoad|TruthBeforeTimeout) != 0 {
		data = appendNumber(data, p.packOrigin(Origin{BeforeTimeout: n.truth.timedOut}, n.truth.untold))
	}
	if p.truth&TruthNeedlessAfterTimeout != 0 {
		data = append(data, byte(max(n.truth.timeoutEnd-n.oldest, 0)))
	}
	if p.truth&TruthOnceHeld != 0 && p.reorders {
		data = appendNumber(data, n.truth.onceHeld)
	}
	return data
}

func (p *packing) appendHeld(data []byte, n *network, stamps stampMap) []byte {
	h := &n.held
	if data = append(data, byte(h.data.Len())); !n.holdsPacket() {
		return data
	}
	data = appendOffset(append(data, byte(h.overtaken)), h.data.Start-n.oldest)
	return appendNumber(appendNumber(data, p.packOrigin(h.origin, 0)), uint64(stamps[h.stamp]))
}

func (p *packing) packOrigin(o Origin, count int32) uint64 {
	var word uint64
	if p.truth&TruthLoad != 0 {
		word = uint64(count) << originBits
	}
	if o.BeforeTimeout && p.truth&TruthBeforeTimeout != 0 {
		word |= beforeTimeoutBit
	}
	if o.NeedlessAfterTimeout && p.truth&TruthNeedlessAfterTimeout != 0 {
		word |= needlessAfterTimeoutBit
	}
	return word
}

// unpacker reads a packed state from the front.
type unpacker struct {
	data []byte
	at   int
}

func (u *unpacker) byte() byte {
	u.at++
	return u.data[u.at-1]
}

func (u *unpacker) number() uint64 {
	if b := u.data[u.at]; b < 0x80 {
		u.at++
		return uint64(b)
	}
	return u.longNumber()
}

func (u *unpacker) longNumber() uint64 {
	n, length := binary.Uvarint(u.data[u.at:])
	u.at += length
	return n
}

func (u *unpacker) seq() Seq {
	n := u.number()
	return First + (Seq(n>>1) ^ -Seq(n&1))
}

func (u *unpacker) origin() (Origin, int32) {
	word := u.number()
	return Origin{BeforeTimeout: word&beforeTimeoutBit != 0, NeedlessAfterTimeout: word&needlessAfterTimeoutBit != 0},
		int32(word >> originBits)
}

func (p *packing) read(u *unpacker, n *network) {
	*n = network{oldest: First, unsent: First + Seq(u.byte()), acks: n.acks[:0]}
	n.receiver = receiver{next: First + Seq(u.byte()), above: u.number() << 1}
	if p.timestamps {
		n.receiver.echo = Stamp(u.number())
	}
	p.readTruth(u, &n.truth)
	if p.reorders {
		p.readHeld(u, n)
	}
	for range u.number() {
		a := ackUnderWay{wireAck: wireAck{next: u.seq()}}
		if p.truth&truthOfAcks != 0 {
			a.origin, a.tellsOf = u.origin()
			n.truth.load += a.tellsOf
		}
		if p.timestamps {
			a.echo = Stamp(u.number())
		}
		n.acks = append(n.acks, a)
	}
}

func (p *packing) readTruth(u *unpacker, t *truth) {
	if p.truth&(TruthLoad|TruthBeforeTimeout) != 0 {
		origin, untold := u.origin()
		t.timedOut, t.untold, t.load = origin.BeforeTimeout, untold, untold
	}
	if p.truth&TruthNeedlessAfterTimeout != 0 {
		if end := u.byte(); end > 0 {
			t.timeoutEnd = First + Seq(end)
		}
	}
	if p.truth&TruthOnceHeld != 0 && p.reorders {
		t.onceHeld = u.number()
	}
}

func (p *packing) readHeld(u *unpacker, n *network) {
	length := Seq(u.byte())
	if length == 0 {
		return
	}
	h := &n.held
	h.overtaken = int(u.byte())
	h.data.Start = u.seq()
	h.data.End = h.data.Start + length
	h.origin, _ = u.origin()
	h.stamp = Stamp(u.number())
	n.truth.load++
}
