// Package show plays a script or a capture on a live display, and hands the view
// over to a till that starts sending, and back.
package show

import (
	"time"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/eeprom"
	"github.com/vfdemu/vfdemu/internal/live"
	"github.com/vfdemu/vfdemu/screen"
)

// Show is something to play, while no host is sending. It is a live.Driver.
type Show struct {
	Player *Player
	Speed  float64
	// With a host, the show has a display of its own with these settings and this
	// EEPROM, which may be nil. It returns when the host has been quiet for Idle.
	Settings device.Settings
	EEPROM   *eeprom.Image
	Idle     time.Duration

	loop          *live.Loop
	display       *live.Display
	at            time.Duration // when it was last advanced
	paused, ended bool
	finished      chan struct{}
}

// Start puts the show in view.
func (s *Show) Start(l *live.Loop) (err error) {
	s.loop = l
	s.display = l.InView()
	s.finished = make(chan struct{})
	if l.Host != nil {
		config := device.Config{Settings: s.Settings}
		if s.EEPROM != nil {
			config.EEPROM = *s.EEPROM
		}
		if s.display, err = l.NewDisplay(config); err != nil {
			return err
		}
		l.PutInView(s.display)
	}
	return s.Player.Start(s.display.Emulator)
}

func (s *Show) showing() bool { return s.loop.InView() == s.display }

// Tick plays on to now.
func (s *Show) Tick(now time.Duration) {
	elapsed := now - s.at
	s.at = now
	switch {
	case !s.showing() && now >= s.loop.HostSent()+s.Idle:
		s.loop.PutInView(s.display)
		s.display.Show()
	case s.showing() && !s.paused:
		s.Player.Advance(time.Duration(float64(elapsed) * s.Speed))
	}
	if done, err := s.Player.Done(); done && !s.ended {
		s.ended = true
		if err != nil {
			s.loop.Post(live.Message{Level: live.Note, Text: "the show stopped: " + err.Error()})
		}
		close(s.finished)
	}
}

// Next returns when there is more to play.
func (s *Show) Next() time.Duration {
	if !s.showing() {
		return s.loop.HostSent() + s.Idle
	}
	wait, ok := s.Player.NextChange()
	if !ok || s.paused {
		return screen.Never
	}
	if wait == 0 {
		return s.at
	}
	// The extra nanosecond makes up for rounding down.
	return s.at + time.Duration(float64(wait)/s.Speed) + 1
}

// Status returns "playing", "paused" or "ended", or "" while the till is in view.
func (s *Show) Status() string {
	switch {
	case !s.showing():
		return ""
	case s.ended:
		return "ended"
	case s.paused:
		return "paused"
	}
	return "playing"
}

// Finished is closed when a show that does not loop has ended.
func (s *Show) Finished() <-chan struct{} { return s.finished }

// Close closes the input, once the loop has ended. It returns what stopped the
// show, if a fault did.
func (s *Show) Close() error {
	s.Player.Close()
	_, err := s.Player.Done()
	return err
}

// TogglePause stops or resumes the show, and its display's time with it.
func (s *Show) TogglePause() error { return s.loop.Request(func() { s.paused = !s.paused }) }

// Resume ends a pause.
func (s *Show) Resume() error { return s.loop.Request(func() { s.paused = false }) }

// Step pauses the show, and moves it on to its next screen.
func (s *Show) Step() error {
	return s.loop.Request(func() {
		if s.showing() {
			s.paused = true
			s.Player.Step()
		}
	})
}
