package demo

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/emulator"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/script"
)

// watch plays the show, and returns every screen and how long it took.
func watch(t *testing.T, message string) (screens []device.Snapshot, length time.Duration) {
	t.Helper()
	text, err := Script(message)
	if err != nil {
		t.Fatal(err)
	}
	return play(t, text)
}

func play(t *testing.T, text string) (screens []device.Snapshot, length time.Duration) {
	t.Helper()
	source, err := script.New("demo.vfd", strings.NewReader(text), script.Script)
	if err != nil {
		t.Fatal(err)
	}
	r, err := emulator.New(device.Config{Settings: source.Setup.Settings})
	if err != nil {
		t.Fatal(err)
	}
	r.Shown = func(s *device.Snapshot) { screens = append(screens, *s) }
	r.Diagnoser.Report = func(d explain.Diagnostic) { t.Error(d) }
	if err := source.Each(func(step *script.Step) error { return step.Do(r) }); err != nil {
		t.Fatal(err)
	}
	r.End()
	return screens, r.Now()
}

func TestShow(t *testing.T) {
	screens, length := watch(t, "")
	if length < 50*time.Second || length > 70*time.Second {
		t.Errorf("the show takes %v, not about a minute", length)
	}
	features := map[string]func(device.Snapshot) bool{
		"a marquee":   func(s device.Snapshot) bool { return s.Marquee[0] },
		"a window":    func(s device.Snapshot) bool { return s.Windows[1].Left > 0 },
		"user glyphs": func(s device.Snapshot) bool { return strings.Contains(s.Lines()[0], "▯") },
		"Russian":     func(s device.Snapshot) bool { return strings.Contains(s.Lines()[1], "Спасибо") },
		"the clock":   func(s device.Snapshot) bool { return s.Clock },
		"blinking":    func(s device.Snapshot) bool { return !s.Lit },
	}
	for _, model := range device.Models() {
		features[model] = func(s device.Snapshot) bool { return s.Model == model }
	}
	for name, shows := range features {
		if !slices.ContainsFunc(screens, shows) {
			t.Errorf("the show lacks %s", name)
		}
	}
}

func TestMessage(t *testing.T) {
	for message, want := range map[string]string{
		`Stand "12" \ #1`:                 `Stand "12" \ #1`,
		"Grüße, Привет, 5€":               "Grüße, Привет, 5€",
		"Cafe\u0301\nŁódź":                "Café Łódź",
		"ガイド":                             "ｶﾞｲﾄﾞ",
		"Visit us in hall four, stand 12": "four, stand 12",
		"a|b|c|d":                         "a|b|c|d",
		strings.Repeat("long ", 12) + "Привет, ça va?": "Привет, ça va?",
		strings.Repeat("x", 45) + "yz":                 "xxxxxyz",
	} {
		screens, _ := watch(t, message)
		hasIt := func(s device.Snapshot) bool { return strings.Contains(s.Lines()[0]+s.Lines()[1], want) }
		if !slices.ContainsFunc(screens, hasIt) {
			t.Errorf("%q: no screen has %q", message, want)
		}
	}
}

func TestBadMessage(t *testing.T) {
	for message, want := range map[string]string{
		"Tea 茶": "'茶' (U+8336)", "a\x1bb": "U+001B", strings.Repeat("x", 201): "at most 200",
	} {
		if _, err := Script(message); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want an error with %s", message, err, want)
		}
	}
}

func TestAnItemCanBeEdited(t *testing.T) {
	screens, _ := play(t, strings.Replace(show, "Flat white", "Soy flat white", 1))
	want := [2]string{"Soy flat white  3.40", "Subtotal        3.40"}
	if !slices.ContainsFunc(screens, func(s device.Snapshot) bool { return s.Lines() == want }) {
		t.Errorf("no screen is %q", want)
	}
}
