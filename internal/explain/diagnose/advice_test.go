package diagnose_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/emulator"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/script"
)

// advice is what a stream must be told.
type advice struct {
	// set is a command set, and then any quirks, with spaces between.
	set, send string
	// gives has the codes of all diagnostics but the verdict, in order, with spaces between.
	gives string
	// says is in the message of the first of them.
	says string
	// mended is the stream after that one's change, and then any flags. It is "" for no change.
	mended string
}

func checkAdvice(t *testing.T, cases []advice) {
	t.Helper()
	for _, c := range cases {
		data := encode(t, c.send)
		names := strings.Fields(c.set)
		config := in(names[0])
		config.Quirks = names[1:]
		found := slices.DeleteFunc(diagnose(t, config, data, len(data)), isVerdict)
		slices.SortStableFunc(found, func(a, b explain.Diagnostic) int { return int(a.Offset - b.Offset) })
		var codes []string
		for _, d := range found {
			codes = append(codes, d.Code.String())
		}
		if got := strings.Join(codes, " "); got != c.gives {
			t.Errorf("%s: %s\nwant %q\ngot  %v", c.set, c.send, c.gives, found)
			continue
		}
		if len(found) == 0 {
			continue
		}
		if !says(found[0], c.says) {
			t.Errorf("%s: %s\nwant words %q\ngot  %v", c.set, c.send, c.says, found[0])
		}
		var got, want string
		if change := found[0].Change; change != nil {
			got = fmt.Sprintf("%q %v", change.Apply(data), change.Flags)
		}
		if c.mended != "" {
			stream, flags, hasFlags := strings.Cut(c.mended, " --")
			if hasFlags {
				flags = "--" + flags
			}
			want = fmt.Sprintf("%q [%s]", encode(t, stream), flags)
		}
		if got != want {
			t.Errorf("%s: %s\n%v\nwant the change to give %s\ngot  %s", c.set, c.send, found[0], want, got)
		}
	}
}

func TestRowEnds(t *testing.T) {
	checkAdvice(t, []advice{
		{"epson", `"AMOUNT DUE" CR "N 950.00"`, "line-feed", `shows "N 950.00UE". Send CR LF (hex 0D 0A)`, `"AMOUNT DUE" CR LF "N 950.00"`},
		{"epson", `"Hello there" CR "Total" CLR`, "line-feed", "CR stays", `"Hello there" CR LF "Total" CLR`},
		{"epson", `"Coffee" US X 04 CR NUL ESC t 13 "Bye"`, "line-feed", "CR stays", `"Coffee" US X 04 CR LF NUL ESC t 13 "Bye"`},
		{"adm787", `"Coffee" CR "Bye"`, "line-feed", "CR stays", ``},
		{"epson", `"Good day" LF ESC t 13 D5 " 4.50"`, "line-feed", "column 9", `"Good day" CR LF ESC t 13 D5 " 4.50"`},
		{"epson", `"Good day" US r 00 LF "x"`, "line-feed", "column 9", `"Good day" US r 00 CR LF "x"`},
		{"epson", row1 + `CR LF "x"`, "line-feed", "no CR LF after 20 characters. If your display waits", row1 + `"x"`},
		{"epson", row1 + `LF CR "x"`, "line-feed", "Send no LF CR after 20", row1 + `"x"`},
		{"epson", row1 + `LF "x"`, "line-feed", "Send no LF after 20", row1 + `"x"`},
		// The fix would send the text over what row 2 rightly shows.
		{"epson", `US $ 01 02 "Sum" HOM "Milk" LF "1.20"`, "line-feed", "column 5", ``},

		// Redraws in place.
		{set: "epson", send: `"Total 1.00" CR "Total 2.00" CR "Total 12.00"`},
		{set: "epson", send: `"Total 10.00" CR "Total 9.00"`},
		{set: "epson", send: `"100%" CR "99%"`},
		{set: "epson", send: `"Wait" CR "Approved"`},
		{set: "epson", send: `"Please wait" CR "Done "`},
		{set: "epson", send: `"Tea       2.20" CR "Coffee"`},
		{set: "epson", send: `"     2.20" CR "Toast"`},
		{set: "epson", send: `"Coffee" CR "Bye" ` + row2},
		{set: "epson", send: `US $ 01 02 "Sum" HOM "Coffee" CR "Bye"`},
		{set: "epson", send: `"Coffee" HOM CR "Bye"`},
		{set: "cd5220", send: `"Coffee" ESC "[L" "Bye"`},
		{"epson", `US "x" 07`, "unknown-command", "US x", `""`},
		{"logic", `"aC" NUL 07`, "unknown-command", "07 is no command", `"aC" NUL`},
		{set: "logic", send: `US "E" "x" "Total"`},
		{set: "logic", send: `US "C1Tot"`},
		{"utc-s", `ESC t 00 07`, "wrong-emulation unknown-command", "ESC t", ``},
		{"cd5220", `US $ 01 01 "x"`, "wrong-emulation", "ESC l 01 01", `ESC l 01 01 "x"`},
		{set: "utc-s", send: `"Coffee" CR "Bye" CAN`},
		{set: "ba63", send: `"Coffee" CR "Bye" ESC "[K"`},

		// Line feeds that are meant.
		{set: "epson", send: `"Milk" LF HOM "x"`},
		{set: "epson", send: `US $ 05 01 LF "x"`},
		{set: "cd5220", send: `"Milk" ESC "[B" "x"`},
		{set: "epson", send: `US : "Milk" LF "x" US :`},
		{set: "epson", send: `"Milk" LF US : "x" US :`},
		{set: "bixolon", send: `ESC Q A "Tea" CR LF HOM "x"`},
		{set: "epson", send: `CR LF "x"`},
		{set: "epson", send: `LF "x"`},
		{set: "epson", send: `"Coffee" CR LF CLR "Bye"`},
		{set: "epson", send: `"Coffee" CR LF "Bye"`},
		{set: "epson", send: `"Milk" US : LF US : "x"`},
		{set: "epson", send: `"Coffee" US : CR US : "Bye"`},
		{set: "led8", send: `ESC l "3" "12" LF "34"`},
		{set: "epson", send: `"a" US : "Milk" LF "x" US :`},
		{"epson", `"Milk" NUL LF "x"`, "line-feed", "column 5", `"Milk" NUL CR LF "x"`},
		{"cd5220", `"Milk" LF ESC Q A CR "x"`, "string-mode", "text was ignored", `"Milk" LF ESC Q A CR CLR "x"`},
	})
}

