package main

import (
	"io"
	"strings"
	"testing"
)

// What needs Python is tested in .ci/, so that these tests need Go alone.
func TestNotebookCommandsRefuseBeforeInstalling(t *testing.T) {
	t.Setenv("BOARDING_ROOT", "")
	refuses := func(call, cause string) {
		t.Helper()
		err := execute(t.Context(), strings.Fields(call), &console{Stdout: io.Discard, Stderr: io.Discard})
		if err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: got %v, want %q", call, err, cause)
		}
	}
	refuses("lab --kernel python", "--kernel")
	refuses("lab --port 70000", "--port")
	refuses("run --effort huge --out out", "--effort")
	refuses("run missing.ipynb --out out", "missing.ipynb")
	refuses("run main.go --in-place", "not a notebook")

	t.Chdir(t.TempDir())
	refuses("lab", "need a checkout")
	refuses("run --out out", "need a checkout")
}
