package terminal

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"

	"github.com/gdamore/tcell/v2"

	"github.com/vfdemu/vfdemu/internal/emulator/setup"
	"github.com/vfdemu/vfdemu/internal/live"
	"github.com/vfdemu/vfdemu/internal/script"
	"github.com/vfdemu/vfdemu/internal/script/record"
	"github.com/vfdemu/vfdemu/parser"
)

// key is a key and what it does. The help panel comes from the same table.
type key struct {
	char rune
	help string
	do   func(*ui) error
}

var keys = []key{
	{'?', "show or hide this list", func(u *ui) error { u.help = !u.help; return nil }},
	{consoleKey, "console: type a command", (*ui).openConsole},
	{'t', "plain text or dots", func(u *ui) error { u.text = !u.text; return nil }},
	{'f', "stage view, full screen", func(u *ui) error { u.Stage = !u.Stage; return nil }},
	{'i', "inspector", (*ui).toggleInspector},
	{' ', "pause or resume", (*ui).togglePause},
	{'n', "next screen of a show", func(u *ui) error { u.inspector.resume(); return u.control(Show.Step) }},
	{'w', "write history as a script", (*ui).save},
	{'c', "clear messages and commands", (*ui).clear},
	{'p', "power-cycle", func(u *ui) error { return u.do(script.Step{Kind: script.PowerCycle}) }},
	{'x', "self-test", func(u *ui) error { return u.do(script.Step{Kind: script.SelfTest}) }},
	{'e', "next command set", func(u *ui) error { return u.turnSet(1) }},
	{'E', "previous command set", func(u *ui) error { return u.turnSet(-1) }},
	{'s', "switch to the suggested set", func(u *ui) error { return u.useSet(u.view.Suggested) }},
	{'b', "printer busy or ready", (*ui).toggleBusy},
}

// keyFor returns the key of a character, or nil.
func keyFor(char rune) *key {
	if i := slices.IndexFunc(keys, func(k key) bool { return k.char == char }); i >= 0 {
		return &keys[i]
	}
	return nil
}

// press handles a key, and reports whether it quits.
func (u *ui) press(event *tcell.EventKey) (quit bool) {
	u.view = u.loop.View()
	u.notice = ""
	u.noticeAt = u.view.Received
	if u.console.open {
		u.pressInConsole(event)
		return false
	}
	const page = 10
	switch event.Key() {
	case tcell.KeyCtrlC:
		return true
	case tcell.KeyCtrlL:
		u.glass.stale = true
	case tcell.KeyEscape:
		u.help = false
	case tcell.KeyUp:
		u.step(-1)
	case tcell.KeyDown:
		u.step(1)
	case tcell.KeyPgUp:
		u.step(-page)
	case tcell.KeyPgDn:
		u.step(page)
	case tcell.KeyHome:
		u.step(-live.MaxEntries)
	case tcell.KeyEnd:
		u.step(live.MaxEntries)
	case tcell.KeyRune:
		if event.Rune() == 'q' {
			return true
		}
		if k := keyFor(event.Rune()); k != nil {
			u.help = u.help && event.Rune() == '?'
			if err := k.do(u); err != nil {
				u.notice = err.Error()
			}
		}
	}
	return false
}

func (u *ui) do(step script.Step) error {
	u.notice = step.Statement()
	return u.loop.Do(step)
}

func (u *ui) toggleBusy() error {
	if u.view.Printer.Busy {
		return u.do(script.Step{Kind: script.PrinterReady})
	}
	return u.do(script.Step{Kind: script.PrinterBusy})
}

func (u *ui) turnSet(by int) error {
	sets := parser.Sets()
	return u.useSet(sets[(int(u.view.Emulation)+by+len(sets))%len(sets)].String())
}

func (u *ui) useSet(name string) error {
	if name == "" {
		return errors.New("no other command set is suggested: press e to go through them")
	}
	choice := setup.Choice{Option: setup.Find("emulation"), Value: name}
	err := u.loop.Do(script.Step{Kind: script.Set, Choice: choice})
	u.notice = "Restarted in " + name + ". Send again."
	return errors.Join(err, u.clear())
}

func (u *ui) control(work func(Show) error) error {
	if u.Show == nil {
		return nil
	}
	return work(u.Show)
}

func (u *ui) togglePause() error {
	switch {
	case u.inspector.paused:
		u.inspector.resume()
		return u.control(Show.Resume)
	case u.view.Driven != "":
		return u.control(Show.TogglePause)
	}
	u.step(0)
	return nil
}

// save writes the history under the first free name in the current folder.
func (u *ui) save() error {
	for n := 1; ; n++ {
		name := fmt.Sprintf("vfdemu-%d.vfd", n)
		file, err := record.Create(name, false)
		if errors.Is(err, fs.ErrExist) {
			continue
		} else if err != nil {
			return err
		}
		u.notice = "Wrote " + name + ". Run it with vfdemu test or play."
		return errors.Join(u.loop.Save(file), file.Close())
	}
}