func TestAPowerCycleEndsARow(t *testing.T) {
	for _, before := range []string{`"Milk" LF`, `"Milk"`, row1, `"Coffee" CR`} {
		r, err := emulator.New(in("epson"))
		if err != nil {
			t.Fatal(err)
		}
		r.Diagnoser.Report = func(d explain.Diagnostic) { t.Errorf("%s, and a power cycle: %v", before, d) }
		_ = r.Send(encode(t, before))
		_ = (&script.Step{Kind: script.PowerCycle}).Do(r)
		if !strings.HasSuffix(before, "F") && !strings.HasSuffix(before, "R") {
			_ = r.Send([]byte("\n"))
		}
		_ = r.Send([]byte("Tea"))
		r.End()
	}
}

func TestMoves(t *testing.T) {
	const one = "seems to have got one, so it took the first character of the text"
	checkAdvice(t, []advice{
		{"cd5220", `ESC l 14 "Total"`, "out-of-range", one + `, "T"`, ``},
		{"epson", `US $ 05 "2.20"`, "out-of-range", one, ``},
		{"epson", `US $ 05 "3Total"`, "out-of-range", one, ``},
		{"epson", `US $ 05 "2Total" US $ 00 "Tea"`, "out-of-range out-of-range", one, ``},
		{"epson", `US $ 05 "1Tea" US $ 05 "2Total" US $ 01 01`, "out-of-range out-of-range", "ASCII digits", `US $ 05 01 "Tea" US $ 05 "2Total" US $ 01 01`},
		{"epson", `US $ 05 "2Total"`, "out-of-range", "ASCII digits", `US $ 05 02 "Total"`},
		{"epson", `US $ "152Total"`, "out-of-range", `"152" is in ASCII digits`, `US $ 0F 02 "Total"`},
		{"epson", `US $ "112.20"`, "out-of-range", `"11" is in ASCII digits`, `US $ 01 01 "2.20"`},
		{"epson", `US $ "112,20"`, "out-of-range", `"11" is in ASCII digits`, `US $ 01 01 "2,20"`},
		{"epson", `US $ "152.. "`, "out-of-range", `"152" is in ASCII digits`, `US $ 0F 02 ".. "`},
		{"epson", `US $ "1212.50"`, "out-of-range", `Send US $ 0C 01. Or, if only "12" is in ASCII digits (31 32), send US $ 01 02.`, ``},
		{"epson", `US $ "5212"`, "out-of-range", `"52" is in ASCII digits (35 32), but the display`, `US $ 05 02 "12"`},
		{"epson", `US $ "99"`, "out-of-range", "It takes binary values, not ASCII digits.", ``},
		{"epson", `US $ 20 02 "x"`, "out-of-range", "If you meant column 20 in decimal", `US $ 14 02 "x"`},
		{"epson", `US $ 1F 02 "x"`, "out-of-range", "column 31, row 2, but the columns are 1 to 20", ``},
		{"epson", `US $ 01 02 "Sum" US $ 02 0F "x"`, "out-of-range", "US $ 0F 02 (hex 1F 24 0F 02)", `US $ 01 02 "Sum" US $ 0F 02 "x"`},
		{"epson", `US $ 0A 01 "a" US $ 02 0F "x"`, "out-of-range", "swapped", `US $ 0A 01 "a" US $ 0F 02 "x"`},
		{"epson", `US $ 09 01 "b" HOM US $ 00 00 "a"`, "out-of-range", "zero-based", `US $ 0A 02 "b" HOM US $ 01 01 "a"`},
		{"epson", `US $ 01 01 "b" US $ 00 00 "a"`, "out-of-range", "zero-based", `US $ 01 01 "b" US $ 01 01 "a"`},
		{"epson", `US $ 01 00 "a" US $ 01 01 "b"`, "out-of-range", "the row of every move", `US $ 01 01 "a" US $ 01 02 "b"`},
		{"epson", `US $ 00 01 "a" US $ 09 02 "b"`, "out-of-range", "the column of every move", `US $ 01 01 "a" US $ 0A 02 "b"`},
		{"epson", `US $ 00 01 "a"`, "out-of-range", "count from 0, send US $ 01 02. If only your columns do", ``},
		{"epson", `US $ 05 00 "a"`, "out-of-range", "send US $ 06 01. If only your rows do, send US $ 05 01.", ``},

		// Moves that the set's own table lacks.
		{"epson mixed-sets", `ESC l 05 03 "a"`, "out-of-range", "there are 2 rows.$", ``},
		{"epson mixed-sets", `ESC l 02 0F "a"`, "out-of-range", "swapped", `ESC l 0F 02 "a"`},
		{"cd5220 mixed-sets", `US $ 01 00 "a" US $ 01 01 "b"`, "out-of-range", "every move. Send US $ 01 01 (hex", `US $ 01 01 "a" US $ 01 02 "b"`},

		{"ba63", `"Pain" ESC "[2;1J" "Total"`, "unknown-command", "ends in H, not J", `"Pain" ESC "[2;1H" "Total"`},
		{"ba63", `ESC "[2;14h" "2,49"`, "unknown-command", `ESC "[2;14h" is no command`, `ESC "[2;14H" "2,49"`},
		{"ba63", `ESC "[2,15H" "x"`, "unknown-command", "semicolon", `ESC "[2;15H" "x"`},
		{"ba63", `ESC "[2;1" "TOTAL"`, "unknown-command", "If the T began your text", ``},
		{"ba63", `ESC "[2;1" "Jam"`, "unknown-command", "If the J began your text", ``},
		{"ba63", `ESC "[1;1m" "x"`, "unknown-command", "a terminal's escape code", `"x"`},
		{"ba63", `ESC "[1J" "x"`, "unknown-command", "a terminal's clear. Leave it out", `"x"`},
		{"cd5220", `ESC "[2;1J" "x"`, "unknown-command", "a terminal's escape code", `"x"`},
		{"ba63", `"Tea" ESC "[3;1H" "Total"`, "off-screen", "row 3, column 1, but there are 2 rows of 20 columns, so it went to row 2, column 1. That suits a larger", ``},
		{"ba63", `ESC "[4H"`, "off-screen", "row 4, column 1,", ``},
		{"ba63", `ESC "[1;25H"`, "off-screen", "BA66", ``},
		{"ba63", `ESC "[15;2H" "x"`, "off-screen", "the order is row, column", `ESC "[2;15H" "x"`},
		{"ba63", `ESC "[15;15H" "x"`, "off-screen", "row 2, column 15.$", ``},
		{"ba63", `ESC "[1;26H"`, "off-screen", "row 1, column 20.$", ``},
		{"ba63", `ESC "[2;1J"`, "unknown-command", "not J", `ESC "[2;1H"`},
		{"ba63", `ESC "[2;1J" "{x}"`, "unknown-command national-set", "not J", `ESC "[2;1H" "{x}"`},
		{"epson", `US $ 02 01 "a" US $ 02 0F`, "out-of-range", "swapped", `US $ 02 01 "a" US $ 0F 02`},
		{"epson", `US $ 00 01 "a" US $ 0A 02`, "out-of-range", "column of every", `US $ 01 01 "a" US $ 0B 02`},
		{"epson", `US $ 02 00 "a" US $ 01 01`, "out-of-range", "row of every", `US $ 02 01 "a" US $ 01 02`},
		{"epson", `"DUE" US $ "12Cash"`, "out-of-range", "ASCII digits", `"DUE" US $ 01 02 "Cash"`},
		{"bixolon", `"DUE" ESC l "12Cash"`, "out-of-range", "ASCII digits", `"DUE" ESC l 01 02 "Cash"`},
		{"epson", `US $ "1"  "1"`, "out-of-range", "ASCII digits", `US $ 01 01`},
		{set: "ba63", send: `ESC "[2;20H" ESC "[H" ESC "[0;0H"`},
	})
}

