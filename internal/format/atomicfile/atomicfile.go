// Package atomicfile replaces a file so that a kill at any moment leaves the old
// content or the new.
//
// Where a new file could not take the old one's place in every respect, the old
// one is overwritten instead, once the new content is whole. That is so for a
// file with hard links, with an owner that we cannot give, on a mount of its
// own, or in a folder that we may not write. Only a kill during that last copy
// can then leave a mixture.
package atomicfile

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"sync"
)

// Write has write fill the file at path. A regular file is replaced only by a
// whole new one. A device, a pipe or an open descriptor is written as it comes.
func Write(path string, write func(io.Writer) error) error {
	file, err := openStream(path)
	if file != nil {
		err = cmp.Or(write(file), file.Close())
	} else if err == nil {
		err = Replace(path, fmt.Sprint(os.Getpid()), write)
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, Cause(err))
	}
	return nil
}

// openStream opens a descriptor, a device or a pipe. For a regular or missing file
// it returns nil, nil.
func openStream(path string) (*os.File, error) {
	if file, err := OpenDescriptor(path); file != nil || err != nil {
		return file, err
	}
	if isSpecial(path) {
		return os.OpenFile(path, os.O_WRONLY, 0)
	}
	return nil, nil
}

func isSpecial(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.Mode().IsRegular()
}

// IsDescriptor reports whether path names an open descriptor, as /dev/stdout does.
func IsDescriptor(path string) bool {
	file, _ := OpenDescriptor(path)
	if file == nil {
		return false
	}
	_ = file.Close()
	return true
}

// IsStream reports whether Write would add to path, and not replace it.
func IsStream(path string) bool { return isSpecial(path) || IsDescriptor(path) }

// Empty cuts a file to nothing, which works on a full disk too. It spares the
// files that Replace refuses.
func Empty(path string) error {
	old, err := writable(path)
	if old == nil {
		return err
	}
	return os.Truncate(path, 0)
}

// Replace gives the file at path the content that write produces, and keeps its
// owner, permissions, attributes and links. A file that is read-only, or that
// this user may not write, is refused. Writers that may run at once must use
// different tags; a tag that is used again cleans up after a kill.
func Replace(path, tag string, write func(io.Writer) error) error {
	return Cause(replace(Resolve(path), tag, write))
}

func replace(path, tag string, write func(io.Writer) error) error {
	old, err := writable(path)
	if err != nil {
		return err
	}
	temp, err := track(func() (*os.File, error) {
		name := Beside(path, tag+"tmp")
		_ = os.Remove(name) // if it is in the way, OpenFile says so
		return os.OpenFile(name, os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o666)
	})
	if err != nil && old == nil {
		return err
	}
	if err != nil {
		return replaceFromAfar(path, write)
	}
	defer discard(temp)
	alike := old == nil || imitate(temp, path, old)
	if err := fill(temp, write); err != nil {
		return err
	}
	if !alike {
		return overwriteFrom(path, temp.Name())
	}
	if err := cmp.Or(temp.Sync(), temp.Close()); err != nil {
		return err
	}
	err = os.Rename(temp.Name(), path)
	if err != nil && old != nil {
		return overwriteFrom(path, temp.Name())
	}
	return err
}

// writable describes the file at path, if there is one. A rename would ask only
// the folder's permission.
func writable(path string) (fs.FileInfo, error) {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, nil
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, errors.New("it is not a regular file")
	case info.Mode().Perm()&0o222 == 0: // which binds root too
		return nil, errors.New("it is read-only")
	}
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return nil, err
	}
	return info, file.Close()
}

func fill(w io.Writer, write func(io.Writer) error) error {
	out := bufio.NewWriter(w)
	if err := write(out); err != nil {
		return err
	}
	return out.Flush()
}

// replaceFromAfar is for a folder that takes no new file.
func replaceFromAfar(path string, write func(io.Writer) error) error {
	temp, err := track(func() (*os.File, error) { return os.CreateTemp("", "vfdemu-") })
	if err != nil { // a read-only container has no temporary folder either
		var content bytes.Buffer
		if err := fill(&content, write); err != nil {
			return err
		}
		return overwrite(path, bytes.NewReader(content.Bytes()), int64(content.Len()))
	}
	defer discard(temp)
	if err := fill(temp, write); err != nil {
		return err
	}
	return overwriteFrom(path, temp.Name())
}

func overwriteFrom(path, source string) error {
	content, err := os.Open(source)
	if err != nil {
		return err
	}
	defer func() { _ = content.Close() }()
	size, err := content.Seek(0, io.SeekEnd)
	if err != nil {
		return err
	}
	return overwrite(path, content, size)
}

func overwrite(path string, content io.ReaderAt, size int64) (err error) {
	inUse.Lock()
	defer inUse.Unlock()
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, file.Close()) }()
	oldSize, err := file.Seek(0, io.SeekEnd)
	if err != nil {
		return err
	}
	// The file grows first, so that a full disk leaves the old content.
	if _, err := io.Copy(file, io.NewSectionReader(content, oldSize, max(size-oldSize, 0))); err != nil {
		return cmp.Or(err, file.Truncate(oldSize))
	}
	start := io.NewSectionReader(content, 0, min(size, oldSize))
	if _, err := io.Copy(io.NewOffsetWriter(file, 0), start); err != nil {
		return err
	}
	return cmp.Or(file.Truncate(size), file.Sync())
}

var (
	// inUse guards temps, and is held while a file is half overwritten.
	inUse sync.Mutex
	temps = map[*os.File]bool{}
)

func track(create func() (*os.File, error)) (*os.File, error) {
	inUse.Lock()
	defer inUse.Unlock()
	temp, err := create()
	if err == nil {
		temps[temp] = true
	}
	return temp, err
}

func discard(temp *os.File) {
	inUse.Lock()
	defer inUse.Unlock()
	remove(temp)
}

func remove(temp *os.File) {
	// Both are done already after a rename.
	_ = temp.Close()
	_ = os.Remove(temp.Name())
	delete(temps, temp)
}

// Abandon is for a process that is about to die. It removes the temporary files,
// at a moment when every file is whole, and blocks all replacing for good.
func Abandon() {
	inUse.Lock()
	for temp := range temps {
		remove(temp)
	}
}
