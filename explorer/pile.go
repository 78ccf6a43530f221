package explorer

import (
	"encoding/binary"
	"sync"
)

// chunkSize is small enough that a narrow round still feeds several workers.
const chunkSize = 4096

// chunk is a run of packed visits that wait to be expanded. It is the unit of work.
type chunk struct {
	data []byte
	// In a chunk that was spilled, data is nil, and these say where it is.
	slot, length int
}

var spareChunks = sync.Pool{New: func() any { return &chunk{data: make([]byte, 0, chunkSize)} }}

func (c *chunk) release() {
	c.data = c.data[:0]
	spareChunks.Put(c)
}

// takeVisit splits the first visit off a chunk's data.
func takeVisit(data []byte) (state []byte, m mix, rest []byte) {
	m = mix(binary.LittleEndian.Uint16(data))
	length, n := binary.Uvarint(data[2:])
	data = data[2+n:]
	return data[:length], m, data[length:]
}

// pile is a list of visits that only grows at its end.
type pile []*chunk

// push reports whether it took a new chunk.
func (p *pile) push(state []byte, m mix) (grew bool) {
	const header = 2 + binary.MaxVarintLen32
	if grew = len(*p) == 0 || cap((*p)[len(*p)-1].data)-len((*p)[len(*p)-1].data) < header+len(state); grew {
		*p = append(*p, spareChunks.Get().(*chunk))
	}
	c := (*p)[len(*p)-1]
	data := binary.LittleEndian.AppendUint16(c.data, uint16(m))
	data = binary.AppendUvarint(data, uint64(len(state)))
	c.data = append(data, state...)
	return grew
}
