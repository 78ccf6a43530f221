package audit

import (
	"encoding/json"
	"fmt"
	"io"
)

// JSONWriter writes one document, a connection at a time, so that none has to be kept.
type JSONWriter struct {
	out     io.Writer
	schema  int
	started bool
}

// Ending is what follows the connections.
type Ending struct {
	Summary Summary `json:"summary"`
	Match   *Match  `json:"match,omitempty"`
	// Error says why the results are not whole.
	Error string `json:"error,omitempty"`
}

// NewJSONWriter writes nothing yet.
func NewJSONWriter(out io.Writer, schema int) *JSONWriter {
	return &JSONWriter{out: out, schema: schema}
}

func (w *JSONWriter) opening() string {
	return fmt.Sprintf("{\n  \"schema\": %d,\n  \"connections\": [", w.schema)
}

// Add writes a connection.
func (w *JSONWriter) Add(c Connection) error {
	text, err := json.MarshalIndent(c, "    ", "  ")
	if err != nil {
		return err
	}
	before := ","
	if !w.started {
		before, w.started = w.opening(), true
	}
	_, err = fmt.Fprintf(w.out, "%s\n    %s", before, text)
	return err
}

// End closes the document.
func (w *JSONWriter) End(ending Ending) error {
	text, err := json.MarshalIndent(ending, "", "  ")
	if err != nil {
		return err
	}
	before := "\n  "
	if !w.started {
		before = w.opening()
	}
	_, err = fmt.Fprintf(w.out, "%s],%s\n", before, text[1:]) // the ending's keys join the open object
	return err
}
