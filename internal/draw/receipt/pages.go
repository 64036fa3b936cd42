package receipt

import (
	"unicode"

	"golang.org/x/text/encoding/charmap"

	"github.com/vfdemu/vfdemu/font"
)

// page gives the character of a code from 80 to FF.
type page func(code byte) rune

// pages are by the argument of ESC t, as Epson's printers number them. Displays
// number theirs in other ways: 13 is PC857 here, and PC858 on some displays.
var pages = map[byte]page{
	0:  shared(font.PC437),
	1:  shared(font.Katakana),
	2:  shared(font.PC850),
	3:  shared(font.PC860),
	4:  shared(font.PC863),
	5:  shared(font.PC865),
	11: chart(pc851),
	12: chart(pc853),
	13: pc857WithEuro,
	14: shared(font.PC737),
	15: charmap.ISO8859_7.DecodeByte,
	16: shared(font.Windows1252),
	17: shared(font.PC866),
	18: shared(font.PC852),
	19: shared(font.PC858),
	33: shared(font.PC775),
	34: shared(font.PC855),
	35: chart(pc861),
	36: charmap.CodePage862.DecodeByte,
	38: chart(pc869),
	39: charmap.ISO8859_2.DecodeByte,
	40: charmap.ISO8859_15.DecodeByte,
	45: shared(font.Windows1250),
	46: shared(font.Windows1251),
	47: shared(font.Windows1253),
	48: shared(font.Windows1254),
	49: charmap.Windows1255.DecodeByte,
	50: charmap.Windows1256.DecodeByte,
	51: shared(font.Windows1257),
	52: charmap.Windows1258.DecodeByte,
}

// shared is a page that displays have too.
func shared(p font.Page) page { return font.Charset{Page: p}.Rune }

// pc857WithEuro is IBM's later form of the page, which fills a code that was free.
func pc857WithEuro(code byte) rune {
	if code == 0xD5 {
		return '€'
	}
	return shared(font.PC857)(code)
}

// chart is a page that is written out, from 80 to FF.
func chart(characters string) page {
	runes := []rune(characters)
	return func(code byte) rune { return runes[code-0x80] }
}

// The pages that neither displays nor x/text have, with 32 codes to a line.
const (
	pc851 = "ÇüéâäàΆçêëèïîΈÄΉΊ ΌôöΎûùΏÖÜά£έήί" +
		"ϊΐόύΑΒΓΔΕΖΗ½ΘΙ«»░▒▓│┤ΚΛΜΝ╣║╗╝ΞΟ┐" +
		"└┴┬├─┼ΠΡ╚╔╩╦╠═╬ΣΤΥΦΧΨΩαβγ┘┌█▄δε▀" +
		"ζηθικλμνξοπρσςτ´-±υφχ§ψ¸°¨ωϋΰώ■ "
	pc853 = "ÇüéâäàĉçêëèïîìÄĈÉċĊôöòûùİÖÜĝ£Ĝ×ĵ" +
		"áíóúñÑĞğĤĥ ½Ĵş«»░▒▓│┤ÁÂÀŞ╣║╗╝Żż┐" +
		"└┴┬├─┼Ŝŝ╚╔╩╦╠═╬¤  ÊËÈıÍÎÏ┘┌█▄ Ì▀" +
		"ÓßÔÒĠġµĦħÚÛÙŬŭ ´- ℓŉ˘§÷¸°¨˙ ³²■ "
	pc861 = "ÇüéâäàåçêëèÐðÞÄÅÉæÆôöþûÝýÖÜø£Ø₧ƒ" +
		"áíóúÁÍÓÚ¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐" +
		"└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀" +
		"αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■ "
	pc869 = "      Ά ·¬¦‘’Έ―ΉΊΪΌ  ΎΫ©Ώ²³ά£έήί" +
		"ϊΐόύΑΒΓΔΕΖΗ½ΘΙ«»░▒▓│┤ΚΛΜΝ╣║╗╝ΞΟ┐" +
		"└┴┬├─┼ΠΡ╚╔╩╦╠═╬ΣΤΥΦΧΨΩαβγ┘┌█▄δε▀" +
		"ζηθικλμνξοπρσςτ΄-±υφχ§ψ΅°¨ωϋΰώ■ "
)

// character returns what code prints, under the arguments of ESC t and ESC R.
func character(code, pageNumber, nationalNumber byte) rune {
	if code < 0x80 {
		// Printers and displays number their national sets alike up to here.
		if nationalNumber > byte(font.Denmark2) {
			nationalNumber = byte(font.USA)
		}
		return font.Charset{National: font.National(nationalNumber)}.Rune(code)
	}
	decode, known := pages[pageNumber]
	if !known {
		return unicode.ReplacementChar // another page's letter would mislead
	}
	if r := decode(code); !unicode.IsControl(r) {
		return r
	}
	return ' '
}
