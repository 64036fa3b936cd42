package script

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"

	"github.com/gofrs/flock"

	"github.com/vfdemu/vfdemu/internal/format/atomicfile"
)

// Stamp is the digest of a file's content. The zero Stamp stands for no file.
type Stamp [sha256.Size]byte

var errChanged = errors.New("it changed while this ran, and that change is kept: run this again")

// Replace gives the file at path new content, unless it is no longer as it was read.
// Of two updates at once, one is made whole and the other fails.
func Replace(path string, read Stamp, content io.Reader) error {
	unlock := lock(path)
	defer unlock()
	err := atomicfile.Replace(path, strconv.Itoa(os.Getpid()), func(w io.Writer) error {
		if _, err := io.Copy(w, content); err != nil {
			return err
		}
		// An editor takes no lock, so this comes as late as it can.
		now, err := stampOf(path)
		if err == nil && now != read {
			return errChanged
		}
		return err
	})
	if err != nil {
		return fmt.Errorf("cannot update %s: %w", path, err)
	}
	return nil
}

func stampOf(path string) (Stamp, error) {
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return Stamp{}, nil
	}
	if err != nil {
		return Stamp{}, err
	}
	defer func() { _ = file.Close() }()
	digest := sha256.New()
	_, err = io.Copy(digest, file)
	return Stamp(digest.Sum(nil)), err
}

// lock waits until no other update of path is under way. The lock is a file beside
// it, or in the temporary folder if its own takes none.
func lock(path string) (unlock func()) {
	name := atomicfile.TrueName(path)
	elsewhere := filepath.Join(os.TempDir(), fmt.Sprintf("vfdemu-%x.lock", sha256.Sum256([]byte(name))))
	for _, place := range []string{atomicfile.Beside(name, "lock"), elsewhere} {
		if unlock, err := lockFile(place); err == nil {
			return unlock
		}
	}
	return func() {} // the stamp is still compared
}

func lockFile(name string) (unlock func(), err error) {
	for {
		held := flock.New(name)
		if err := held.Lock(); err != nil {
			return nil, err
		}
		// The last holder removes the file, and a lock on a removed file stops nobody.
		locked, err := held.Stat()
		present, missing := os.Stat(name)
		if err != nil || missing == nil && os.SameFile(locked, present) {
			return func() { atomicfile.Unlock(name, held) }, nil
		}
		_ = held.Close()
	}
}
