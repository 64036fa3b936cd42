package termcells

import "image"

// layout is where everything goes on the screen.
type layout struct {
	tier   tier
	used   image.Rectangle    // all that is drawn
	head   image.Rectangle    // the faces with their frame or bezel
	glass  [2]image.Rectangle // each face
	margin image.Point        // the bare glass on each side of the characters
	origin image.Point        // from a face's corner to its first character
	border image.Point        // the thickness of the frame or bezel, if any
}

// arrange picks the first tier that fits.
func arrange(s setting) layout {
	if s.area.Empty() {
		return layout{tier: textTiers[len(textTiers)-1]}
	}
	// Without colours, text is easier to read, but the stage is there to be looked at.
	wantsDots := !s.opts.Text && (s.opts.Stage || !s.terminal.monochrome())
	if wantsDots && s.terminal.utf8 {
		if l, ok := firstFit(s, tiersFor(s.model)); ok {
			return l
		}
	}
	tiers := textTiers
	if !s.opts.Stage {
		tiers = tiers[1:]
	}
	l, _ := firstFit(s, tiers)
	return l
}

// firstFit gives up the border only when the last tier does not fit with it.
// If even that is too large, it returns it clipped, and false.
func firstFit(s setting, tiers []tier) (layout, bool) {
	for _, t := range tiers {
		if l, ok := place(s, t, image.Pt(1, 1)); ok {
			return l, true
		}
		if l, ok := place(s, t, image.Pt(0, 1)); ok && t.flush {
			return l, true
		}
	}
	return place(s, tiers[len(tiers)-1], image.Point{})
}

// place centres the faces, one above the other, and reports whether they fit.
func place(s setting, t tier, border image.Point) (layout, bool) {
	l := layout{tier: t, border: border}
	if border.Y > 0 {
		l.pad(s)
	}
	size := l.headSize(s.model.Faces)
	spare := s.area.Size().Sub(size)
	corner := s.area.Min.Add(image.Pt(max(spare.X, 0), max(spare.Y, 0)).Div(2))
	l.head = image.Rectangle{corner, corner.Add(size)}
	glass := image.Rectangle{Max: l.glassSize()}.Add(corner).Add(l.border)
	for i := range s.model.Faces {
		l.glass[i] = glass.Add(image.Pt(0, i*(glass.Dy()+l.border.Y)))
	}
	// A character's gap is all on its right, so the margin makes up for it.
	l.origin = l.margin.Add(image.Pt(min(t.pitch/8, l.margin.X), 0))
	l.used = l.head.Intersect(s.area)
	if s.opts.Stage {
		l.used = s.area
	}
	return l, l.head.In(s.area)
}

// pad widens the border and the margin by turns, as far as the tier calls for and
// the area allows.
func (l *layout) pad(s setting) {
	room := s.area.Size()
	pitch, line := l.tier.pitch, l.tier.line
	// grow widens one measure up to want, for as long as the head still fits.
	grow := func(n *int, want int) {
		for *n < want {
			*n++
			if size := l.headSize(s.model.Faces); size.X > room.X || size.Y > room.Y {
				*n--
				return
			}
		}
	}

	if !s.opts.Stage {
		grow(&l.margin.X, 1+pitch/3)
		grow(&l.margin.Y, min(line/3, 1+line/9))
		return
	}
	l.border.X *= 2
	grow(&l.margin.X, 1+pitch/8)
	grow(&l.margin.Y, 1)
	grow(&l.border.X, 2+pitch/8)
	grow(&l.border.Y, 1+line/3)
	grow(&l.margin.Y, (line+1)/3)
	// Some ground on each side shows the head as an object.
	room.X -= 2 * (1 + pitch/8)
	grow(&l.border.X, 2+pitch/4)
	grow(&l.margin.X, 2+pitch/4)
	grow(&l.border.X, 2+pitch/2)
	grow(&l.margin.X, 4+pitch/2)
}

// glassSize has less margin below, where the annunciators' rows are mostly bare.
func (l *layout) glassSize() image.Point {
	return l.tier.faceSize().Add(l.margin.Mul(2)).Sub(image.Pt(0, min(l.margin.Y, 1)))
}

func (l *layout) headSize(faces int) image.Point {
	glass := l.glassSize()
	return image.Pt(glass.X+2*l.border.X, faces*(glass.Y+l.border.Y)+l.border.Y)
}
