package pcap_test

import (
	"bytes"
	"testing"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tcpcheck/tcpcheck"
	"github.com/tcpcheck/tcpcheck/simulator"
	"github.com/tcpcheck/tcpcheck/simulator/experiment"
	"github.com/tcpcheck/tcpcheck/simulator/pcap"
)

func TestACaptureHasThePacketsOfItsRun(t *testing.T) {
	e, err := experiment.Load("frto-losses", experiment.Senders{Find: tcpcheck.Stock().Variant})
	require.NoError(t, err)
	for _, row := range e.Rows {
		row.Setup.Capture = true
		result, err := simulator.Run(t.Context(), row.Setup, simulator.Seed{})
		require.NoError(t, err)
		var file bytes.Buffer
		require.NoError(t, pcap.Write(&file, result.Capture))
		reader, err := pcapgo.NewReader(&file)
		require.NoError(t, err)

		segments, payloads := 0, map[uint32]int{}
		for packet := range gopacket.NewPacketSource(reader, reader.LinkType()).Packets() {
			if tcp := packet.TransportLayer().(*layers.TCP); len(tcp.Payload) > 0 {
				segments, payloads[tcp.Seq] = segments+1, len(tcp.Payload)
			}
		}
		var sent int64
		for _, length := range payloads {
			sent += int64(length)
		}
		assert.Equal(t, result.Flows[0].Segments, segments, row.Sender)
		assert.Equal(t, result.Flows[0].Acked, sent, row.Sender)
	}
}
