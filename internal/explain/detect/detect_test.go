package detect_test

import (
	"strings"
	"testing"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/explain/detect"
	"github.com/vfdemu/vfdemu/internal/script"
)

func TestTheBestSets(t *testing.T) {
	for send, want := range map[string]string{
		`ESC @ ESC Q A "Tea" CR ESC Q B "2.20" CR`:            "cd5220 bixolon",
		`ESC Q A "Tea" LF CR ESC Q B "2.20" LF CR`:            "cd5220 bixolon",
		`ESC @ ESC W 01 03 07 01 ESC DC3 "Tea"`:               "cd5220",
		`CLR "Tea" US $ 01 02 "2.20"`:                         "epson bixolon",
		`US $ "0101" NUL "Tea" US $ "0102" NUL "Jam"`:         "epson bixolon",
		`US $ 00 00 "Tea" US $ 00 01 "Jam"`:                   "epson bixolon",
		`US 00 $ 00 01 00 02 00 "T" 00 "e" 00 "a" 00`:         "epson bixolon",
		`ESC F A "Tea" CR US X 02`:                            "bixolon",
		`US C 00 CLR ESC l 01 01 "Tea"`:                       "bixolon",
		`"!#1Tea" CR "!#22.20" CR`:                            "aedex",
		`ESC u A "Tea" CR`:                                    "utc-p",
		`EOT SOH C "1X" ETB "Tea" EOT SOH P E ETB "2.20"`:     "dsp800",
		`0E "Tea" 1E "2x" 1F "4.40"`:                          "adm787 adm788",
		`US DC1 DLE 00 "Tea" DC4 03 41 2E 46 17 A3 03 DLE 14`: "logic ibm",
		`00 01 02 02 DC1 DLE 00 "Tea"`:                        "ibm",
		`ESC "[2J" ESC "[2;1H" "Tea"`:                         "ba63",
		`STX 05 C "1" ETX US $ 01 02 "Tea"`:                   "epson",
		`ESC s "2" ESC Q A "12.50" CR`:                        "led8",
		`STX L "0101" ESC Q A "-3.40" CR`:                     "led8",
		`ESC Q A "12.50" CR`:                                  "cd5220 bixolon led8",
		`ESC Q A "12.50" CR ESC Q B "2.20" CR`:                "cd5220 bixolon",
		`ESC @ CLR "Tea"`:                                     "cd5220 epson bixolon",
		`ESC 05 ESC 02 "Tea" ESC 13 14 "2.20"`:                "ncr",
		`ESC 05 ESC 21 B2 D7`:                                 "ncr",
		`ESC 02 "never lit"`:                                  "ncr",
		`ESC DC2 "Tea"`:                                       "cd5220 bixolon",
		`ESC "!" 00 "Tea"`:                                    "",
		`CLR HOM "Soap" US B "Total"`:                         "epson bixolon",
		`ESC L 0E ESC D 0E ESC F 0E "Tea"`:                    "",
		`"only text"`:                                         "",
		`"Tea" 0E`:                                            "",
		`05 "Tea" CR`:                                         "",
		`1D "Tea" 1C "Jam"`:                                   "",
		`"9" US ".50"`:                                        "",
		`"Tea" ESC "REF 12"`:                                  "",
		`US "Bread"`:                                          "",
	} {
		data, err := script.Encode(send, device.Settings{})
		if err != nil {
			t.Fatal(err)
		}
		var best []string
		if fits := detect.Rank(data).Fitting(); fits != nil {
			for _, fit := range fits.Best() {
				best = append(best, fit.Set.String())
			}
		}
		if got := strings.Join(best, " "); got != want {
			t.Errorf("%s: the best are %q, want %q", send, got, want)
		}
	}
}
