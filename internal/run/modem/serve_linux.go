package modem

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"runtime"
	"slices"
	"sync"
	"time"

	"golang.org/x/sys/unix"
)

// lookEvery is how often a call that must wait looks at the lines again.
const lookEvery = 2 * time.Millisecond

// outputs are the lines that the program drives.
const outputs = unix.TIOCM_DTR | unix.TIOCM_RTS

// handlers has the requests that we take, and how each is answered on our pty.
// TCSETSW is left out: it discards nothing, and any shell that outlived us would
// miss it.
var handlers = map[uint32]func(*server, *call){
	unix.TIOCMGET:   (*server).getLines,
	unix.TIOCMSET:   setLines(func(_, given uint32) uint32 { return given }),
	unix.TIOCMBIS:   setLines(func(old, given uint32) uint32 { return old | given }),
	unix.TIOCMBIC:   setLines(func(old, given uint32) uint32 { return old &^ given }),
	unix.TIOCMIWAIT: (*server).awaitChange,
	unix.TCSBRK:     (*server).drain, // tcdrain; a break drains too
	unix.TCFLSH:     (*server).flush,
}

type server struct {
	*Port
	listener
	pty    os.FileInfo
	lines  *lineCache
	driven uint32 // the outputs that the program left on
	opens  int    // how often the pty had been opened by then
	denied sync.Once
	waits  sync.WaitGroup // the calls that await has put off
	done   chan struct{}
}

// Serve calls start, and answers for the programs which that starts until stop is
// called. They cannot gain rights through setuid, and after stop, the calls that
// we took fail with ENOSYS.
func (p *Port) Serve(start func() error) (stop func(), err error) {
	s := &server{Port: p, driven: outputs, done: make(chan struct{})}
	if s.pty, err = os.Stat(p.Path); err != nil {
		return nil, err
	}
	if _, err := os.Stat("/proc/self/fd"); err != nil {
		return nil, refusal("/proc is not mounted")
	}
	started := make(chan error)
	go func() {
		// The filter is this thread's alone, and the thread ends with the goroutine.
		runtime.LockOSThread()
		var err error
		stop, err = s.begin(start)
		started <- err
		if err == nil {
			// A program may have asked to be killed when its parent dies, and to the
			// kernel its parent is this thread.
			<-s.done
		}
	}()
	err = <-started
	return stop, err
}

// begin puts this thread under the filter, and calls start on it.
func (s *server) begin(start func() error) (stop func(), err error) {
	stop, err = s.open()
	if err != nil {
		return nil, err
	}
	err = probe()
	if err == nil {
		err = start()
	}
	if err != nil {
		stop()
		return nil, err
	}
	return stop, nil
}

// open installs the filter, and answers its calls until stop.
func (s *server) open() (stop func(), err error) {
	s.listener, err = listen(slices.Sorted(maps.Keys(handlers)))
	if errors.Is(err, unix.EBUSY) {
		return nil, refusal("a container or another vfdemu already takes this process's system calls, " +
			"and Linux allows only one")
	}
	if err != nil {
		return nil, refusal(fmt.Sprintf("the kernel or a container forbids a seccomp listener (%v)", err))
	}
	quit, err := unix.Eventfd(0, unix.EFD_CLOEXEC)
	if err != nil {
		return nil, errors.Join(err, unix.Close(int(s.listener)))
	}
	s.lines = newLineCache(s.Port)
	var serving sync.WaitGroup
	serving.Go(func() {
		// Once it is closed, calls fail and do not hang.
		defer func() { _ = unix.Close(int(s.listener)) }()
		defer s.waits.Wait()
		for c := s.next(quit); c != nil; c = s.next(quit) {
			s.take(c)
		}
	})
	return func() {
		close(s.done)
		_, _ = unix.Write(quit, binary.NativeEndian.AppendUint64(nil, 1))
		serving.Wait()
		s.lines.close()
		_ = unix.Close(quit)
	}, nil
}

// probe checks that a call which is not for us still reaches the kernel.
func probe() error {
	if _, err := unix.IoctlGetInt(-1, unix.TIOCMGET); !errors.Is(err, unix.EBADF) {
		return refusal("it needs Linux 5.5 or later")
	}
	return nil
}

// take answers a call on our pty, and leaves any other to the kernel.
func (s *server) take(c *call) {
	file, err := c.file()
	if err == nil && os.SameFile(file, s.pty) {
		handlers[c.request()](s, c)
		return
	}
	s.tellOfDenial(err)
	s.pass(c)
}

func (s *server) tellOfDenial(err error) {
	if errors.Is(err, fs.ErrPermission) {
		s.denied.Do(func() {
			const cause = "the system does not let us look into one of the program's processes, " +
				"such as a daemon or another user's"
			s.Say(refusal(cause).Error())
		})
	}
}

// finish answers a call after a transfer.
func (s *server) finish(c *call, err error) {
	s.tellOfDenial(err)
	errno, _ := errors.AsType[unix.Errno](err)
	s.answer(c, errno)
}

// inputs returns the lines that the display drives.
func (s *server) inputs() (bits uint32) {
	lines := s.lines.get()
	if lines.DTR {
		bits |= unix.TIOCM_DSR
	}
	if lines.RTS {
		bits |= unix.TIOCM_CTS
	}
	return bits
}

// outputsOn returns the lines that the program drives. As on a real port, each
// open raises both.
func (s *server) outputsOn() uint32 {
	if s.driven != outputs && s.Opens() != s.opens {
		s.driven = outputs
	}
	return s.driven
}

func (s *server) getLines(c *call) {
	bits := s.outputsOn() | s.inputs()
	s.finish(c, s.transfer(c, toCaller, binary.NativeEndian.AppendUint32(nil, bits)))
}

// setLines returns the handler of a request that changes the program's lines.
func setLines(change func(old, given uint32) uint32) func(*server, *call) {
	return func(s *server, c *call) {
		var given [4]byte
		err := s.transfer(c, fromCaller, given[:])
		if err == nil {
			s.driven = change(s.outputsOn(), binary.NativeEndian.Uint32(given[:])) & outputs
			s.opens = s.Opens()
		}
		s.finish(c, err)
	}
}

// awaitChange answers once one of the lines in the call's mask has changed.
func (s *server) awaitChange(c *call) {
	before := s.inputs()
	s.await(c, unix.EINTR, func() bool { return (s.inputs()^before)&c.value() != 0 })
}

func (s *server) sent() bool { return !s.lines.get().Sending }

func (s *server) drain(c *call) { s.await(c, unix.EINTR, s.sent) }

// flush never discards output. What a pty holds would have left a real port by
// now, or a drain has said that it had.
func (s *server) flush(c *call) {
	switch c.value() {
	case unix.TCOFLUSH:
		s.await(c, 0, s.sent)
	case unix.TCIOFLUSH:
		s.await(c, 0, func() bool {
			defer s.DropReplies()
			return s.sent()
		})
	default:
		s.pass(c)
	}
}

// await answers a call once ready says so, or with interrupted if the caller gets
// a signal first. Other calls are answered meanwhile.
func (s *server) await(c *call, interrupted unix.Errno, ready func() bool) {
	if ready() {
		s.answer(c, 0)
		return
	}
	s.waits.Go(func() {
		ticker := time.NewTicker(lookEvery)
		defer ticker.Stop()
		for s.waiting(c) {
			select {
			case <-s.done:
				return
			case <-ticker.C:
			}
			if ready() {
				s.answer(c, 0)
				return
			}
			if c.signalled() {
				s.answer(c, interrupted)
				return
			}
		}
	})
}
