package explain

// maxWordings is how many different messages of one code are kept apart.
const maxWordings = 20

// Repeat is the first of some like diagnostics, and how many there were.
type Repeat struct {
	Diagnostic
	Count int64
}

// String returns the diagnostic, with its count if that is over 1.
func (r Repeat) String() string { return r.Diagnostic.String() + Times(r.Count) }

// Fold counts diagnostics that have the same cause. Past 20 wordings of
// a code, the rest count as repeats of the last, so that memory is bounded. The
// zero Fold is empty.
type Fold struct {
	Repeats []Repeat // in order of first sight

	// These hold places in Repeats.
	byText     [codeCount]map[string]int
	newest     [codeCount]int
	verdict    int
	hasVerdict bool
}

// Add counts d, and returns its place in Repeats and whether that is new. A
// verdict takes the place of the one before.
func (f *Fold) Add(d Diagnostic) (i int, fresh bool) {
	if d.Verdict {
		return f.addVerdict(d)
	}
	i, seen := f.byText[d.Code][d.Text]
	switch {
	case seen:
	case len(f.byText[d.Code]) == maxWordings:
		i = f.newest[d.Code]
	default:
		if f.byText[d.Code] == nil {
			f.byText[d.Code] = map[string]int{}
		}
		i = len(f.Repeats)
		fresh = true
		f.byText[d.Code][d.Text] = i
		f.newest[d.Code] = i
		f.Repeats = append(f.Repeats, Repeat{Diagnostic: d})
	}
	f.Repeats[i].Count++
	return i, fresh
}

func (f *Fold) addVerdict(d Diagnostic) (i int, fresh bool) {
	fresh = !f.hasVerdict
	if fresh {
		f.hasVerdict = true
		f.verdict = len(f.Repeats)
		f.Repeats = append(f.Repeats, Repeat{})
	}
	f.Repeats[f.verdict] = Repeat{d, 1}
	return f.verdict, fresh
}
