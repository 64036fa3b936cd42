package render

import (
	"errors"
	"os"
	"os/signal"
	"sync"
	"syscall"
	"time"

	"github.com/vfdemu/vfdemu/internal/emulator"
	"github.com/vfdemu/vfdemu/internal/emulator/setup"
	"github.com/vfdemu/vfdemu/internal/format/atomicfile"
)

// Guarded opens the display of s for work, and closes it. If s or the caller
// makes files, a signal first removes the temporary ones, with links and locks,
// and then ends the process as it would have.
func Guarded(s setup.Setup, makesFiles bool, report func(string), work func(*emulator.Emulator) error) error {
	guard := makesFiles || s.EEPROM != "" || s.Printer != "" // other runs should not pay for it
	stops := make(chan os.Signal, 1)
	if guard {
		for _, stop := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
			if !signal.Ignored(stop) { // as by nohup
				signal.Notify(stops, stop)
			}
		}
		// A reader that leaves then gives an error, and we close in good order.
		pipes := make(chan os.Signal, 1)
		signal.Notify(pipes, syscall.SIGPIPE)
		defer signal.Stop(pipes)
	}
	display, err := emulator.OpenOffline(s, report)
	if guard {
		// The work may be blocked on its input or output, so it is not asked to stop.
		var watcher sync.WaitGroup
		watcher.Go(func() {
			if stop, ok := <-stops; ok {
				die(stop, display, report)
			}
		})
		defer func() {
			signal.Stop(stops)
			close(stops)
			watcher.Wait()
		}()
	}
	if err != nil {
		return err
	}
	return errors.Join(work(display.Emulator), display.Close())
}

// die ends the process by the signal, so that a shell's loop ends too.
func die(stop os.Signal, display *emulator.Offline, report func(string)) {
	signal.Reset(stop) // a second one need not wait for a slow disk
	if display != nil {
		if err := display.Abort(); err != nil {
			report(err.Error())
		}
	}
	atomicfile.Abandon()
	if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(stop) == nil {
		time.Sleep(time.Second)
	}
	number, _ := stop.(syscall.Signal)
	os.Exit(128 + int(number)) // Windows cannot send one
}
