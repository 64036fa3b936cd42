package render

import (
	"fmt"
	"io"
	"time"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/draw/appearance"
	"github.com/vfdemu/vfdemu/internal/draw/picture"
	"github.com/vfdemu/vfdemu/internal/emulator"
)

const (
	// maxPlayTime is the longest that a GIF may play.
	maxPlayTime = 10 * time.Minute
	// lastLook is how long a screen stays that the input ends on at once.
	lastLook = time.Second
)

// animation gathers the frames of a GIF: one for each visible change that lasts.
type animation struct {
	emulator *emulator.Emulator
	shots    []picture.Shot
	scene    appearance.Scene // on show now
	since    time.Duration
}

func newAnimation(r *emulator.Emulator) *animation {
	f := &animation{emulator: r}
	r.Shown = f.saw
	r.Show()
	return f
}

func (f *animation) saw(s *device.Snapshot) {
	if scene := appearance.SceneOf(s); !scene.LooksLike(&f.scene) {
		f.cut(f.emulator.Now()-f.since, false)
		f.scene, f.since = scene, f.emulator.Now()
	}
}

// cut ends the scene that is on show, after the time that it has lasted.
func (f *animation) cut(lasted time.Duration, final bool) {
	if lasted == 0 || len(f.shots) > picture.MaxFrames {
		return
	}
	if len(f.shots) > 0 {
		last := &f.shots[len(f.shots)-1]
		// Screens too brief for the GIF should not count toward its limit.
		bothBrief := !final && max(lasted, last.For) < picture.ShortestFrame
		if bothBrief || last.Scene.LooksLike(&f.scene) {
			last.For += lasted
			return
		}
	}
	f.shots = append(f.shots, picture.Shot{Scene: f.scene, For: lasted})
}

// check returns an error if the animation is past a limit, or would be after a wait.
func (f *animation) check(wait time.Duration) error {
	if f.emulator.Now()+wait > maxPlayTime || len(f.shots) > picture.MaxFrames {
		return fmt.Errorf("a GIF is limited to %.0f minutes and %d frames: shorten the waits or --after",
			maxPlayTime.Minutes(), picture.MaxFrames)
	}
	return nil
}

func (f *animation) end() error {
	f.emulator.Show()
	if lasted := f.emulator.Now() - f.since; lasted > 0 {
		f.cut(lasted, true)
	} else {
		f.cut(lastLook, true)
	}
	return f.check(0)
}

func (f *animation) write(w io.Writer, scale int) error { return picture.GIF(w, f.shots, scale) }
