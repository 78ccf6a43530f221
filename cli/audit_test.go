package cli_test

import (
	"os"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// A script cannot hold a capture, so these find the recordings of Linux beside them.
func TestAuditOfRecordings(t *testing.T) {
	const folder = "testdata/audit"
	testscript.Run(t, testscript.Params{
		Dir: folder, UpdateScripts: *update,
		Setup: func(env *testscript.Env) error { return os.CopyFS(env.WorkDir, os.DirFS(folder)) },
		Cmds:  map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
	})
}
