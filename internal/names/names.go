// Package names looks up what users type, whatever its letter case.
package names

import (
	"fmt"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Find returns the position of name in known. The error says what kind of name it should be, and what would be right.
func Find(kind, name string, known []string) (int, error) {
	nearest, distance := "", len(name)/3+2
	for i, candidate := range known {
		if strings.EqualFold(candidate, name) {
			return i, nil
		}
		if len(name) > 2*len(candidate)+4 {
			continue
		}
		if d := levenshtein.ComputeDistance(strings.ToLower(name), strings.ToLower(candidate)); d < distance {
			nearest, distance = candidate, d
		}
	}
	if nearest != "" {
		return 0, fmt.Errorf("unknown %s %q; did you mean %q?", kind, name, nearest)
	}
	return 0, fmt.Errorf("unknown %s %q; choose from %s", kind, name, strings.Join(known, ", "))
}

// Pick is Find for a list of things that have names.
func Pick[T any](kind, name string, things []T, nameOf func(T) string) (T, error) {
	known := make([]string, len(things))
	for i, thing := range things {
		known[i] = nameOf(thing)
	}
	i, err := Find(kind, name, known)
	if err != nil {
		var none T
		return none, err
	}
	return things[i], nil
}
