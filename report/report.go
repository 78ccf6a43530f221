// Package report writes the results of searches for people and for programs.
package report

import (
	"encoding/json"
	"io"

	"github.com/tcpcheck/tcpcheck"
)

// Schema is the version of the JSON that this program writes.
const Schema = 1

// Report is the results of one command.
type Report struct {
	Schema  int               `json:"schema"`
	Results []tcpcheck.Result `json:"results"`
}

// JSON writes the results as one object.
func JSON(w io.Writer, results []tcpcheck.Result) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(Report{Schema, append([]tcpcheck.Result{}, results...)})
}
