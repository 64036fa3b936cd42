package diagnose

import (
	"fmt"
	"slices"
	"sync"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/format/compose"
	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/parser"
)

// remedy is advice that has not been tried yet.
type remedy struct {
	words string
	explain.Fix
	leeway
	// tied marks readings of the same bytes that are as likely as each other. If several
	// pass the trial, we cannot tell which was meant: all are put in words, and none is
	// given as a change.
	tied bool
}

// replace is the remedy of one edit.
func replace(from, to int64, with []byte, format string, args ...any) remedy {
	edit := explain.Edit{From: from, To: to, Bytes: with}
	return remedy{words: fmt.Sprintf(format, args...), Fix: explain.Fix{Edits: []explain.Edit{edit}}}
}

// byFlag is the remedy of another setting.
func byFlag(flag explain.Flag, words string) remedy {
	return remedy{words: words, Fix: explain.Fix{Flags: []explain.Flag{flag}}}
}

// quirk is the remedy for a stream that is meant for a unit with a quirk.
func quirk(name, condition string) remedy {
	flag := explain.Flag{Name: "quirk", Value: name}
	return byFlag(flag, fmt.Sprintf("%s, use %s.", condition, flag)).asked()
}

// remark is words with no change, for a cause that has no sure cure.
func remark(format string, args ...any) remedy { return remedy{words: fmt.Sprintf(format, args...)} }

func (r remedy) isRemark() bool { return len(r.Edits) == 0 && len(r.Flags) == 0 }

// asked marks a remedy that only makes a command of the host's own work. Whatever
// that command then does to the screen, the host asked for it.
func (r remedy) asked() remedy {
	r.Clears = true
	return r
}

// moving marks a remedy that is meant to put text on another row.
func (r remedy) moving() remedy {
	r.Moves = true
	return r
}

// absorbing marks a remedy after which bytes that showed as text may be a command's.
func (r remedy) absorbing() remedy {
	r.Absorbs = true
	return r
}

// diverting marks a remedy that is meant to change what the printer gets.
func (r remedy) diverting() remedy {
	r.Diverts = true
	return r
}

func allAsked(remedies []remedy) []remedy {
	for i := range remedies {
		remedies[i] = remedies[i].asked()
	}
	return remedies
}

// pasteCode is paste, for bytes that are no whole command, such as "CR (hex 0D)".
func pasteCode(code string) string {
	return notation.Code(code) + " (hex " + notation.Hex([]byte(code)) + ")"
}

// paste returns bytes for the words of a remedy, as in "ESC t 13 (hex 1B 74 13)".
func paste(set parser.Set, data []byte) string { return explain.ToPaste(set, data) }

// CommonBytes returns the bytes that do a wish in a set's table, or nil. Of two
// commands that do, it takes the one that every known unit reads alike. For PC866
// that is ESC t 11, since ESC t 07 is PC852 on some.
func CommonBytes(wish compose.Wish, set parser.Set, table []parser.Command) []byte {
	agreed := slices.Clone(table)
	for i, c := range agreed {
		if len(c.Args) != 1 {
			continue
		}
		arg := c.Args[0]
		arg.Ranges = slices.DeleteFunc(slices.Clone(arg.Ranges), func(r parser.Range) bool {
			return disputed[set]()[c.Code+string([]byte{r.Low})]
		})
		agreed[i].Args = []parser.Arg{arg}
	}
	if data := wish.In(agreed); data != nil {
		return data
	}
	return wish.In(table)
}

// disputed has for each set a function that returns its disputedChoices.
var disputed = func() (of []func() map[string]bool) {
	for _, set := range parser.Sets() {
		of = append(of, sync.OnceValue(func() map[string]bool { return disputedChoices(set) }))
	}
	return of
}()

// disputedChoices returns the commands of one argument that choose something else on
// a unit with some quirk.
func disputedChoices(set parser.Set) map[string]bool {
	found := map[string]bool{}
	for _, name := range device.Quirks() {
		unit := origin{settings: device.Settings{Emulation: set.String(), Quirks: []string{name}}}
		for _, c := range unit.display().Commands() {
			usual, _ := set.Match([]byte(c.Code))
			if usual == nil || len(c.Args) != 1 {
				continue
			}
			for _, r := range c.Args[0].Ranges {
				if _, label, _ := usual.Args[0].Decode(r.Low); label != r.Label {
					found[c.Code+string([]byte{r.Low})] = true
				}
			}
		}
	}
	return found
}

// moment is a place in the stream at which a command could be added.
type moment struct {
	offset int64
	lock   lock
	set    parser.Set
	table  []parser.Command
}

func (d *Diagnoser) moment(set parser.Set, offset int64) moment {
	return moment{offset, d.lock, set, d.device.Commands()}
}

// sendFirst proposes to grant a wish at m. In string mode the display would ignore
// that, so it also proposes an earlier place. The format has one %s, for the bytes
// and where to send them.
func (m moment) sendFirst(wish compose.Wish, format string) []remedy {
	data := CommonBytes(wish, m.set, m.table)
	if data == nil {
		return nil
	}
	words := paste(m.set, data)
	remedies := []remedy{replace(m.offset, m.offset, data, format, words+" first")}
	if at := m.lock.since; m.lock.on && at < m.offset {
		remedies = append(remedies, replace(at, at, data, format, words+" before the first ESC Q"))
	}
	return remedies
}

// offer proposes remedies that do not depend on the bytes around.
func (w *waiting) offer(remedies ...remedy) { w.propose = func(stretch) []remedy { return remedies } }

// grant proposes the remedies of sendFirst, and then others.
func (w *waiting) grant(wish compose.Wish, m moment, format string, others ...remedy) {
	w.propose = func(stretch) []remedy { return append(m.sendFirst(wish, format), others...) }
}
