package show

import (
	"fmt"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/emulator"
	"github.com/vfdemu/vfdemu/internal/format/compose"
	"github.com/vfdemu/vfdemu/internal/script"
)

// Rehearse plays the rest of source at once, on a display with these settings that
// nobody sees. A fault is better told now than half-way through the show. The first
// screen that has no time to be seen goes to the source's Notice.
func Rehearse(source *script.Source, settings device.Settings) error {
	if source.Format != script.Script {
		return source.Check()
	}
	config := source.Config()
	config.Settings = settings
	display, err := emulator.New(config)
	if err != nil {
		return err
	}
	notice := source.Notice
	var previous script.Place // of the last step, if that was a show
	return source.Each(func(step *script.Step) error {
		if isShow(step) && previous.Line > 0 && notice != nil {
			notice(fmt.Sprintf("%s: the next show replaces this screen at once: add a line such as wait 2s", previous))
			notice = nil
		}
		previous = script.Place{}
		if isShow(step) {
			previous = step.Place
		}
		return step.Do(display)
	})
}

func isShow(step *script.Step) bool {
	if len(step.Parts) == 0 {
		return false
	}
	_, ok := step.Parts[0].Wish.(compose.Screen)
	return ok
}
