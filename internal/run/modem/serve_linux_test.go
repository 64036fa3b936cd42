package modem

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"strings"
	"sync"
	"syscall"
	"testing"

	"github.com/creack/pty"
	"golang.org/x/sys/unix"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/dev/testkit"
	"github.com/vfdemu/vfdemu/internal/emulator"
	"github.com/vfdemu/vfdemu/internal/emulator/setup"
	"github.com/vfdemu/vfdemu/internal/live"
	"github.com/vfdemu/vfdemu/internal/script"
)

const (
	inputs    = unix.TIOCM_DSR | unix.TIOCM_CTS
	toPrinter = "\x1b=\x01"
)

// till makes calls on a display's pty, from the thread that has the filter.
type till struct {
	*os.File
	t      *testing.T
	loop   *live.Loop
	fd     int
	thread int
	calls  chan func()
	stop   func()
}

func openTill(t *testing.T, settings device.Settings, pace bool) *till {
	peripherals, err := emulator.Open(setup.Setup{Settings: settings})
	testkit.Must(t, err)
	host, err := live.Ports{}.Open(peripherals.Line, true)
	testkit.Must(t, err)
	loop, err := live.New(live.Options{Peripherals: peripherals, Host: host, Pace: pace})
	testkit.Must(t, err)
	running, end := context.WithCancel(context.Background())
	var tasks sync.WaitGroup
	tasks.Go(func() { loop.Run(running) })
	file, err := os.OpenFile(host.Name(), os.O_RDWR|unix.O_NOCTTY, 0)
	testkit.Must(t, err)
	t.Cleanup(func() {
		end()
		tasks.Wait()
		testkit.Must(t, errors.Join(file.Close(), host.Close(), peripherals.Close()))
	})

	p := &till{File: file, t: t, loop: loop, fd: int(file.Fd()), calls: make(chan func())}
	served := make(chan error, 1)
	var stop func()
	go func() {
		var err error
		stop, err = Of(loop, func(text string) { t.Error(text) }).Serve(func() error {
			for call := range p.calls {
				call()
			}
			return nil
		})
		served <- err
	}()
	select {
	case err := <-served:
		t.Skip(err)
	case p.calls <- func() {}:
	}
	p.stop = sync.OnceFunc(func() {
		close(p.calls)
		testkit.Must(t, <-served)
		stop()
	})
	t.Cleanup(p.stop)
	testkit.Must(t, <-p.begin(func() error { p.thread = unix.Gettid(); return nil }))
	return p
}

func (p *till) begin(call func() error) <-chan error {
	result := make(chan error, 1)
	p.calls <- func() { result <- call() }
	return result
}

func (p *till) ioctl(request uint, value int) <-chan error {
	return p.begin(func() error { return unix.IoctlSetInt(p.fd, request, value) })
}

func (p *till) lines() (bits int) {
	testkit.Must(p.t, <-p.begin(func() (err error) { bits, err = unix.IoctlGetInt(p.fd, unix.TIOCMGET); return err }))
	return bits
}

func (p *till) received() int { return int(p.loop.View().Received) }

func TestTheProgramsOwnLinesReadBack(t *testing.T) {
	p := openTill(t, device.Settings{}, false)
	testkit.Equal(t, "the lines at first", p.lines(), inputs|outputs)
	for _, c := range []struct {
		request    uint
		bits, want int
	}{
		{unix.TIOCMBIC, unix.TIOCM_DTR, unix.TIOCM_RTS}, {unix.TIOCMSET, unix.TIOCM_RI, 0},
		{unix.TIOCMBIS, unix.TIOCM_DTR, unix.TIOCM_DTR}, {unix.TIOCMBIS, unix.TIOCM_RTS, outputs}, {unix.TIOCMBIC, inputs, outputs},
	} {
		testkit.Must(t, <-p.begin(func() error { return unix.IoctlSetPointerInt(p.fd, c.request, c.bits) }))
		testkit.Equal(t, "the lines", p.lines(), inputs|c.want)
	}
}

func TestAnOpenRaisesTheProgramsLines(t *testing.T) {
	p := openTill(t, device.Settings{}, false)
	lower := func(bits int) {
		testkit.Must(t, <-p.begin(func() error { return unix.IoctlSetPointerInt(p.fd, unix.TIOCMBIC, bits) }))
	}
	reopen := func() {
		file, err := os.OpenFile(p.Name(), os.O_RDWR|unix.O_NOCTTY, 0)
		testkit.Must(t, err)
		testkit.Must(t, file.Close())
	}
	lower(unix.TIOCM_DTR)
	reopen()
	testkit.Equal(t, "the lines", p.lines(), inputs|outputs)
	lower(unix.TIOCM_DTR)
	reopen()
	lower(unix.TIOCM_RTS)
	testkit.Equal(t, "the lines", p.lines(), inputs|unix.TIOCM_DTR)
}

func TestAProgramThatDiesWithItsParentLives(t *testing.T) {
	p := openTill(t, device.Settings{}, false)
	for range 10 {
		cmd := exec.Command("sleep", "0.02")
		cmd.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
		stop, err := Of(p.loop, func(text string) { t.Error(text) }).Serve(cmd.Start)
		testkit.Must(t, err)
		err = cmd.Wait()
		stop()
		testkit.Must(t, err)
	}
}

