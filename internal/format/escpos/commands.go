// Package escpos knows the commands of ESC/POS receipt printers well enough to
// step over them. It says where each command ends, and what the few do that
// change a receipt's text.
//
// It has Epson's commands, and those of other makers that the common libraries
// send. Any other command is taken to have no argument.
package escpos

import (
	"encoding/binary"
	"sync"
)

// The bytes that begin a command.
const (
	dle = "\x10"
	esc = "\x1b"
	fs  = "\x1c"
	gs  = "\x1d"
)

// Effect is what a command does to the text of a receipt.
type Effect uint8

// The effects. The argument of Align, SelectPage and SelectNational is the choice.
const (
	NoEffect Effect = iota
	Reset
	Align
	SelectPage
	SelectNational
	Move    // along the line
	EndLine // prints the line, if one has begun
	Feed    // prints the line, even an empty one
	Cut
	Barcode
	Code2D
	Picture
)

// Command is a row of the table.
type Command struct {
	Code   string // the bytes that it begins with
	Name   string
	Args   int // how many bytes always follow the code
	Effect Effect
	// Common marks what most receipts have and no display has. If a display gets
	// one, the till has most likely meant it for the printer.
	Common bool

	data *layout // of what follows the arguments, if anything does
}

// layout describes data that comes in blocks. Each is a header and a body.
type layout struct {
	blocks func(args []byte) int // nil stands for one
	header int
	body   func(args, header []byte) int64 // nil stands for all up to a NUL
}

