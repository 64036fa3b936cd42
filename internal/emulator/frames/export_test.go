package frames

// TakeNoShortcuts has the display find every change in the general way.
func (d *Display) TakeNoShortcuts() { d.short.off = true }
