package termimage

import (
	"bytes"
	"image"

	"github.com/mattn/go-sixel"

	"github.com/vfdemu/vfdemu/internal/draw/appearance"
	"github.com/vfdemu/vfdemu/internal/draw/picture"
)

// sixelLimit is the most pixels each way that xterm takes in one picture, as it is
// set up by default.
const sixelLimit = 1000

// sixelPicture is sent as strips side by side, and only those that changed. They
// keep their places, since xterm remembers only 16 pictures, but replaces one that
// is sent again.
type sixelPicture struct {
	Layout
	corner  image.Point
	live    *picture.Live
	strip   bytes.Buffer
	encoder *sixel.Encoder
}

// fitSixel is Fit for sixel, which cannot be scaled. It tries each zoom, from the largest.
func (t Terminal) fitSixel(room image.Point, model string) Layout {
	for zoom := maxZoom; zoom >= picture.Whole; zoom-- {
		size := zoom.Size(model)
		cells := image.Pt((size.X+t.Cell.X-1)/t.Cell.X, (size.Y+t.Cell.Y-1)/t.Cell.Y)
		if cells.X <= room.X && cells.Y <= min(room.Y, sixelLimit/t.Cell.Y) {
			return Layout{cells, t, model, zoom}
		}
	}
	return Layout{}
}

// newSixel fills whole cells, since terminals differ in what they put in the rest.
func newSixel(l Layout, place Place) *sixelPicture {
	size := image.Pt(l.Cells.X*l.terminal.Cell.X, l.Cells.Y*l.terminal.Cell.Y)
	if place.Standing {
		// The display is centred in its picture. With more rows below, which are not
		// sent, its bezel ends at the foot of the cells.
		spare := size.Y - l.zoom.Size(l.model).Y
		size.Y += spare + 2*l.zoom.Ground()
	}
	p := &sixelPicture{Layout: l, corner: place.Corner, live: picture.NewLive(size, l.zoom)}
	p.live.SetGround(place.Ground)
	p.encoder = sixel.NewEncoder(&p.strip)
	p.encoder.Transparent = true // or xterm blanks the rest of the last six rows, in the cells below
	return p
}

func (p *sixelPicture) Draw(out *bytes.Buffer, scene *appearance.Scene) {
	changed, cell := p.live.Show(scene), p.terminal.Cell
	columns := max(sixelLimit/cell.X, 1)
	for x := 0; x < p.Cells.X; x += columns {
		r := image.Rect(x*cell.X, 0, (x+columns)*cell.X, p.Cells.Y*cell.Y).Intersect(p.live.Rect)
		if !r.Overlaps(changed) {
			continue
		}
		part := p.live.SubImage(r)
		if n := p.terminal.Registers; n > 0 && n < len(p.live.Palette) {
			part = p.live.Coarse(r)
		}
		moveTo(out, p.corner.Add(image.Pt(x, 0)))
		_ = p.encoder.Encode(part) // a buffer takes everything
		_, _ = p.strip.WriteTo(out)
	}
}
