//go:build !linux && !darwin

package display

import "os"

func openPipe(path string) (*os.File, error) {
	return os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
}

func awaitRead(*os.File) error { return nil }

func awaitPrinted() {}
