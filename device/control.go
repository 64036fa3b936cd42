package device

import (
	"time"

	"github.com/vfdemu/vfdemu/eeprom"
	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/parser"
)

// control carries out a command that acts on the display as a whole. The names
// in the tables are checked by tests, so their errors are not checked here.
func (d *Device) control(e *parser.Event) Outcome {
	v, characters := &e.Values, &d.characters
	switch e.Op {
	case parser.SetReverse:
		characters.reverse = v[0] == 1
	case parser.SetNational:
		characters.charset.National, _ = font.ParseNational(e.Label(0))
		if d.traits.NationalDeletesGlyphs {
			characters.load(&eeprom.Glyphs{})
		}
	case parser.SetPage:
		characters.charset.Page, _ = font.ParsePage(e.Label(0))
	case parser.SetCountry:
		characters.charset = d.setup.countryCharset(e.Label(0))
	case parser.SetCharset:
		// The label names one of the two, and the other is the zero one.
		characters.charset.National, _ = font.ParseNational(e.Label(0))
		characters.charset.Page, _ = font.ParsePage(e.Label(0))
	case parser.DefineGlyphs:
		if d.setup.has(glyphNoWidth) && e.Command.Body == parser.GlyphBody {
			characters.load(&eeprom.Glyphs{})
		}
		// The quirk is about the order of bits in a column.
		characters.define(e.Data, d.setup.has(glyphBit0Top) && !d.traits.GlyphsByRows)
	case parser.DeleteGlyph:
		characters.set(byte(v[0]), eeprom.Glyph{})
	case parser.SelectGlyphs:
		characters.selected = v[0]&1 == 1
	case parser.StoreGlyphs:
		store(d, &d.config.EEPROM.Glyphs, characters.glyphs)
	case parser.RestoreGlyphs:
		d.restoreGlyphs()

	case parser.DefineMacro:
		d.macro.reset()
		d.macro.defining = true
	case parser.RunMacro:
		d.startMacro(time.Duration(v[0])*tick, time.Duration(v[1])*tick)
	case parser.SaveLayer:
		store(d, &d.config.EEPROM.Layers[v[0]-1], layerOf(d.addressed[0].Frame(d.now).Cells))
	case parser.ShowLayers:
		d.showLayers(v[0], v[1])

	case parser.Initialize:
		page := characters.charset.Page
		d.reset()
		if d.setup.has(resetKeepsPage) && e.Command.Code == "\x1B@" {
			characters.charset.Page = page
		}
	case parser.SelfTest:
		d.SelfTest()
	case parser.Select:
		d.selectDevice(v[0])
	case parser.SelectPrinter:
		d.selectDevice(selectPrinter)
	case parser.SelectDisplay:
		d.selectDevice(selectDisplay)
	case parser.SetDTR:
		if d.selected.Printer {
			return Refused
		}
		d.dtrMark = v[0] == 1
		d.endsOnNextByte = d.endsOnNextByte || d.dtrMark
	case parser.SwitchSet:
		d.useSet(parser.Set(e.Command.Value))
	case parser.SetBaud:
		d.setup.baud = v[0]
	case parser.ShowNumber, parser.EndNumber, parser.ClearNumber, parser.LightWord, parser.SetWords:
		d.controlLED(e)
	case parser.GlassOn, parser.GlassOff, parser.ArmSaver, parser.StartSaver, parser.DisableSaver:
		d.controlPower(e.Op)
	case parser.ReportIdentity: // its reply is all that it does
	case parser.SetAttention, parser.SwitchMode: // the parser has done it
	case parser.Ignore, parser.Skip, parser.NotEmulated:
	default:
		d.system(e)
	}
	characters.changed()
	if e.Command.Reply != "" {
		d.reply(e.Command.Reply)
	}
	return Obeyed
}

// system carries out the commands that reach into the EEPROM.
func (d *Device) system(e *parser.Event) {
	memory, value := &d.config.EEPROM, e.Values[0]
	switch e.Op {
	case parser.SaveBaud:
		d.setup.baud = value
		if len(e.Args) > 1 { // DSP-800 sends the parity too
			d.setup.parity = e.Label(1)
			store(d, &memory.Parity, d.setup.parity)
		}
		store(d, &memory.Baud, value)
	case parser.SaveParity:
		d.setup.parity = e.Label(0)
		store(d, &memory.Parity, d.setup.parity)
	case parser.SaveCountry:
		d.setup.setCountry(e.Label(0))
		d.characters.charset = d.setup.charset
		if d.setup.userGlyphs {
			d.restoreGlyphs()
		}
		store(d, &memory.Country, e.Label(0))
	case parser.SaveSet:
		d.setup.set, _ = parser.ParseSet(e.Label(0))
		store(d, &memory.Emulation, e.Label(0))
		d.initialize()
	case parser.EraseEEPROM:
		const everything, firstMessage = 1, 2
		if value == everything {
			store(d, memory, eeprom.Image{})
		} else {
			store(d, &memory.Messages[value-firstMessage], "")
		}
	case parser.SaveMessage:
		store(d, &memory.Messages[value-1], string(e.Data))
	case parser.RunMessages:
		d.showMessages()
	}
}

// store writes a field of the EEPROM, and says so if that changed it.
func store[T comparable](d *Device, field *T, value T) {
	if *field == value {
		return
	}
	*field = value
	if d.config.Saved != nil {
		d.config.Saved(&d.config.EEPROM)
	}
}

// restoreGlyphs loads the EEPROM's glyphs, and selects them.
func (d *Device) restoreGlyphs() {
	d.characters.load(&d.config.EEPROM.Glyphs)
	d.characters.selected = true
}
