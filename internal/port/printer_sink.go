package port

import (
	"context"
	"errors"
	"io"
	"time"
)

// sink is one connection to a printer. If it is an io.Reader too, it gives
// status bytes.
type sink interface {
	// Write may block, and may take only a part of p without an error.
	io.Writer
	// held counts the written bytes that the printer is known not to have yet.
	held() int
	// abandon interrupts Write and Read, closes the sink, and returns how many
	// of the last bytes written will never arrive.
	abandon() int
}

// handshaker is a sink that can tell when its printer is busy.
type handshaker interface {
	// watch reports each change until the sink is abandoned or fails.
	watch(setBusy func(bool)) error
}

// writeOnly is a sink that we do not read, so that no read would show its end.
type writeOnly interface {
	// awaitHangUp says whether the printer went away. It returns false once the
	// sink is abandoned, or at once if that cannot be watched for.
	awaitHangUp() bool
}

// accountable is a sink that can tell whether bytes which it sent were lost. Of
// any other, we know only how soon after a write it failed.
type accountable interface {
	// mayHaveLost may be called once the sink is abandoned.
	mayHaveLost() bool
}

// plainSink knows nothing of what becomes of its bytes.
type plainSink struct{ io.WriteCloser }

func (plainSink) held() int { return 0 }

func (s plainSink) abandon() int {
	_ = s.Close()
	return 0
}

// tcpSink is a network printer.
type tcpSink struct {
	*trackedConn
	inDoubt bool
}

// Read implements io.Reader. A printer that closes its sending side only has no
// more status to give. One that has gone resets the connection at the next write,
// and what it did not acknowledge is sent again.
func (s *tcpSink) Read(p []byte) (int, error) {
	n, err := s.trackedConn.Read(p)
	if errors.Is(err, io.EOF) {
		awaitReset(s)
	}
	return n, err
}

// finish gives the printer until patience after the last write to show, by a
// reset, that it has not read everything.
func (s *tcpSink) finish(patience time.Duration) {
	_, lastWrite := s.progress()
	s.hangUp(patience - min(patience, time.Since(lastWrite)))
}

func (s *tcpSink) abandon() (unsent int) {
	unsent, s.inDoubt = s.release()
	return unsent
}

func (s *tcpSink) mayHaveLost() bool { return s.inDoubt }

// modemPoll is how often a serial printer's lines are read. The serial library
// has no way to wait for them.
const modemPoll = 20 * time.Millisecond

func openSerialPrinter(name string, line Line, open opener) (Printer, error) {
	connect := func(context.Context) (sink, error) {
		dev, err := open(line)
		if err != nil {
			return nil, err
		}
		if _, err := dev.modemLines(); err != nil {
			return dev, nil // it has none, as a pty
		}
		bytesPerSecond := line.OrDefault().Baud / 10
		step := max(1, bytesPerSecond/int(time.Second/modemPoll))
		return &modemSink{serialDevice: dev, step: step, gone: make(chan struct{})}, nil
	}
	first, err := connect(context.Background())
	if err != nil {
		return nil, deviceError(name, err)
	}
	port := printerPort{
		name: "serial:" + name,
		path: name,
		fix:  "Check its power and paper, and that the cable carries its ready signal to DSR or CTS",
		open: connect,
	}
	return startSpool(port, first, nil), nil
}

// modemSink is a serial printer on a port with modem lines.
type modemSink struct {
	*serialDevice
	step int // as many bytes as travel between two looks at the lines
	gone chan struct{}
}

// Write keeps the driver's buffer short, so that little is sent after the
// printer says that it is busy.
func (s *modemSink) Write(p []byte) (int, error) {
	n, err := s.serialDevice.Write(p[:min(len(p), s.step)])
	if err == nil {
		err = s.Drain()
	}
	return n, err
}

// watch heeds a line only once it has been seen on, since many cables wire
// just one of the two.
func (s *modemSink) watch(setBusy func(bool)) error {
	var hasDSR, hasCTS bool
	for {
		bits, err := s.modemLines()
		if err != nil {
			return err
		}
		hasDSR = hasDSR || bits.DSR
		hasCTS = hasCTS || bits.CTS
		neverReady := !hasDSR && !hasCTS
		hasFallen := bits.DSR != hasDSR || bits.CTS != hasCTS
		setBusy(neverReady || hasFallen)
		if closedWithin(modemPoll, s.gone) {
			return nil
		}
	}
}

func (s *modemSink) abandon() int {
	close(s.gone)
	return s.serialDevice.abandon()
}
