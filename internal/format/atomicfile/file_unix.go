//go:build unix

package atomicfile

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"

	"golang.org/x/sys/unix"
)

// OpenDescriptor opens a name such as /dev/stdout or /dev/fd/3 so that writes
// follow what the descriptor has had. For any other name it returns nil, nil.
func OpenDescriptor(path string) (*os.File, error) {
	for link := range links(path) {
		folder, name := filepath.Split(link)
		fd, err := strconv.Atoi(name)
		if err != nil {
			continue
		}
		folder, _ = filepath.EvalSymlinks(folder)
		listed := strings.HasPrefix(folder, "/proc/") && strings.HasSuffix(folder, "/fd")
		ours := listed && strings.HasPrefix(folder, fmt.Sprintf("/proc/%d/", os.Getpid()))
		switch {
		case ours || folder == "/dev/fd":
			// Opened anew it would have a position of its own, and a socket would refuse.
			if fd, err = unix.FcntlInt(uintptr(fd), unix.F_DUPFD_CLOEXEC, 0); err != nil {
				return nil, err
			}
			return os.NewFile(uintptr(fd), path), nil
		case listed:
			return os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
		}
	}
	return nil, nil
}

// Identify returns the ID of the file at path, and how many hard links it has.
func Identify(path string) (id ID, names int, err error) { return identify(os.Stat(path)) }

// IdentifyOpen is Identify for a file that is open.
func IdentifyOpen(file *os.File) (id ID, names int, err error) { return identify(file.Stat()) }

func identify(info fs.FileInfo, err error) (ID, int, error) {
	if err != nil {
		return ID{}, 0, err
	}
	stat := info.Sys().(*syscall.Stat_t)
	return ID{uint64(stat.Dev), stat.Ino}, int(stat.Nlink), nil
}

// imitate gives temp all that the file at path has but its content, and reports
// whether it can now stand in for it.
func imitate(temp *os.File, path string, old fs.FileInfo) bool {
	stat, ok := old.Sys().(*syscall.Stat_t)
	if !ok || stat.Nlink > 1 || !copyOwner(temp, stat) || !copyAttributes(temp, path) {
		_ = temp.Chmod(0o600) // it only holds the content for a moment
		return false
	}
	_ = temp.Chmod(old.Mode()) // some file systems have no modes
	return true
}

func copyOwner(temp *os.File, old *syscall.Stat_t) bool {
	var own unix.Stat_t
	if unix.Fstat(int(temp.Fd()), &own) == nil && own.Uid == old.Uid && own.Gid == old.Gid {
		return true
	}
	return temp.Chown(int(old.Uid), int(old.Gid)) == nil
}

// copyAttributes copies the extended attributes, which hold Linux's access lists.
func copyAttributes(temp *os.File, path string) bool {
	if size, err := unix.Listxattr(path, nil); err != nil || size == 0 {
		return true
	}
	buffer := make([]byte, 64<<10) // Linux's limit for the names, and for a value
	size, err := unix.Listxattr(path, buffer)
	if err != nil {
		return false
	}
	for name := range strings.FieldsFuncSeq(string(buffer[:size]), func(r rune) bool { return r == 0 }) {
		size, err := unix.Getxattr(path, name, buffer)
		if err != nil {
			return false
		}
		if err := unix.Fsetxattr(int(temp.Fd()), name, buffer[:size], 0); err != nil {
			return false
		}
	}
	return true
}
