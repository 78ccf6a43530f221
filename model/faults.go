package model

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// Fault is a kind of thing that goes wrong.
type Fault uint8

const (
	// Loss drops a data packet.
	Loss Fault = iota
	// AckLoss drops an ACK.
	AckLoss
	// Spike lets a retransmission or probe timer go off while something is still under way.
	Spike
	// Reorder holds a data packet back, so that later ones overtake it.
	Reorder
	// Duplicate makes a data packet arrive twice.
	Duplicate
	// AckReorder holds an ACK back, so that later ones overtake it.
	AckReorder
	// Renege makes the receiver discard all that it holds out of order, after it has SACKed it.
	Renege
	// Mark sets ECN's "congestion experienced" on a data packet.
	Mark
	// SendFailure makes the sender's own host refuse packets for one step.
	SendFailure
	// PeerData is a data segment from the peer. It carries an ACK, which is no duplicate even if it repeats the last.
	PeerData
)

// MaxFaults is the largest budget for one kind of fault.
const MaxFaults = 100

type faultName struct{ one, many, flag, letter string }

var faultNames = [...]faultName{
	Loss:        {"loss", "losses", "losses", "L"},
	AckLoss:     {"lost ACK", "lost ACKs", "ack-losses", "A"},
	Spike:       {"spike", "spikes", "spikes", "S"},
	Reorder:     {"reordered packet", "reordered packets", "reorders", "R"},
	Duplicate:   {"duplicated packet", "duplicated packets", "duplicates", "D"},
	AckReorder:  {"reordered ACK", "reordered ACKs", "ack-reorders", "AR"},
	Renege:      {"renege", "reneges", "reneges", "RN"},
	Mark:        {"ECN mark", "ECN marks", "ecn-marks", "E"},
	SendFailure: {"failed send", "failed sends", "send-failures", "F"},
	PeerData:    {"segment from the peer", "segments from the peer", "peer-data", "P"},
}

// FaultKinds lists every kind.
func FaultKinds() []Fault {
	kinds := make([]Fault, len(faultNames))
	for i := range kinds {
		kinds[i] = Fault(i)
	}
	return kinds
}

// String is the name of the fault's flag and JSON key.
func (f Fault) String() string { return faultNames[f].flag }

// Faults counts faults by kind, as a budget or as what was spent: Faults{Loss: 2, Spike: 1}.
type Faults [16]uint8

// Total adds up all kinds.
func (f Faults) Total() int {
	total := 0
	for _, n := range f {
		total += int(n)
	}
	return total
}

// Within reports whether f is at most budget in every kind.
func (f Faults) Within(budget Faults) bool {
	for kind, n := range f {
		if n > budget[kind] {
			return false
		}
	}
	return true
}

// String spells the faults out: "2 losses, 1 spike".
func (f Faults) String() string {
	var parts []string
	for kind, names := range faultNames {
		if f[kind] == 1 {
			parts = append(parts, "1 "+names.one)
		} else if f[kind] > 1 {
			parts = append(parts, fmt.Sprintf("%d %s", f[kind], names.many))
		}
	}
	if len(parts) == 0 {
		return "no fault"
	}
	return strings.Join(parts, ", ")
}

// Short is the form for tables: "2L+1S", or "0".
func (f Faults) Short() string {
	var parts []string
	for kind, names := range faultNames {
		if f[kind] > 0 {
			parts = append(parts, fmt.Sprintf("%d%s", f[kind], names.letter))
		}
	}
	if len(parts) == 0 {
		return "0"
	}
	return strings.Join(parts, "+")
}

// ParseFaults reads [Faults.Short].
func ParseFaults(short string) (Faults, error) {
	var f Faults
	if short == "0" {
		return f, nil
	}
	for part := range strings.SplitSeq(short, "+") {
		letter := strings.TrimLeft(part, "0123456789")
		count, err := strconv.Atoi(strings.TrimSuffix(part, letter))
		kind := slices.IndexFunc(faultNames[:], func(n faultName) bool { return n.letter == letter })
		if err != nil || kind < 0 {
			return f, fmt.Errorf("%q is not a mix of faults such as 2L+1S", short)
		}
		if err := f.Set(faultNames[kind].flag, count); err != nil {
			return f, err
		}
	}
	return f, nil
}

// Counts maps the flag of each kind that occurs to its count.
func (f Faults) Counts() map[string]int {
	counts := map[string]int{}
	for kind, names := range faultNames {
		if f[kind] > 0 {
			counts[names.flag] = int(f[kind])
		}
	}
	return counts
}

// Set sets the count of the kind that has this flag.
func (f *Faults) Set(flag string, count int) error {
	var flags []string
	for kind, names := range faultNames {
		if flags = append(flags, names.flag); names.flag != flag {
			continue
		}
		if count < 0 || count > MaxFaults {
			return fmt.Errorf("%s must be from 0 to %d, not %d", flag, MaxFaults, count)
		}
		f[kind] = uint8(count)
		return nil
	}
	return fmt.Errorf("%q is not a kind of fault; the kinds are %s", flag, strings.Join(flags, ", "))
}

// SetText sets a count as a user writes it.
func (f *Faults) SetText(kind Fault, count string) error {
	n, err := strconv.Atoi(count)
	if err != nil {
		return fmt.Errorf("%v must be a whole number, not %q", kind, count)
	}
	return f.Set(kind.String(), n)
}

// MarshalJSON writes [Faults.Counts].
func (f Faults) MarshalJSON() ([]byte, error) { return json.Marshal(f.Counts()) }

// UnmarshalJSON reads what MarshalJSON writes.
func (f *Faults) UnmarshalJSON(data []byte) error {
	var counts map[string]int
	if err := json.Unmarshal(data, &counts); err != nil {
		return err
	}
	*f = Faults{}
	for _, flag := range slices.Sorted(maps.Keys(counts)) {
		if err := f.Set(flag, counts[flag]); err != nil {
			return err
		}
	}
	return nil
}
