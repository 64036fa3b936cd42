package frames

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vfdemu/vfdemu/screen"
)

// Text is all of a frame in words: as a recording keeps it, and as it is compared.
type Text struct {
	Rows    []string `json:"rows"`    // two for each face; a marquee's may be longer or shorter
	Details []string `json:"details"` // what is not text, and not as at power-on
}

// detail is one thing that a face may have beside its text. Recordings keep these
// words, so they never change.
type detail struct {
	name string
	// Each gives what follows the name, and whether the detail is there at all.
	ofFace func(*Face) (string, bool)
	ofRow  func(*Row) (string, bool)
}

// fullBrightness is that of a display which has just been switched on.
const fullBrightness = 4

var details = []detail{
	{name: "off", ofFace: func(f *Face) (string, bool) { return "", f.Off }},
	{name: "brightness", ofFace: func(f *Face) (string, bool) {
		return fmt.Sprint(" ", f.Brightness), f.Brightness != fullBrightness
	}},
	{name: "blink", ofFace: func(f *Face) (string, bool) { return " " + f.Blink.String(), f.Blink != 0 }},
	{name: "cursor", ofFace: func(f *Face) (string, bool) {
		return fmt.Sprintf(" row %d at %d", f.Cursor.Row, f.Cursor.Column), f.Cursor.Visible
	}},
	{name: "annunciators", ofFace: func(f *Face) (string, bool) {
		return columns(screen.Columns, func(x int) bool { return f.Annunciators[x] })
	}},
	{name: "blink", ofRow: func(r *Row) (string, bool) { return "", r.Blink }},
	{name: "marquee", ofRow: func(r *Row) (string, bool) { return "", r.Motion == Marquee }},
	{name: "marquee", ofRow: func(r *Row) (string, bool) { return " once", r.Motion == MarqueeOnce }},
	{name: "marquee", ofRow: func(r *Row) (string, bool) { return " rightward", r.Motion == MarqueeRight }},
	{name: "clock", ofRow: func(r *Row) (string, bool) { return "", r.Motion == Clock }},
	{name: "reverse", ofRow: cellsWith(screen.Reverse)},
	{name: "period", ofRow: cellsWith(screen.Period)},
	{name: "comma", ofRow: cellsWith(screen.Comma)},
}

// hasDetails is a quick test for whether any row of details, or a user glyph, applies.
func (f *Face) hasDetails() bool {
	asAtPowerOn := f.Brightness == fullBrightness && f.Blink == 0 && !f.Cursor.Visible
	if !asAtPowerOn || !f.isStill() || f.Annunciators != [screen.Columns]bool{} {
		return true
	}
	for y := range f.Rows {
		for _, cell := range f.Rows[y].Cells[:screen.Columns] {
			if cell&(screen.Reverse|screen.Period|screen.Comma) != 0 || cell.Rune() == screen.UserRune {
				return true
			}
		}
	}
	return f.Rows[0].Blink || f.Rows[1].Blink
}

// The words of the details that are no row of the table.
const (
	dots     = "dots"
	playing  = "playing"
	operator = "operator"
	scroll   = "scroll"
)

// DetailNames returns the words that a detail may start with.
func DetailNames() (names []string) {
	for _, d := range details {
		if !slices.Contains(names, d.name) {
			names = append(names, d.name)
		}
	}
	return append(names, dots, playing, operator, scroll)
}

func cellsWith(attribute screen.Cell) func(*Row) (string, bool) {
	return func(r *Row) (string, bool) {
		return columns(r.Length, func(x int) bool { return r.Cells[x].Has(attribute) })
	}
}

// columns lists those that have something, as in " at 1-5 9".
func columns(count int, has func(x int) bool) (list string, found bool) {
	for x := 0; x < count; x++ {
		if !has(x) {
			continue
		}
		first := x
		for x+1 < count && has(x+1) {
			x++
		}
		list += fmt.Sprint(" ", first+1)
		if x > first {
			list += fmt.Sprint("-", x+1)
		}
	}
	return " at" + list, list != ""
}

// owners are the words that start the details of each face.
var owners = [...]string{"", operator + " "}

// Text returns the frame in words.
func (f *Frame) Text() Text {
	faces := f.Shown()
	t := Text{Rows: make([]string, 0, len(faces)*screen.Rows), Details: []string{}}
	if f.Playing != "" {
		t.Details = append(t.Details, playing+" "+f.Playing)
	}
	for i := range faces {
		face := &faces[i]
		t.Rows = append(t.Rows, face.Rows[0].Text(), face.Rows[1].Text())
		if face.hasDetails() {
			for _, detail := range face.details() {
				t.Details = append(t.Details, owners[i]+detail)
			}
		}
	}
	return t
}

func (f *Face) details() (list []string) {
	for _, d := range details {
		if d.ofFace != nil {
			if value, ok := d.ofFace(f); ok {
				list = append(list, d.name+value)
			}
			continue
		}
		for y := range f.Rows {
			if value, ok := d.ofRow(&f.Rows[y]); ok {
				list = append(list, fmt.Sprintf("%s row %d%s", d.name, y+1, value))
			}
		}
	}
	for y := range f.Rows {
		for x, cell := range &f.Rows[y].Cells {
			if cell.Rune() == screen.UserRune {
				glyph := (cell &^ screen.Reverse).Dots().Rows()
				list = append(list, fmt.Sprintf("%s row %d at %d %s", dots, y+1, x+1, strings.Join(glyph[:], " ")))
			}
		}
	}
	return list
}

// rowDetail returns how a detail of this name starts for Rows[i], as in
// "operator marquee row 1".
func rowDetail(name string, i int) string {
	return fmt.Sprintf("%s%s row %d", owners[i/screen.Rows], name, i%screen.Rows+1)
}

// IsMarquee reports whether Rows[i] is the text of a marquee.
func (t *Text) IsMarquee(i int) bool {
	return slices.ContainsFunc(t.Details, func(detail string) bool {
		return strings.HasPrefix(detail, rowDetail("marquee", i))
	})
}

// String returns the rows between bars, and a line for each detail.
func (t Text) String() string {
	var out strings.Builder
	for _, row := range t.Rows {
		out.WriteString("|" + row + "|\n")
	}
	for _, detail := range t.Details {
		out.WriteString("with " + detail + "\n")
	}
	return out.String()
}
