package atomicfile

import (
	"errors"
	"io"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"runtime"
)

// maxLinks is how many symbolic links in a row Linux follows.
const maxLinks = 40

// links gives path, and then each file that its symbolic links lead to.
func links(path string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for range maxLinks + 1 {
			if !yield(path) {
				return
			}
			target, err := os.Readlink(path)
			if err != nil {
				return
			}
			if !filepath.IsAbs(target) {
				// Dir and Join would drop ".." as text, though a link comes before it.
				folder, _ := filepath.Split(path)
				target = folder + target
			}
			path = target
		}
	}
}

// Resolve returns the file that path finally names, which need not exist.
func Resolve(path string) string {
	last := path
	for link := range links(path) {
		last = link
	}
	return last
}

// TrueName returns the absolute name of a file, with every symbolic link on the
// way followed. Neither the file nor its folder need exist.
func TrueName(path string) string {
	path = Resolve(absolute(path))
	trueName, err := filepath.EvalSymlinks(path)
	if err == nil {
		return trueName
	}
	for len(path) > 1 && os.IsPathSeparator(path[len(path)-1]) {
		path = path[:len(path)-1]
	}
	folder, name := filepath.Split(path)
	if folder == "" || name == "" || !errors.Is(err, fs.ErrNotExist) {
		return filepath.Clean(path)
	}
	return filepath.Join(TrueName(folder), name)
}

// absolute is filepath.Abs, but leaves a ".." for the system to follow.
func absolute(path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	if runtime.GOOS == "windows" { // which drops ".." as text itself
		if full, err := filepath.Abs(path); err == nil {
			return full
		}
	}
	folder, err := os.Getwd()
	if err != nil {
		return path
	}
	return folder + string(filepath.Separator) + path
}

// ID is the same for every name of a file, hard links included.
type ID struct{ volume, index uint64 }

// Beside returns the name of a hidden file next to path.
func Beside(path, suffix string) string {
	folder, name := filepath.Split(path)
	return folder + "." + name + "." + suffix
}

// Cause strips the operation and path from a file error, for a message that
// names the file itself.
func Cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		return linkErr.Err
	}
	return err
}

// Unlock removes a lock file and lets go of it. One that is left behind does no harm.
func Unlock(name string, lock io.Closer) {
	removed := os.Remove(name) == nil
	_ = lock.Close()
	if !removed {
		_ = os.Remove(name) // Windows removes only a closed file
	}
}
