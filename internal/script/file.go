package script

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/vfdemu/vfdemu/internal/emulator/frames"
	"github.com/vfdemu/vfdemu/internal/emulator/setup"
	"github.com/vfdemu/vfdemu/internal/format/atomicfile"
	"github.com/vfdemu/vfdemu/internal/format/spool"
)

// File is a whole script that has been read, and has no fault of form. It holds a
// copy, so whatever becomes of the file meanwhile, a verdict or an update is about
// one text. Its memory does not grow with its frames.
type File struct {
	Path   string
	Header Header
	Setup  setup.Setup // the opening settings
	Stamp  Stamp
	// Frames and Expectations count the statements. The frames are among the latter.
	Frames, Expectations int
	// IsBare is set if there is no statement, and no setting.
	IsBare bool

	text    spool.Spool
	steps   stepList
	entries entryList
	outputs map[Output]*outputList
}

// Load reads the script at path, and adds masks to its own. It gives check, which may
// be nil, each expectation that is not part of what the script says of its whole run.
func Load(path string, masks frames.Masks, check func(*Expectation)) (*File, error) {
	if path == StandardInput {
		return Read("stdin", os.Stdin, masks, check)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", path, atomicfile.Cause(err))
	}
	defer func() { _ = file.Close() }()
	return Read(path, file, masks, check)
}

// Read is Load for the script that r gives.
func Read(path string, r io.Reader, masks frames.Masks, check func(*Expectation)) (*File, error) {
	f := &File{Path: path, outputs: map[Output]*outputList{ToPrinter: {}, ToHost: {}}}
	digest := sha256.New()
	err := f.read(io.TeeReader(r, io.MultiWriter(&f.text, digest)), masks, check)
	if err != nil {
		f.Close()
		return nil, err
	}
	f.Stamp = Stamp(digest.Sum(nil))
	return f, nil
}

func (f *File) read(r io.Reader, masks frames.Masks, check func(*Expectation)) error {
	source, err := New(f.Path, r, Script)
	if err != nil {
		return err
	}
	defer source.Close()
	f.Header = source.Header()
	f.Setup = source.Setup
	f.IsBare = !source.script.begun
	for _, mask := range masks {
		_ = f.Header.Masks.Add(mask.String()) // it was added once before
	}
	f.entries.masks = f.Header.Masks

	cover := frames.Cover{Masks: f.Header.Masks}
	err = source.Each(func(step *Step) error {
		f.steps.add(step, &f.Header, source.sent == nil)
		source.SkipFile()
		e := step.Expect
		if e == nil {
			return nil
		}
		f.Expectations++
		if e.kind == aFrame {
			f.Frames++
			e.frame.Number = f.Frames
			cover.Weigh(e.frame.Text)
		}
		switch {
		case e.OfFrames():
			return f.entries.add(e)
		case e.OfRun() && f.Header.IsExact():
			f.outputs[e.Output()].add(e)
		case check != nil:
			check(e)
		}
		return nil
	})
	if err != nil {
		return err
	}
	if err := cover.Err(); err != nil {
		return fmt.Errorf("%s: %w", f.Path, err)
	}
	return errors.Join(f.steps.Err(), f.entries.end(), f.outputs[ToPrinter].Err(), f.outputs[ToHost].Err())
}

// Text reads the script as it was in its file.
func (f *File) Text() io.Reader { return f.text.Reader() }

// Source reads the script's steps. What they expect of the whole run is left out: Entries
// and Expected give that.
func (f *File) Source() *Source {
	source, _ := New(f.Path, f.Text(), Script) // it has been read once
	source.statement = (&keptSteps{records: f.steps.Records(), text: source.script}).next
	return source
}

// Close frees the copy.
func (f *File) Close() {
	f.text.Close()
	f.steps.Close()
	f.entries.Close()
	for _, list := range f.outputs {
		list.Close()
	}
}
