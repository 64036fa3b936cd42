package termcells

import (
	"github.com/gdamore/tcell/v2"

	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/internal/draw/appearance"
)

// packing paints several dots in each cell. A set of a cell's dots is a mask,
// with the top left dot in bit 0, and the rest in reading order.
type packing struct {
	across, down int
	text         func(mask int) string
	solid        bool // the dots cover the cell, so its background can be the unlit ones
}

var (
	braille   = packing{across: 2, down: 4, text: brailleText}
	quadrants = packing{across: 2, down: 2, text: quadrantText, solid: true}
	halves    = packing{across: 1, down: 2, text: halfText, solid: true}
)

// braillePatterns is U+2800 to U+28FF. Slicing it saves an allocation a cell.
const braillePatterns = "" +
	"⠀⠁⠂⠃⠄⠅⠆⠇⠈⠉⠊⠋⠌⠍⠎⠏⠐⠑⠒⠓⠔⠕⠖⠗⠘⠙⠚⠛⠜⠝⠞⠟⠠⠡⠢⠣⠤⠥⠦⠧⠨⠩⠪⠫⠬⠭⠮⠯⠰⠱⠲⠳⠴⠵⠶⠷⠸⠹⠺⠻⠼⠽⠾⠿" +
	"⡀⡁⡂⡃⡄⡅⡆⡇⡈⡉⡊⡋⡌⡍⡎⡏⡐⡑⡒⡓⡔⡕⡖⡗⡘⡙⡚⡛⡜⡝⡞⡟⡠⡡⡢⡣⡤⡥⡦⡧⡨⡩⡪⡫⡬⡭⡮⡯⡰⡱⡲⡳⡴⡵⡶⡷⡸⡹⡺⡻⡼⡽⡾⡿" +
	"⢀⢁⢂⢃⢄⢅⢆⢇⢈⢉⢊⢋⢌⢍⢎⢏⢐⢑⢒⢓⢔⢕⢖⢗⢘⢙⢚⢛⢜⢝⢞⢟⢠⢡⢢⢣⢤⢥⢦⢧⢨⢩⢪⢫⢬⢭⢮⢯⢰⢱⢲⢳⢴⢵⢶⢷⢸⢹⢺⢻⢼⢽⢾⢿" +
	"⣀⣁⣂⣃⣄⣅⣆⣇⣈⣉⣊⣋⣌⣍⣎⣏⣐⣑⣒⣓⣔⣕⣖⣗⣘⣙⣚⣛⣜⣝⣞⣟⣠⣡⣢⣣⣤⣥⣦⣧⣨⣩⣪⣫⣬⣭⣮⣯⣰⣱⣲⣳⣴⣵⣶⣷⣸⣹⣺⣻⣼⣽⣾⣿"

func brailleText(mask int) string {
	// Braille numbers six dots by column, and then the lowest row.
	pattern := mask & 0b1100_0000
	for dot, bit := range [...]int{0, 3, 1, 4, 2, 5} {
		pattern |= ((mask >> dot) & 1) << bit
	}
	const size = len("⠀")
	return braillePatterns[pattern*size:][:size]
}

func quadrantText(mask int) string {
	return [...]string{" ", "▘", "▝", "▀", "▖", "▌", "▞", "▛", "▗", "▚", "▐", "▜", "▄", "▙", "▟", "█"}[mask]
}

func halfText(mask int) string { return [...]string{" ", "▀", "▄", "█"}[mask] }

// The rows of dots under a glyph.
const (
	cursorRow  = font.Height + 1
	pointerRow = font.Height + 3
)

// bitmap is a tile's dots: a row to an element, the leftmost dot in bit 0.
type bitmap [pointerRow + 2]int

// dots returns those that a character lights in a tile so many cells wide, and those
// of the matrix, which show faintly while they are not lit.
func (p *packing) dots(c appearance.Character, width int) (lit, matrix bitmap) {
	const glyphRow = 1<<font.Width - 1
	for y := range font.Height {
		matrix[y] = glyphRow
		for x := range font.Width {
			if c.Dots.Dot(x, y) {
				lit[y] |= 1 << x
			}
		}
	}

	// A cell that is only partly matrix could not show it beside a lit dot, which
	// would leave the edges ragged.
	if p.solid && p.across > 1 {
		for y := range font.Height + 1 {
			matrix[y] = glyphRow<<1 | 1
		}
	}

	// In a narrow gap the marks sit lower, so as not to join the glyph.
	mark := 1 << font.Width // the column of the marks, as a bit
	point := font.Height    // the row of a period
	if width*p.across >= font.Width+3 {
		mark <<= 1
		point--
	}
	light := func(on bool, y, dots int) {
		if on {
			lit[y] |= dots
		}
	}
	light(c.Upper, point-2, mark)
	light(c.Point, point, mark)
	light(c.Tail, point+1, mark)
	light(c.Cursor, cursorRow, glyphRow)
	light(c.Pointer, pointerRow, 0b01110)
	light(c.Pointer, pointerRow+1, 0b00100)
	return lit, matrix
}

func (p *packing) paint(t *tile, c appearance.Character, k *ink) {
	lit, matrix := p.dots(c, t.size.X)
	style := k.lit
	if !p.solid && k.faint {
		style = style.Bold(true) // braille is thin; in a small palette, bold would change the level
	}
	whole := 1<<(p.across*p.down) - 1
	for y := range t.size.Y {
		for x := range t.size.X {
			// With two colours to a cell, the unlit dots give way to the lit.
			on, all := p.mask(&lit, x, y), p.mask(&matrix, x, y)
			switch {
			case p.solid && on == whole && k.faint:
				t.set(x, y, p.text(on), filled(k.lit))
			case p.solid && on == 0 && all == whole && k.faint:
				t.set(x, y, p.text(all), filled(k.unlit))
			case on != 0 && p.solid && on|all == whole:
				t.set(x, y, p.text(on), k.amid)
			case on != 0:
				t.set(x, y, p.text(on), style)
			case all != 0 && k.faint:
				t.set(x, y, p.text(all), k.unlit)
			}
		}
	}
}

// filled hides the seams that many fonts leave between full blocks.
func filled(style tcell.Style) tcell.Style {
	colour, _, _ := style.Decompose()
	return style.Background(colour)
}

// mask returns the dots of b that fall in one cell.
func (p *packing) mask(b *bitmap, x, y int) int {
	mask := 0
	for i, row := range b[y*p.down:][:p.down] {
		inCell := (row >> (x * p.across)) & (1<<p.across - 1)
		mask |= inCell << (i * p.across)
	}
	return mask
}
