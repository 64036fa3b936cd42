package termcells

import (
	"image"

	"github.com/gdamore/tcell/v2"

	"github.com/vfdemu/vfdemu/internal/draw/appearance"
)

// Backdrop fills area for a picture of the display that will cover head, with a
// pole under it on the stage. It returns the colour of the ground.
func Backdrop(s tcell.Screen, area, head image.Rectangle, stage bool) appearance.Colour {
	c, t := canvas{s, area}, terminalOf(s)
	paint := paintFor(t)
	c.fill(area, " ", tcell.StyleDefault.Background(paint.ground))
	if stage && t.colours >= 256 {
		drawPole(c, poleUnder(head, area), paint)
	}
	return appearance.Colour(max(paint.ground.Hex(), 0))
}

// drawSurround draws all but the faces.
func drawSurround(c canvas, s setting, l layout) {
	if !s.opts.Stage {
		drawFrame(c, s, l, tcell.StyleDefault.Dim(true))
		return
	}
	paint := paintFor(s.terminal)
	ground := tcell.StyleDefault.Background(paint.ground)
	c.fill(s.area, " ", ground)
	if l.border == (image.Point{}) {
		return
	}
	if s.terminal.colours < 256 {
		// These palettes have no dark grey to mould a bezel from.
		outline := ground.Foreground(paint.print).Dim(true)
		drawFrame(c, s, l, outline)
		lines, pole := linesFor(s.terminal), poleUnder(l.head, s.area)
		c.fill(column(pole, pole.Min.X), lines.down, outline)
		c.fill(column(pole, pole.Max.X-1), lines.down, outline)
		return
	}
	drawPole(c, poleUnder(l.head, s.area), paint)
	drawBezel(c, s, l, paint)
}

// lines are the pieces of a frame.
type lines struct {
	across, down        string
	top, middle, bottom [2]string // the left and right ends of a rule
}

func linesFor(t terminal) lines {
	if t.utf8 {
		return lines{"─", "│", [2]string{"╭", "╮"}, [2]string{"├", "┤"}, [2]string{"╰", "╯"}}
	}
	corners := [2]string{"+", "+"}
	return lines{"-", "|", corners, corners, corners}
}

// drawFrame outlines the head, and parts and labels its faces.
func drawFrame(c canvas, s setting, l layout, style tcell.Style) {
	if l.border == (image.Point{}) {
		return
	}
	lines, head := linesFor(s.terminal), l.head
	rule := func(y int, ends [2]string, label string) {
		c.fill(row(head, y), lines.across, style)
		if l.border.X > 0 {
			c.put(head.Min.X, y, ends[0], style)
			c.put(head.Max.X-1, y, ends[1], style)
		}
		if label != "" {
			c.print(head.Min.X+2, y, " "+label+" ", style)
		}
	}
	c.fill(column(head, head.Min.X), lines.down, style)
	c.fill(column(head, head.Max.X-1), lines.down, style)
	rule(head.Min.Y, lines.top, s.model.Label(0))
	if s.model.Faces > 1 {
		rule(l.glass[0].Max.Y+l.border.Y/2, lines.middle, s.model.Label(1))
	}
	rule(head.Max.Y-1, lines.bottom, "")
}

// paint is the colours of the stage.
type paint struct {
	ground, shadow, bezel, highlight, print tcell.Color
}

func paintFor(t terminal) paint {
	switch {
	case t.colours >= trueColour:
		return paint{
			ground: rgb(appearance.Ground), shadow: rgb(appearance.Shadow), bezel: rgb(appearance.Bezel),
			highlight: rgb(appearance.Highlight), print: rgb(appearance.Print),
		}
	case t.colours >= 256:
		return paint{tcell.Color232, tcell.Color234, tcell.Color236, tcell.Color238, tcell.Color245}
	case t.monochrome():
		return paint{}
	}
	return paint{ground: tcell.ColorBlack, print: tcell.ColorSilver}
}

// poleUnder returns the pole, from the middle of head to the foot of area.
func poleUnder(head, area image.Rectangle) image.Rectangle {
	inset := head.Dx() * 7 / 16
	return image.Rect(head.Min.X+inset, head.Max.Y, head.Max.X-inset, area.Max.Y)
}

// drawPole shades the pole as a tube, with the head's shadow at its top.
func drawPole(c canvas, pole image.Rectangle, p paint) {
	bands := [...]tcell.Color{p.bezel, p.highlight, p.highlight, p.bezel, p.bezel, p.bezel, p.bezel, p.shadow}
	for x := range pole.Dx() {
		band := bands[x*len(bands)/pole.Dx()]
		c.fill(column(pole, pole.Min.X+x), " ", tcell.StyleDefault.Background(band))
	}
	c.fill(row(pole, pole.Min.Y), " ", tcell.StyleDefault.Background(p.shadow))
}

func drawBezel(c canvas, s setting, l layout, p paint) {
	head := l.head
	body := tcell.StyleDefault.Background(p.bezel)
	c.fill(head, " ", body)
	if s.terminal.utf8 && l.border.X > 0 {
		top, bottom := head.Min.Y, head.Max.Y-1
		edge := body.Background(p.ground).Foreground(p.bezel)
		if l.border.Y > 1 {
			c.fill(row(head, top), "▆", body.Background(p.highlight).Foreground(p.bezel))
			c.fill(row(head, bottom), "▂", body.Foreground(p.shadow))
		}
		for _, x := range [...]int{head.Min.X, head.Max.X - 1} {
			c.put(x, top, "▄", edge)
			c.put(x, bottom, "▀", edge)
		}
	}

	lettering := body.Foreground(p.print)
	for face := range s.model.Faces {
		c.print(l.glass[face].Min.X+1, l.glass[face].Min.Y-1, s.model.Label(face), lettering)
	}
	last := l.glass[s.model.Faces-1]
	c.print(last.Max.X-1-len(s.model.Badge), last.Max.Y+(l.border.Y-1)/2, s.model.Badge, lettering)
}

func row(r image.Rectangle, y int) image.Rectangle { return image.Rect(r.Min.X, y, r.Max.X, y+1) }

func column(r image.Rectangle, x int) image.Rectangle { return image.Rect(x, r.Min.Y, x+1, r.Max.Y) }
