package plain

import (
	"encoding/json"
	"io"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/screen"
)

// Screen is the JSON form of a snapshot. Its fields are released: add, and never
// rename or remove.
type Screen struct {
	Model     string `json:"model"`
	Emulation string `json:"emulation"`
	face
	Operator   *face     `json:"operator,omitempty"`
	Selected   selection `json:"selected"`
	Locked     bool      `json:"locked"`
	Activity   string    `json:"activity"`
	Charset    string    `json:"charset"`
	CodePage   string    `json:"codepage"`
	UserGlyphs bool      `json:"user_glyphs"`
	Baud       int       `json:"baud"`
	Parity     string    `json:"parity"`
	DTR        bool      `json:"dtr"`
	Bytes      int64     `json:"bytes"`
	Printer    printer   `json:"printer"`
}

type face struct {
	Lines        Lines             `json:"lines"`
	Cursor       cursor            `json:"cursor"`
	Mode         string            `json:"mode"`
	StringMode   bool              `json:"string_mode"`
	Brightness   int               `json:"brightness"`
	Lit          bool              `json:"lit"`
	BlinkMS      int64             `json:"blink_ms"`
	LineBlink    [screen.Rows]bool `json:"line_blink"`
	LineLit      [screen.Rows]bool `json:"line_lit"`
	Reverse      Lines             `json:"reverse"`
	Marks        Lines             `json:"marks"`
	Annunciators []int             `json:"annunciators"`
	Windows      []window          `json:"windows"`
	Marquee      [screen.Rows]bool `json:"marquee"`
	Clock        bool              `json:"clock"`
}

type cursor struct {
	Column  int  `json:"column"`
	Row     int  `json:"row"`
	Visible bool `json:"visible"`
}

type window struct {
	Number int `json:"number"`
	Left   int `json:"left"`
	Top    int `json:"top"`
	Right  int `json:"right"`
	Bottom int `json:"bottom"`
}

type selection struct {
	Display  bool `json:"display"`
	Printer  bool `json:"printer"`
	Customer bool `json:"customer"`
	Operator bool `json:"operator"`
}

type printer struct {
	Ready     bool  `json:"ready"`
	Busy      bool  `json:"busy"`
	Buffered  int   `json:"buffered"`
	Forwarded int64 `json:"forwarded"`
	Lost      int64 `json:"lost"`
}

// NewScreen returns the JSON form of s.
func NewScreen(s *device.Snapshot) Screen {
	out := Screen{
		Model: s.Model, Emulation: s.Emulation.String(), face: newFace(&s.Frame),
		Selected: selection(s.Selected), Locked: s.Locked, Activity: string(s.Activity),
		Charset: s.Charset.National.String(), CodePage: s.Charset.Page.String(), UserGlyphs: s.UserGlyphs,
		Baud: s.Baud, Parity: s.Parity, DTR: s.DTR, Bytes: s.Received, Printer: printer(s.Printer),
	}
	if s.TwoFaces {
		operator := newFace(&s.Operator)
		out.Operator = &operator
	}
	return out
}

func newFace(f *screen.Frame) face {
	out := face{
		Lines: f.Lines(), Cursor: cursor(f.Cursor), Mode: f.Mode.String(), StringMode: f.StringMode,
		Brightness: f.Brightness, Lit: f.Lit, BlinkMS: f.Blink.Milliseconds(), LineBlink: f.RowBlink,
		Annunciators: []int{}, Windows: []window{}, Marquee: f.Marquee, Clock: f.Clock,
	}
	for y, row := range f.Cells {
		var reverse, marks [screen.Columns]byte
		for x, cell := range row {
			reverse[x], marks[x] = ' ', mark(cell)
			if cell.Has(screen.Reverse) {
				reverse[x] = '#'
			}
		}
		out.Reverse[y] = string(reverse[:])
		out.Marks[y] = string(marks[:])
		out.LineLit[y] = f.Lit && !f.RowDark[y]
	}
	for x, on := range f.Annunciators {
		if on {
			out.Annunciators = append(out.Annunciators, x+1)
		}
	}
	for i, w := range f.Windows {
		if w != (screen.Window{}) {
			out.Windows = append(out.Windows, window{i + 1, w.Left, w.Top, w.Right, w.Bottom})
		}
	}
	return out
}

func mark(cell screen.Cell) byte {
	switch {
	case cell.Has(screen.Period | screen.Comma):
		return ';'
	case cell.Has(screen.Period):
		return '.'
	case cell.Has(screen.Comma):
		return ','
	}
	return ' '
}

// JSON writes s as one line.
func JSON(w io.Writer, s *device.Snapshot) error { return newEncoder(w).Encode(NewScreen(s)) }

func newEncoder(w io.Writer) *json.Encoder {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder
}
