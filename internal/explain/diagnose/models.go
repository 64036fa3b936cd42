package diagnose

import (
	"fmt"
	"slices"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/explain/detect"
	"github.com/vfdemu/vfdemu/internal/format/compose"
	"github.com/vfdemu/vfdemu/parser"
)

// This file recognises streams for another kind of display, such as the LED or the NCR.
// Their bytes are right as they are, so we never advise changing them.

// kindOf names the display that a set belongs to, with the flag that chooses it.
func kindOf(set parser.Set) string {
	model := device.ModelNamed(set.Traits().Model)
	flag := explain.Flag{Name: "model", Value: model.Name}
	if model.Segments {
		return fmt.Sprintf("an 8-digit LED price display (%s)", flag)
	}
	return fmt.Sprintf("the %s (%s)", model.Badge, flag)
}

// hallmarks are what only one kind of display does: ESC 05 lights an NCR, and ESC s "2" and
// STX L light the words of an LED display.
var hallmarks = []parser.Op{parser.GlassOn, parser.LightWord, parser.SetWords}

// recognizeModel rewords w if data, which it is about, starts with a hallmark of another
// kind of display, and reports whether it does.
func (w *waiting) recognizeModel(data []byte) bool {
	if len(data) == 0 {
		return false
	}
	for _, set := range setsLedBy()[data[0]] {
		c, _ := set.Match(data)
		if c == nil || !slices.Contains(hallmarks, c.Op) {
			continue
		}
		// ESC s 02 is as likely a slip in the CD5220's ESC s 01.
		_, _, size := compose.Read(set, data)
		if size > 0 && (len(c.Args) == 0 || isDigit(data[size-1])) {
			w.Text = fmt.Sprintf("%s is a command of %s, which is another kind of display.", titleOf(c), kindOf(set))
			return true
		}
	}
	return false
}

// forOtherModel names another kind of display as the cause, if the bytes around are for one.
func forOtherModel(near stretch, own parser.Set) []remedy {
	ranking := detect.Rank(near.bytes)
	best := ranking[0]
	if best.Set.Traits().Model == "" || !best.Beats(ranking.Of(own)) {
		return nil
	}
	return []remedy{remark("The bytes around it are for %s.", kindOf(best.Set))}
}