func TestLinesAreNeverStale(t *testing.T) {
	p := openTill(t, device.Settings{Emulation: "epson"}, false)
	for i := range 200 {
		testkit.Write(t, p, strings.Repeat("x", i*997%9000)+"\x1fv"+string(rune(i%2)))
		for range 3 { // the last is answered from memory
			testkit.Equal(t, "DSR is low", p.lines()&unix.TIOCM_DSR == 0, i%2 == 1)
		}
	}
	for i := range 200 {
		testkit.Must(t, p.loop.Do(script.Step{Kind: []script.Kind{script.PrinterReady, script.PrinterBusy}[i%2]}))
		for range 3 {
			testkit.Equal(t, "CTS is low", p.lines()&unix.TIOCM_CTS == 0, i%2 == 1)
		}
	}
}

func TestLinesWorkWhereAContainerForbidsDirectCopies(t *testing.T) {
	forbidden := func(int, []unix.Iovec, []unix.RemoteIovec, uint) (int, error) { return -1, unix.EPERM }
	from, to := fromCaller, toCaller
	t.Cleanup(func() { fromCaller, toCaller = from, to })
	fromCaller.direct, toCaller.direct = forbidden, forbidden
	TestTheProgramsOwnLinesReadBack(t)
	TestBadCallsFailAsOnARealPort(t)
}

func TestBadCallsFailAsOnARealPort(t *testing.T) {
	p := openTill(t, device.Settings{}, false)
	testkit.Equal[error](t, "reading to nowhere", <-p.ioctl(unix.TIOCMGET, 0), unix.EFAULT)
	testkit.Equal[error](t, "setting from nowhere", <-p.ioctl(unix.TIOCMSET, 0), unix.EFAULT)
	testkit.Equal[error](t, "a flush of nothing known", <-p.ioctl(unix.TCFLSH, 9), unix.EINVAL)
}

func TestOtherTerminalsAreUntouched(t *testing.T) {
	p := openTill(t, device.Settings{}, false)
	master, slave, err := pty.Open()
	testkit.Must(t, err)
	defer func() { _, _ = slave.Close(), master.Close() }()
	p.fd = int(slave.Fd())
	testkit.Equal[error](t, "reading its lines", <-p.ioctl(unix.TIOCMGET, 0), unix.ENOTTY)
	testkit.Must(t, <-p.ioctl(unix.TCSBRK, 1))
}

func TestADrainOrFlushWaitsForTheLine(t *testing.T) {
	p := openTill(t, device.Settings{}, true)
	for i, call := range [][2]int{{unix.TCSBRK, 1}, {unix.TCFLSH, unix.TCOFLUSH}, {unix.TCFLSH, unix.TCIOFLUSH}} {
		testkit.Write(t, p, strings.Repeat("x", 20))
		testkit.Must(t, <-p.ioctl(uint(call[0]), call[1]))
		testkit.Equal(t, "the bytes received", p.received(), 20*(i+1))
	}
}

func TestASlowLineDelaysOnlyADrainAndASignalEndsThat(t *testing.T) {
	for name, c := range map[string]struct {
		settings device.Settings
		pace     bool
	}{"pace": {pace: true}, "a slow printer": {settings: device.Settings{PrinterBaud: 300}}} {
		t.Run(name, func(t *testing.T) {
			p := openTill(t, c.settings, c.pace)
			const size = 60_000 // a minute's worth, or more
			testkit.Write(t, p, toPrinter+strings.Repeat("x", size))
			p.lines()
			drained := p.ioctl(unix.TCSBRK, 1)
			testkit.Eventually(t, "the drain's end", func() bool {
				testkit.Must(t, unix.Tgkill(os.Getpid(), p.thread, unix.SIGWINCH))
				return len(drained) > 0
			})
			testkit.Equal[error](t, "the drain's error", <-drained, unix.EINTR)
			testkit.Equal(t, "bytes are still on their way", p.received() < size, true)
		})
	}
}

func TestABusyPrinterHoldsUpNoDrainAndLosesNothing(t *testing.T) {
	for _, pace := range []bool{false, true} {
		p := openTill(t, device.Settings{PrinterBusy: true, Baud: 38400}, pace)
		const size = 600
		testkit.Write(t, p, toPrinter+strings.Repeat("x", size))
		testkit.Must(t, errors.Join(<-p.ioctl(unix.TCSBRK, 1), <-p.ioctl(unix.TCFLSH, unix.TCIOFLUSH)))
		testkit.Equal(t, "the lines", p.lines(), outputs)

		changed := p.ioctl(unix.TIOCMIWAIT, unix.TIOCM_CTS)
		// Only a change after the call has begun counts, and that moment is not known.
		for i := 0; len(changed) == 0; i++ {
			testkit.Must(t, p.loop.Do(script.Step{Kind: []script.Kind{script.PrinterReady, script.PrinterBusy}[i%2]}))
		}
		testkit.Must(t, errors.Join(<-changed, p.loop.Do(script.Step{Kind: script.PrinterReady}), <-p.ioctl(unix.TCSBRK, 1)))
		testkit.Equal(t, "the bytes received", p.received(), len(toPrinter)+size)
	}
}

func TestOnlyTheProgramLosesSetuid(t *testing.T) {
	p := openTill(t, device.Settings{}, false)
	flag := func() string {
		out, _ := exec.Command("grep", "NoNewPrivs", "/proc/self/status").Output()
		return string(out)
	}
	before, inside := flag(), ""
	testkit.Must(t, <-p.begin(func() error { inside = flag(); return nil }))
	p.stop()
	testkit.Equal(t, "the program's flag", inside, "NoNewPrivs:\t1\n")
	testkit.Equal(t, "the flag of what we start later", flag(), before)
}
