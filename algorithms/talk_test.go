package algorithms_test

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tcpcheck/tcpcheck"
	"github.com/tcpcheck/tcpcheck/conformance"
)

// To rewrite a script's right-hand sides: go run ./cmd/tcpcheck drive --update FILE
func TestScripts(t *testing.T) {
	paths, err := filepath.Glob("testdata/*.talk")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			script, err := conformance.Load(path)
			require.NoError(t, err)
			v, err := tcpcheck.Stock().Variant(script.Variant, script.Settings)
			require.NoError(t, err)
			assert.Empty(t, script.Drive(v))
		})
	}
}