func TestArguments(t *testing.T) {
	checkAdvice(t, []advice{
		{"epson", `ESC t 19 "4.50 " D5`, "unsupported wrong-page", "page 19 (pc858) in decimal, send ESC t 13 (hex 1B 74 13).", `ESC t 13 "4.50 " D5`},
		{"epson", `ESC t 15`, "unsupported", "does not", ``},
		{"epson", `US X "Total"`, "out-of-range", `The level seems to be missing, so it took the first character of the text, "T".`, ``},
		{"cd5220", `ESC * "3"`, "out-of-range", "ASCII digits", `ESC * 03`},
		{"cd5220", `ESC * "03"`, "out-of-range", "ASCII digits", `ESC * 03`},
		{"epson", `ESC T "0%"`, "out-of-range", `"0%" is in ASCII digits (30 25), but`, `ESC T 00 25`},
		{"cd5220", `ESC * "7"`, "out-of-range", "It takes binary values", ``},
		{"cd5220", `ESC & "1AA" 01 7F`, "out-of-range wrong-emulation", `Send ESC & 01 … (hex 1B 26 01 …)`, `ESC & 01 "AA" 01 7F`},
		{"utc-s", `0F "2.20"`, "out-of-range", "00 to 27.", ``},
		{"utc-s", `0F "12.50"`, "out-of-range", "00 to 27.", ``},
		{"utc-s", `0F "5Tea"`, "out-of-range", "ASCII digits", `0F 05 "Tea"`},
		{"cd5220", `ESC * 09`, "out-of-range", "01 to 04.$", ``},
		{"cd5220", `ESC = "0"`, "out-of-range", "04 to 05.$", ``},
		{"cd5220", `ESC f "1"`, "out-of-range", "L, R.$", ``},
		{"epson", `ESC W 01 01 00 00 04 01`, "out-of-range", "zero-based", `ESC W 01 01 01 01 05 02`},
		{"cd5220", `ESC * 00`, "out-of-range", "counts from 1", `ESC * 01`},
		{"cd5220", `ESC = 00`, "out-of-range", "01 to 03", ``},
		{"cd5220", `ESC = 04 "x"`, "out-of-range", "cd8220d", `ESC = 02 "x"`},
		{"cd5220", `ESC W 01 00 09 01`, "out-of-range", "zero-based", `ESC W 01 01 0A 02`},
		{"cd5220", `ESC W 01 00 14 02`, "out-of-range", "The display counts from 1.", `ESC W 01 01 14 02`},
		{"cd5220", `ESC f g`, "out-of-range", "capitals", `ESC f G`},
		{"cd5220", `ESC s 00`, "out-of-range", "which it does not take", ``},
		{"dsp800", `EOT SOH A 01 ETB`, "out-of-range", "ASCII digit", `EOT SOH A "1" ETB`},
		{"dsp800", `EOT SOH A "1" CR`, "out-of-range", "Send ETB (hex 17) in its place", `EOT SOH A "1" ETB`},
		{"dsp800", `EOT SOH A "1" "Tea"`, "out-of-range", "Send ETB before that byte", `EOT SOH A "1" ETB "Tea"`},
		{"epson", `ESC & 00 41 41 01 7F`, "out-of-range wrong-emulation", "its height", ``},
		{"epson", `ESC W 02 01 01 01 05 01 ESC W 03 01 05 01 08 01`, "out-of-range", "overlaps", `ESC W 02 01 01 01 05 01 ESC W 02 00 ESC W 03 01 05 01 08 01`},
		{"cd5220", `ESC DC3 ESC l 01 02 "x"`, "out-of-range", "overwrite mode", `ESC DC3 ESC DC1 ESC l 01 02 "x"`},
		{"logic", `DLE CR LF "x"`, "line-feed", "stty", `DLE LF "x"`},
		{"cd5220", `ESC l CR LF 01 "a" LF`, "out-of-range wrong-emulation", "row 10", ``},
		{"cd5220", `ESC l CR LF 01 "abc" 07`, "out-of-range wrong-emulation unknown-command", "stty", `ESC l LF 01 "abc" 07`},
		{"cd5220", `07 "abc" ESC l CR LF 01`, "unknown-command out-of-range wrong-emulation", "Leave it out", `"abc" ESC l CR LF 01`},
		{"cd5220", `ESC l CR LF 05`, "out-of-range wrong-emulation", "row 10", ``},
		{"cd5220", `"Tea" ESC l CR LF 02 "X"`, "out-of-range unknown-command", "stty -opost", `"Tea" ESC l LF 02 "X"`},
		// This LF has no CR before it, so no tty has been at work.
		{"cd5220", `HOM LF ESC l CR LF`, "out-of-range", "row 10", ``},
	})
}

