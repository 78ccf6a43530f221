package yamlfile

import (
	"fmt"
	"strconv"
)

// Float reads a number within a range.
func Float(into *float64, least, most float64) func(Value) error {
	return func(v Value) error {
		n, err := strconv.ParseFloat(v.node.Value, 64)
		if err != nil || !v.IsScalar() || !(least <= n && n <= most) {
			return v.mustBe(fmt.Sprintf("a number from %g to %g", least, most))
		}
		*into = n
		return nil
	}
}

// Parsed reads a scalar with a parser of the caller's. what describes the texts that it accepts.
func Parsed[T any](into *T, what string, parse func(string) (T, bool)) func(Value) error {
	return func(v Value) error {
		parsed, ok := parse(v.node.Value)
		if !ok || !v.IsScalar() {
			return v.mustBe(what)
		}
		*into = parsed
		return nil
	}
}
