package explorer

import (
	"bufio"
	"encoding/binary"
	"io"
)

// encoder writes a checkpoint. Its Flush reports any error.
type encoder struct{ *bufio.Writer }

func (e *encoder) word(word uint64) {
	e.Write(binary.LittleEndian.AppendUint64(e.AvailableBuffer(), word))
}
func (e *encoder) number(n int) { e.word(uint64(n)) }

func (e *encoder) bytes(data []byte) {
	e.number(len(data))
	e.Write(data)
}

// decoder reads a checkpoint whose checksum was right. After an error it reads zeros.
type decoder struct {
	*bufio.Reader
	err     error
	scratch [8]byte
}

func (d *decoder) fill(data []byte) {
	if d.err == nil {
		_, d.err = io.ReadFull(d.Reader, data)
	}
	if d.err != nil {
		clear(data)
	}
}

func (d *decoder) word() uint64 {
	d.fill(d.scratch[:])
	return binary.LittleEndian.Uint64(d.scratch[:])
}

func (d *decoder) number() int { return int(d.word()) }

func (d *decoder) bytes() []byte {
	data := make([]byte, d.number())
	d.fill(data)
	return data
}
