// Package record writes a run as an exact script: its bytes and waits, and every
// frame, printer byte and reply that they give.
package record

import (
	"cmp"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/eeprom"
	"github.com/vfdemu/vfdemu/internal/draw/plain"
	"github.com/vfdemu/vfdemu/internal/emulator"
	"github.com/vfdemu/vfdemu/internal/emulator/frames"
	"github.com/vfdemu/vfdemu/internal/emulator/setup"
	"github.com/vfdemu/vfdemu/internal/script"
	"github.com/vfdemu/vfdemu/parser"
)

const (
	// A burst is bytes that are recorded as arriving together. It ends at a silence of
	// burstGap, or once it is burstAge old. Under --timing the waits must be closer
	// to the truth, so no burst lasts longer than burstGap.
	burstGap = 20 * time.Millisecond
	burstAge = 250 * time.Millisecond
	// maxUnwritten bounds the text that waits in memory.
	maxUnwritten = 16 << 10
)

const defaultComment = "Recorded by vfdemu. Check a program against it with vfdemu exec --expect."

// Recorder writes a script. Each write to its output is whole statements, and a
// File passes as a test after each.
//
// A frame is known only when the next one begins, and by then the waits and cursor
// moves that lead to the next have come. It reads better above those. So the text
// that is not written yet is in two parts, with the open frame's place between them.
type Recorder struct {
	display *frames.Display
	scribe  *scribe
	out     io.Writer
	err     error

	drawing []byte // above the open frame
	leading []byte // below it
	leads   bool   // new text goes to leading
	sends   script.SendLines
	action  string // the statement of the action that is under way, or ""

	waited               time.Duration // the sum of the script's waits
	burstStart, lastByte time.Duration
	maxBurst             time.Duration
}

// New starts a recording of a display that has just been switched on. It goes on by
// itself until the display's EndFrames.
func New(out io.Writer, header script.Header, of *emulator.Emulator) (*Recorder, error) {
	display, settings := of.Frames(), of.Settings()
	header.Version = script.Version
	r := &Recorder{display: display, out: out, lastByte: -burstAge, maxBurst: burstAge}
	if header.Timing {
		r.maxBurst = burstGap
	}
	r.sends.Line = r.addText
	display.Listen(frames.Listener{Bytes: r.beforeBytes, Action: r.beforeAction, Change: r.beforeChange})
	r.scribe = newScribe(display, header, r.expect)
	display.Listen(frames.Listener{Change: r.afterChange})

	settings.Model = display.Screen().Model
	r.drawing = []byte(opening(header, settings, display.Device.EEPROM()))
	r.Settle()
	return r, r.err
}

// opening returns the lines with which a recording begins.
func opening(header script.Header, settings device.Settings, image eeprom.Image) string {
	var text strings.Builder
	comment := cmp.Or(strings.TrimRight(header.Comment, "\n"), defaultComment)
	for line := range strings.SplitSeq(plain.Printable(comment), "\n") {
		text.WriteString(strings.TrimRight("# "+line, " ") + "\n")
	}
	fmt.Fprintf(&text, "version %d\n", header.Version)
	named := setup.Setup{Settings: settings, Printer: header.Printer}
	for _, c := range named.Choices() {
		fmt.Fprintf(&text, "%s %s\n", c.Option.Name, c.Value)
	}
	if image != (eeprom.Image{}) {
		text.WriteString(script.EEPROMStatement(&image))
	}
	for _, mask := range header.Masks {
		fmt.Fprintf(&text, "mask /%s/\n", mask)
	}
	if header.Loops {
		text.WriteString(loopsSetting)
	}
	if header.Timing {
		text.WriteString("timing\n")
	}
	return text.String() + "\n"
}

// Err returns the error that ended the recording, if any.
func (r *Recorder) Err() error { return r.err }

// Empty reports whether no byte has come.
func (r *Recorder) Empty() bool { return r.sends.Written() == 0 }

// Frames returns how many frames have been recorded.
func (r *Recorder) Frames() int { return r.scribe.count }

// Cover tells what the masks have hidden.
func (r *Recorder) Cover() *frames.Cover { return &r.scribe.cover }

