package model_test

import (
	"encoding/json"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tcpcheck/tcpcheck/model"
)

func TestOpeningsAreEveryCwndInBothPhases(t *testing.T) {
	var got [][2]int
	for _, o := range (model.Bounds{Window: 3}).Openings() {
		got = append(got, [2]int{o.Cwnd, o.Ssthresh})
	}
	assert.Equal(t, [][2]int{{1, 2}, {1, 3}, {2, 2}, {2, 3}, {3, 3}}, got)
	assert.Equal(t, []model.Opening{{Window: 3, Cwnd: 1, Ssthresh: 2}}, model.Bounds{Window: 3, InitialCwnd: 1}.Openings())
}

func TestBoundsAreOneFlatObject(t *testing.T) {
	bounds := model.Bounds{Window: 8, Segments: 5, Faults: model.Faults{model.Loss: 1, model.AckLoss: 2}}
	data, err := json.Marshal(bounds)
	require.NoError(t, err)
	assert.JSONEq(t, `{"window": 8, "segments": 5, "losses": 1, "ack-losses": 2}`, string(data))
	var back model.Bounds
	require.NoError(t, json.Unmarshal(data, &back))
	assert.Equal(t, bounds, back)
	assert.ErrorContains(t, json.Unmarshal([]byte(`{"loses": 1}`), &back), `"loses" is not a kind of fault`)
	assert.ErrorContains(t, json.Unmarshal([]byte(`{"losses": 300}`), &back), "from 0 to 100")
}
