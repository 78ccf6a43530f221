package pcapout_test

import (
	"bytes"
	"encoding/binary"
	"io"
	"testing"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tcpcheck/tcpcheck/internal/pcapout"
)

const ms = time.Millisecond

func words(tcp *layers.TCP, kind layers.TCPOptionKind) (words []uint32) {
	for _, option := range tcp.Options {
		for i := 0; option.OptionType == kind && i < len(option.OptionData); i += 4 {
			words = append(words, binary.BigEndian.Uint32(option.OptionData[i:]))
		}
	}
	return words
}

func TestSegmentsReadBack(t *testing.T) {
	var file bytes.Buffer
	w, err := pcapout.NewWriter(&file, pcapout.Connection{MSS: 1000, Window: 200_000, SACK: true, Timestamps: true, ECN: true, RTT: 50 * ms})
	require.NoError(t, err)
	require.NoError(t, w.Data(pcapout.Data{At: 1 * ms, Range: pcapout.Range{End: 1000}}))
	require.NoError(t, w.Data(pcapout.Data{At: 2 * ms, Range: pcapout.Range{End: 1000}}))
	require.NoError(t, w.Ack(pcapout.Ack{At: 52 * ms, Next: 1000, Blocks: []pcapout.Range{{End: 1000}}, Echo: 1 * ms, ECE: true}))

	reader, err := pcapgo.NewReader(&file)
	require.NoError(t, err)
	var segments []*layers.TCP
	var times []time.Time
	var ecn []uint8
	for packet := range gopacket.NewPacketSource(reader, reader.LinkType()).Packets() {
		tcp := packet.TransportLayer().(*layers.TCP)
		require.NoError(t, tcp.SetNetworkLayerForChecksum(packet.NetworkLayer()))
		err, mismatches := packet.VerifyChecksums()
		require.NoError(t, err)
		assert.Empty(t, mismatches)
		segments, times = append(segments, tcp), append(times, packet.Metadata().Timestamp)
		ecn = append(ecn, packet.NetworkLayer().(*layers.IPv4).TOS)
	}
	require.Len(t, segments, 6)
	syn, data, ack := segments[0], segments[3], segments[5]
	assert.Equal(t, syn.Seq+1, data.Seq)
	assert.Equal(t, data.Seq+1000, ack.Ack)
	assert.Equal(t, []uint32{data.Seq, ack.Ack}, words(ack, layers.TCPOptionKindSACK))
	assert.Equal(t, words(data, layers.TCPOptionKindTimestamps)[0], words(ack, layers.TCPOptionKindTimestamps)[1])
	assert.EqualValues(t, 200_000>>2, ack.Window)
	assert.True(t, ack.ECE)
	assert.Equal(t, []uint8{0, 0, 0, 2, 0, 0}, ecn)
	assert.Equal(t, 102*ms, times[5].Sub(times[0]))
}

func TestWhatTCPCannotCarryIsRefused(t *testing.T) {
	_, err := pcapout.NewWriter(io.Discard, pcapout.Connection{Window: 1})
	assert.ErrorContains(t, err, "MSS")
	w, err := pcapout.NewWriter(io.Discard, pcapout.Connection{MSS: 1, Window: 1, SACK: true, Timestamps: true})
	require.NoError(t, err)
	assert.ErrorContains(t, w.Ack(pcapout.Ack{Blocks: make([]pcapout.Range, 4)}), "room for 3")
	assert.ErrorContains(t, w.Data(pcapout.Data{}), "no segment")
	assert.ErrorContains(t, w.Ack(pcapout.Ack{At: -ms}), "cannot follow")
}
