package diagnose

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/explain/detect"
	"github.com/vfdemu/vfdemu/internal/format/compose"
	"github.com/vfdemu/vfdemu/parser"
)

const (
	// A fix is tried on this many bytes before and after its fault.
	lookBack, lookAhead = 256, explain.LookAhead
	// maxFault is the longest command that a fix is tried for.
	maxFault = 2 << 10
	// maxReplay is how far into a stream a change of settings is still tried, since
	// that takes a run from the start.
	maxReplay = 64 << 10
	// recentBytes is how much of the stream is kept at least.
	recentBytes = 8 << 10
	// Trials are rationed, so that junk is quick: a new wording always gets one, and
	// repeats earn one for so many bytes, up to a stock.
	bytesPerTrial, trialStock = 64 << 10, 256
)

// remedy is advice that has not been tried yet.
type remedy struct {
	words string
	explain.Fix
	clears bool // it may wipe the glass, since that is what the host asked for
	spare  int  // characters that it may turn into a command
}

// replace is the remedy of one edit.
func replace(from, to int64, with []byte, format string, args ...any) remedy {
	return remedy{words: fmt.Sprintf(format, args...), Fix: explain.Fix{Edits: []explain.Edit{{From: from, To: to, Bytes: with}}}}
}

// waiting is a diagnostic that waits for the bytes after it.
type waiting struct {
	explain.Diagnostic
	until int64
	set   parser.Set // in force
	// example, if set, returns what to say before any remedy.
	example func() string
	// propose, if set, returns remedies for it in the bytes around, the best first.
	propose func(stretch) []remedy
}

// adviser is what a Diagnoser needs in order to report. It keeps the latest bytes
// and a copy of the display that lags behind them, from which any moment since can
// be run again.
type adviser struct {
	origin origin
	head   stretch // the first bytes since then
	recent stretch
	lagged *device.Device
	lag    int64 // the offset that lagged has come to

	set   parser.Set // of the latest event
	queue []waiting
	reach int64 // the end of the latest command or run of text
	seen  explain.Fold
	spent int64 // the offset up to which repeats have used their trials
}

// Changed says that the display was changed from outside the stream.
func (d *Diagnoser) Changed() {
	a, received := &d.adviser, d.device.Snapshot().Received
	if a.lagged == nil || !reflect.DeepEqual(a.origin.settings, d.device.Settings()) {
		d.judge(!d.Live)
		a.origin, a.head = origin{d.device.Settings(), d.device.EEPROM()}, stretch{start: received}
		a.recent, a.spent = a.head, received-trialStock*bytesPerTrial
		d.Forget()
	}
	a.lagged, a.lag = d.device.Clone(nil), received
	d.noteGlyphs()
}

// Forget says that the user has cleared the messages, so that the stream so far
// counts for no verdict.
func (d *Diagnoser) Forget() { d.seen, d.verdict = explain.Fold{}, verdict{since: d.recent.end()} }

// keep adds the bytes at an offset, of which some may be there already.
func (a *adviser) keep(offset int64, data []byte) {
	if end := a.recent.end(); offset > end {
		// A power cut dropped bytes that began a command.
		data = append(make([]byte, offset-end), data...)
	} else {
		data = data[min(end-offset, int64(len(data))):]
	}
	a.recent.bytes = append(a.recent.bytes, data...)
	a.head.bytes = append(a.head.bytes, data[:min(len(data), detect.Sample-len(a.head.bytes))]...)
}

// catchUp brings the lagging display to an offset, unless it is past it.
func (a *adviser) catchUp(offset int64) {
	if offset > a.lag {
		_, _ = a.lagged.Write(a.recent.from(a.lag)[:offset-a.lag]) // a copy's printer is never full
		a.lag = offset
	}
}

// say gives the cause of what was just found.
func (d *Diagnoser) say(format string, args ...any) *waiting {
	d.queue = append(d.queue, waiting{
		Diagnostic: explain.Diagnostic{Code: d.latest.code, Offset: d.latest.offset, Text: fmt.Sprintf(format, args...)},
		until:      max(d.latest.offset, d.reach) + lookAhead,
		set:        d.set,
	})
	return &d.queue[len(d.queue)-1]
}

// offer proposes remedies that do not depend on the bytes around.
func (w *waiting) offer(remedies ...remedy) { w.propose = func(stretch) []remedy { return remedies } }

