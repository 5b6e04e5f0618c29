// Package display sends rich output from a cell's program to its notebook
// kernel, as a gob stream on the named pipe that GONB_PIPE names.
package display

import (
	"encoding/gob"
	"fmt"
	"os"
	"sync"
)

const pipeVariable = "GONB_PIPE"

// A Bundle holds one output in several forms, by MIME type. Images are in base64.
type Bundle map[string]string

// message has the field names that the kernel decodes.
type message struct {
	Data      map[string]any
	DisplayID string
}

// The kernel reads one stream, so the pipe is opened once and kept open.
var stream struct {
	sync.Mutex
	file    *os.File
	encoder *gob.Encoder
}

// InNotebook reports whether a kernel runs this program.
func InNotebook() bool { return os.Getenv(pipeVariable) != "" }

// Send adds an output to the cell, or replaces the one sent earlier under the
// same non-empty id. It returns once the kernel has read it, because the kernel
// drops whatever is unread when the program exits.
func Send(id string, bundle Bundle) error {
	stream.Lock()
	defer stream.Unlock()
	if path := os.Getenv(pipeVariable); stream.file == nil || stream.file.Name() != path {
		file, err := openPipe(path)
		if err != nil {
			return fmt.Errorf("cannot open the notebook's pipe %s: %w", path, err)
		}
		stream.file, stream.encoder = file, gob.NewEncoder(file)
	}
	data := make(map[string]any, len(bundle))
	for mime, content := range bundle {
		data[mime] = content
	}
	awaitPrinted()
	err := stream.encoder.Encode(message{data, id})
	if err == nil {
		err = awaitRead(stream.file)
	}
	if err != nil {
		return fmt.Errorf("cannot send output to the notebook: %w", err)
	}
	return nil
}
