package web

import (
	"net/http"
	"slices"
	"strconv"

	"github.com/vfdemu/vfdemu/internal/draw/appearance"
	"github.com/vfdemu/vfdemu/internal/draw/picture"
	"github.com/vfdemu/vfdemu/internal/draw/receipt"
	"github.com/vfdemu/vfdemu/internal/emulator/frames"
	"github.com/vfdemu/vfdemu/internal/live"
)

// frame is a frame as JSON.
type frame struct {
	Number int64 `json:"number"`
	frames.Text
	Open bool `json:"open"`
}

func newFrame(f *live.Frame) frame { return frame{f.Number, f.Text(), f.Open} }

func (s *Server) frames(w http.ResponseWriter, r *http.Request) error {
	after, err := number(r, "after", "the number of a frame")
	if err != nil {
		return err
	}
	if _, err := s.synced(r); err != nil {
		return err
	}
	return replyEach(w, s.loop.Frames(after), newFrame)
}

func (s *Server) printer(w http.ResponseWriter, r *http.Request) error {
	from, err := number(r, "from", "how many bytes to leave out")
	if err != nil {
		return err
	}
	if _, err := s.synced(r); err != nil {
		return err
	}
	data, first := s.loop.Printed(from)
	w.Header().Set("Content-Type", "application/octet-stream")
	w.Header().Set("Vfdemu-Offset", strconv.FormatInt(first, 10))
	_, err = w.Write(data)
	return err
}

// output is the page's frames and receipt. It asks the loop only for what is new.
type output struct {
	of      *live.Display
	ended   []string // frames, as JSON
	number  int64    // of the last of them
	paper   receipt.Paper
	printed int64 // the offset of the paper's next byte
	lines   []string
}

type pageFrame struct {
	frame
	Model string             `json:"model"`
	Faces []picture.Lighting `json:"faces"`
}

func newPageFrame(f *live.Frame) pageFrame {
	return pageFrame{newFrame(f), f.Model, picture.Light(new(appearance.SceneOf(new(f.Snapshot()))))}
}

// update returns the latest frames and lines of the display in view, as JSON.
func (o *output) update(loop *live.Loop) (frameList, lines []string) {
	// A show and a till each have a display.
	inView := o.of
	_ = loop.Request(func() { inView = loop.InView() }) // once the loop has ended, it stays
	if inView != o.of {
		*o = output{of: inView}
	}
	return o.updateFrames(loop), o.updateReceipt(loop)
}

func (o *output) updateFrames(loop *live.Loop) []string {
	fresh := loop.Frames(o.number)
	if len(fresh) == 0 {
		return o.ended
	}
	last := &fresh[len(fresh)-1]
	nothingWasShown := last.Number == 1 && last.Open && last.Blank()
	if nothingWasShown {
		return nil
	}
	list := slices.Concat(o.ended, encodeEach(fresh, newPageFrame))
	list = list[max(len(list)-maxListed, 0):]
	o.ended = list
	o.number = last.Number
	if last.Open { // it may still change, so it is asked for again
		o.ended = list[:len(list)-1]
		o.number--
	}
	return list
}

func (o *output) updateReceipt(loop *live.Loop) []string {
	data, first := loop.Printed(o.printed)
	if len(data) == 0 {
		return o.lines
	}
	if first != o.printed { // bytes were missed, so a command that was open has lost its end
		o.paper = receipt.Paper{}
	}
	o.printed = first + int64(len(data))
	o.paper.Keep = maxListed
	o.paper.Print(data)
	o.lines = encodeEach(o.paper.Lines(), func(line *receipt.Line) *receipt.Line { return line })
	return o.lines
}