// Where two codes fit, the longer wins. So the shorter row has enough arguments
// to reach the end of the longer one's code.
var commands = []Command{
	{Code: dle + "\x04", Name: "send status at once", Args: 1},
	{Code: dle + "\x04\x07", Name: "send ink status at once", Args: 1},
	{Code: dle + "\x04\x08", Name: "send a peripheral's status at once", Args: 1},
	{Code: dle + "\x05", Name: "recover", Args: 1},
	{Code: dle + "\x14", Name: "pulse or power off at once", Args: 3},
	{Code: dle + "\x14\x03", Name: "sound the buzzer at once", Args: 5},
	{Code: dle + "\x14\x07", Name: "send the chosen status at once", Args: 1},
	{Code: dle + "\x14\x08", Name: "clear the buffers", Args: 7},

	{Code: esc + " ", Name: "character spacing", Args: 1},
	{Code: esc + "!", Name: "print mode", Args: 1, Common: true},
	{Code: esc + "$", Name: "absolute position", Args: 2, Effect: Move, Common: true},
	{Code: esc + "%", Name: "user characters on or off", Args: 1},
	{Code: esc + "&", Name: "define user characters", Args: 3, data: userCharacters},
	{Code: esc + "(", Name: "a function with a length", Args: 3, data: counted},
	{Code: esc + "*", Name: "a strip of picture", Args: 3, Effect: Picture, data: strip},
	{Code: esc + "+", Name: "line spacing in 360ths of an inch", Args: 1},
	{Code: esc + "-", Name: "underline", Args: 1, Common: true},
	{Code: esc + "2", Name: "default line spacing", Common: true},
	{Code: esc + "3", Name: "line spacing", Args: 1, Common: true},
	{Code: esc + "4", Name: "italic", Args: 1},
	{Code: esc + "=", Name: "select a peripheral", Args: 1},
	{Code: esc + "?", Name: "cancel a user character", Args: 1},
	{Code: esc + "@", Name: "initialize", Effect: Reset},
	{Code: esc + "A", Name: "line spacing in 60ths of an inch", Args: 1},
	{Code: esc + "B", Name: "beep", Args: 2},
	{Code: esc + "D", Name: "tab positions", data: untilNUL},
	{Code: esc + "E", Name: "bold", Args: 1, Common: true},
	{Code: esc + "G", Name: "double strike", Args: 1, Common: true},
	{Code: esc + "J", Name: "print and feed by dots", Args: 1, Effect: EndLine, Common: true},
	{Code: esc + "K", Name: "print and feed back by dots", Args: 1, Effect: EndLine},
	{Code: esc + "M", Name: "font", Args: 1, Common: true},
	{Code: esc + "R", Name: "national set", Args: 1, Effect: SelectNational},
	{Code: esc + "T", Name: "direction in page mode", Args: 1},
	{Code: esc + "U", Name: "print in one direction", Args: 1},
	{Code: esc + "V", Name: "rotate", Args: 1, Common: true},
	{Code: esc + "W", Name: "area in page mode", Args: 8},
	{Code: esc + "\\", Name: "relative position", Args: 2, Effect: Move},
	{Code: esc + "a", Name: "align", Args: 1, Effect: Align, Common: true},
	{Code: esc + "c", Name: "sensors and buttons", Args: 2},
	{Code: esc + "d", Name: "print and feed by lines", Args: 1, Effect: Feed},
	{Code: esc + "e", Name: "print and feed back by lines", Args: 1, Effect: EndLine, Common: true},
	{Code: esc + "i", Name: "cut", Effect: Cut, Common: true},
	{Code: esc + "m", Name: "cut partly", Effect: Cut, Common: true},
	{Code: esc + "p", Name: "open the drawer", Args: 3, Common: true},
	{Code: esc + "r", Name: "colour", Args: 1, Common: true},
	{Code: esc + "t", Name: "code page", Args: 1, Effect: SelectPage},
	{Code: esc + "u", Name: "send the drawer's status", Args: 1},
	{Code: esc + "{", Name: "upside down", Args: 1, Common: true},

	{Code: fs + "!", Name: "Kanji print mode", Args: 1},
	{Code: fs + "(", Name: "a function with a length", Args: 3, data: counted},
	{Code: fs + "-", Name: "Kanji underline", Args: 1},
	{Code: fs + "2", Name: "define a Kanji of 24 by 24 dots", Args: 2 + 72},
	{Code: fs + "?", Name: "cancel a user's Kanji", Args: 2},
	{Code: fs + "C", Name: "Kanji code system", Args: 1},
	{Code: fs + "S", Name: "Kanji spacing", Args: 2},
	{Code: fs + "W", Name: "large Kanji", Args: 1},
	{Code: fs + "g", Name: "read user memory", Args: 8},
	{Code: fs + "g1", Name: "write user memory", Args: 7, data: counted},
	{Code: fs + "p", Name: "print a stored picture", Args: 2, Effect: Picture},
	{Code: fs + "q", Name: "store pictures", Args: 1, data: storedPictures},

	{Code: gs + "!", Name: "character size", Args: 1, Common: true},
	{Code: gs + "$", Name: "absolute height in page mode", Args: 2},
	{Code: gs + "(", Name: "a function with a length", Args: 3, data: counted},
	{Code: gs + "(L", Name: "graphics", Args: 2, Effect: Picture, data: counted},
	{Code: gs + "(k", Name: "2D code", Args: 2, Effect: Code2D, data: counted},
	{Code: gs + "*", Name: "define a picture", Args: 2, data: definedPicture},
	{Code: gs + "/", Name: "print the defined picture", Args: 1, Effect: Picture},
	{Code: gs + "8", Name: "large graphics", Args: 5, Effect: Picture, data: countedLong},
	{Code: gs + "B", Name: "white on black", Args: 1, Common: true},
	{Code: gs + "D", Name: "a BMP file", Args: 2},
	{Code: gs + "D0C", Name: "store a BMP file", Args: 5, data: bmpFile},
	{Code: gs + "D0S", Name: "define a BMP file", Args: 5, data: bmpFile},
	{Code: gs + "E", Name: "head control", Args: 1},
	{Code: gs + "H", Name: "place of a barcode's text", Args: 1, Common: true},
	{Code: gs + "I", Name: "send the printer's ID", Args: 1},
	{Code: gs + "L", Name: "left margin", Args: 2, Common: true},
	{Code: gs + "P", Name: "motion units", Args: 2},
	{Code: gs + "Q", Name: "a picture of any height", Args: 6, Effect: Picture, data: raster},
	{Code: gs + "T", Name: "go to the start of the line", Args: 1},
	{Code: gs + "V", Name: "cut", Args: 1, Effect: Cut, Common: true, data: feedBeforeCut},
	{Code: gs + "W", Name: "width of the print area", Args: 2, Common: true},
	{Code: gs + "\\", Name: "relative height in page mode", Args: 2},
	{Code: gs + "^", Name: "run the macro", Args: 3},
	{Code: gs + "a", Name: "automatic status", Args: 1},
	{Code: gs + "b", Name: "smoothing", Args: 1, Common: true},
	{Code: gs + "f", Name: "font of a barcode's text", Args: 1},
	{Code: gs + "g", Name: "maintenance counters", Args: 4},
	{Code: gs + "h", Name: "barcode height", Args: 1, Common: true},
	{Code: gs + "j", Name: "automatic ink status", Args: 1},
	{Code: gs + "k", Name: "barcode", Args: 1, Effect: Barcode, data: barcodeWithLength},
	{Code: gs + "k\x00", Name: "UPC-A barcode", Effect: Barcode, data: untilNUL},
	{Code: gs + "k\x01", Name: "UPC-E barcode", Effect: Barcode, data: untilNUL},
	{Code: gs + "k\x02", Name: "EAN-13 barcode", Effect: Barcode, data: untilNUL},
	{Code: gs + "k\x03", Name: "EAN-8 barcode", Effect: Barcode, data: untilNUL},
	{Code: gs + "k\x04", Name: "Code 39 barcode", Effect: Barcode, data: untilNUL},
	{Code: gs + "k\x05", Name: "ITF barcode", Effect: Barcode, data: untilNUL},
	{Code: gs + "k\x06", Name: "Codabar barcode", Effect: Barcode, data: untilNUL},
	{Code: gs + "r", Name: "send status", Args: 1},
	{Code: gs + "v", Name: "raster picture", Args: 6, Effect: Picture, data: raster},
	{Code: gs + "w", Name: "barcode width", Args: 1, Common: true},
	{Code: gs + "z", Name: "time to recover", Args: 3},
	{Code: gs + "|", Name: "print density", Args: 1},
}

