package diagnose

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/explain/detect"
	"github.com/vfdemu/vfdemu/parser"
)

const (
	// A fix is tried on this many bytes before and after its fault.
	lookBack, lookAhead = 256, explain.LookAhead
	// maxFault is the longest command that a fix is tried for.
	maxFault = 2 << 10
	// maxReplay is how far into a stream a flag is still tried, since that takes a
	// run from the start.
	maxReplay = 64 << 10
	// replayStock is how many bytes all such runs may take together, which is under a
	// second's work. Without it, 400 odd characters after 45 KB of text took 5 s.
	replayStock = 16 * maxReplay
	// recentBytes is how much of the stream is kept at least. That is enough for the trial
	// of any diagnostic that still waits.
	recentBytes = 8 << 10
	// Trials are rationed, so that junk is quick. A new wording always gets one.
	// Repeats have a stock of them, and earn another for each bytesPerTrial.
	bytesPerTrial, trialStock = 64 << 10, 64
)

// waiting is a diagnostic that waits for the bytes after it.
type waiting struct {
	explain.Diagnostic
	until int64      // the offset that it waits for
	set   parser.Set // in force
	// example, if set, returns what to say before any remedy.
	example func() string
	// propose, if set, returns remedies for it in the bytes around, the best first.
	propose func(near stretch) []remedy
}

// isGarbled reports whether the display could not make sense of the bytes.
func (w *waiting) isGarbled() bool {
	switch w.Code {
	case explain.UnknownCommand, explain.WrongEmulation, explain.Unsupported, explain.OutOfRange:
		return true
	}
	return false
}

// widen adds to a remedy the leeway that every fix of w's kind of fault needs.
func (w *waiting) widen(r remedy) remedy {
	r.Shifts = true
	r.Rewrites = true
	switch w.Code {
	case explain.UTF8, explain.NationalSet:
		return r // the other text is in the right page, for all we know
	case explain.UTF16, explain.Deselected:
		r.Clears = true // commands were lost along with the text
		r.Diverts = true
	case explain.Scrolled:
		r.Clears = true // in overwrite mode, what follows lands on row 1
	}
	r.Recodes = true
	return r
}

// adviser is what a Diagnoser needs in order to report. It keeps the latest bytes
// and a copy of the display that lags behind them, from which any moment since can
// be run again.
type adviser struct {
	origin origin
	head   stretch // the first bytes since the display was switched on so
	recent stretch
	lagged *device.Device
	lag    int64 // the offset that lagged has come to

	set   parser.Set // of the latest event
	queue []waiting
	reach int64 // the end of the latest command or run of text
	seen  explain.Fold
	spent int64 // the offset up to which repeats have used their trials

	replayed int64 // how much of replayStock has been used
}

// Changed says that the display was changed from outside the stream.
func (d *Diagnoser) Changed() {
	now := d.device.Snapshot()
	if d.lagged == nil || !reflect.DeepEqual(d.origin.settings, d.device.Settings()) {
		d.judge(!d.Live)
		d.origin = origin{d.device.Settings(), d.device.EEPROM()}
		d.head = stretch{start: now.Received}
		d.recent = stretch{start: now.Received}
		d.spent = now.Received - trialStock*bytesPerTrial
		d.Forget()
	}
	d.lagged = d.device.Clone(nil)
	d.lag = now.Received
	d.takeState()
}

// Forget says that the user has cleared the messages, so that the stream so far
// counts for no verdict.
func (d *Diagnoser) Forget() {
	d.seen = explain.Fold{}
	d.replayed = 0
	d.verdict = verdict{since: d.recent.end()}
}

// keep adds the bytes at an offset, of which some may be there already.
func (a *adviser) keep(offset int64, data []byte) {
	if end := a.recent.end(); offset > end {
		// A power cut dropped bytes that began a command.
		data = append(make([]byte, offset-end), data...)
	} else {
		data = data[min(end-offset, int64(len(data))):]
	}
	a.recent.bytes = append(a.recent.bytes, data...)
	room := detect.Sample - len(a.head.bytes)
	a.head.bytes = append(a.head.bytes, data[:min(len(data), room)]...)
}

// catchUp brings the lagging display to an offset, unless it is past it.
func (a *adviser) catchUp(offset int64) {
	if offset > a.lag {
		_, _ = a.lagged.Write(a.recent.from(a.lag)[:offset-a.lag]) // a copy's printer is never full
		a.lag = offset
	}
}

// trim drops the older half of the recent bytes.
func (a *adviser) trim() {
	if len(a.recent.bytes) <= 2*recentBytes {
		return
	}
	start := a.recent.end() - recentBytes
	a.catchUp(start)
	a.recent = stretch{start, append(a.recent.bytes[:0], a.recent.from(start)...)}
}

