//go:build linux || darwin

package display

import (
	"errors"
	"os"
	"runtime"
	"time"

	"golang.org/x/sys/unix"
)

// patience bounds each wait for the kernel.
var patience = 10 * time.Second

// settle lets the kernel pass on what it has just read from one pipe before
// more comes on the other, which keeps text and figures in order.
const settle = 5 * time.Millisecond

var errNoReader = errors.New("the kernel is not reading")

// openPipe does not block for good on a pipe whose kernel has gone.
func openPipe(path string) (*os.File, error) {
	var fd int
	var err error
	if !poll(patience, func() bool {
		fd, err = unix.Open(path, unix.O_WRONLY|unix.O_APPEND|unix.O_NONBLOCK|unix.O_CLOEXEC, 0)
		return !errors.Is(err, unix.ENXIO) && !errors.Is(err, unix.EINTR)
	}) {
		return nil, errNoReader
	}
	if err == nil {
		err = unix.SetNonblock(fd, false)
	}
	if err != nil {
		return nil, err
	}
	return os.NewFile(uintptr(fd), path), nil
}

func awaitRead(pipe *os.File) error {
	if !isPipe(pipe) {
		return nil
	}
	// macOS counts unread bytes only at a reading end.
	fd, err := unix.Open(pipe.Name(), unix.O_RDONLY|unix.O_NONBLOCK|unix.O_CLOEXEC, 0)
	if err != nil {
		return err
	}
	defer unix.Close(fd)
	if !poll(patience, func() bool { return isEmpty(fd) }) {
		return errNoReader
	}
	time.Sleep(settle)
	return nil
}

// awaitPrinted gives text that the cell has printed a head start.
func awaitPrinted() {
	if isPipe(os.Stdout) {
		poll(20*settle, func() bool { return isEmpty(unix.Stdout) })
		time.Sleep(settle)
	}
}

func isPipe(file *os.File) bool {
	info, err := file.Stat()
	return err == nil && info.Mode()&os.ModeNamedPipe != 0
}

func isEmpty(fd int) bool {
	// x/sys has no name for FIONREAD that both systems share.
	var fionread uint = 0x541b
	if runtime.GOOS == "darwin" {
		fionread = 0x4004667f
	}
	unread, err := unix.IoctlGetInt(fd, fionread)
	return err != nil || unread == 0
}

func poll(limit time.Duration, done func() bool) bool {
	for start := time.Now(); !done(); time.Sleep(time.Millisecond) {
		if time.Since(start) > limit {
			return false
		}
	}
	return true
}