func TestStrayBytes(t *testing.T) {
	checkAdvice(t, []advice{
		{"epson", `ESC L 04 ESC D 01 "WiFi"`, "unknown-command unknown-command", "Leave it out, with the 04 after it.", `ESC D 01 "WiFi"`},
		{"epson", `ESC D 01 "WiFi"`, "unknown-command", "Leave it out, with the 01", `"WiFi"`},
		{"epson", `ESC z 00 04 "x"`, "unknown-command", "with the 00 04 after it", `"x"`},
		{"epson", `US z 01 02 "Hello"`, "unknown-command", "with the 01 02 after it", `"Hello"`},
		{"cd5220", `ESC K 02 03 "Hello"`, "unknown-command", "with the 02 03 after it", `"Hello"`},
		{"epson", `ESC z "x" 04`, "unknown-command wrong-emulation", "Leave it out.", `"x" 04`},
		{"epson", `ESC z 04 04 04 04 04`, "unknown-command wrong-emulation", "04 04 04 04 after", `04`},
		{"epson", `ESC z CLR "x"`, "unknown-command", "Leave it out.", `CLR "x"`},
		{"epson", `ESC z ESC y`, "unknown-command unknown-command", "Leave it out.", `ESC y`},
		{"cd5220", `ESC z US $ 01 01`, "unknown-command wrong-emulation", "Leave it out.", `US $ 01 01`},
		{"epson", `07 04 "x"`, "unknown-command wrong-emulation", "Leave it out.", `04 "x"`},
		{"dsp800", `ESC L 06 "x"`, "unknown-command", "with the 4C 06", `"x"`},
		{"dsp800", `ESC "12.50"`, "unknown-command", "ESC is no command", ``},
		{"epson", `ESC "Welcome" `, "out-of-range", "ESC W", ``},
		{"epson", `ESC "Bread"`, "unknown-command", "Leave the ESC out.", `"Bread"`},
		{"epson", `ESC L "OGO"`, "unknown-command", "Leave it out.", `"OGO"`},
		{"epson", `US "WELCOME"`, "unknown-command", "Leave the US out.", `"WELCOME"`},
		{"epson", `ESC "pasta"`, "unknown-command", "Leave the ESC out.", `"pasta"`},
		{"epson", `GS "W500"`, "unknown-command", "Leave it out.", `"W500"`},
		{"epson", `ESC a "1" "2.20"`, "unknown-command", "ESC a 31 is a receipt printer's", `"2.20"`},
		{"epson", `ESC ! 00 "Tea"`, "unknown-command", "between ESC = 01 and", `"Tea"`},
		{"ba63", `ESC i "2.20"`, "unknown-command", "ESC i is a receipt printer's command. Leave it out.", `"2.20"`},
		{"epson", `ESC p 00`, "unknown-command", "Leave it out, with", `""`},
		{"cd5220", `ESC " q A" CR`, "unknown-command", "Leave it out.", `"q A" CR`},
		{"cd5220", `ESC " QA" CR`, "unknown-command", "spaces", `ESC Q A CR`},
		{"cd5220", `ESC "q "`, "unknown-command", "Leave it out.", `" "`},
		{"cd5220", `07 "Bread"`, "unknown-command", "Leave it out.", `"Bread"`},
		{"dsp800", `ESC 06 "x"`, "wrong-emulation", "ESC 06", ``},
		{"dsp800", `ESC 15 "x"`, "unknown-command unknown-command", "Leave it out.", `15 "x"`},
		{"dsp800", `"x" ESC`, "unknown-command", "Leave it out.", `"x"`},
		{"epson", `ESC "and so"`, "unknown-command", "Leave the ESC out.", `"and so"`},
		{"ba63", `ESC "[1;2;3;4;5;6;7;8;9;10;11;12m" "x"`, "unknown-command", "a terminal's escape code", `"x"`},
		{"epson", `ESC "[" "111111111111111111111111"`, "unknown-command", "ESC [", `"111111111111111111111111"`},
		{"cd5220", `ESC "[z" 04`, "unknown-command", "with the 04", `""`},
		{"led8", `ESC s "2" ESC Q A "1" CR 07`, "unknown-command", "Leave it out.$", `ESC s "2" ESC Q A "1" CR`},
		{"epson", `ESC ! 08 ESC " " 00 ESC ! 00 "Tea"`, "unknown-command unknown-command unknown-command", "receipt", `ESC " " 00 ESC ! 00 "Tea"`},
		{"epson", `ESC p`, "unknown-command", "Leave it out.$", `""`},
		{"epson", `US b "1"`, "unknown-command", "Leave it out.", `"1"`},
		{"epson", `US x 04`, "unknown-command", "Letter case", `US X 04`},
		{"cd5220", `ESC q A "Tea" CR ESC q B "Sum" CR`, "unknown-command unknown-command", "Letter case", `ESC Q A "Tea" CR ESC Q B "Sum" CR`},
		{"cd5220", `"Old" ESC "[2K" "x"`, "unknown-command", "send CAN", `"Old" CAN "x"`},
	})
}

