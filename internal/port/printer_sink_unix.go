//go:build unix

package port

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"time"

	"golang.org/x/sys/unix"
)

// openSpecial opens a FIFO or a device, for writing only.
func openSpecial(name string) (sink, error) {
	if err := checkNotStale(name); err != nil {
		return nil, err
	}
	file, err := os.OpenFile(name, os.O_WRONLY|unix.O_NONBLOCK|unix.O_NOCTTY, 0)
	if err != nil {
		return nil, err
	}
	info, err := file.Stat()
	switch {
	case err == nil && info.Mode()&fs.ModeNamedPipe != 0:
		return fifoSink{plainSink{file}, file}, nil
	case err == nil && info.Mode()&fs.ModeDevice != 0:
		return plainSink{patientFile{file, untranslate(file)}}, nil
	}
	_ = file.Close()
	return nil, errors.New("it is not a FIFO or a device")
}

// patientFile waits for a device that the runtime cannot poll, such as /dev/lp0.
type patientFile struct {
	io.WriteCloser
	restore func()
}

// Close implements io.Closer.
func (f patientFile) Close() error {
	f.restore()
	return f.WriteCloser.Close()
}

// Write implements io.Writer.
func (f patientFile) Write(p []byte) (int, error) {
	n, err := f.WriteCloser.Write(p)
	if errors.Is(err, unix.EAGAIN) {
		time.Sleep(roomTime)
		err = nil
	}
	return n, err
}

// fifoSink is a named pipe.
type fifoSink struct {
	plainSink
	file *os.File
}

// mayHaveLost is false, since abandon counts all that was not read.
func (fifoSink) mayHaveLost() bool { return false }

// abandon counts what is in the pipe only if no reader is left to take it.
func (s fifoSink) abandon() (n int) {
	if pollNow(s.file, unix.POLLOUT)&(unix.POLLERR|unix.POLLHUP) != 0 {
		n = queueLength(s.file, inputLength)
	}
	_ = s.Close()
	return n
}
