package record

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/vfdemu/vfdemu/internal/format/atomicfile"
	"github.com/vfdemu/vfdemu/internal/format/spool"
	"github.com/vfdemu/vfdemu/internal/script"
)

// File is a recording on disk. A new one grows in its place, and always ends on a
// whole statement. One that is to replace another waits in a temporary file until
// Keep or Renew, so that a run which fails or is killed does no harm.
type File struct {
	file *os.File
	name string
	size int64 // without the tail
	tail []byte

	inPlace bool // it is no temporary file
}

func taken(path string) error {
	return fmt.Errorf("cannot record to %s: %w; choose another name, or add --overwrite", path, fs.ErrExist)
}

// CheckFree returns the error that Create would give for a name that is taken.
func CheckFree(path string) error {
	if _, err := os.Lstat(path); err == nil {
		return taken(path)
	}
	return nil
}

// Create makes a new file and its folder. Only with overwrite may it replace one.
func Create(path string, overwrite bool) (*File, error) {
	err := atomicfile.MakeFolder(path)
	var file *os.File
	if err == nil {
		file, err = os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o666)
	}
	switch {
	case err == nil:
		return &File{file: file, name: path, inPlace: true}, nil
	case CheckFree(path) == nil:
		return nil, fmt.Errorf("cannot record to %s: %w", path, atomicfile.Cause(err))
	case !overwrite:
		return nil, taken(path)
	}
	return CreateAside(path)
}

// CreateAside makes a recording that leaves path as it is until Keep or Renew. With
// no path, it is only to be read back.
func CreateAside(path string) (*File, error) {
	if err := mayWrite(path); err != nil {
		return nil, fmt.Errorf("cannot record to %s: %w", path, atomicfile.Cause(err))
	}
	file, err := spool.Temporary()
	if err != nil {
		return nil, err
	}
	return &File{file: file, name: cmp.Or(path, "a temporary file")}, nil
}

// mayWrite finds out before the run what Keep would find out after it.
func mayWrite(path string) error {
	info, err := os.Stat(path)
	if err != nil {
		return nil // the file is yet to be made
	}
	if info.Mode()&fs.ModeNamedPipe != 0 {
		return errors.New("it is a pipe; name a file")
	}
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return file.Close()
}

// Write appends all of p, or nothing.
func (f *File) Write(p []byte) (int, error) { return len(p), f.Extend(p, nil) }

// Extend appends text and a tail, which the next call replaces.
func (f *File) Extend(text, tail []byte) error {
	var err error
	if len(text)+len(tail) < len(f.tail) {
		err = f.file.Truncate(f.size)
	}
	if err == nil {
		_, err = f.file.WriteAt(slices.Concat(text, tail), f.size)
	}
	if err != nil {
		// The first error is the one to tell.
		_ = f.file.Truncate(f.size + int64(len(f.tail)))
		_, _ = f.file.WriteAt(f.tail, f.size)
		return fmt.Errorf("recording to %s stopped: %w. The file is usable up to there; make room, and record again",
			f.name, atomicfile.Cause(err))
	}
	f.size += int64(len(text))
	f.tail = append(f.tail[:0], tail...)
	return nil
}

// Reader reads the recording from its start.
func (f *File) Reader() io.Reader { return io.NewSectionReader(f.file, 0, f.size+int64(len(f.tail))) }

// Replaces reports whether Keep would replace a file.
func (f *File) Replaces() bool { return !f.inPlace }

// Finished returns the recording of a run that has ended as it is to be kept: under
// --loops, with its scrolls and rounds folded.
func (f *File) Finished() (*script.File, error) {
	recorded, err := script.Read(f.name, f.Reader(), nil, nil)
	if err != nil || !recorded.Header.Loops {
		return recorded, err
	}
	defer recorded.Close()
	return Fold(recorded)
}

// Keep puts the recording that r has made in its place. It returns how many frames
// that has, and its Folds.
func (f *File) Keep(r *Recorder) (frames int, folds []string, err error) {
	if !r.scribe.header.Loops {
		if f.inPlace {
			return r.Frames(), nil, nil
		}
		return r.Frames(), nil, f.put(f.Reader())
	}
	folded, err := f.Finished()
	if err != nil {
		return 0, nil, err
	}
	defer folded.Close()
	return folded.Frames, Folds(folded), f.put(folded.Text())
}

func (f *File) put(content io.Reader) error {
	return atomicfile.Write(f.name, func(w io.Writer) error {
		_, err := io.Copy(w, content)
		return err
	})
}

// Discard takes back a file that was made for this recording.
func (f *File) Discard() {
	_ = f.Close() // there is an error to tell already
	if f.inPlace {
		_ = os.Remove(f.name)
	}
}

// Close closes the file.
func (f *File) Close() error {
	if f.inPlace {
		return f.file.Close()
	}
	return spool.Close(f.file)
}
