package parser

import "slices"

var aedex = definition{
	name: "aedex", alias: "emax", attention: "!#",
	traits: Traits{RowCommands: true},
	rows:   func() []Command { return slices.Concat(rowCommands("!#", "1245689"), systemRows) },
}

// rowCommands are the commands of AEDEX and of UTC's enhanced mode, which differ
// only in the attention code and the byte after it. keys has that byte for each row.
func rowCommands(attention, keys string) []Command {
	rows := []Command{
		{Name: "write row 1", Op: WriteRow, Value: 1, Limit: 40},
		{Name: "write row 2", Op: WriteRow, Value: 2, Limit: 40},
		{Name: "marquee on row 1", Op: Marquee, Value: 1, Limit: 40},
		{Name: "set and show the clock", Op: RunClock, Limit: 5, Form: "hh:mm", finish: readTime},
		{Name: "marquee on row 1, once", Op: MarqueeOnce, Value: 1, Limit: 40},
		{Name: "change the attention code", Op: SetAttention, Limit: 2, Form: "two characters", finish: filled},
		{Name: "write both rows", Op: WriteScreen, Limit: 40},
	}
	for i := range rows {
		rows[i].Code = attention + keys[i:i+1]
		rows[i].Body = StringBody
		rows[i].End = cr
	}
	return rows
}

// filled reports whether a string is exactly as long as its limit.
func filled(e *Event) bool { return len(e.Data) == e.Command.Limit && e.Excess == 0 }

// readTime puts the hours and minutes of a string such as "14:05" in e.Values, and
// reports whether it is a time of day.
func readTime(e *Event) bool {
	if !filled(e) || e.Data[2] != ':' {
		return false
	}
	hours, hoursOK := twoDigits(e.Data[:2])
	minutes, minutesOK := twoDigits(e.Data[3:])
	e.Values[0], e.Values[1] = hours, minutes
	return hoursOK && minutesOK && hours < 24 && minutes < 60
}

func twoDigits(text []byte) (value int, ok bool) {
	tens, units := text[0]-'0', text[1]-'0'
	return int(tens)*10 + int(units), tens <= 9 && units <= 9
}
