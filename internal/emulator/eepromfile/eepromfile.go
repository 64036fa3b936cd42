// Package eepromfile keeps an EEPROM in a file: locked against other displays, and
// saved in the background.
package eepromfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"runtime"
	"sync"

	"github.com/gofrs/flock"

	"github.com/vfdemu/vfdemu/eeprom"
	"github.com/vfdemu/vfdemu/internal/format/atomicfile"
)

// Read returns the content of an EEPROM file. A missing file is blank.
func Read(path string) (eeprom.Image, error) {
	image, err := read(path)
	if err != nil {
		return image, fmt.Errorf("cannot use EEPROM file %s: %w. "+
			"The file is untouched: mend it, delete it, or name another", path, atomicfile.Cause(err))
	}
	return image, nil
}

func read(path string) (eeprom.Image, error) {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return eeprom.Image{}, nil
	case err != nil:
		return eeprom.Image{}, err
	case !info.Mode().IsRegular():
		return eeprom.Image{}, errors.New("it is not a regular file")
	}
	file, err := os.Open(path)
	if err != nil {
		return eeprom.Image{}, err
	}
	defer func() { _ = file.Close() }()
	return eeprom.Decode(file)
}

// File is an EEPROM file that one display owns.
type File struct {
	path   string
	lock   *flock.Flock // nil while the folder takes no lock file
	own    *flock.Flock // on the file itself, or nil
	wake   chan struct{}
	saving sync.WaitGroup
	faults chan error
	close  func() error // finish, once

	mu     sync.Mutex
	image  eeprom.Image
	dirty  bool
	closed bool
}

var errTaken = errors.New("another display is using it: stop that one, or give each its own file")

// Open locks and reads an EEPROM file. One that cannot be written still opens,
// and its saves fail.
func Open(path string) (*File, eeprom.Image, error) {
	f := &File{path: path, wake: make(chan struct{}, 1), faults: make(chan error, 1)}
	if err := f.take(); errors.Is(err, errTaken) {
		f.release()
		return nil, eeprom.Image{}, fmt.Errorf("cannot use EEPROM file %s: %w", path, err)
	}
	image, err := Read(path)
	if err != nil {
		f.release()
		return nil, image, err
	}
	f.close = sync.OnceValue(f.finish)
	f.saving.Go(f.run)
	return f, image, nil
}

// take locks a file beside ours, since saving mostly replaces ours. It locks ours
// too, for a display that knows it by a hard link or a mount, and for a folder
// that takes no lock file. Its only error is errTaken: a file that cannot be
// locked may yet be saved.
func (f *File) take() error {
	if errors.Is(f.lockBeside(), errTaken) {
		return errTaken
	}
	// On Windows the lock would shut out our own saves.
	if f.own != nil || runtime.GOOS == "windows" {
		return nil
	}
	if info, err := os.Stat(f.path); err != nil || !info.Mode().IsRegular() {
		return nil
	}
	// Displays may share a file that they cannot write.
	own := flock.New(f.path, flock.SetFlag(os.O_RDWR))
	if ok, err := own.TryLock(); ok {
		f.own = own
	} else if err == nil {
		return errTaken
	}
	return nil
}

func (f *File) lockBeside() error {
	for f.lock == nil {
		lock := flock.New(atomicfile.Beside(atomicfile.Resolve(f.path), "lock"), flock.SetPermissions(0o644))
		if ok, err := lock.TryLock(); err != nil {
			return err
		} else if !ok {
			return errTaken
		}
		// Its last owner may have removed it just as we opened it.
		held, heldErr := lock.Stat()
		named, namedErr := os.Stat(lock.Path())
		if heldErr == nil && namedErr == nil && os.SameFile(held, named) {
			f.lock = lock
		} else if err := errors.Join(lock.Close(), heldErr); err != nil {
			return err
		}
	}
	return nil
}

func (f *File) release() {
	if f.own != nil {
		_ = f.own.Close()
	}
	if f.lock == nil {
		return
	}
	atomicfile.Unlock(f.lock.Path(), f.lock)
}

// Save returns at once. Of saves that outrun the disk, the last is written.
func (f *File) Save(image *eeprom.Image) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.closed {
		return
	}
	f.image, f.dirty = *image, true
	select {
	case f.wake <- struct{}{}:
	default:
	}
}

// Faults gives the first of each run of failed saves.
func (f *File) Faults() <-chan error { return f.faults }

func (f *File) run() {
	failing := false
	for range f.wake {
		err := f.write()
		if err != nil && !failing {
			select {
			case f.faults <- err:
			default:
			}
		}
		failing = err != nil
	}
}

func (f *File) write() error {
	f.mu.Lock()
	image, dirty := f.image, f.dirty
	f.dirty = false
	f.mu.Unlock()
	if !dirty {
		return nil
	}
	err := f.take()
	if err == nil {
		err = atomicfile.Replace(f.path, "", func(w io.Writer) error {
			_, err := w.Write(image.Encode())
			return err
		})
	}
	if err == nil {
		return nil
	}
	f.mu.Lock()
	f.dirty = true
	f.mu.Unlock()
	return fmt.Errorf("cannot save EEPROM file %s: %w. "+
		"Check that it is writable, that its folder exists, and that the disk has room",
		f.path, atomicfile.Cause(err))
}

// Close writes the last save, and unlocks the file. It may be called while the
// display still runs, and later saves are then dropped.
func (f *File) Close() error { return f.close() }

func (f *File) finish() error {
	f.mu.Lock()
	f.closed = true
	close(f.wake)
	f.mu.Unlock()
	f.saving.Wait()
	defer f.release()
	return f.write()
}
