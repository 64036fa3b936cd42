package port

// HasPTY says whether this system has ptys.
const HasPTY = false

// OpenPTY fails on Windows, with an error that names the alternatives.
func OpenPTY(string, Line) (Host, error) { return nil, errNoPTY }

// OpenPrivatePTY fails on Windows, with an error that names the alternatives.
func OpenPrivatePTY(Line) (Host, error) { return nil, errNoPTY }
