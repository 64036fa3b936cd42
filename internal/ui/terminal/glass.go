package terminal

import (
	"bytes"
	"image"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/draw/appearance"
	"github.com/vfdemu/vfdemu/internal/draw/termcells"
	"github.com/vfdemu/vfdemu/internal/draw/termimage"
)

// placement decides which cells the glass covers, and how.
type placement struct {
	screen  image.Point
	area    image.Rectangle
	model   string
	options termcells.Options
	layout  termimage.Layout // of the picture, if it is one
	offered bool             // the terminal says that it shows pictures
}

// glass is the display on the screen, in cells or as a picture.
type glass struct {
	placed  placement
	stale   bool // what the terminal shows is unknown
	cells   termcells.View
	picture termimage.Picture // or nil
	erase   string            // removes the picture
	unsent  bytes.Buffer      // of the picture, to follow the cells
}

// place finds the largest glass that fits in room, across the top of it.
func (u *ui) place(room image.Point, model string, stage bool) placement {
	p := placement{
		screen:  image.Pt(u.screen.Size()),
		area:    image.Rectangle{Max: room},
		model:   model,
		options: termcells.Options{Stage: stage, Text: u.text},
	}
	if !u.text {
		var pictures termimage.Terminal
		pictures, p.offered = u.screen.pictures()
		// Centred, this leaves the two rows that keep sixel from scrolling.
		p.layout = pictures.Fit(image.Pt(room.X, min(room.Y, p.screen.Y-3)), model)
	}
	if !stage {
		p.area.Max.Y = p.layout.Cells.Y
		if p.area.Empty() { // there is no picture
			p.area.Max.Y = termcells.Size(u.screen, room, model, p.options).Y
		}
	}
	return p
}

// drawGlass draws the glass, and wipes what it left if it has moved.
func (u *ui) drawGlass(p placement, s *device.Snapshot) {
	g := &u.glass
	scene := appearance.SceneOf(s)
	if p != g.placed {
		u.wipe()
		g.placed = p
		if p.layout != (termimage.Layout{}) {
			u.startPicture(p)
		}
	}
	if g.picture != nil {
		g.picture.Draw(&g.unsent, &scene)
	} else {
		g.cells.Draw(u.screen, p.area, scene, p.options)
	}
}

// wipe blanks the screen. A new size takes effect here.
func (u *ui) wipe() {
	u.screen.write(u.glass.erase)
	u.screen.Clear()
	// tcell cannot know that a picture covers its cells.
	if u.glass.stale || u.glass.picture != nil {
		u.screen.Sync()
	}
	u.glass = glass{}
}

func (u *ui) startPicture(p placement) {
	head := image.Rectangle{Max: p.layout.Cells}.Add(p.area.Size().Sub(p.layout.Cells).Div(2))
	ground := termcells.Backdrop(u.screen, p.area, head, p.options.Stage)
	if !p.offered {
		// The picture covers this, if it shows.
		const advice = " No picture? Press t, or use --graphics auto. "
		shown := advice[:min(len(advice), head.Dx())]
		u.screen.PutStr(head.Min.X+(head.Dx()-len(shown))/2, head.Min.Y+head.Dy()/2, shown)
	}
	pictures, _ := u.screen.pictures()
	u.glass.picture = p.layout.At(termimage.Place{Corner: head.Min, Ground: ground, Standing: p.options.Stage})
	u.glass.erase = pictures.Erase()
}

// show sends all that has been drawn, and reports whether there was a picture in it.
func (u *ui) show() (picture bool) {
	u.screen.Show()
	sent, _ := u.glass.unsent.WriteTo(u.screen.tty) // the reader notices a terminal that has gone
	u.glass.unsent.Reset()
	return sent > 0
}