// The layouts. Each comment gives the arguments, and then the data. A number of
// two or four bytes has its low byte first.
var (
	untilNUL = &layout{}

	// ... pL pH, then p bytes
	counted = &layout{body: func(args, _ []byte) int64 { return word(args[len(args)-2:]) }}

	// L p1 p2 p3 p4, then p bytes
	countedLong = &layout{body: func(args, _ []byte) int64 { return int64(binary.LittleEndian.Uint32(args[1:])) }}

	// m, then n and n bytes
	barcodeWithLength = &layout{header: 1, body: func(_, header []byte) int64 { return int64(header[0]) }}

	// m, then from m = 65 on one byte, which says how far to feed
	feedBeforeCut = &layout{body: func(args, _ []byte) int64 {
		if args[0] >= 65 {
			return 1
		}
		return 0
	}}

	// m nL nH, then n columns: of three bytes from m = 32 on, else of one
	strip = &layout{body: func(args, _ []byte) int64 {
		if args[0] >= 32 {
			return 3 * word(args[1:])
		}
		return word(args[1:])
	}}

	// 0 m xL xH yL yH, then x times y bytes
	raster = &layout{body: func(args, _ []byte) int64 { return word(args[2:]) * word(args[4:]) }}

	// x y, then x times y squares of 8 bytes
	definedPicture = &layout{body: func(args, _ []byte) int64 { return int64(args[0]) * int64(args[1]) * 8 }}

	// n, then n times: xL xH yL yH, and x times y squares of 8 bytes
	storedPictures = &layout{
		blocks: func(args []byte) int { return int(args[0]) },
		header: 4,
		body:   func(_, header []byte) int64 { return word(header) * word(header[2:]) * 8 },
	}

	// y c1 c2, then for each code from c1 to c2: x, and x times y bytes
	userCharacters = &layout{
		blocks: func(args []byte) int { return int(args[2]) - int(args[1]) + 1 },
		header: 1,
		body:   func(args, header []byte) int64 { return int64(args[0]) * int64(header[0]) },
	}

	// a kc1 kc2 b c, then a file that begins with "BM" and its own size
	bmpFile = &layout{header: 6, body: func(_, header []byte) int64 {
		return int64(binary.LittleEndian.Uint32(header[2:])) - int64(len(header))
	}}
)

func word(b []byte) int64 { return int64(binary.LittleEndian.Uint16(b)) }

const shortestCode, longestCode = 2, 4

var byCode = sync.OnceValue(func() map[string]*Command {
	index := make(map[string]*Command, len(commands))
	for i := range commands {
		index[commands[i].Code] = &commands[i]
	}
	return index
})

// lookup returns the row with the longest code that data begins with, or nil.
func lookup(data []byte) *Command {
	for size := min(len(data), longestCode); size >= shortestCode; size-- {
		if command := byCode()[string(data[:size])]; command != nil {
			return command
		}
	}
	return nil
}