// deliver reports what has its bytes, or with all set, whatever waits.
func (d *Diagnoser) deliver(all, ended bool) {
	n := 0
	for ; n < len(d.queue) && (all || d.queue[n].until <= d.recent.end()); n++ {
		d.advise(&d.queue[n], ended)
		d.Report(d.queue[n].Diagnostic)
	}
	if n > 0 {
		d.queue = slices.Delete(d.queue, 0, n)
	}
	if r := &d.recent; len(r.bytes) > 2*recentBytes && (len(d.queue) == 0 || d.queue[0].Offset-lookBack > r.end()-recentBytes || len(r.bytes) > 64*recentBytes) {
		start := r.end() - recentBytes
		d.catchUp(start)
		r.start, r.bytes = start, append(r.bytes[:0], r.from(start)...)
	}
}

// advise gives w the first of its remedies that works.
func (d *Diagnoser) advise(w *waiting, ended bool) {
	until := min(w.until, d.recent.end())
	if w.Code != explain.UTF16 && d.utf16.Covers(w.Offset) {
		w.Text += " It is part of UTF-16 text."
		return
	}
	garbled := w.Code <= explain.OutOfRange // the display could not make sense of the bytes
	if garbled && w.Offset <= until {
		w.recognizeLED(d.recent.from(w.Offset)[:max(min(until-w.Offset, int64(len(d.recent.from(w.Offset)))), 0)])
	}
	if w.propose == nil && !garbled || w.until-w.Offset > maxFault || w.Offset < d.lag || !d.affords(w) {
		return
	}

	d.catchUp(w.Offset - lookBack)
	near := &bench{
		stretch: stretch{d.lag, d.recent.from(d.lag)[:until-d.lag]}, display: d.lagged,
		hasPrinter: d.hasPrinter, ended: ended && w.until > d.recent.end(),
	}
	var remedies []remedy
	if garbled {
		remedies = untranslated(near.stretch, w.Offset, w.set)
	}
	if w.propose != nil {
		remedies = append(remedies, w.propose(near.stretch)...)
	}
	for _, r := range remedies {
		if d.works(w, r, near) {
			w.Advice, w.Fix = r.words, &r.Fix
			break
		}
	}
	if w.example != nil {
		w.Advice = strings.TrimSpace(w.example() + " " + w.Advice)
	}
}

func (d *Diagnoser) works(w *waiting, fix remedy, near *bench) bool {
	if fix.Settings == nil {
		return near.mends(place{w.Code, w.Offset}, fix, near.display)
	}
	start, size := d.head.start, near.end()-d.head.start
	if size > maxReplay {
		return false
	}
	// A display that has just been switched on counts its bytes from 0.
	whole := bench{stretch: stretch{0, d.head.bytes[:size]}, display: d.origin.display(nil), hasPrinter: d.hasPrinter, ended: near.ended}
	fix.Edits = slices.Clone(fix.Edits)
	for i, e := range fix.Edits {
		fix.Edits[i].From, fix.Edits[i].To = e.From-start, e.To-start
	}
	return whole.mends(place{w.Code, w.Offset - start}, fix, d.origin.display(fix.Settings))
}

func (a *adviser) affords(w *waiting) bool {
	if _, fresh := a.seen.Add(w.Diagnostic); fresh {
		return true
	}
	if a.spent = max(a.spent, w.Offset-trialStock*bytesPerTrial); a.spent >= w.Offset {
		return false
	}
	a.spent += bytesPerTrial
	return true
}

// moment is a place in the stream at which a command could be added.
type moment struct {
	offset   int64
	lockedAt int64 // as in lock
	set      parser.Set
	table    []parser.Command
}

func (d *Diagnoser) moment(set parser.Set, offset int64) moment {
	return moment{offset, d.lock.at, set, d.device.Commands()}
}

// sendFirst proposes to grant a wish at m. In string mode the display would ignore
// that, so it also proposes an earlier place.
func (m moment) sendFirst(wish compose.Wish, format string) (remedies []remedy) {
	data := wish.In(m.table)
	if data == nil {
		return nil
	}
	words := compose.Spell(m.set, data)
	remedies = append(remedies, replace(m.offset, m.offset, data, format, words+" first"))
	if at := m.lockedAt - 1; at >= 0 && at < m.offset {
		remedies = append(remedies, replace(at, at, data, format, words+" before the first ESC Q"))
	}
	return remedies
}

// grant has w propose the remedies of sendFirst, and then others.
func (w *waiting) grant(wish compose.Wish, m moment, format string, others ...remedy) {
	w.propose = func(stretch) []remedy { return append(m.sendFirst(wish, format), others...) }
}
