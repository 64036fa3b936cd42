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
	"regexp"

	"golang.org/x/sys/unix"
)

const (
	maxDefaultLinks = 4096 // Linux's default limit on ptys
	maxStamp        = 1024 // bytes that are read of a lock file
)

// link is a symlink to a pty, with a hidden lock file beside it.
//
// A link's target says nothing about its owner, since pty numbers are reused.
// So the lock says whether the owner lives, and the lock file's text says
// which link it made.
type link struct {
	path  string
	lock  *os.File
	stamp string
	// folder, if set, was made for this link alone, and goes with it.
	folder string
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

// plainPath matches a path that a shell reads as it stands, such as /tmp/job-7.
var plainPath = regexp.MustCompile(`^/[\w./-]*$`)

// privateName is the name of a private link in its folder. It is not one that a
// user would give to --link, since a stale link of this name is removed.
const privateName = "own-port"

// claimPrivateLink links target in a new folder. Once that has gone, a till can
// neither reach the next pty of the same number nor make a file in the link's
// place. It returns nil if there is nowhere to write.
func claimPrivateLink(target string) *link {
	// /dev/shm is first because some programs, such as QEMU with -serial, take
	// only a path under /dev for a port.
	for _, parent := range []string{"/dev/shm", os.TempDir(), "/tmp"} {
		if !plainPath.MatchString(parent) {
			continue // {port} is often left unquoted
		}
		removeStalePrivateLinks(parent)
		folder, err := os.MkdirTemp(parent, "vfdemu-")
		if err != nil {
			continue
		}
		// The pty's own mode says who may open it.
		_ = os.Chmod(folder, 0o755)
		if l, err := claimLink(filepath.Join(folder, privateName), target); err == nil {
			l.folder = folder
			return l
		}
		_ = os.Remove(folder)
	}
	return nil
}

// removeStalePrivateLinks removes what killed displays left in parent. One of
// those links may lead to the very pty that we have just opened.
func removeStalePrivateLinks(parent string) {
	paths, _ := filepath.Glob(filepath.Join(parent, "vfdemu-[0-9]*", privateName))
	for _, path := range paths {
		if ours, live := inspectLink(path); ours && !live {
			// Another display may be removing the same.
			_ = os.Remove(path)
			_ = os.Remove(lockName(path))
			_ = os.Remove(filepath.Dir(path))
		}
	}
}

// claimLink links target at path, in place of a stale link of ours.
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
	return fmt.Errorf("cannot make the link %s: %w. Choose a path in a folder that exists and that you can write to",
		path, bareCause(err))
}

// obstacle says what is in the way at path.
func obstacle(path string) error {
	if target, err := os.Readlink(path); err == nil {
		return &takenError{path, "a link to " + target + " that vfdemu did not make is in the way", "Remove it"}
	}
	if info, err := os.Lstat(path); err == nil && info.IsDir() {
		return &takenError{path, "it is a folder", "Add a name inside it"}
	}
	const what = "a file is in the way, perhaps made by a client that wrote while no display ran"
	return &takenError{path, what, "Remove it"}
}

// lockName returns the path of the lock file beside a link.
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

// lockLink takes the lock beside a link.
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
		case errors.Is(err, unix.EWOULDBLOCK) && !isOwned(lock):
			err = nil // another vfdemu was only asking the same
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

// isOwned says whether a running vfdemu holds a lock file. If none does, the
// caller holds a shared lock until it closes the file.
func isOwned(lock *os.File) bool {
	err := withDescriptor(lock, func(fd int) error { return unix.Flock(fd, unix.LOCK_SH|unix.LOCK_NB) })
	return errors.Is(err, unix.EWOULDBLOCK)
}

// inspectLink says whether a vfdemu of this user made the link at path, and if
// so whether that still runs.
func inspectLink(path string) (ours, live bool) {
	stamp := stampOf(path)
	if stamp == "" {
		return false, false
	}
	lock, err := os.OpenFile(lockName(path), os.O_RDONLY|unix.O_NOFOLLOW|unix.O_NONBLOCK, 0)
	if err != nil {
		return false, false
	}
	defer func() { _ = lock.Close() }()
	if info, err := lock.Stat(); err != nil || !info.Mode().IsRegular() {
		return false, false
	}
	recorded, err := io.ReadAll(io.LimitReader(lock, maxStamp))
	if err != nil || string(recorded) != stamp {
		return false, false
	}
	return true, isOwned(lock)
}

// isLiveLink says whether path is the link of a vfdemu that still runs.
func isLiveLink(path string) bool {
	_, live := inspectLink(path)
	return live
}

// checkNotStale refuses a path that leads through a link which kill -9 left.
func checkNotStale(path string) error {
	if ours, live := inspectLink(ptyNameOf(path).link); ours && !live {
		return errStaleLink
	}
	return nil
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

// publish removes the link that the lock file describes, and makes ours.
func (l *link) publish(target string) error {
	last, err := io.ReadAll(io.LimitReader(l.lock, maxStamp))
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
	err = l.lock.Truncate(0)
	if err == nil {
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

// release removes all that was made for the link.
func (l *link) release() error {
	if l.folder != "" {
		return errors.Join(os.RemoveAll(l.folder), l.lock.Close())
	}
	return errors.Join(l.remove(), l.unlock())
}
