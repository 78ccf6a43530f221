// Package capture reads the TCP segments of a pcap or pcapng stream.
package capture

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"
)

// maxRecord bounds what a length in the file can make us allocate. The largest offloaded packet has half of it.
const maxRecord = 1 << 20

// maxPadding is by how much a captured packet may be longer than it was on the wire.
const maxPadding = 64

const (
	gzipMagic   = "\x1f\x8b"
	pcapngMagic = "\x0a\x0d\x0d\x0a"
)

var pcapMagics = []string{"\xd4\xc3\xb2\xa1", "\xa1\xb2\xc3\xd4", "\x4d\x3c\xb2\xa1", "\xa1\xb2\x3c\x4d"}

var otherFormats = []struct{ magic, name string }{
	{"\x28\xb5\x2f\xfd", "compressed with zstd"}, {"\xfd7zXZ", "compressed with xz"}, {"BZh", "compressed with bzip2"},
	{"\x04\x22\x4d\x18", "compressed with lz4"}, {"PK\x03\x04", "a zip archive"}, {gzipMagic, "gzipped twice"},
	{"snoop\x00", "a snoop capture"}, {"GMBU", "a Network Monitor capture"}, {"RTSS", "a Network Monitor capture"},
	{"XCP\x00", "a NetXRay capture"}, {"\x34\xcd\xb2\xa1", "a modified pcap"}, {"\xa1\xb2\xcd\x34", "a modified pcap"},
	{"\xff\xfe", "UTF-16 text, as PowerShell's > makes of a capture"},
}

// Reader yields segments in the order of the file.
type Reader struct {
	// Frames counts the packets read so far, of any kind.
	Frames int
	// Skipped counts those that were no readable TCP, by what they were.
	Skipped map[string]int
	// CutOff says that the file ended within a packet.
	CutOff bool

	read func() ([]byte, gopacket.CaptureInfo, layers.LinkType, error)
}

// NewReader tells the format by the first bytes.
func NewReader(source io.Reader) (*Reader, error) {
	in := bufio.NewReaderSize(source, maxRecord)
	head, err := in.Peek(8)
	if bytes.HasPrefix(head, []byte(gzipMagic)) {
		var unzipped *gzip.Reader
		if unzipped, err = gzip.NewReader(in); err != nil {
			return nil, fmt.Errorf("the gzip header is damaged: %w", err)
		}
		in = bufio.NewReaderSize(unzipped, maxRecord)
		head, err = in.Peek(8)
	}
	starts := func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }
	r := &Reader{Skipped: map[string]int{}}
	switch {
	case err != nil && !endsEarly(err):
		return nil, err
	case len(head) == 0:
		return nil, errors.New("it is empty")
	case starts(pcapngMagic):
		err = r.openPcapng(in)
	case slices.ContainsFunc(pcapMagics, starts):
		err = r.openPcap(in)
	default:
		for _, format := range otherFormats {
			if starts(format.magic) {
				return nil, fmt.Errorf("it is %s; only pcap and pcapng are read, plain or gzipped", format.name)
			}
		}
		return nil, fmt.Errorf("it is neither pcap nor pcapng: it starts with %q", head)
	}
	if endsEarly(err) {
		return nil, errors.New("it ends within its header")
	} else if err != nil {
		return nil, fmt.Errorf("its header cannot be read: %w", err)
	}
	return r, nil
}

func endsEarly(err error) bool { return errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) }

func (r *Reader) openPcap(in *bufio.Reader) error {
	file, err := pcapgo.NewReader(in) // it reads from in with no buffer of its own
	if err != nil {
		return err
	}
	file.SetSnaplen(maxRecord)
	r.read = func() ([]byte, gopacket.CaptureInfo, layers.LinkType, error) {
		data, info, err := file.ZeroCopyReadPacketData()
		if excess := info.CaptureLength - info.Length; excess > 0 && excess <= maxPadding && info.CaptureLength <= maxRecord {
			// pcapgo stops before such a packet, but old drivers did pad what they captured.
			data = make([]byte, info.CaptureLength)
			_, err = io.ReadFull(in, data)
		}
		if err == io.EOF && info.CaptureLength > 0 {
			err = io.ErrUnexpectedEOF
		}
		return data, info, file.LinkType(), err
	}
	return nil
}

func (r *Reader) openPcapng(in *bufio.Reader) error {
	blocks := &checkedBlocks{in: in}
	file, err := pcapgo.NewNgReader(blocks, pcapgo.NgReaderOptions{WantMixedLinkType: true})
	if err != nil {
		return err
	}
	r.read = func() ([]byte, gopacket.CaptureInfo, layers.LinkType, error) {
		data, info, err := file.ZeroCopyReadPacketData()
		if blocks.cutOff {
			return nil, info, 0, io.ErrUnexpectedEOF
		} else if err != nil {
			return nil, info, 0, err
		}
		device, err := file.Interface(info.InterfaceIndex)
		return data, info, device.LinkType, err
	}
	return nil
}

// Next overwrites s with the next segment. It returns io.EOF after the last whole packet.
func (r *Reader) Next(s *Segment) error {
	for {
		data, info, link, err := r.read()
		if endsEarly(err) {
			r.CutOff = err != io.EOF
			return io.EOF
		} else if err != nil {
			return fmt.Errorf("frame %d cannot be read: %w", r.Frames+1, err)
		}
		r.Frames++
		*s = Segment{Frame: r.Frames, Time: info.Timestamp}
		packet, skip := stripLink(link, data)
		if skip == unknownLink {
			return fmt.Errorf("frame %d has the link type %s; those read are %s", r.Frames, linkName(link), knownLinks)
		}
		if skip == "" {
			skip = s.decodeIP(packet, info.Length-(len(data)-len(packet)))
		}
		if skip == "" {
			return nil
		}
		r.Skipped[string(skip)]++
	}
}