// say gives the cause of what was just found.
func (d *Diagnoser) say(format string, args ...any) *waiting {
	cause := fmt.Sprintf(format, args...)
	d.queue = append(d.queue, waiting{
		Diagnostic: explain.Diagnostic{Code: d.latest.code, Offset: d.latest.offset, Text: cause},
		until:      max(d.latest.offset, d.reach) + lookAhead,
		set:        d.set,
	})
	return &d.queue[len(d.queue)-1]
}

// deliverDue reports the diagnostics whose bytes have come.
func (d *Diagnoser) deliverDue() {
	due := 0
	for due < len(d.queue) && d.queue[due].until <= d.recent.end() {
		due++
	}
	d.deliver(due, false)
}

// deliver reports the first count diagnostics that wait. With ended set, no more
// bytes will come.
func (d *Diagnoser) deliver(count int, ended bool) {
	for i := range count {
		d.advise(&d.queue[i], ended)
		d.Report(d.queue[i].Diagnostic)
	}
	if count > 0 {
		d.queue = slices.Delete(d.queue, 0, count)
	}
	d.trim()
}

// advise gives w the first of its remedies that passes the trial.
func (d *Diagnoser) advise(w *waiting, ended bool) {
	if w.Code != explain.UTF16 && d.utf16.Covers(w.Offset) {
		w.Text += " It is part of UTF-16 text."
		return
	}
	if w.recognizeModel(d.recent.from(w.Offset)) || w.recognizeSplit(d.recent) {
		return
	}
	inReach := w.Offset >= d.lag && w.until-w.Offset <= maxFault
	if !inReach || !d.affords(w) {
		return
	}

	d.catchUp(w.Offset - lookBack)
	until := min(w.until, d.recent.end())
	trial := &Trial{
		stretch:    stretch{d.lag, d.recent.from(d.lag)[:until-d.lag]},
		display:    d.lagged,
		hasPrinter: d.hasPrinter,
		ended:      ended && w.until > d.recent.end(),
	}
	var words []string
	chosen := d.choose(w, trial)
	for _, r := range chosen {
		words = append(words, r.words)
	}
	w.Advice = strings.Join(words, " ")
	if len(chosen) == 1 && !chosen[0].isRemark() {
		w.Change = chosen[0].Change(trial.bytes, trial.start)
	}
	if w.example != nil {
		w.Advice = strings.TrimSpace(w.example() + " " + w.Advice)
	}
}

// choose returns the first remedy for w that passes the trial, and any that are tied with it.
func (d *Diagnoser) choose(w *waiting, trial *Trial) (chosen []remedy) {
	for _, r := range w.remedies(trial) {
		if len(chosen) > 0 && !r.tied {
			break
		}
		if !r.isRemark() && !d.works(w, r, trial) {
			continue
		}
		chosen = append(chosen, r)
		if !r.tied {
			break
		}
	}
	return chosen
}

// remedies returns all that may mend w, the best first.
func (w *waiting) remedies(trial *Trial) []remedy {
	near := trial.stretch
	misread := misencoded(w, trial)
	var proposed []remedy
	if w.propose != nil {
		proposed = w.propose(near)
	}
	if !w.isGarbled() {
		return append(misread, proposed...)
	}
	// "DUE" ESC l "12" may be "DUEěl12" cut to its low bytes, but is far more likely a move.
	if w.Code == explain.OutOfRange && isOnlyRemark(misread) {
		misread, proposed = proposed, misread
	}
	return slices.Concat(forOtherModel(near, w.set), untranslated(near, w.set), misread, proposed)
}

func isOnlyRemark(remedies []remedy) bool { return len(remedies) > 0 && remedies[0].isRemark() }

// works reports whether a remedy for w passes the trial.
func (d *Diagnoser) works(w *waiting, r remedy, near *Trial) bool {
	r = w.widen(r)
	if len(r.Flags) == 0 {
		return near.mends(place{w.Code, w.Offset}, r, near.display)
	}

	// A flag acts from power-on, so the stream is run again from there. A display that
	// has just been switched on counts its bytes from 0.
	start := d.head.start
	size := near.end() - start
	if size > maxReplay || d.replayed+size > replayStock {
		return false
	}
	d.replayed += size
	whole := Trial{
		stretch:    stretch{0, d.head.bytes[:size]},
		display:    d.origin.display(),
		hasPrinter: d.hasPrinter,
		ended:      near.ended,
	}
	r.Edits = slices.Clone(r.Edits)
	for i := range r.Edits {
		r.Edits[i].From -= start
		r.Edits[i].To -= start
	}
	return whole.mends(place{w.Code, w.Offset - start}, r, d.origin.display(r.Flags...))
}

// affords reports whether w gets a trial, and takes it from the stock if w is a repeat.
func (a *adviser) affords(w *waiting) bool {
	if _, fresh := a.seen.Add(w.Diagnostic); fresh {
		return true
	}
	a.spent = max(a.spent, w.Offset-trialStock*bytesPerTrial)
	if a.spent >= w.Offset {
		return false
	}
	a.spent += bytesPerTrial
	return true
}
