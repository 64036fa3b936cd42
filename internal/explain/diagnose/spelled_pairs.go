package diagnose

// This file is the quick test that all text goes through. It is a shift-or search for pairs of bytes: one lookup, one
// shift and one OR for each byte, with no branch.

// tellingPairs are groups of pairs, each of any first byte with any second. Every spelled command holds one of them,
// and so does AEDEX's "!#". A group has more pairs than it needs, since there is room for only so many.
var tellingPairs = [pairGroups - 1]struct{ firsts, seconds string }{
	{"S", "C"},               // ESC
	{"T", "X"},               // STX
	{"O", "H"},               // SOH
	{"U", "S"},               // US
	{"L", "RF"},              // CLR, LF
	{"0", "CxX"},             // 0C, 0x1B
	{"1", "BbFf"},            // 1B 40
	{`\`, "xu0ernf"},         // \x1b
	{"CRNMXTFS1234c", ">]}"}, // <CAN>
	{"^!#", "[#2"},           // ^[, !#, #27
	{"rR$", "("},             // Chr(27)
}

const (
	// pairGroups is how many groups of pairs there are. Five times as many bits must fit in a uint64.
	pairGroups = 12
	// highGroup is the bit of the last group: any byte, and then one that is not ASCII.
	highGroup = 1 << (pairGroups - 1)
)

// pairBits has for each byte a 0 bit for each group of pairs that it can begin, and above those, for each that it can
// end. Shift one byte's bits up, and OR the next byte's: a 0 that is left in the upper half is a pair.
var pairBits = func() (table [256]uint64) {
	const noGroup = 1<<(2*pairGroups) - 1
	for b := range table {
		table[b] = noGroup &^ highGroup
		if b >= 0x80 {
			table[b] &^= highGroup << pairGroups
		}
	}
	for group, pairs := range tellingPairs {
		for _, b := range []byte(pairs.firsts) {
			table[b] &^= 1 << group
		}
		for _, b := range []byte(pairs.seconds) {
			table[b] &^= 1 << (pairGroups + group)
		}
	}
	return table
}()

// screenText clears nearly all sound text: it reports whether text has one of the
// pairs, and whether it has a byte that is not ASCII.
func screenText(text []byte) (paired, high bool) {
	const (
		// Above the last byte's own bits, the state has the verdicts on the last four pairs.
		verdicts     = (1<<(4*pairGroups) - 1) << pairGroups
		highVerdicts = verdicts / (1<<pairGroups - 1) * highGroup
	)
	state := ^uint64(highGroup)
	neverZero := ^uint64(0)
	// Unrolled, since every byte of a sound stream comes through here.
	for ; len(text) >= 16; text = text[16:] {
		t := (*[16]byte)(text)
		state = state<<(4*pairGroups) | joinFour((*[4]byte)(t[0:]))
		neverZero &= state
		state = state<<(4*pairGroups) | joinFour((*[4]byte)(t[4:]))
		neverZero &= state
		state = state<<(4*pairGroups) | joinFour((*[4]byte)(t[8:]))
		neverZero &= state
		state = state<<(4*pairGroups) | joinFour((*[4]byte)(t[12:]))
		neverZero &= state
	}
	for _, b := range text {
		state = state<<pairGroups | pairBits[b]
		neverZero &= state
	}
	found := ^neverZero
	return found&(verdicts&^highVerdicts) != 0, found&highVerdicts != 0
}

// joinFour does four steps of the search apart from the state, so that they need not wait for it.
func joinFour(t *[4]byte) uint64 {
	const g = pairGroups
	return ((pairBits[t[0]]<<g|pairBits[t[1]])<<g|pairBits[t[2]])<<g | pairBits[t[3]]
}