func TestADoubtfulLetterIsNamedOnlyWithoutAPlainerCause(t *testing.T) {
	checkAdvice(t, []advice{
		{"epson", `"Dzi" 19 "kujemy"`, "wrong-emulation", `a letter of "Dziękujemy"`, ``},
		{"cd5220", `ESC Q A "D" ESC "kujeme" CR`, "unterminated", `a letter of "Děkujeme"`, ``},
		{"cd5220", `ESC Q B "ONE" CLR "TWO" CR`, "unterminated", "Send CR", `ESC Q B "ONE" CR CLR "TWO" CR`},
		{"epson", `"C" RS "US"`, "wrong-emulation", "leave it out", `"CUS"`},
		{"cd5220", `"total" US r 01`, "wrong-emulation", "not of cd5220.$", ``},
		{"epson", `"total" SOH "pay" "!#" STX DLE 14 "a"`, "wrong-emulation unknown-command wrong-emulation", "but not in epson.$", ``},
	})
}

func TestCommandsOfOtherSets(t *testing.T) {
	checkAdvice(t, []advice{
		{"cd5220", `ESC t 07 97`, "wrong-emulation", "send ESC c R (hex 1B 63 52)", `ESC c R 97`},
		{"epson", `ESC c R 97`, "wrong-emulation", "send ESC t 11 (hex 1B 74 11)", `ESC t 11 97`},
		{"cd5220", `"TOTAL 9" US ".50"`, "wrong-emulation", "US .", ``},
		{"cd5220", `ESC l 01 01 "Tea" ESC l 01 02 US "Bread"`, "wrong-emulation", "leave it out", `ESC l 01 01 "Tea" ESC l 01 02 "Bread"`},
		{"epson", `US $ 01 01 "Tea" 0E`, "wrong-emulation", "0E is a command in other sets", `US $ 01 01 "Tea"`},
		{"epson", `US $ 01 01 "Tea" DC1 "1"`, "wrong-emulation", "leave it out", `US $ 01 01 "Tea" "1"`},
		{"epson", `US $ 01 01 "Tea" DLE "!"`, "wrong-emulation", "leave it out", `US $ 01 01 "Tea" "!"`},
		{"cd5220", `ESC l 01 01 ESC l 01 01 ESC l 01 01 ESC 0C`, "wrong-emulation", "leave it out", `ESC l 01 01 ESC l 01 01 ESC l 01 01`},
		{"cd5220", `ESC l 01 01 ESC l 01 01 ESC l 01 01 US $ 19 01`, "wrong-emulation", "US $", ``},
		{"epson", `US C 00 US C 00 US C 00 ESC u D "x" CR`, "wrong-emulation", "marquee", ``},
		{"cd5220", `US E 05 "x" US E 06`, "wrong-emulation wrong-emulation", "not of cd5220.$", ``},
		{"dsp800", `ETX "AJam 1" DLE 00 DLE 14`, "wrong-emulation wrong-emulation wrong-emulation", "ETX", ``},
		{"cd5220", `US "Welcome" DC4 DC1 DLE 00`, "wrong-emulation wrong-emulation wrong-emulation", "send CLR", `CLR "Welcome" DC4 DC1 DLE 00`},
		{"dsp800", `"Summe" LF "4,20"`, "wrong-emulation", "To begin row 2", `"Summe" EOT SOH P "E" ETB "4,20"`},
		{"dsp800", `"Summe" CR LF "4,20"`, "wrong-emulation wrong-emulation", "in place of CR LF", `"Summe" EOT SOH P "E" ETB "4,20"`},
		{"dsp800", `EOT SOH P "E" ETB "Summe" LF "4,20"`, "wrong-emulation", "leave it out", `EOT SOH P "E" ETB "Summe4,20"`},
		{"adm787", `"Bagel" LF "1.99"`, "wrong-emulation", "To begin row 2, send 0F", `"Bagel" 0F "1.99"`},
		{"ibm", `0E "Tea" 0F "2.20"`, "wrong-emulation", "a sign of adm787", ``},
		{"ncr", `ESC 05 "a" ESC @ "Tea"`, "wrong-emulation", "leave it out", `ESC 05 "a" "Tea"`},

		{"utc-s", `"Soap" US B "Total"`, "split-command", `US B (cursor to the last cell) is a command of another set. In utc-s, US alone means "clear the screen"`, ``},
		{"utc-s", `"Soap" US $ 01 02 "Sum"`, "split-command wrong-emulation unknown-command", "send DLE 14", `"Soap" DLE 14 "Sum"`},
		{"logic", `"Soap" US $ 01 02 "Sum"`, "split-command deselected", "send DLE 14", `"Soap" DLE 14 "Sum"`},
		{"logic", `US C 00 US "x"`, "split-command", "send DC4", `DC4 US "x"`},
		{set: "logic", send: `US "$5.00" US "Bread" US "B12" US "C1" US "E" CR LF US "C1Total" US CR US "Total" US`},
		{"epson", `US "x" 07`, "unknown-command", "US x", `""`},
		{"logic", `"aC" NUL 07`, "unknown-command", "07 is no command", `"aC" NUL`},
		{set: "logic", send: `US "E" "x" "Total"`},
		{set: "logic", send: `US "C1Tot"`},
		{"utc-s", `ESC t 00 07`, "wrong-emulation unknown-command", "ESC t", ``},
		{"cd5220", `US $ 01 01 "x"`, "wrong-emulation", "ESC l 01 01", `ESC l 01 01 "x"`},
		{set: "utc-s", send: `RS "BTotal" US LF "Total"`},

		{"cd5220", `ESC 05 ESC 02 "Tea"`, "wrong-emulation wrong-emulation", "NCR 5976 (--model ncr5976)", ``},
		{"epson", `US $ 01 01 "Tea" US $ 01 02 ESC 05`, "wrong-emulation", "--model ncr5976", ``},
		{"epson", `ESC 02 "Tea" ESC 13 14`, "wrong-emulation wrong-emulation wrong-emulation", "The bytes around it are for the NCR", ``},
		{"cd5220", `ESC s "2" ESC Q A "12.50" CR`, "out-of-range", "LED price display (--model led8)", ``},
		{"epson", `STX L "01x0"`, "wrong-emulation", "of another set", ``},
		{"cd5220", `ESC l 01 01 ESC l 01 01 ESC s "2"`, "out-of-range", "--model led8", ``},
		{"cd5220", `ESC s 02 ESC l 01 01`, "out-of-range", "store glyphs", ``},
	})
}

