package audit_test

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tcpcheck/tcpcheck/conformance"
	"github.com/tcpcheck/tcpcheck/conformance/audit"
	"github.com/tcpcheck/tcpcheck/model"
)

// sharedFolder finds captures that are no part of the project.
func sharedFolder(t *testing.T, name string) string {
	folder := filepath.Join(cmp.Or(os.Getenv("TCPCHECK_SHARED"), "../../../shared"), name)
	if _, err := os.Stat(folder); err != nil {
		t.Skipf("the captures are not in %s; set TCPCHECK_SHARED to the folder that has %s", folder, name)
	}
	return folder
}

func readFile(t *testing.T, path string) []byte {
	file, err := os.ReadFile(path)
	require.NoError(t, err)
	return file
}

func TestCountsOnPublicCaptures(t *testing.T) {
	folder := sharedFolder(t, "captures")
	for name, want := range map[string]int{
		"long_rtt.dmp.gz": 5, "psc.fddi.dmp.gz": 32, "single_byte_rexmit.dmp.gz": 4, "linux_cooked_socket.dmp.gz": 0, "TCP_SACK.cap": 1,
	} {
		_, summary := auditFile(t, readFile(t, filepath.Join(folder, name)))
		assert.Equal(t, want, summary.Retransmissions, name)
		assert.Zero(t, summary.Violations, name)
	}
}

// Each recording of Linux has a script, whose comments say which copies were dropped.
func TestVerdictsOnTheRecordingsOfLinux(t *testing.T) {
	const segmentSize = 1000
	paths, err := filepath.Glob(filepath.Join(sharedFolder(t, "linux"), "*.pcap"))
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	violations, outcomes := map[string][]string{}, map[string]int{}
	for _, path := range paths {
		found, _ := auditFile(t, readFile(t, path))
		require.Len(t, found, 1)
		stem := strings.TrimSuffix(path, ".pcap")
		talk, copies := string(readFile(t, stem+".talk")), map[int64]int{}
		assert.Equal(t, resentIn(t, talk), found[0].Retransmissions, path)
		for _, e := range found[0].Episodes {
			for _, r := range e.Resent {
				segment, needed := r.Seq/segmentSize+1, true
				copies[segment]++
				for nth := 1; nth <= copies[segment]; nth++ {
					needed = needed && strings.Contains(talk, fmt.Sprintf("copy %d of segment %d is dropped", nth, segment))
				}
				truth := map[bool]audit.Verdict{true: audit.Needed, false: audit.Needless}[needed]
				assert.Contains(t, []audit.Verdict{truth, audit.Unknown}, r.Verdict, "%s: frame %d", path, r.Frame)
				outcomes[fmt.Sprint(truth, " called ", r.Verdict)]++
			}
			for _, f := range e.Findings {
				violations[f.Property] = append(violations[f.Property], fmt.Sprint(filepath.Base(stem), " ", f.Frames[0]))
			}
		}
	}
	t.Log(outcomes)
	assert.Equal(t, map[string][]string{
		"no-spurious-fast-retransmit": {"fallback-frto 59", "three-timeouts-frto 36"},
		"no-go-back-n":                {"spike-frto-nodata-sack 13", "spike-frto-nodata 13", "spike-nofrto 13", "three-timeouts-nofrto 15"},
	}, violations)
}

func resentIn(t *testing.T, talk string) (resent int) {
	script, err := conformance.Parse("script", talk)
	require.NoError(t, err)
	var high model.Seq
	for _, line := range script.Lines {
		for _, sent := range line.Want {
			if sent.Start < high {
				resent++
			}
			high = max(high, sent.End)
		}
	}
	return resent
}
