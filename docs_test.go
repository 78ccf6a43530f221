package tcpcheck_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tcpcheck/tcpcheck/counterexamples"
)

func TestTheReadmesCounterexampleIsTheRealOne(t *testing.T) {
	readme, err := os.ReadFile("README.md")
	require.NoError(t, err)
	run := check(t, "newreno", "no-go-back-n", window(t, 8, "1S")).Counterexample
	assert.Contains(t, string(readme), run.Diagram(counterexamples.Style{}))
}

func TestLinksInTheManualLeadSomewhere(t *testing.T) {
	pages, err := filepath.Glob("docs/*.md")
	require.NoError(t, err)
	link := regexp.MustCompile(`\]\(([^)#:]+)(?:#([^)]*))?\)`)
	for _, page := range append(pages, "README.md") {
		text, err := os.ReadFile(page)
		require.NoError(t, err)
		for _, match := range link.FindAllStringSubmatch(string(text), -1) {
			path := filepath.Join(filepath.Dir(page), match[1])
			if _, err := os.Stat(path); assert.NoError(t, err, page) && match[2] != "" {
				target, _ := os.ReadFile(path)
				assert.Regexp(t, "(?im)^#+ "+strings.ReplaceAll(match[2], "-", "[^a-z]+")+"$", string(target), "%s links to %s", page, match[0])
			}
		}
	}
}
