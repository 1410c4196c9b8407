package main

import (
	"regexp"
	"testing"
)

// withoutSources cuts out of a JSON result the list of the book's files, which it must have.
func withoutSources(t *testing.T, result string) string {
	t.Helper()
	rest := regexp.MustCompile(`,\s*"sources": ?\[[^\]]*\]`).ReplaceAllString(result, "")
	if rest == result {
		t.Error("the result lists no source")
	}
	return rest
}