func TestTheArgumentsOfASplitCommandGetNoAdvice(t *testing.T) {
	found := slices.DeleteFunc(diagnose(t, in("utc-s"), encode(t, `US $ 01 02 "x" US C 00 07`), 1), isVerdict)
	var got []string
	for _, d := range found {
		if d.Code != explain.SplitCommand {
			got = append(got, fmt.Sprint(d.Offset, strings.Contains(d.Text, "an argument of US"), d.Change != nil))
		}
	}
	if want := []string{"2 true false", "3 true false", "8 false true"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q, from %v", got, want, found)
	}
}

func TestStringMode(t *testing.T) {
	const tea = `ESC Q A "Tea" CR `
	checkAdvice(t, []advice{
		{"cd5220", tea + `LF LF`, "string-mode string-mode", "send no LF", tea + `LF`},
		{"cd5220", tea + `ESC Q B "Sum" CR ESC * 01`, "string-mode", "before the first", `ESC * 01 ` + tea + `ESC Q B "Sum" CR`},
		{"cd5220", tea + `CLR ` + tea + `ESC * 01`, "string-mode", "before the first", tea + `CLR ESC * 01 ` + tea},
		{"cd5220", tea + `CAN ` + tea + `ESC * 01`, "string-mode", "before the first", tea + `CAN ESC * 01 ` + tea},
		{"cd5220", tea + `"Sum" CR`, "string-mode string-mode", "In place of the text", tea + `ESC Q B "Sum" CR`},
		{"cd5220", `ESC Q B "Sum" CR "Tea"`, "string-mode", "ESC Q A", `ESC Q B "Sum" CR ` + tea},
		{"cd5220", tea + `ESC l 03 02 "Sum"`, "string-mode string-mode", "In place of the move and its text", tea + `ESC Q B "  Sum" CR`},
		{"cd5220", `ESC Q A CR HOM "Jam"`, "string-mode string-mode", "Send CLR (hex 0C) before the move", `ESC Q A CR CLR HOM "Jam"`},
		{"cd5220", tea + `ESC Q B "Sum" CR HOM "J"`, "string-mode string-mode", "ESC Q A", tea + `ESC Q B "Sum" CR ESC Q A "J" CR`},
		{"cd5220", tea + `ESC Q B "Sum" CR ESC l 02 01 "J"`, "string-mode string-mode", "no such lock", tea + `ESC Q B "Sum" CR ESC l 02 01 "J" --quirk string-unlocked`},
		{"cd5220", tea + `ESC Q B "Sum" CR ` + row1 + `"x"`, "string-mode", "Send CLR first", tea + `ESC Q B "Sum" CR CLR ` + row1 + `"x"`},
		{"cd5220", tea + `US B`, "wrong-emulation string-mode", "US B", tea + `ESC "[K"`},
	})
}

