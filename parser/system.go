package parser

// system leads the commands of a display's setup program.
const system = stx + "\x05"

// systemRows work in every set but bixolon.
var systemRows = []Command{
	{Code: system + "B", Name: "set and save the baud rate", Op: SaveBaud, End: etx,
		Args: args(valued("baud", "01234567", 9600, 4800, 2400, 1200, 600, 300, 38400, 19200))},
	{Code: system + "P", Name: "set and save the parity", Op: SaveParity, End: etx,
		Args: args(counted("parity", '1', "N-8-1", "N-7-1", "E-8-1", "E-7-1", "O-8-1", "O-7-1"))},
	{Code: system + "S", Name: "set and save the country", Op: SaveCountry, End: etx,
		Args: args(counted("country", '0', countries...).or(counted("", 0x3D, "factory", "factory", "user")))},
	{Code: system + "C", Name: "set and save the command set", Op: SaveSet, End: etx,
		Args: args(counted("set", '0', "dsp800", "epson", "adm788", "adm787", "aedex", "utc-p", "utc-s", "cd5220"))},
	{Code: system + "\x07", Name: "erase the EEPROM or a demo message", Op: EraseEEPROM, End: etx,
		Args: args(digit("part", 1, 3))},
	{Code: system + "L", Name: "save a demo message", Op: SaveMessage, End: etx,
		Args: args(rowDigit), Body: StringBody, Limit: 199},
	{Code: system + "D", Name: "run the demo messages", Op: RunMessages, End: etx,
		Args: args(number("demo", 8, 8))},
}
