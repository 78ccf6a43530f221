package textfile_test

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tcpcheck/tcpcheck/internal/textfile"
)

func TestDecodeReadsWhatEditorsSave(t *testing.T) {
	for _, saved := range []string{
		"a\né", "a\r\né", "a\ré", "\xef\xbb\xbfa\né",
		"\xff\xfea\x00\r\x00\n\x00\xe9\x00", "\xfe\xff\x00a\x00\n\x00\xe9", "a\x00\n\x00\xe9\x00", "\x00a\x00\n\x00\xe9",
	} {
		text, err := textfile.Decode([]byte(saved))
		require.NoError(t, err)
		assert.Equal(t, "a\né", text, "%q", saved)
	}
	_, err := textfile.Decode([]byte("ab\n\xe9"))
	assert.EqualError(t, err, "2: this is not text in UTF-8 or UTF-16")
}

func TestAFailedWriteLeavesTheFileAsItWas(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "file")
	require.NoError(t, textfile.WriteString(path, "old"))
	assert.Error(t, textfile.Write(path, func(w io.Writer) error {
		io.WriteString(w, "half")
		return errors.New("failed")
	}))
	text, err := textfile.Read(path)
	require.NoError(t, err)
	assert.Equal(t, "old", text)
	entries, err := os.ReadDir(folder)
	require.NoError(t, err)
	assert.Len(t, entries, 1)
	assert.ErrorContains(t, textfile.WriteString(filepath.Join(folder, "no", "file"), ""), "cannot write")
}