// Comment writes a line for the reader, above the bytes that come next.
func (r *Recorder) Comment(text string) {
	r.beginStatement()
	r.leadOn()
	r.addText([]byte("# " + text + "\n"))
}

// Settle writes what has come so far. A File also gets the frame that is open, to
// be taken back if that goes on.
func (r *Recorder) Settle() {
	r.endSend()
	r.write(r.scribe.open)
}

func (r *Recorder) beforeBytes() {
	now := r.display.Now()
	if now-r.lastByte > burstGap || now-r.burstStart > r.maxBurst || r.display.Paused() {
		r.Settle()
		r.beginStatement()
		r.burstStart = now
	}
	r.lastByte = now
}

func (r *Recorder) beforeAction(action frames.Action) {
	r.beginStatement()
	r.action = action.Statement
}

// beginStatement ends what was sent before, and writes the wait since then.
func (r *Recorder) beginStatement() {
	r.endSend()
	_, isNew := r.scribe.cutter.Open()
	_, inCommand := r.display.Device.Pending()
	if isNew && r.display.Paused() && !inCommand {
		r.draw() // the frame that the pause ends comes after the last moves too
	}
	r.waitUntilNow()
}

func (r *Recorder) waitUntilNow() {
	if wait := (r.display.Now() - r.waited).Truncate(time.Millisecond); wait > 0 {
		r.waited += wait
		r.leadOn()
		step := script.Step{Kind: script.Wait, Wait: wait}
		r.addText([]byte(step.Statement() + "\n"))
	}
}

// beforeChange writes the end of the stream, which the last frame comes after.
func (r *Recorder) beforeChange(change *frames.Change) {
	if !change.Last {
		return
	}
	r.endSend()
	if _, moving := r.display.Device.NextChange(); moving {
		r.waitUntilNow()
	}
}

// afterChange writes what made a change, below the frame that this ended.
func (r *Recorder) afterChange(change *frames.Change) {
	switch {
	case change.Event != nil:
		r.send(change.Event.Event)
		output := &r.scribe.output
		if len(r.drawing)+len(r.leading)+output.Printer.Len()+output.Replies.Len() > maxUnwritten {
			r.draw()
			r.expect(output.Take(false), false)
			r.write(r.scribe.open)
		}
	case change.Last:
		r.draw()
		r.write(func() string { return "" })
	case r.action != "":
		r.draw()
		r.addText([]byte(r.action + "\n"))
		r.action = ""
		r.Settle()
	}
}

func (r *Recorder) send(e *parser.Event) {
	if e.Op.Traits().MovesCursor || e.Op == parser.Unfinished {
		r.leadOn()
	} else {
		r.draw()
	}
	r.sends.Add(e)
}

// endSend adds the start of a command that is still arriving, and ends the line.
func (r *Recorder) endSend() {
	if e, ok := r.display.Device.Pending(); ok {
		r.send(&e)
	}
	r.sends.End()
}

// expect puts expectations below what drew them, and above what leads on.
func (r *Recorder) expect(statements string, hasFrame bool) {
	r.leadOn()
	r.drawing = append(r.drawing, statements...)
	if hasFrame {
		r.drawing = append(r.drawing, '\n')
	}
}

// draw says that all the text so far, and what comes next, belongs above the open frame.
func (r *Recorder) draw() {
	if r.leads {
		r.drawing = append(r.drawing, r.leading...)
		r.leading = r.leading[:0]
		r.leads = false
	}
}

// leadOn says that what comes next belongs below the open frame.
func (r *Recorder) leadOn() {
	if !r.leads {
		r.sends.End()
		r.leads = true
	}
}

func (r *Recorder) addText(lines []byte) {
	if r.leads {
		r.leading = append(r.leading, lines...)
	} else {
		r.drawing = append(r.drawing, lines...)
	}
}

// write writes the text above the open frame for good. A File gets the expectations
// that open gives, and the text below them, as its tail.
func (r *Recorder) write(open func() string) {
	r.leadOn()
	if file, ok := r.out.(*File); ok && r.err == nil {
		r.err = file.Extend(r.drawing, append([]byte(open()), r.leading...))
	} else if r.err == nil {
		_, r.err = r.out.Write(r.drawing)
	}
	r.drawing = r.drawing[:0]
}
