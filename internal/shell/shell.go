// Package shell writes commands for people to paste.
package shell

import (
	"regexp"
	"strings"
)

var safeWord = regexp.MustCompile(`^[\w./=:,+@-]+$`)

// Command joins words so that a POSIX shell reads each as it is.
func Command(words ...string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		if quoted[i] = word; !safeWord.MatchString(word) {
			quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(quoted, " ")
}