// Each fix here would take its fault away, and is withheld because of what else it does.
func TestTheTrialKeepsWhatWasRight(t *testing.T) {
	checkAdvice(t, []advice{
		// The receipt would get other bytes.
		{"epson", `ESC = 03 US X 09 ESC = 02`, "out-of-range", "level", ``},
		{"epson", `ESC = 03 "K" C3 A4 "se"`, "utf8", "UTF-8", ``},
		// The USA set would turn the Ä into [ as asked, but PC866 would garble the ä.
		{"epson", `"K" 84 "se " D0 A7 D0 B0 D0 B9`, "utf8", "UTF-8", ``},
		// Its twin would wipe the text.
		{"epson", `"Tea" RS "2.20"`, "wrong-emulation", "leave it out", `"Tea" "2.20"`},
	})
}

// A flag is tried on the whole stream, so a long one can afford only some.
func TestTrialsOfFlagsAreRationed(t *testing.T) {
	const faults = 20
	text := "\x11" + strings.Repeat("Tea 2.20 ", 6500) + strings.Repeat("\x10\x00Tea 2,20 €", faults)
	found := diagnose(t, in("logic"), []byte(text), len(text))
	if len(found) != faults || found[0].Change == nil || found[faults-1].Change != nil {
		t.Errorf("want %d hints, with a change for the first and none for the last; got %v", faults, found)
	}
}

func TestAChangeHoldsTheWholeCommand(t *testing.T) {
	found := diagnose(t, device.Config{Settings: device.Settings{Emulation: "epson"}}, encode(t, `"a" US $ 02 0F "b"`), 1)
	if len(found) != 1 || string(found[0].Bytes()) != "\x1f$\x0f\x02" || (explain.Diagnostic{}).Bytes() != nil {
		t.Errorf("got %v", found)
	}
}
