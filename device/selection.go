package device

// Selection says who listens to the host.
type Selection struct {
	Display, Printer bool
	// Customer and Operator are the faces that commands act on. Only the
	// CD8220D has an operator face.
	Customer, Operator bool
}

// The values of parser.Select.
const (
	selectPrinter = iota + 1
	selectDisplay
	selectBoth
	selectCustomer
	selectOperator
)

// hasSelector reports whether the model takes n as the value of parser.Select.
func (d *Device) hasSelector(n int) bool {
	return n <= selectBoth || d.setup.model.selectsFaces
}

// selectDevice decides who listens, by a value of parser.Select.
func (d *Device) selectDevice(n int) {
	if d.setup.has(noPassThrough) {
		n = selectDisplay
	}
	s := Selection{Printer: n == selectPrinter || n == selectBoth}
	if n != selectPrinter {
		s.Customer = n != selectOperator
		s.Operator = n != selectCustomer && d.setup.model.Faces == 2
	}
	s.Display = s.Customer || s.Operator
	switch {
	case s.Customer && s.Operator:
		d.addressed = d.faces[:]
	case s.Operator:
		d.addressed = d.faces[1:]
	default:
		d.addressed = d.faces[:1]
	}
	d.selected = s
	d.parser.Watch(!s.Display)
}
