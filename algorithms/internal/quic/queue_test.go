package quic

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tcpcheck/tcpcheck/model"
)

func TestQueueActsLikeASliceAndLeavesEarlierValuesAlone(t *testing.T) {
	var q queue
	var want []packet
	for i := range 6 * chunkSize {
		before, wantBefore := q, slices.Clone(want)
		p := packet{number: model.Stamp(i)}
		q, want = q.push(p), append(want, p)
		if i%200 == 199 {
			q, want = q.drop(i/4), want[i/4:]
		}
		before.push(packet{number: -1})
		require.Equal(t, want, slices.Collect(q.all()))
		require.Equal(t, len(want), q.len())
		require.Equal(t, wantBefore, slices.Collect(before.all()))
	}
	require.Empty(t, q.drop(q.len()))
}
