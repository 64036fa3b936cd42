package diagnose

import (
	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/parser"
)

// pageReset remembers a code page that the host chose and then undid, as in ESC t 13 ESC @.
type pageReset struct {
	page font.Page // in force

	happened   bool      // and no page has been chosen since
	undone     font.Page // the page that the reset took away
	start, end int64     // of the reset
}

// followPage notes what a command has done to the code page.
func (d *Diagnoser) followPage(e *device.Event) {
	switch e.Op {
	case parser.SetPage, parser.SetCountry, parser.SetCharset:
		d.pageReset = pageReset{page: d.device.Charset().Page}
	case parser.Initialize:
		before, now := d.pageReset.page, d.device.Charset().Page
		if now != before {
			d.pageReset = pageReset{page: now, happened: true, undone: before, start: e.Start, end: end(e)}
		}
	}
}
