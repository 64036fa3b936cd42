package terminal

import "image"

// draw lays out the glass at the top, the status at the foot, and one pane between.
func (u *ui) draw() {
	if u.glass.stale {
		u.wipe()
	}
	width, height := u.screen.Size()
	snapshot := &u.view.Snapshot
	if entry := u.inspector.current(); entry != nil {
		snapshot = entry.Screen
	}
	if u.Stage && !u.help && !u.console.open {
		u.drawGlass(u.place(image.Pt(width, height), snapshot.Model, true), snapshot)
		return
	}

	placed := u.place(image.Pt(width, u.glassRows(height)), snapshot.Model, false)
	u.drawGlass(placed, snapshot)

	top := placed.area.Max.Y
	status := u.status(width, height)
	paneRows := max(height-top-len(status), 0)
	pane := u.pane(width, paneRows)
	for y := range paneRows {
		var row line
		if y < len(pane) {
			row = pane[y]
		}
		u.put(top+y, width, row)
	}
	for y, row := range status {
		u.put(height-len(status)+y, width, row)
	}
}

// glassRows returns how many rows the glass may take. It gives way to the pane below
// it, but never wholly. The rows that the status may need are always set aside, so
// that the glass keeps its size while states come and go.
func (u *ui) glassRows(height int) int {
	const usualPaneRows, tallPaneRows = 5, 12
	room := height - u.statusRows(height)
	if u.inspector.open || u.help {
		return room - max(min(tallPaneRows, room-2), room/2-2)
	}
	return room - min(usualPaneRows, room/4)
}

func (u *ui) pane(width, rows int) []line {
	switch {
	case u.help:
		return helpPane(width)
	case u.console.open:
		return u.consolePane(width, rows)
	case u.inspector.open:
		return u.inspectorPane(width, rows)
	}
	return u.usualPane(width, rows)
}
