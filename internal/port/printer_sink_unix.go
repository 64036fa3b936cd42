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
		return deviceSink{plainSink{patientFile{file, untranslate(file)}}, file}, nil
	}
	_ = file.Close()
	return nil, errors.New("it is not a FIFO or a device")
}

// deviceSink is a device that we only write to, such as /dev/usb/lp0 or a tty.
type deviceSink struct {
	plainSink
	file *os.File
}

func (s deviceSink) awaitHangUp() bool {
	awaitReset(s.file)
	return hasBroken(s.file)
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

func (s fifoSink) held() int { return queueLength(s.file, inputLength) }

// mayHaveLost is false, since abandon counts all that was not read.
func (fifoSink) mayHaveLost() bool { return false }

// abandon counts what is in the pipe only if no reader is left to take it.
func (s fifoSink) abandon() (n int) {
	if hasBroken(s.file) {
		n = s.held()
	}
	_ = s.Close()
	return n
}
