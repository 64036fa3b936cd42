package judge

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	"github.com/vfdemu/vfdemu/internal/draw/plain"
	"github.com/vfdemu/vfdemu/internal/emulator/frames"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/format/atomicfile"
	"github.com/vfdemu/vfdemu/internal/script"
	"github.com/vfdemu/vfdemu/internal/script/record"
)

// FollowForUpdate is Follow for a script that the run may replace. It takes only a
// file that it has understood. If there is no file yet, it returns nil.
func FollowForUpdate(path string, masks frames.Masks) (*Judge, error) {
	info, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	if err == nil && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("cannot update %s, which is not a regular file: name a recording", path)
	}
	j, err := Follow(path, masks)
	if err != nil {
		return nil, fmt.Errorf("%w\nAn update replaces only a script that it can read, so %s stays as it is: "+
			"mend that line, or name another file", err, plain.Name(path))
	}
	// A # starts a comment in many other languages too.
	if j.IsBare && info.Size() > 0 && script.FormatOf(path) != script.Script {
		j.Close()
		return nil, fmt.Errorf("%s is no recording, and an update would replace it: name a .vfd file", path)
	}
	return j, nil
}

// Update replaces the script at path with the recording of a run. The judge is that of
// FollowForUpdate, and has finished; it is nil if there was no file. Update returns
// lines that say what it did, of which the last sums it up.
func (j *Judge) Update(path string, run *record.File) (report []string, err error) {
	recording, err := run.Finished()
	if err != nil {
		return nil, err
	}
	defer recording.Close()
	if j == nil {
		if err := atomicfile.MakeFolder(path); err != nil {
			return nil, err
		}
		report = append(record.Folds(recording), Recorded(recording.Frames, path))
		return report, script.Replace(path, script.Stamp{}, recording.Text())
	}
	if recording.Header.Loops && j.frames != nil && j.frames.foldingMends && j.onlyAddsLoops(recording) {
		return j.fold()
	}

	dropped, err := record.Renew(record.Old{File: j.File, Checks: j.checks, Unmet: j.screens}, recording)
	if err != nil {
		return nil, err
	}
	report = append(record.Folds(recording), j.nameDropped(dropped)...)
	return append(report, updated(path, Count(j.File, recording))), nil
}

// Recorded returns the line that ends a run which has made a recording.
func Recorded(frames int, path string) string {
	return "recorded " + explain.Plural(frames, "frame") + " in " + path
}

func updated(path string, changes Changes) string { return "updated " + path + ": " + changes.String() }

// onlyAddsLoops reports whether a recording opens as the script does, but for --loops.
func (j *Judge) onlyAddsLoops(recording *script.File) bool {
	return recording.Header.LastLine == j.Header.LastLine+1
}

// fold replaces the script with itself under --loops.
func (j *Judge) fold() (report []string, err error) {
	folded, err := record.Fold(j.File)
	if err != nil {
		return nil, err
	}
	defer folded.Close()
	report = append(record.Folds(folded), updated(j.Path, Count(j.File, folded)))
	return report, script.Replace(j.Path, j.Stamp, folded.Text())
}

// nameDropped returns lines that say what an update has dropped.
func (j *Judge) nameDropped(dropped record.Dropped) (lines []string) {
	const most = 10
	var named, replaced int
	for _, e := range dropped.Checks {
		if !j.Header.IsExact() && (e.OfRows() || e.Output() != "") {
			replaced++
			continue
		}
		named++
		if named <= most {
			lines = append(lines, fmt.Sprintf("%s: dropped this check, since the run around it has changed: %s",
				e.Place, clip(e.Place.Text())))
		}
	}
	if named > most {
		lines = append(lines, fmt.Sprintf("%s: dropped %d more checks", j.Path, named-most))
	}
	if replaced > 0 {
		lines = append(lines, fmt.Sprintf("%s was version 1: the run's frames and output replace its %s",
			j.Path, explain.Plural(replaced, "expectation")))
	}
	if dropped.Comments > 0 {
		lines = append(lines, fmt.Sprintf("%s: dropped %s among the frames that changed",
			j.Path, explain.Plural(dropped.Comments, "comment line")))
	}
	return lines
}

// Changes counts how the frames of a script differ from those of an older one.
type Changes struct{ Changed, Added, Removed int }

// String returns, for example, "1 frame changed, 2 added, 0 removed".
func (c Changes) String() string {
	return fmt.Sprintf("%s changed, %d added, %d removed", explain.Plural(c.Changed, "frame"), c.Added, c.Removed)
}

// Count compares the frames of two scripts, under the masks of the newer.
func Count(old, fresh *script.File) (c Changes) {
	before := keys{entries: old.Entries(), masks: fresh.Header.Masks}
	after := keys{entries: fresh.Entries(), masks: fresh.Header.Masks}
	for {
		was, is := before.ahead(), after.ahead()
		if was[0] == is[0] {
			if was[0] == endKey {
				return c
			}
			before.skip(1)
			after.skip(1)
			continue
		}
		gone, come, found := realign(was, is)
		if !found {
			gone, come = before.count(), after.count()
		}
		changed := min(gone, come)
		c.Changed += changed
		c.Removed += gone - changed
		c.Added += come - changed
		before.skip(gone)
		after.skip(come)
	}
}

// keys reads a key for each frame of a script, and then endKey.
type keys struct {
	entries *script.Entries
	masks   frames.Masks
	window  []string
}

// ahead returns the next keys, of which there is at least one.
func (k *keys) ahead() []string {
	for len(k.window) < maxWitnessed && !k.hasEnded() {
		key := endKey
		if e := k.entries.Next(); e != nil {
			key = k.masks.Key(e.Written()) + strings.Repeat("+", len(e.Gaps)) + fmt.Sprint(e.Stays, e.Round)
		}
		k.window = append(k.window, key)
	}
	return k.window
}

func (k *keys) hasEnded() bool { return len(k.window) > 0 && k.window[len(k.window)-1] == endKey }

// count returns how many frames ahead has returned.
func (k *keys) count() int {
	if k.hasEnded() {
		return len(k.window) - 1
	}
	return len(k.window)
}

func (k *keys) skip(count int) { k.window = k.window[count:] }
