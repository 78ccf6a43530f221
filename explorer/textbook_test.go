package explorer_test

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tcpcheck/tcpcheck/explorer"
)

func with(state []byte, at int, value byte) []byte {
	state = slices.Clone(state)
	state[at] = value
	return state
}

// hanoi has the peg of each disc, smallest first.
func hanoi(pegs []byte) (next [][]byte) {
	for disc, from := range pegs {
		for _, to := range []byte("abc") {
			if to != from && !bytes.ContainsAny(pegs[:disc], string([]byte{from, to})) {
				next = append(next, with(pegs, disc, to))
			}
		}
	}
	return next
}

// sliding is the 8-puzzle.
func sliding(board []byte) (next [][]byte) {
	gap := bytes.IndexByte(board, ' ')
	for tile := range board {
		if rows, columns := tile/3-gap/3, tile%3-gap%3; rows*rows+columns*columns == 1 {
			next = append(next, with(with(board, gap, board[tile]), tile, ' '))
		}
	}
	return next
}

// jugs pours between jugs of 3 and 5 litres.
func jugs(s []byte) [][]byte {
	small, big := s[0], s[1]
	toBig, toSmall := min(small, 5-big), min(big, 3-small)
	return [][]byte{{3, big}, {small, 5}, {0, big}, {small, 0}, {small - toBig, big + toBig}, {small + toSmall, big - toSmall}}
}

// philosophers think, hold their left fork, or eat.
func philosophers(table []byte) (next [][]byte) {
	for i, doing := range table {
		left, right := table[(i+len(table)-1)%len(table)], table[(i+1)%len(table)]
		switch {
		case doing == 't' && left != 'e':
			next = append(next, with(table, i, 'h'))
		case doing == 'h' && right == 't':
			next = append(next, with(table, i, 'e'))
		case doing == 'e':
			next = append(next, with(table, i, 't'))
		}
	}
	return next
}

func TestTextbookStateCounts(t *testing.T) {
	for name, c := range map[string]struct {
		system graph
		states int64
	}{
		"towers of Hanoi, 3^8":               {puzzle("aaaaaaaa", hanoi, ""), 6561},
		"8-puzzle, 9!/2":                     {puzzle("12345678 ", sliding, ""), 181440},
		"water jugs":                         {puzzle("\x00\x00", jugs, ""), 16},
		"5 philosophers, Pell-Lucas number":  {puzzle("ttttt", philosophers, ""), 82},
		"10 philosophers, Pell-Lucas number": {puzzle("tttttttttt", philosophers, ""), 6726},
	} {
		for _, options := range []explorer.Options{{Workers: 1}, {Workers: 7}, {Workers: 3, Exact: true}} {
			result, err := explorer.Search(t.Context(), c.system.system, explorer.Query{}, options)
			require.NoError(t, err)
			assert.Equal(t, c.states+1, result.States, "%s, and the empty state", name)
			assert.Empty(t, result.Minimal, name)
			assert.Equal(t, options.Exact, result.CollisionChance == 0, name)
		}
	}
}

func TestTextbookShortestSolutions(t *testing.T) {
	for name, c := range map[string]struct {
		system graph
		moves  int
	}{
		"towers of Hanoi, 2^6-1": {puzzle("aaaaaa", hanoi, "cccccc"), 63},
		"the hardest 8-puzzle":   {puzzle("8672543 1", sliding, "12345678 "), 31},
		"four litres":            {puzzle("\x00\x00", jugs, "\x03\x04"), 6},
		"deadlock at the table":  {puzzle("ttttt", philosophers, strings.Repeat("h", 5)), 5},
	} {
		path, err := explorer.Shortest(t.Context(), c.system.system, explorer.Query{}, explorer.Options{})
		require.NoError(t, err)
		assert.Len(t, path, c.moves+1, "%s, and the edge to the start", name)
	}
}
