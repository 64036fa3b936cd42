package suite

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/draw"
	"github.com/vfdemu/vfdemu/internal/draw/picture"
	"github.com/vfdemu/vfdemu/internal/draw/plain"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/format/atomicfile"
)

// Report tells the results of a run, in order.
type Report struct {
	Out       io.Writer
	Artifacts string // a folder for a picture of each failure, or ""
	JUnitFile string // or ""
	// MayWrite, if set, may refuse the name of a picture.
	MayWrite func(path string) error

	Passed, Failed, Broken int // scripts; a broken one could not be run
	Frames                 int // that passed

	junit    junitSuite
	pictures map[string]bool // the names that are taken
	err      error           // the first of writing to Out or Artifacts
}

// Add tells one result.
func (r *Report) Add(result *Result) {
	r.junit.add(result)
	verdict := "FAIL"
	switch {
	case result.Err != nil:
		r.Broken++
	case !result.Passed():
		r.Failed++
	default:
		verdict = "ok  "
		r.Passed++
	}
	text := verdict + " " + plain.Name(result.Path)
	r.Frames += result.Frames
	if result.Restated != nil {
		text += " (updated the frames: " + result.Restated.String() + ")"
	}
	if result.Updated > 0 {
		text += " (updated " + explain.Plural(result.Updated, "expectation") + ")"
	}
	if detail := result.Detail(); detail != "" {
		text += "\n" + detail
	}
	if r.Artifacts != "" {
		text += r.savePictures(result)
	}
	r.print(text)
}

// savePictures saves the screen of each failure, and returns a line for each picture.
func (r *Report) savePictures(result *Result) (text string) {
	for _, failure := range result.Failures {
		path := r.picturePath(result.Path, failure.Place.Line)
		if err := r.savePicture(path, &failure.Screen); err != nil {
			r.err = cmp.Or(r.err, err)
			continue
		}
		text += "\nsaved " + plain.Name(path)
	}
	return text
}

// picturePath returns a new name for a picture: tills-sale-4.png for line 4 of
// tills/sale.vfd.
func (r *Report) picturePath(script string, line int) string {
	stem := strings.TrimSuffix(filepath.Clean(script), filepath.Ext(script))
	flat := strings.NewReplacer("/", "-", `\`, "-", ":", "-", "\n", "-").Replace(stem)
	name := fmt.Sprintf("%s-%d", strings.TrimLeft(flat, ".-"), line)
	for r.pictures[name] { // a/b.vfd and a-b.vfd
		name += "_"
	}
	if r.pictures == nil {
		r.pictures = map[string]bool{}
	}
	r.pictures[name] = true
	// Join would drop a ".." that follows a linked folder.
	separator := string(filepath.Separator)
	return strings.TrimRight(r.Artifacts, "/"+separator) + separator + name + ".png"
}

func (r *Report) savePicture(path string, screen *device.Snapshot) error {
	if r.MayWrite != nil {
		if err := r.MayWrite(path); err != nil {
			return err
		}
	}
	if err := atomicfile.MakeFolder(path); err != nil {
		return err
	}
	return atomicfile.Write(path, func(w io.Writer) error {
		return draw.Screen(w, screen, draw.PNG, picture.DefaultScale)
	})
}

func (r *Report) print(text string) {
	_, err := io.WriteString(r.Out, plain.Printable(text)+"\n")
	r.err = cmp.Or(r.err, err)
}

// Total tells the totals.
func (r *Report) Total() { r.print(fmt.Sprintf("%d passed, %d failed", r.Passed, r.Failed+r.Broken)) }

// Withdraw replaces the JUnit report of an earlier run with one that gives an error
// under name. So a green report does not outlive a run that is killed, or whose own
// report cannot be written. A file that holds no report is left alone.
func (r *Report) Withdraw(name string, cause error) error {
	if !holdsJUnit(r.JUnitFile) {
		return nil
	}
	var unfinished junitSuite
	unfinished.add(&Result{Path: name, Err: cause})
	err := atomicfile.Write(r.JUnitFile, unfinished.write)
	if err != nil && atomicfile.Empty(r.JUnitFile) == nil {
		return nil // the disk is full, and Close will say so if it still is
	}
	return err
}

// Close writes the JUnit report, and returns the first error of writing. That error,
// and one that ended the run, go into the report under name.
func (r *Report) Close(name string, ended error) error {
	if r.JUnitFile == "" {
		return r.err
	}
	if err := errors.Join(ended, r.err); err != nil {
		r.junit.add(&Result{Path: name, Err: err})
	}
	if err := atomicfile.MakeFolder(r.JUnitFile); err != nil {
		return errors.Join(r.err, err)
	}
	return errors.Join(r.err, atomicfile.Write(r.JUnitFile, r.junit.write))
}
