//go:build unix

package port

import (
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"golang.org/x/sys/unix"
)

const maxDefaultLinks = 4096 // Linux's default limit on ptys

// link is a symlink to a pty, with a hidden lock file beside it.
//
// A link's target says nothing about its owner, since pty numbers are reused.
// So the lock says whether the owner lives, and the lock file's text says
// which link it made.
type link struct {
	path  string
	lock  *os.File
	stamp string
}

// takenError says that something is in a link's way.
type takenError struct{ path, what, fix string }

func (e *takenError) Error() string {
	return fmt.Sprintf("cannot make the link %s: %s. %s, or choose another path", e.path, e.what, e.fix)
}

// claimFreeLink links target at base, or else at base-2, base-3 and so on.
func claimFreeLink(base, target string) (*link, error) {
	path := base
	for n := 2; ; n++ {
		l, err := claimLink(path, target)
		if _, taken := errors.AsType[*takenError](err); !taken || n > maxDefaultLinks {
			return l, err
		}
		path = fmt.Sprintf("%s-%d", base, n)
	}
}

func claimLink(path, target string) (*link, error) {
	// A file is turned down before anything is written beside it.
	if info, err := os.Lstat(path); err == nil && info.Mode()&fs.ModeSymlink == 0 {
		return nil, obstacle(path)
	}
	lock, err := lockLink(path)
	if err != nil {
		return nil, err
	}
	l := &link{path: path, lock: lock}
	if err := l.publish(target); err != nil {
		_ = l.unlock()
		if errors.Is(err, fs.ErrExist) {
			return nil, obstacle(path)
		}
		return nil, linkError(path, err)
	}
	return l, nil
}

func linkError(path string, err error) error {
	return fmt.Errorf("cannot make the link %s: %w. Choose a path in a folder that exists and that you can write to", path, bareCause(err))
}

func obstacle(path string) error {
	if target, err := os.Readlink(path); err == nil {
		return &takenError{path, "a link to " + target + " that vfdemu did not make is in the way", "Remove it"}
	}
	if info, err := os.Lstat(path); err == nil && info.IsDir() {
		return &takenError{path, "it is a folder", "Add a name inside it"}
	}
	return &takenError{path, "a file is in the way, perhaps made by a client that wrote while no display ran", "Remove it"}
}

func lockName(path string) string {
	// Not filepath.Join, which would resolve ".." without regard to symlinks.
	dir, base := filepath.Split(path)
	folder, _ := os.Stat(dir + ".")
	if dev, _ := os.Stat("/dev"); os.SameFile(folder, dev) {
		// Serial libraries list whatever there has "ttyUSB9" within its name.
		base = hex.EncodeToString([]byte(base))
	}
	return dir + "." + base + ".vfdemu-lock"
}

func lockLink(path string) (*os.File, error) {
	name := lockName(path)
	foreign := &takenError{path, "its lock file " + name + " is not yours", "Have its owner remove it"}
	for {
		lock, err := os.OpenFile(name, os.O_RDWR|os.O_CREATE|unix.O_NOFOLLOW, 0o600)
		if err != nil {
			if _, statErr := os.Lstat(name); statErr == nil {
				return nil, foreign
			}
			return nil, linkError(path, err)
		}
		var held, named unix.Stat_t
		err = withDescriptor(lock, func(fd int) error {
			return errors.Join(unix.Flock(fd, unix.LOCK_EX|unix.LOCK_NB), unix.Fstat(fd, &held))
		})
		switch {
		case errors.Is(err, unix.EWOULDBLOCK):
			err = &takenError{path, "another vfdemu is using it", "Stop that one"}
		case err != nil:
			err = linkError(path, err)
		case unix.Lstat(name, &named) != nil || named.Ino != held.Ino:
			// Its owner removed it between our open and our lock.
		case held.Mode&unix.S_IFMT != unix.S_IFREG || held.Nlink != 1:
			err = foreign
		default:
			return lock, nil
		}
		_ = lock.Close()
		if err != nil {
			return nil, err
		}
	}
}

// stampOf tells the symlink at path from any other that has been there. It is
// empty if there is none.
func stampOf(path string) string {
	target, err := os.Readlink(path)
	if err != nil {
		return ""
	}
	var st unix.Stat_t
	if unix.Lstat(path, &st) != nil {
		return ""
	}
	return fmt.Sprintf("%s %d %d\n", target, st.Ino, st.Mtim.Nano())
}

func (l *link) publish(target string) error {
	last, err := io.ReadAll(io.LimitReader(l.lock, 1024))
	if err != nil {
		return err
	}
	l.stamp = string(last)
	if err := l.remove(); err != nil {
		return err
	}
	if err := os.Symlink(target, l.path); err != nil {
		return err
	}
	l.stamp = stampOf(l.path)
	if err = l.lock.Truncate(0); err == nil {
		_, err = l.lock.WriteAt([]byte(l.stamp), 0)
	}
	if err != nil {
		_ = l.remove()
	}
	return err
}

// remove deletes the link, if it is the one that the stamp describes.
func (l *link) remove() error {
	if l.stamp == "" || stampOf(l.path) != l.stamp {
		return nil
	}
	return os.Remove(l.path)
}

func (l *link) unlock() error {
	err := os.Remove(l.lock.Name())
	if errors.Is(err, fs.ErrNotExist) {
		err = nil
	}
	return errors.Join(err, l.lock.Close())
}

func (l *link) release() error { return errors.Join(l.remove(), l.unlock()) }
